import hashlib
import json
import re
import subprocess
import sys

import pytest
import yaml

from sigmoidnet.io.tables import read_tables

TARGETS = ["all", "sensitivity", "benchmark", "infer_setting"]
# The least benchmark that fills every table, and a data set that `publish` must not even look for.
SETTINGS = {
    "benchmark": {
        "methods": ["qtis"],
        "peers": dict.fromkeys(["lasso", "partial_correlation", "var", "pcmci", "pcmci_default"]),
        "datasets": dict.fromkeys(["Ex.2", "Ex.3", "dream4_size10", "netsim1", "sos"]),
    }
}
PRIVATE = {"patients": {"files": "/private/patients.csv"}}
# Appended to QTIS's solver, it reverses every link.
BREAKAGE = """
_rank = QuantileThresholding.rank
QuantileThresholding.rank = lambda *args, **kwargs: tuple(matrix.T for matrix in _rank(*args, **kwargs))
"""


@pytest.fixture(scope="session")
def published(checkout, quick, tmp_path_factory):
    """A reference made from the quick run."""
    folder = tmp_path_factory.mktemp("published") / "reference"
    checkout.snakemake(
        "publish", "--cores=2", reference={"folder": str(folder)}, datasets=PRIVATE, **SETTINGS
    )
    return folder


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.glob("*/*.*")}


def test_publish_copies_figures_and_tables_and_says_what_they_came_from(published, checkout, quick):
    results = {
        name: data
        for name, data in contents(quick).items()
        if name.startswith(("figures", "paper", "tables"))
    }
    kept = {name: data for name, data in results.items() if not name.endswith(".pdf") or len(data) <= 100_000}
    assert contents(published) == kept
    text = (published / "manifest.json").read_text("utf-8")
    manifest = json.loads(text)
    assert manifest["files"] == sorted(kept)
    assert manifest["config"]["topology"]["replicates"] == len(manifest["seeds"]["networks"]["Ex.1"]) == 4
    name = "workflow/resources/yeast/expression.tsv"
    assert manifest["inputs"][name] == hashlib.sha256((checkout.root / name).read_bytes()).hexdigest()
    assert manifest["versions"].keys() >= {"python", "numpy", "numba", "blas"}
    assert not re.search(r'"/|patients', text)


def test_the_published_page_links_only_what_was_published(published):
    page, readme = ((published / "paper" / name).read_text("utf-8") for name in ("index.html", "README.md"))
    links = set(re.findall(r'(?:href|src)="([^#"]+)"', page))
    assert links == set(re.findall(r"\]\((.+?)\)", readme))
    assert links >= {"fig1.png", "fig2.png", "table1.tex", "table2.tex", "rules.svg", "../tables/claims.md"}
    assert [link for link in links if not (published / "paper" / link).exists()] == []
    assert "not at the paper's sizes" in page
    assert "claims.download_fmri" in page
    rules = set(re.findall(r">(\w+)</text>", (published / "paper/rules.svg").read_text("utf-8")))
    assert rules >= {"simulate_topology", "fit_yeast", "paper_table2"}
    assert not rules & {"publish", "fit_benchmark", "download_fmri"}


def test_a_whole_check_compares_every_table(published, checkout, quick):
    reference = {"folder": str(published), "check": TARGETS}
    output = checkout.snakemake("check", "--cores=1", reference=reference, **SETTINGS)
    assert "The check passed" in output
    assert "Left out: Table III" in output
    filled = {path.stem for path in published.glob("*/*.tsv") if len(read_tables(path))}
    assert set(read_tables(quick / "check.tsv")["table"]) == filled


def test_a_broken_solver_fails_the_check_of_a_subset(published, fresh):
    before = contents(published)
    settings = {
        "reference": {"folder": str(published), "check": ["topology", "fmri", "benchmark"], "subset": True},
        "topology": {"methods": ["qtis"], "replicates": 2, "examples": {"Ex.1": None, "Ex.2": None}},
    }
    output = fresh.snakemake("check", "--cores=1", **settings)
    assert "The check passed: 12 values" in output
    assert "Left out: the benchmark, since no data folder holds dream4/" in output
    assert not re.search(r"rule download", output)

    with (fresh.root / "workflow/lib/sigmoidnet/solvers/qtis.py").open("a") as solver:
        solver.write(BREAKAGE)
    output = fresh.snakemake("check", "--cores=1", check=False, **settings)
    assert "These differ from the reference: Fig. 2." in output
    assert "was published: the code" in output
    moved = read_tables(fresh.directory / "results/quick/check.tsv").query("status == 'moved'")
    assert set(moved["column"]) == {"auroc", "aupr"}
    assert contents(published) == before


def test_the_report_holds_every_figure_and_table_with_a_caption(published, checkout, quick, tmp_path):
    checkout.snakemake(*TARGETS, "--report", tmp_path / "report.html", **SETTINGS)
    page = (tmp_path / "report.html").read_text("utf-8")
    results, _ = json.JSONDecoder().raw_decode(page, re.search(r"var results = (?=\{\s*\")", page).end())
    captions = {entry["filename"]: entry["caption"] for entry in results.values()}
    assert captions.keys() == {
        path.name for path in [*quick.glob("figures/*.png"), *quick.glob("tables/*.tsv")]
    }
    assert all(len(re.sub(r"<.*?>", "", caption).split()) > 5 for caption in captions.values())
    assert not re.search(r"<(script|link|img)\b[^>]*\b(src|href)=[\"']?(https?:)?//", page)


def test_every_caption_exists_even_for_data_that_is_not_at_hand(repository):
    rules = "".join(path.read_text("utf-8") for path in repository.glob("workflow/rules/*.smk"))
    named = re.findall(r'(figure_files|table_files|tsv_file)\("(\w+)"', rules)
    needed = {f"{name}_{'figure' if kind == 'figure_files' else 'table'}" for kind, name in named}
    assert {path.stem for path in repository.glob("workflow/report/*.rst")} == {*needed, "workflow"}


def test_only_a_full_run_with_the_real_series_replaces_the_committed_reference(checkout):
    assert re.search("differs .* topology.replicates", checkout.snakemake("publish", "-n", check=False))
    _, environment = checkout.command()
    full = [sys.executable, "-m", "snakemake", "publish", "-n", "--snakefile", checkout.root / "Snakefile"]
    done = subprocess.run(full, cwd=checkout.directory, env=environment, capture_output=True, text=True)
    assert done.returncode != 0
    assert "does not hold the ADHD-200 series" in done.stdout + done.stderr


def test_no_run_writes_into_the_committed_reference(checkout):
    inside = str(checkout.root / "results/reference")
    assert "Only `publish` writes in" in checkout.snakemake("-n", check=False, results_dir=inside)


def test_ci_checks_every_experiment(repository):
    schema = yaml.safe_load((repository / "workflow/schemas/config.schema.yaml").read_text("utf-8"))
    offered = schema["properties"]["reference"]["properties"]["check"]["items"]["enum"]
    checked = yaml.safe_load((repository / "config/check.yaml").read_text("utf-8"))["reference"]["check"]
    assert {*checked, "all", "paper", "infer_setting"} == set(offered)
