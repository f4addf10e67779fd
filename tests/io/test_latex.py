import re
import shutil
import subprocess

import pytest

from sigmoidnet.io.latex import as_latex


@pytest.fixture
def typeset(tmp_path):
    """Compile a table with the packages that its first line names, and return what ran off the page."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex on PATH")

    def run(table):
        packages = re.match(r"% Needs (.*)\.\n", table)[1]
        preamble = [r"\pdfobjcompresslevel=0", r"\documentclass{article}", packages]
        document = [*preamble, r"\begin{document}", table, r"\end{document}"]
        (tmp_path / "t.tex").write_text("\n".join(document), "utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "t.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout
        return re.findall(r"Overfull.*|Float too large.*", done.stdout)

    return run


@pytest.mark.parametrize(
    "rows",
    [
        [["a", "b"]],
        [["a_b", "c"], [r"[5%] & \input{z}", "*~^<>|#$"], ["*", "d ≥ 0"]],
        [["Method", "AUROC"]] + [["RNS", "0.736 ± 0.023"]] * 200,
        [["Error"] * 9] + [["-0.131 ± 0.0058 (0.133)"] * 9] * 60,
        [["Claim", "Note"], ["short", "many words " * 80]],
    ],
    ids=["empty", "special signs", "long", "wide", "prose"],
)
def test_a_table_compiles_and_stays_on_the_page(typeset, rows):
    assert typeset(as_latex(rows, "50 % of #1")) == []


def test_a_word_longer_than_the_page_is_seen_to_overflow(typeset):
    assert typeset(as_latex([["0" * 300]], ""))


def test_the_reference_tables_stay_on_the_page(typeset, repository):
    paths = sorted((repository / "results/reference/tables").glob("*.md"))
    assert paths
    for path in paths:
        header, _, *body, _, caption = path.read_text("utf-8").replace("\\", "").splitlines()
        rows = [[cell.strip() for cell in line[1:-1].split(" | ")] for line in (header, *body)]
        assert typeset(as_latex(rows, caption)) == [], path.name


@pytest.mark.parametrize(("columns", "turned"), [(4, False), (18, True)])
def test_only_a_wide_table_is_turned(typeset, tmp_path, columns, turned):
    assert typeset(as_latex([["0.736"] * columns], "")) == []
    assert (b"/Rotate 90" in (tmp_path / "t.pdf").read_bytes()) == turned


def test_a_minus_is_told_from_a_hyphen():
    assert r"$-$0.1 ($-$2 to 1e-05) & ADHD-200" in as_latex([["-0.1 (-2 to 1e-05)", "ADHD-200"]], "")
