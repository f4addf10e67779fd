from functools import partial

import numpy as np
import pandas as pd
import pytest

from sigmoidnet import SigmoidNet
from sigmoidnet.cli.fitting import fit_files, prepare
from sigmoidnet.cli.options import FILES, Options
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.estimators.held_out import check_forecasts
from sigmoidnet.pipeline import parts
from sigmoidnet.pipeline.own_data import WrongPart
from sigmoidnet.series import as_series
from sigmoidnet.solvers.sigmoidnet import candidates


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(candidates, "BLOCK", 3)
    assert len(candidates.blocks(8)) == 3


@pytest.fixture
def table(repository):
    return pd.read_csv(repository / "tests/data/simulated_series.csv", index_col="time").iloc[:, :8]


def written(estimator, series, n_parts, folder):
    paths = [folder / f"{part}.npz" for part in range(1, n_parts + 1)]
    for part, path in enumerate(paths, 1):
        parts.write_part(estimator, series, part, n_parts, path)
    return paths


@pytest.mark.parametrize(
    ("n_parts", "n_points", "options"),
    [
        (2, None, Options()),
        (5, None, Options(edges=3, seed=4, regulators=["sim01", "sim04"])),  # more jobs than blocks
        (3, 10, Options()),  # too short to hold points out
    ],
)
def test_a_split_fit_writes_the_same_files(table, tmp_path, monkeypatch, n_parts, n_points, options):
    table.iloc[5, 2] = np.nan
    table.iloc[:n_points].to_csv(file := tmp_path / "x.csv")
    fit_files([file], tmp_path / "whole", options, Listener())
    reading, estimator = prepare([file], options, Listener())
    paths = written(estimator, reading.series, n_parts, tmp_path)
    # Neither the fit nor the refit may screen again.
    monkeypatch.setattr("sigmoidnet.estimators.stages.shortlist", None)
    fit_files([file], tmp_path / "split", options, Listener(), fitter=partial(parts.fit_from_parts, paths))
    for name in FILES:
        assert (tmp_path / "split" / name).read_bytes() == (tmp_path / "whole" / name).read_bytes(), name


def test_parts_that_do_not_belong_are_refused(table, tmp_path):
    series = as_series(table)
    paths = written(SigmoidNet(), series, 2, tmp_path)
    changed = table.copy()
    changed.iloc[3, 3] += 1e-9
    with pytest.raises(WrongPart, match=r"1\.npz was made from other data"):
        check_forecasts(SigmoidNet(), as_series(changed), partial(parts.fit_from_parts, paths))
    for settings in ({"regulators": ["sim01"]}, {"forbidden": [("sim01", "sim02")]}):
        with pytest.raises(WrongPart, match="other data or options"):
            parts.fit_from_parts(paths, SigmoidNet(**settings), series)
    with pytest.raises(WrongPart, match=r"2\.npz is not part 1 of 2"):
        parts.fit_from_parts(paths[::-1], SigmoidNet(), series)
    with pytest.raises(WrongPart, match="is not part 1 of 1"):
        parts.fit_from_parts(paths[:1], SigmoidNet(), series)
    paths[1].write_bytes(paths[1].read_bytes()[:-100])
    with pytest.raises(WrongPart, match=r"2\.npz is damaged"):
        parts.fit_from_parts(paths, SigmoidNet(), series)
