"""The released configs, targets, output files and table columns. Snakemake only plans here."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

DATA = Path(__file__).parent / "data"
TARGETS = ["all", "trajectories", "topology", "forecast", "yeast", "fmri", "theory", "claims"]
TARGETS += ["sensitivity", "benchmark", "datasets", "publish", "check", "docs"]
# How the names of the files start that the default target leaves out, when there are no fMRI series.
ON_REQUEST = (
    "benchmark",
    "calibration",
    "connectome",
    "error_control",
    "fmri",
    "precision_recall",
    "selection",
    "sensitivity",
)


@pytest.fixture
def plan(tmp_path):
    def plan(*arguments, configs):
        """The files that a dry run would write."""
        command = [sys.executable, "-m", "sigmoidnet", "reproduce", *arguments, "--dry-run", "--cores=1"]
        command += ["--configfile", *(DATA / f"{name}.yaml" for name in configs)]
        environment = {**os.environ, "SIGMOIDNET_DATA": ""}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        output = done.stdout + done.stderr
        assert done.returncode == 0, output
        lines = re.findall(r"^ +(?:output|log): (.*)$", output, re.MULTILINE)
        return {path.split(" (")[0] for line in lines for path in line.split(", ")}

    return plan


def test_every_target_plans_every_file(plan, frozen, table, repository, tmp_path):
    table.to_csv(tmp_path / "series.csv")
    (tmp_path / "names.txt").write_text("a\nb\n")
    shutil.copytree(repository / "results/reference", tmp_path / "reference")
    planned = plan(*TARGETS, "--config", "reference={folder: reference}", configs=["config", "datasets"])
    fits = ["edges.tsv", "network.graphml", "model.npz", "report.html"]
    files = frozen("outputs") + [f"datasets/{name}/{file}" for name in ("cells", "brain") for file in fits]
    assert {f"results/{file}" for file in files} - planned == set()


def test_the_quick_default_target(plan, frozen):
    planned = plan("--quick", configs=["config", "quick"])
    files = [file for file in frozen("outputs") if not Path(file).name.startswith(ON_REQUEST)]
    assert {f"results/quick/{file}" for file in files} - planned == set()


def test_the_check(plan):
    assert {"results/check/check.tsv", "results/check/check.txt"} <= plan(
        "check", configs=["config", "check"]
    )


def test_table_columns(frozen, repository):
    released = frozen("columns")
    tables = {
        name: pd.read_csv(repository / "results/reference/tables" / name, sep="\t", nrows=0)
        for name in released
    }
    assert {
        name: list(tables[name].columns[: len(columns)]) for name, columns in released.items()
    } == released


def test_claim_ids(frozen, repository):
    released = frozen("claims")
    ids = pd.read_csv(repository / "results/reference/tables/claims.tsv", sep="\t")["id"]
    assert [name for name in ids if name in released] == released
