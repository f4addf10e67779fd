import errno
import os
import re
import shlex
import shutil
import signal
import warnings
from pathlib import Path
from threading import get_ident

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from sigmoidnet import TSNI, Model, SigmoidNet
from sigmoidnet.cli.options import FILES, USABLE, Options
from sigmoidnet.estimators import ahead
from sigmoidnet.estimators.registry import METHODS, make_estimator
from sigmoidnet.estimators.stages import Search
from sigmoidnet.io.tables import read_tables
from sigmoidnet.models.random_networks import observe, random_network
from sigmoidnet.runtime import threads


def selected(folder):
    edges = read_tables(f"{folder}/edges.tsv")
    return set(edges[edges["selected"]][["source", "target"]].itertuples(index=False, name=None))


def test_the_readme_example_runs_as_written(command, repository):
    shutil.copytree(repository / "examples", "examples")
    lines = re.findall(r"^envs/run sigmoidnet (.*examples/.*)$", (repository / "README.md").read_text(), re.M)
    [fit] = (shlex.split(line, comments=True) for line in lines)
    done = command(*fit)
    folder = Path(fit[fit.index("-o") + 1])
    assert done.err == ""  # no warning, and no progress bar off a terminal
    assert done.out.index("1,000") < done.out.index("selected") < done.out.index("report.html")
    assert {path.name for path in folder.iterdir()} == set(FILES)

    truth = read_tables("examples/simulated_true_edges.tsv")
    true, found = set(zip(truth["source"], truth["target"], strict=True)), selected(folder)
    assert found == true
    graph, model = nx.read_graphml(folder / "network.graphml"), Model.load(folder / "model.npz")
    assert set(graph.edges) == found
    weights = nx.to_numpy_array(graph, nodelist=model.nodes).T
    np.testing.assert_array_equal(np.sign(weights), np.sign(model.A.toarray()))


def test_the_readmes_yeast_genes_support_no_edge(command, repository):
    [(file, folder)] = re.findall(
        r"sigmoidnet fit (\S*yeast\S*) -o (\S+)", (repository / "README.md").read_text()
    )
    assert "18 time points" in command("fit", repository / file, "-o", folder).out
    edges = read_tables(f"{folder}/edges.tsv")
    assert (len(edges), edges["selected"].sum()) == (20 * 19, 0)


def test_the_flags_give_the_librarys_fit(command, series):
    series.to_csv("x.csv", index=False)
    Path("regulators.txt").write_text("SIM04\nsim08\n")
    flags = "--dt 2 --fdr 0.3 --seed 5 --regulators regulators.txt --nodes sim01,sim04,sim08 -o out"
    command("fit", "x.csv", *flags.split())
    expected = SigmoidNet(fdr=0.3, random_state=5, regulators=["sim04", "sim08"])
    expected.fit(series.drop(columns="sim06"), 2.0 * series.index)
    pd.testing.assert_frame_equal(read_tables("out/edges.tsv"), expected.edges_, check_dtype=False)
    assert Model.load("out/model.npz").step == 2


@pytest.mark.parametrize("method", sorted(USABLE.keys() - {"auto"}))
def test_each_method_writes_every_file(command, series, contents, method):
    series.to_csv("x.csv")
    count = [] if method == "sigspar" else ["--edges", 3]
    assert METHODS[method] in command("fit", "x.csv", "-o", "out", "--method", method, *count).out
    assert contents("out").keys() == set(FILES)
    assert len(selected("out")) == Model.load("out/model.npz").A.nnz > 0
    assert not count or len(selected("out")) <= 3


def test_an_empty_network_is_explained(command):
    np.save("x.npy", np.random.default_rng(0).standard_normal((100, 4)))
    out = command("fit", "x.npy", "-o", "out").out
    assert "selected no edge" in out
    assert "This does not show that the nodes are unconnected" in out


def test_the_table_of_usable_options_matches_the_estimators():
    assert {Options(method=method).estimator for method in USABLE} == METHODS.keys()
    for method, usable in USABLE.items():
        known = make_estimator(Options(method=method).estimator).get_params().keys()
        needs = {key: Options(**{key: 1}).settings().keys() or {key} for key in USABLE["auto"]}
        assert usable == tuple(key for key in needs if needs[key] <= known)


def test_the_stability_warning_names_its_flag(command):
    noise = np.random.default_rng(0).normal(0, 0.1, (80, 2))
    growth = np.ones_like(noise)
    for k in range(1, len(noise)):
        growth[k] = 1.06 * growth[k - 1] + noise[k]
    # Negative, because on a log scale growth is a steady drift, which the constraint hardly hinders.
    pd.DataFrame(-growth, columns=["a", "b"]).rename_axis("time").to_csv("x.csv")
    assert "with --allow-unstable" in command("fit", "x.csv", "-o", "out").err
    assert "with --allow-unstable" in Path("out/report.html").read_text()
    assert Model.load("out/model.npz").stability().bounded
    assert "--allow-unstable" not in command("fit", "x.csv", "-o", "out", "--allow-unstable").err
    assert not Model.load("out/model.npz").stability().bounded


def test_names_stay_text(command, series):
    names = ["=1+1", "<script>x</script>", "NA", "@α&'"]
    series.set_axis(names, axis=1).to_csv("x.csv")
    command("fit", "x.csv", "-o", "out")
    command("forecast", "out/model.npz", "x.csv", "--horizon", 1, "-o", "f.tsv")
    for table in ("out/edges.tsv", "f.tsv"):
        cells = re.split("[\t\n]", Path(table).read_text())
        assert {"'=1+1", "'@α&'", "NA"} <= set(cells)
        assert not [cell for cell in cells if cell.startswith(("=", "@", "'-"))]
    assert list(nx.read_graphml("out/network.graphml")) == names == list(Model.load("out/model.npz").nodes)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--method rns --fdr 0.1", "rns cannot use --fdr"),
        ("--method sigspar --edges 0", "sigspar cannot use --edges"),
        ("--method tsni --seed 0", "tsni cannot use --seed"),
        ("--method s3 --allow-unstable", "s3 cannot use --allow-unstable"),
        ("--edges 2 --fdr 0.1", "Give only one"),
        ("--edges 13", "--edges is 13, but only 12"),
        ("--fdr nan", "--fdr: must be a number between 0 and 1, not 'nan'"),
        ("--threads 0", "--threads: must be a whole number"),
        ("--regulators absent.txt", "absent.txt"),
        ("--regulators other.txt", "other.txt"),
        ("--nodes absent.txt", "absent.txt"),
        ("absent.csv", "absent.csv"),
        ("bad.csv", "oops"),
    ],
)
def test_bad_input_gets_one_message_and_no_folder(command, series, flags, message):
    series.to_csv("x.csv")
    series.astype(object).replace(series.iloc[5, 1], "oops").to_csv("bad.csv")
    Path("other.txt").write_text("SWI4\n")
    assert message in command("fit", "x.csv", *flags.split(), "-o", "out", status=2).err
    assert not Path("out").exists()


@pytest.mark.parametrize("folder", ["x.csv", "x.csv/out", "taken"])
def test_the_output_is_checked_before_anything_is_read(command, folder):
    Path("x.csv").touch()
    Path("taken/report.html").mkdir(parents=True)
    assert f"Cannot write {folder}" in command("fit", "x.csv", "-o", folder, status=2).err


def no_space():
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("mishap", "status", "message"),
    [
        (no_space, 2, "network.graphml: No space left"),
        (lambda: os.kill(os.getpid(), signal.SIGINT), 130, "interrupted"),
        (lambda: os.kill(os.getpid(), signal.SIGTERM), 143, "interrupted"),
    ],
)
def test_a_mishap_leaves_the_earlier_results(command, series, contents, monkeypatch, mishap, status, message):
    def half_written(*_):
        yield b"<graphml>"
        mishap()

    series.to_csv("x.csv")
    command("fit", "x.csv", "-o", "out", "--method", "tsni", "--edges", 1)
    earlier = contents("out")
    monkeypatch.setattr("sigmoidnet.cli.fitting.graphml", half_written)
    # A test run in the background inherits an order to ignore Ctrl-C.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert message in command("fit", "x.csv", "-o", "out", "--method", "tsni", status=status).err
    finally:
        signal.signal(signal.SIGINT, before)
    assert contents("out") == earlier


def test_the_files_are_the_same_for_any_number_of_threads(command, contents, monkeypatch):
    rng = np.random.default_rng(0)
    np.save("x.npy", observe(random_network(300, rng), 24, rng, burn_in=20))
    monkeypatch.setattr(threads, "processor_limit", lambda: 4)
    monkeypatch.setattr(ahead, "FEWEST_NODES", 300)
    samplers, weigh = [], Search.weigh
    monkeypatch.setattr(Search, "weigh", lambda *given: samplers.append(get_ident()) or weigh(*given))
    for count in (1, 4):
        with threadpool_limits(4):
            command("fit", "x.npy", "-o", count, "--orientation=nodes-in-columns", "--threads", count)
    assert contents("1") == contents("4")
    assert [len(set(samplers[:2])), len(set(samplers[2:])), len(samplers)] == [1, 2, 4]


def test_threads_are_limited_during_the_fit_only(command, series, monkeypatch):
    def counts():
        return {threads.thread_count(), *(pool["num_threads"] for pool in threadpool_info())}

    seen, fit = [], TSNI._fit
    monkeypatch.setattr(TSNI, "_fit", lambda *arguments: (seen.append(counts()), fit(*arguments)))
    series.to_csv("x.csv")
    with threadpool_limits(2):
        command("fit", "x.csv", "-o", "out", "--method", "tsni", "--threads", 1)
        assert 2 in counts()
    assert seen == [{1}, {1}]


@pytest.mark.parametrize(
    ("file", "n_nodes", "fewest_edges", "surest_link"),
    [
        ("dream4/insilico_size10_1_timeseries.tsv", 10, 1, 0.9),
        ("adhd200/NeuroIMAGE/3007585/snwmrda3007585_session_1_rest_1_aal_TCs.1D", 116, 0, 0.9),
        ("rest954/tseries_rois_rest954_run1.mat", 954, 0, 0.5),
    ],
)
def test_real_files_need_no_flag(command, data_dir, file, n_nodes, fewest_edges, surest_link):
    command("fit", data_dir / file, "-o", "out")
    graph = nx.read_graphml("out/network.graphml")
    assert len(graph) == n_nodes
    assert (
        graph.number_of_edges() == Model.load("out/model.npz").A.nnz >= fewest_edges
    )  # fMRI may show no direction
    assert read_tables("out/edges.tsv")["link_confidence"].max() > surest_link


def test_the_yeast_table_needs_its_columns_and_genes(command, data_dir, repository):
    orfs = read_tables(repository / "workflow/resources/yeast/genes.tsv")["orf"]
    Path("genes.txt").write_text("\n".join(orfs))
    command(
        "fit", data_dir / "spellman/combined.txt", "--columns", "alpha*", "--nodes", "genes.txt", "-o", "out"
    )
    model = Model.load("out/model.npz")
    assert (set(model.nodes), model.step) == (set(orfs), 7)


@pytest.mark.parametrize("n_edges", [0, 2])
def test_doubts_come_first_and_once(command, series, monkeypatch, n_edges):
    doubt, plain_fit = "The runs drift.", TSNI._fit

    def doubted_fit(self, *data):
        plain_fit(self, *data)
        self.calibrated_, self.doubts_ = False, [doubt]
        for text in (doubt, "Another caveat."):
            warnings.warn(text, stacklevel=1)

    monkeypatch.setattr(TSNI, "_fit", doubted_fit)
    series.to_csv("x.csv")
    done = command("fit", "x.csv", "--method", "tsni", "--edges", n_edges, "-o", "out")
    assert done.out.index(doubt) < done.out.index("selected")
    assert done.err == "Warning: Another caveat.\n"
    assert done.out.count(doubt) == Path("out/report.html").read_text().count(doubt) == 1


@pytest.mark.parametrize("layout", ["files", "column", "long", "untimed", "npy"])
def test_a_run_of_one_point_is_set_aside(command, series, layout):
    table = series[:31].assign(run=["a"] * 30 + ["b"]).reset_index()
    files = ["a.csv", "b.csv"] if layout in ("files", "untimed") else ["a.csv"]
    if layout == "column":
        table.to_csv("a.csv", index=False)
    elif layout == "long":
        table.melt(["run", "time"], var_name="gene").to_csv("a.csv", index=False)
    elif layout == "npy":
        files = ["a.npy", "b.npy"]
        np.save("a.npy", series[:30])
        np.save("b.npy", series[:1])
    else:
        series[:30].to_csv("a.csv", index=layout == "files")
        series[:1].to_csv("b.csv", index=layout == "files")
    done = command("fit", *files, "--method", "tsni", "-o", "out")
    assert "1 run, 30 time points" in done.out
    assert "left out 1 run with fewer than two time points" in done.err


def test_the_report_names_files_without_the_folders_that_they_share(command, series):
    paths = [Path("private", name, "x.csv") for name in ("first", "second")]
    for path, part in zip(paths, (series[:30], series[30:60]), strict=True):
        path.parent.mkdir(parents=True)
        part.to_csv(path)
    command("fit", *paths, "--method", "qtis", "-o", "out")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "second/x.csv" in page
    assert "private" not in page
