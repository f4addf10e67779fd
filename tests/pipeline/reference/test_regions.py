import numpy as np
import pandas as pd
import pytest

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.pipeline.reference.views import render, stale_pages

START, END = "<!-- reference: verdicts -->\n", "<!-- end -->\n"


@pytest.fixture
def root(tmp_path):
    write_table(pd.DataFrame({"claim": [r"a|\1"], "verdict": "partly"}), [tmp_path / "tables/claims.tsv"])
    (tmp_path / "docs").mkdir()
    return tmp_path


def cells(markdown):
    return [[cell.strip() for cell in line[1:-1].split("|")] for line in markdown.splitlines()[2:]]


def test_the_manual_agrees_with_the_reference(repository):
    stale = stale_pages(repository, repository / "results/reference")
    assert [page.name for page in stale] == [], "Run `envs/run snakemake docs --cores 1`."


@pytest.mark.parametrize("name", ["README.md", "docs/page.md"])
def test_a_stale_region_is_found_and_only_it_is_rewritten(root, name):
    before = "Write `<!-- reference: VIEW -->` for σ.\n"
    (page := root / name).write_text(f"{before}{START}old\n{END}Between.\n{START}{END}After.", "utf-8")
    page.write_bytes(stale_pages(root, root)[page])
    region = f"{START}\n| Claim   | Verdict   |\n|:--------|:----------|\n| a\\|\\\\1  | partly    |\n\n{END}"
    assert page.read_text("utf-8") == f"{before}{region}Between.\n{region}After."
    assert stale_pages(root, root) == {}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{START}Prose.\n{START}{END}", "needs its own"),
        (f"<!-- reference: verdict -->\n{END}", "no view 'verdict'"),
        (f"<!-- reference: fmri -->\n{END}", "fmri.tsv"),
    ],
)
def test_a_faulty_region_is_refused_by_page(root, text, message):
    (root / "README.md").write_text(text)
    with pytest.raises(ValueError, match=f"README.md: .*{message}"):
        stale_pages(root, root)


def test_the_theorems_verdicts_count_those_that_differ(repository, tmp_path):
    claims = read_tables(repository / "results/reference/tables/claims.tsv").assign(verdict="partly")
    claims.loc[claims["id"] == "theorem2_printed", "verdict"] = "reproduced"
    write_table(claims, [tmp_path / "claims.tsv"])
    verdicts = [verdict for _, verdict in cells(render("theorem_verdicts", tmp_path))]
    assert verdicts[0] == verdicts[2] == "partly"
    assert set(verdicts[1].split(", ")) == {"partly in 1 of 2", "reproduced in 1 of 2"}


def test_the_papers_verdicts_are_listed_as_text(tmp_path):
    (tmp_path / "paper").mkdir()
    (tmp_path / "paper/verdicts.json").write_text('{"Fig. 1": "A *b*.", "Fig. 2": "C."}')
    assert render("paper", tmp_path / "tables") == "- **Fig. 1.** A \\*b\\*.\n- **Fig. 2.** C.\n"


def test_the_benchmark_view_compares_like_with_like(tmp_path):
    rows = [
        ("Ex.2", "all", "A", 0.5, True),
        ("Ex.2", "all", "Quoted", 0.4, False),
        ("Ex.2", "first 1", "Slow", 0.9, True),
        ("NetSim 1", "all", "A", 0.1, True),
        ("SOS (real)", "all", "A", 0.7, True),
        ("NetSim 1–3", "all", "A", 0.2, True),
        ("NetSim 1–3", "all", "Slow", 0.3, True),
    ]
    table = pd.DataFrame(rows, columns=["dataset", "subset", "method", "aupr", "rerun"])
    write_table(table, [tmp_path / "benchmark.tsv"])
    expected = [["A", "0.50", "0.20"], ["Slow", "", "0.30"], ["Quoted (not rerun)", "0.40", ""]]
    assert cells(render("benchmark_aupr", tmp_path)) == expected
    assert cells(render("benchmark_genes_aupr", tmp_path)) == [["A", "0.70"]]


def test_the_fmri_view_is_one_step_ahead_at_the_lowest_density(tmp_path):
    rows = [("S3", 0.9, 1, 9.0), ("S3", 0.5, 1, 0.25), ("S3", 0.5, 5, 9.0), ("AR(1)", np.nan, 1, 0.5)]
    table = pd.DataFrame(rows, columns=["method", "density", "horizon", "error"])
    write_table(table.assign(error_se=0.01, series="unfiltered"), [tmp_path / "fmri.tsv"])
    assert cells(render("fmri", tmp_path)) == [
        ["S3, density 0.5", "0.250 ± 0.010"],
        ["AR(1)", "0.500 ± 0.010"],
    ]
