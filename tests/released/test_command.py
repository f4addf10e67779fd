"""Every released flag, through the console entry point. test_workflow.py runs `reproduce`."""

import shlex
from importlib.metadata import entry_points
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

import sigmoidnet
from sigmoidnet import Model

EDGES = ["source", "target", "weight", "score", "selected"]
# The flags that read a file, with the nodes and the time step that they must give.
LAYOUTS = [
    ("bare.csv --dt 2", "abc", 2),
    ("rows.csv --orientation nodes-in-rows", "abc", 1),
    ("x.csv --orientation nodes-in-columns --columns 'a,b*'", "ab", 1),
    ("x.csv --nodes a,c", "ac", 1),
    ("x.csv --nodes names.txt", "ab", 1),
    ("runs.csv --time-column clock --run-column dish", "abc", 3),
    ("day.csv --date-order day-first", "abc", 1),
    ("month.csv --date-order month-first", "abc", 1),
    ("x.xlsx --sheet second", "ab", 1),
    ("x.mat --variable second --dt 2", None, 2),
]


@pytest.fixture
def run(table, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table.to_csv("x.csv")
    Path("names.txt").write_text("a\nb\n")
    (entry,) = entry_points(group="console_scripts", name="sigmoidnet")

    def run(line, status=0):
        monkeypatch.setattr("sys.argv", ["sigmoidnet", *shlex.split(line)])
        try:
            returned = entry.load()()
        except SystemExit as stop:
            returned = stop.code
        assert (returned or 0) == status

    return run


@pytest.fixture
def layouts(run, table):
    table.to_csv("bare.csv", index=False)
    table.T.to_csv("rows.csv")
    table.assign(clock=3 * (table.index % 30), dish=table.index // 30).to_csv("runs.csv", index=False)
    days = pd.date_range("2024-01-01", periods=12)
    table[:12].set_axis(days.strftime("%d/%m/%Y")).rename_axis("date").to_csv("day.csv")
    table[:12].set_axis(days.strftime("%m/%d/%Y")).rename_axis("date").to_csv("month.csv")
    with pd.ExcelWriter("x.xlsx") as book:
        table.to_excel(book, sheet_name="first")
        table[["a", "b"]].to_excel(book, sheet_name="second")
    savemat("x.mat", {"first": table.to_numpy()[:, :2], "second": table.to_numpy()})


def read(path, columns, sep="\t"):
    found = pd.read_csv(path, sep=sep)
    assert list(found.columns[: len(columns)]) == columns
    return found


@pytest.mark.parametrize("command", ["", "fit", "forecast", "simulate", "reproduce"])
@pytest.mark.parametrize("flag", ["-h", "--help"])
def test_help(run, capsys, command, flag):
    run(f"{command} {flag}")
    assert f"sigmoidnet {command}" in capsys.readouterr().out


def test_version(run, capsys):
    run("--version")
    assert f"sigmoidnet {sigmoidnet.__version__}" in capsys.readouterr().out


def test_bad_input_has_status_2(run):
    run("fit absent.csv -o out", status=2)
    run("fit x.csv -o out --fdr 2", status=2)


def test_simulate(run):
    run("simulate --nodes 10 --steps 20 -o default")
    for seed in (0, 1):
        run(f"simulate --nodes 10 --steps 20 --seed {seed} --output seed{seed}")
    nodes = [f"sim{k:02}" for k in range(1, 11)]
    default, zero, one = (
        read(f"{folder}/simulated_series.csv", ["time", *nodes], ",")
        for folder in ("default", "seed0", "seed1")
    )
    assert len(default) == 20
    assert default.equals(zero)
    assert not default.equals(one)
    read("default/simulated_true_edges.tsv", ["source", "target", "weight"])
    assert list(Model.load("default/simulated_true_model.npz").nodes) == nodes


def test_fit(run, table):
    table[::-1].set_axis(table.index).to_csv("y.csv")
    run("fit x.csv y.csv --output out --fdr 0.2 --regulators names.txt --allow-unstable --seed 1 --threads 1")
    assert set(read("out/edges.tsv", [*EDGES, "confidence"])["source"]) == {"a", "b"}


@pytest.mark.parametrize("method", ["auto", "rns", "s3", "sigspar", "qtis", "tsni"])
def test_method_and_outputs(run, method):
    run(f"fit x.csv -o out --method {method}" + " --edges 2" * (method != "sigspar"))
    extra = ["confidence"] if method == "auto" else []
    n_selected = read("out/edges.tsv", EDGES + extra)["selected"].sum()
    assert n_selected == 2 or method in ("s3", "sigspar")
    graph = nx.read_graphml("out/network.graphml")
    assert (graph.is_directed(), list(graph), len(graph.edges)) == (True, ["a", "b", "c"], n_selected)
    assert {"n_regulators", "n_targets"} <= graph.nodes["a"].keys()
    for *_, edge in graph.edges(data=True):
        assert {"weight", "score", *extra} <= edge.keys()
        assert edge["interaction"] == ("activates" if edge["weight"] > 0 else "inhibits")
    assert Model.load("out/model.npz").nodes == ("a", "b", "c")
    assert "<html" in Path("out/report.html").read_text(encoding="utf-8")


@pytest.mark.usefixtures("layouts")
@pytest.mark.parametrize(("flags", "nodes", "step"), LAYOUTS)
def test_layout(run, flags, nodes, step):
    run(f"fit {flags} --method tsni --edges 1 -o out")
    model = Model.load("out/model.npz")
    assert model.nodes == tuple(nodes) if nodes else len(model.nodes) == 3
    assert model.step == step
    run(f"forecast out/model.npz {flags} --horizon 2 -o ahead.tsv")
    runs = ["run"] if "--run-column" in flags else []
    ahead = read("ahead.tsv", [*runs, "time", *map(str, model.nodes)])
    assert len(ahead) == (4 if runs else 2)


@pytest.mark.parametrize(("name", "sep"), [("ahead.tsv", "\t"), ("ahead.txt", "\t"), ("ahead.csv", ",")])
def test_forecast_with_an_interval(run, name, sep):
    Model(A=np.eye(3, k=1), u=0, l=1, d=1, c=0, sigma=0.5, nodes=["a", "b", "c"], step=1).save("model.npz")
    run(f"forecast model.npz x.csv --horizon 3 --interval 0.9 --seed 1 --output {name}")
    columns = [f"{node}{part}" for node in "abc" for part in ("", " (lower)", " (upper)")]
    assert list(read(name, ["time", *columns], sep)["time"]) == [60, 61, 62]
