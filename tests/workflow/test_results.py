import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from sigmoidnet.io.tables import read_tables


def test_every_method_beats_guessing_on_the_longest_series(quick):
    roc = read_tables(quick / "tables/roc.tsv").set_index(["example", "method"])
    assert list(roc.index.unique("example")) == ["Ex.1", "Ex.2", "Ex.3"]
    assert (roc["replicates"] == 4).all()
    assert (roc.loc["Ex.1", "auroc_se"] > 0).all()
    assert (roc.loc["Ex.3", "auroc"] > 0.55).all()
    assert (roc.loc["Ex.3", "auroc"][["RNS", "QTIS"]] > 0.85).all()


def test_the_yeast_tables_agree(quick):
    links = read_tables(quick / "tables/yeast.tsv")
    hits = read_tables(quick / "tables/yeast_hits.tsv").set_index("method")
    assert (len(links), links["confirmed"].sum()) == (95, 19)
    assert (hits["n_selected"] == 55).all()
    assert hits.loc["RNS", "hits"] == (links["selected"] & links["confirmed"]).sum()
    assert links["start_share"].sum() == pytest.approx(55)
    assert links["start_share"].between(0, 1, inclusive="neither").any()


@pytest.mark.parametrize(
    "name", ["roc", "precision_recall", "yeast", "trajectories", "forecast", "forecast_penalties"]
)
def test_figures_are_drawn(quick, name):
    assert (quick / f"figures/{name}.pdf").read_bytes().startswith(b"%PDF")
    pixels = imread(quick / f"figures/{name}.png")[..., :3]
    assert (pixels.min(axis=-1) < 0.5).mean() > 0.01
    if name != "yeast":  # its marks are black, as the paper's are
        assert (np.ptp(pixels, axis=-1) > 0.3).mean() > 0.001


def test_cores_batches_and_other_examples_change_no_result(checkout, quick, tmp_path):
    names = ["roc.tsv", "roc_replicates.tsv", "yeast.tsv", "yeast_hits.tsv"]
    targets = [str(tmp_path / "tables" / name) for name in names]
    topology = {"batch_size": 3, "examples": {"Ex.1": None, "Ex.2": None}}
    checkout.snakemake(*targets, "--cores=1", results_dir=str(tmp_path), topology=topology)
    for name in names:
        lines = (quick / "tables" / name).read_text().splitlines()
        expected = [line for line in lines if not line.startswith(("Ex.1", "Ex.2"))]
        assert (tmp_path / "tables" / name).read_text().splitlines() == expected


def test_any_genes_can_come_from_the_original_table(checkout, data_dir, tmp_path):
    genes = tmp_path / "genes.tsv"
    genes.write_text("gene\torf\tregulator\nTFC3\tYAL001C\tTrue\nVPS8\tYAL002W\tFalse\n")
    target = tmp_path / "work/yeast/series.tsv"
    settings = {"results_dir": str(tmp_path), "data_dir": str(data_dir), "yeast": {"genes": str(genes)}}
    checkout.snakemake(str(target), "--cores=1", **settings)
    original = pd.read_csv(data_dir / "spellman/combined.txt", sep="\t", index_col=0)
    measured = original.loc[["YAL001C", "YAL002W"], "alpha0":"alpha119"].T
    assert measured.isna().any(axis=None)
    np.testing.assert_allclose(read_tables(target)[["TFC3", "VPS8"]], measured.interpolate())


def test_the_forecast_table_averages_its_replicates(quick):
    table = read_tables(quick / "tables/forecast.tsv")
    assert list(table.columns[:5]) == ["example", "method", "horizon", "error", "error_se"]
    errors = read_tables(quick / "tables/forecast_replicates.tsv")
    np.testing.assert_allclose(
        table["error"], errors.groupby(["method", "horizon"], sort=False)["error"].mean()
    )
    assert "Paper: S3" in (quick / "tables/forecast.md").read_text()
