import re
import runpy
import shutil
import subprocess
import sys
from glob import glob
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from manual import PAGES, ROOT, blocks, commands
from sigmoidnet.cli import main
from sigmoidnet.io.reading import read


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_python(page):
    shutil.copytree(ROOT / "examples", "examples")
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    return names


def test_no_page_has_python_that_is_not_run():
    assert {page for page in PAGES if blocks(page, "python") and "peers" not in page} == {
        f"docs/{name}.md" for name in ("input", "python", "stability")
    }


def test_the_python_page(capsys):
    names = run_python("docs/python.md")
    assert (names["ahead"].shape, names["paths"].shape) == ((3, 20), (4, 50, 2))
    assert names["rns"].model_.A.nnz == 3
    assert "dx[a]/dt" in capsys.readouterr().out


def test_the_input_page():
    assert run_python("docs/input.md")["fit"].model_.nodes == ("sim01", "sim04", "sim08")


def test_the_counterexample_gives_the_figures_in_its_comments():
    model = run_python("docs/stability.md")["model"]
    [block] = blocks("docs/stability.md", "python")
    computed = [eval(code, {"model": model}) for code in re.findall(r"^(.*)  # ", block, re.M)]
    stated = re.findall(r"[\d.]+", " ".join(re.findall(r"  # (.*)", block)))
    np.testing.assert_allclose(np.concatenate(computed, axis=None), np.array(stated, float), atol=5e-4)


@pytest.mark.parametrize("layout", blocks("docs/input.md", "text"))
def test_each_layout_is_read(layout):
    Path("x.csv").write_text(layout)
    series = read("x.csv", to_fit=False).series
    assert series.nodes[0] == "SWI4"
    assert (list(series.times[0]), list(series.runs[0][:, 0])) == ([0, 7], [0.15, 0.42])


def test_the_commands_for_your_own_data():
    table = pd.read_csv(ROOT / "examples/simulated_series.csv", index_col="time").iloc[:60]
    table.to_csv("expression.csv")
    table.to_csv("new.csv")
    np.savetxt("run1.1D", table[:30])
    np.savetxt("run2.1D", table[30:])
    table.rename("alpha{}".format).T.assign(cdc15_10=1.0).to_csv("combined.txt", sep="\t")
    Path("genes.txt").write_text("\n".join(table.columns))
    Path("factors.txt").write_text("sim01\nsim04\n")
    Path("my_data.yaml").write_text(blocks("docs/own-data.md", "yaml")[0])
    for arguments in commands("docs/own-data.md", "sigmoidnet"):
        # The workflow has its own tests, and would take over this process's logging.
        if arguments[0] == "reproduce":
            subprocess.run([sys.executable, "-m", "sigmoidnet", *arguments, "--dry-run"], check=True)
        else:
            assert main(arguments) == 0, arguments
    assert len(pd.read_table("forecast.tsv")) == 10
    assert len(pd.read_csv("demo/simulated_series.csv")) == 200


def test_the_example_comes_from_the_command_beside_it():
    [arguments] = commands("examples/README.md", "sigmoidnet")
    assert main(arguments) == 0
    made, shipped = (pd.read_csv(root / "examples/simulated_series.csv") for root in (Path(), ROOT))
    pd.testing.assert_frame_equal(made, shipped, atol=1e-4)


def test_the_commands_of_the_input_page():
    shutil.copytree(ROOT / "examples", "examples")
    table = pd.read_csv("examples/simulated_series.csv", index_col="time")
    np.savetxt("run1.txt", table[:30])
    np.savetxt("run2.txt", table[30:60])
    assert [main(arguments) for arguments in commands("docs/input.md", "sigmoidnet")] == [0] * 3


def test_the_tutorial_on_genes(capsys):
    page = "docs/tutorial-genes.md"
    shutil.copytree(ROOT / "examples", "examples")
    assert [main(arguments) for arguments in commands(page, "sigmoidnet")] == [0] * 3
    assert set(blocks(page, "output")[0].splitlines()) <= set(capsys.readouterr().out.splitlines())
    assert Path("examples/simulated_samples.csv").read_text().startswith(blocks(page, "text")[0])
    edges = pd.read_table("genes/edges.tsv", index_col=["source", "target"]).query("selected")
    truth = pd.read_csv("examples/simulated_gene_edges.csv", index_col=["source", "target"])
    assert (len(edges.index.intersection(truth.index)), len(truth)) == (11, 12)
    assert edges["confidence"]["sim21", "sim36"] > 0.99


def test_the_tutorial_on_brains(capsys):
    page = "docs/tutorial-brains.md"
    [[script]], [fit] = commands(page, "python"), commands(page, "sigmoidnet")
    made = runpy.run_path(str(ROOT / script))
    assert main([name for word in fit for name in sorted(glob(word)) or [word]]) == 0
    assert set(blocks(page, "output")[0].splitlines()) <= set(capsys.readouterr().out.splitlines())
    edges = pd.read_table("group/edges.tsv", index_col=["source", "target"]).query("selected")
    assert set(edges.index) == {
        (made["names"][source], made["names"][target]) for source, target in made["EDGES"]
    }


def test_the_tutorials_files_come_from_their_script():
    runpy.run_path(str(ROOT / "examples/simulate_counts.py"))
    made = list(Path().iterdir())
    assert len(made) == 4
    for path in made:
        assert path.read_text() == (ROOT / "examples" / path).read_text()
