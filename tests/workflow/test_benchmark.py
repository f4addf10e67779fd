import numpy as np
import pytest
from matplotlib.image import imread

from loopback import archive, serve, sha256
from sigmoidnet.io.tables import read_tables

# QTIS with made-up confidences: it is sure of its best link and of no other.
CONFIDENT = """
from sigmoidnet.estimators.qtis import QTIS

class Confident(QTIS):
    def _fit(self, series, links):
        super()._fit(series, links)
        best = self.edges_.index == 0
        self.edges_ = self.edges_.assign(confidence=best * 1.0, selected=best)
        self.calibrated_ = len(series.runs) == 1
"""
LEFT_OUT = dict.fromkeys(["Ex.1", "Ex.2", "dream4_size100", "netsim1", "sos"])


def small_dream4():
    """One network in DREAM4's format, in which G1 drives G2."""
    x = np.random.default_rng(0).standard_normal((3, 20, 3))
    x[:, 1:, 1] += 2 * x[:, :-1, 0]
    rows = [f"{50 * t}\t{a}\t{b}\t{c}\n" for run in x for t, (a, b, c) in enumerate(run)]
    gold = [f"G{j}\tG{i}\t{int((j, i) == (1, 2))}\n" for j in (1, 2, 3) for i in (1, 2, 3) if i != j]
    texts = {"timeseries": ["Time\tG1\tG2\tG3\n", *rows], "goldstandard": gold}
    return {f"dream4/insilico_size10_1_{kind}.tsv": "".join(text).encode() for kind, text in texts.items()}


def test_from_a_download_and_a_simulation_to_tables_and_figures(fresh, monkeypatch):
    estimators = fresh.root / "workflow/lib/sigmoidnet/estimators"
    (estimators / "confident.py").write_text(CONFIDENT)
    with open(estimators / "registry.py", "a") as registry:
        registry.write('METHODS["confident"] = "Confident"\n')
    files = small_dream4()
    packed = archive(files)
    pins = [f"{name}\t{sha256(text)}\tall.tgz\t{name}\t{sha256(packed)}\n" for name, text in files.items()]
    table = fresh.root / "workflow/resources/benchmark/downloads.tsv"
    table.write_text("".join([table.read_text().splitlines(keepends=True)[0], *pins]))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serve({"all.tgz": packed}) as (base, _):
        datasets = {
            "Ex.3": {"replicates": 3, "by_method": {"lasso": 2}},
            "dream4_size10": {"replicates": 1, "by_method": {"lasso": 0}},
        }
        benchmark = {
            "methods": ["confident"],
            "peers": dict.fromkeys(["pcmci", "pcmci_default", "partial_correlation", "var"]),
            "datasets": LEFT_OUT | datasets,
            "download_from": base,
        }
        methods = {"confident": {"label": "Sure", "estimator": "confident"}}
        fresh.snakemake("benchmark", "--cores=2", methods=methods, benchmark=benchmark)

    results = fresh.directory / "results/quick"
    summary = read_tables(results / "tables/benchmark.tsv")
    assert summary[["dataset", "subset", "method", "count"]].to_numpy().tolist() == [
        ["Ex.3", "all", "Sure", 3],
        ["Ex.3", "first 2", "Sure", 2],
        ["Ex.3", "first 2", "Lasso", 2],
        ["DREAM4 size 10", "all", "Sure", 1],
    ]
    assert (summary["auroc"] > 0.85).all()
    replicates = read_tables(results / "tables/benchmark_replicates.tsv")
    assert summary["aupr"][1] == pytest.approx(replicates["aupr"][:2].mean())
    assert read_tables(results / "tables/selection.tsv").iloc[-1][["false_share", "recall"]].tolist() == [
        0,
        1,
    ]
    calibration = read_tables(results / "tables/calibration.tsv").query("family == 'DREAM4'")
    assert calibration[["confidence", "share", "pairs"]].to_numpy().tolist() == [[0, 0, 5], [1, 1, 1]]
    errors = read_tables(results / "tables/error_control.tsv").set_index("scenario")
    assert errors.loc["independent", ["any_edge", "false_share"]].tolist() == [1, 1]
    assert errors.loc["one_regulator", ["false_share", "recall"]].tolist() == [0, 0.1]
    assert errors.loc[["shuffled_rows", "shared_trajectory"], "false_share"].tolist() == [1, 1]
    assert errors.loc[["shuffled_rows", "shared_trajectory"], "calibrated"].tolist() == [1, 0]
    assert replicates.iloc[:, -1].dropna().tolist() == [1, 1, 1, 0]
    assert read_tables(results / "tables/benchmark_forecast.tsv").empty  # SigmoidNet did not run
    for name in ("benchmark", "calibration"):
        assert (np.ptp(imread(results / f"figures/{name}.png")[..., :3], axis=-1) > 0.3).any()
