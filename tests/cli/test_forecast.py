from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from sigmoidnet.io.tables import read_tables
from sigmoidnet.models.linear import LinearModel

# With steps of 2, a halves, and b becomes the a before it.
MODEL = LinearModel(A=[[0, 0], [0.5, 0]], d=[0.25, 0.5], c=0, sigma=0.1, nodes=["a", "b"], step=2)


@pytest.fixture
def start():
    return pd.DataFrame({"time": np.arange(0, 12, 2), "b": [3.0, 1, 4, 1, 5, 9], "a": [2.0, 7, 1, 6, 12, 8]})


@pytest.fixture
def forecast(command):
    def run(table, *flags, model=MODEL, status=0):
        model.save("m.npz")
        table.to_csv("x.csv", index=False)
        done = command("forecast", "m.npz", "x.csv", "--horizon", 2, "-o", "f.tsv", *flags, status=status)
        return (None if status else read_tables("f.tsv")), done.err

    return run


def test_each_run_is_continued_with_nodes_matched_by_name(forecast, start):
    table, err = forecast(pd.concat([start, start[:-1]]).assign(extra=range(1, 23, 2)))
    assert list(table) == ["run", "time", "a", "b"]
    assert_allclose(table, [[1, 12, 4, 8], [1, 14, 2, 4], [2, 10, 6, 12], [2, 12, 3, 6]])
    assert "not forecast: node 'extra'" in err


def test_a_gap_at_the_end_is_bridged_by_the_model(forecast, start):
    start.loc[4:, "a"] = np.nan
    table, err = forecast(start)
    assert_allclose(table[["a", "b"]], [[0.75, 1.5], [0.375, 0.75]])
    assert "no value for node 'a'" in err


def test_a_node_that_is_flat_only_in_this_file_keeps_its_value(forecast, start):
    assert_allclose(forecast(start.assign(a=4.0))[0][["a", "b"]], [[2, 4], [1, 2]])


def test_one_time_point_is_enough(forecast, start):
    assert_allclose(forecast(start[-1:])[0], [[12, 4, 8], [14, 2, 4]])


def test_a_node_set_aside_by_the_fit_is_not_missed(command, series):
    series.assign(flat=1.0, empty=np.nan).to_csv("x.csv")
    assert "flat" in command("fit", "x.csv", "-o", "out").err
    command("forecast", "out/model.npz", "x.csv", "--horizon", 3, "-o", "f.csv")
    assert list(pd.read_csv("f.csv").dropna(axis=1)) == ["time", *series]


def test_intervals_have_the_width_of_the_noise(forecast, start):
    table, _ = forecast(start, "--interval", 0.9)
    reach = 1.645 * 0.1 * np.sqrt(2)
    assert_allclose(table.loc[0, ["a (lower)", "a", "a (upper)"]], [4 - reach, 4, 4 + reach], atol=0.04)
    assert table.equals(forecast(start, "--interval", 0.9)[0])
    assert not table.equals(forecast(start, "--interval", 0.9, "--seed", 1)[0])


def test_divergence_is_reported(forecast, start):
    growing = LinearModel(A=np.zeros((2, 2)), d=-5, c=0, nodes=["a", "b"], step=2)
    assert "may grow without bound" in forecast(start, model=growing)[1]
    table, err = forecast(start, "--horizon", 400, model=growing)
    assert "The forecast diverges" in err
    assert table["a"].isna().tolist()[::399] == [False, True]


def test_another_time_step_gets_a_warning(forecast, start):
    assert "time step is 1, but the model's is 2" in forecast(start.drop(columns="time"))[1]
    assert forecast(start.drop(columns="time"), "--dt", 2)[1] == ""


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o x.csv", "x.csv is an input"),
        ("-o f.xlsx", "End its name in .tsv"),
        ("--seed 1", "without --interval"),
        ("--horizon 1000000000", "too much memory"),
    ],
)
def test_bad_flags(forecast, start, flags, message):
    assert message in forecast(start, *flags.split(), status=2)[1]


def test_a_missing_node_is_named(forecast, start):
    assert "the model's node 'a'" in forecast(start.rename(columns={"a": "c"}), status=2)[1]


def test_a_damaged_newer_or_absent_model(command, example):
    MODEL.save("m.npz")
    Path("cut.npz").write_bytes(Path("m.npz").read_bytes()[:-50])
    np.savez("newer.npz", format_version=99)
    for name, message in [("cut", "damaged"), ("newer", "Upgrade"), ("absent", "No such file")]:
        err = command("forecast", f"{name}.npz", example, "--horizon", 1, "-o", "f.tsv", status=2).err
        assert f"{name}.npz" in err
        assert message in err
