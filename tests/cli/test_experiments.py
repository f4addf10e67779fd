"""The flags that describe an experiment reach the reader and the estimator."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from jsonschema import validate

from sigmoidnet import SigmoidNet
from sigmoidnet.cli.fitting import prepare
from sigmoidnet.cli.options import Options
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.io.tables import read_tables
from sigmoidnet.pipeline.own_data import OwnData

PRIOR = [("sim06", "sim04", 1.0), ("sim04", "sim01", 0.0), ("sim08", "sim01", 0.9)]


@pytest.fixture
def runs(command, series):
    """Two runs in a matrix and a sheet, which also holds their dose. A third is of another strain."""
    table = np.exp(series.iloc[:90].reset_index(drop=True) / 4).round(4)
    table.rename("S{}".format).T.to_csv("matrix.csv", index_label="gene")
    sheet = pd.DataFrame({"time": table.index % 30, "replicate": table.index // 30})
    sheet = sheet.assign(dose=np.random.default_rng(0).integers(4, size=90), strain=["wt"] * 60 + ["ko"] * 30)
    sheet.rename("S{}".format).to_csv("sheet.csv", index_label="sample")
    pd.DataFrame(PRIOR, columns=["source", "target", "probability"]).to_csv("prior.csv", index=False)
    return [table.assign(dose=sheet["dose"]).iloc[start : start + 30] for start in (0, 30)]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_flags_give_the_librarys_fit(command, runs):
    reading = ["matrix.csv", "--samples", "sheet.csv", "--where", "strain=wt"]
    fitting = ["--inputs", "dose", "--prior", "prior.csv", "--transform", "log", "--replicates", "separate"]
    command("fit", *reading, *fitting, "-o", "out")
    expected = (
        SigmoidNet(inputs=["dose"], prior=PRIOR, transform="log", replicates="separate").fit(runs).edges_
    )
    pd.testing.assert_frame_equal(read_tables("out/edges.tsv"), expected, atol=1e-4, check_dtype=False)
    command("forecast", "out/model.npz", *reading, "--horizon", 2, "-o", "ahead.tsv")
    assert len(pd.read_table("ahead.tsv")) == 4


def test_the_workflow_takes_the_same_keys(runs, repository):
    estimating = {"inputs": ["dose"], "transform": "none", "replicates": "shared"}
    entry = {"files": "matrix.csv", "samples": "sheet.csv", "where": {"replicate": [0, 1], "strain": "wt"}}
    entry |= {"prior": "prior.csv", "duplicates": "mean", "normalise": "none", **estimating}
    schema = yaml.safe_load((repository / "workflow/schemas/config.schema.yaml").read_text())
    validate(entry, {"$ref": "#/$defs/dataset", "$defs": schema["$defs"]})
    assert Options.__dataclass_fields__.keys() <= schema["$defs"]["dataset"]["properties"].keys()
    data = OwnData("cells", entry)
    assert data.lists == ["sheet.csv", "prior.csv"]
    reading, estimator = prepare(data.files, Options(**data.options), Listener())
    np.testing.assert_array_equal(reading.series.runs, runs)
    assert (estimating | {"prior": PRIOR}).items() <= estimator.get_params().items()


def test_mistakes_name_the_flag(command, runs):
    fit = ["fit", "matrix.csv", "--samples", "sheet.csv", "-o", "out"]
    assert "with --prior" in command(*fit, "--regulators", "prior.csv", status=2).err
    assert "such as genotype=wt" in command(*fit, "--where", "wt", status=2).err
    assert "Give --inputs names" in command(*fit, "--inputs", "heat", status=2).err
    assert "cannot use --prior" in command(*fit, "--method", "rns", "--prior", "prior.csv", status=2).err
    (runs[0] - 1).to_csv("logs.csv", index=False)
    assert (
        "--transform log needs" in command("fit", "logs.csv", "--transform", "log", "-o", "out", status=2).err
    )
    assert not Path("out").exists()
