import sys
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from sigmoidnet.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run the command in this process, in an empty folder. Bad input must give one message."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        returned = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert returned == status, err
        if status == 2:
            assert err.startswith("sigmoidnet: error: ")
            assert len(err.splitlines()) == 1, err
        return SimpleNamespace(out=out, err=err)

    return run


@pytest.fixture(scope="session")
def program():
    return [sys.executable, "-m", "sigmoidnet"]


@pytest.fixture(scope="session")
def example(repository):
    return repository / "tests/data/simulated_series.csv"


@pytest.fixture
def series(example):
    """Four nodes of the example, with the edges sim04 → sim01 → sim08 → sim06."""
    return pd.read_csv(example, index_col="time")[["sim01", "sim04", "sim06", "sim08"]]


@pytest.fixture
def contents():
    return lambda folder: {path.name: path.read_bytes() for path in Path(folder).iterdir()}
