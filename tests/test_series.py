import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sigmoidnet.series import as_series

NAN = np.nan
RUN = np.array([[0.0, 1], [2, 5], [3, 4]])


def test_no_transition_crosses_runs():
    pairs = as_series([RUN, 10 + RUN[:2]], [[0, 1, 3], [0, 5]]).transitions()
    assert pairs.start[:, 0].tolist() == [0, 2, 10]
    assert pairs.end[:, 0].tolist() == [2, 3, 12]
    assert pairs.step.tolist() == [1, 2, 5]


def test_one_list_of_times_serves_every_run():
    assert as_series([RUN, RUN], [0, 2, 3]).transitions().step.tolist() == [2, 1, 2, 1]


def test_gaps_are_interpolated_in_time_and_flagged():
    x = np.array([[0, 1], [NAN, 2], [8, 3], [9, 4]])
    pairs = as_series(x, [0, 1, 4, 5]).transitions()
    assert pairs.start[:, 0].tolist() == [0, 2, 8]
    assert pairs.observed.tolist() == [[False, True], [False, True], [True, True]]
    assert np.isnan(x[1, 0])


def test_an_empty_time_point_makes_a_longer_step():
    assert as_series([[0, 1], [NAN, NAN], [2, 3]]).transitions().step.tolist() == [2]


def test_a_node_absent_from_a_run_takes_its_mean():
    assert as_series([RUN, [[NAN, 1], [NAN, 2]]]).filled().runs[1][:, 0] == pytest.approx(5 / 3)


def test_masked_and_nullable_values_are_gaps():
    for x in (np.ma.masked_equal(RUN, 5), pd.DataFrame(RUN, dtype="Float64").mask(RUN == 5)):
        assert_array_equal(np.isnan(as_series(x).runs[0]), RUN == 5)


def test_frames_are_aligned_by_name():
    frame = pd.DataFrame(RUN, columns=["a", "b"])
    series = as_series([frame, frame[["b", "a"]]])
    assert series.nodes == ("a", "b")
    assert_array_equal(*series.runs)


def test_units_standardise_and_spare_flat_nodes():
    series = as_series(np.column_stack([RUN * [1e-20, 1e9], [0.3, 0.1 + 0.2, 0.3]]), [10, 12, 14])
    standard = series.in_units(series.units())
    assert series.flat.tolist() == [False, False, True]
    assert_allclose(standard.runs[0].mean(axis=0), 0, atol=1e-12)
    assert_allclose(standard.runs[0].std(axis=0), [1, 1, 0], atol=1e-12)
    assert standard.times[0].tolist() == [0, 1, 2]


@pytest.mark.parametrize(("share", "n_late"), [(0.01, 1), (0.25, 2), (0.5, 4), (0.75, 6)])
def test_hold_out_splits_the_transitions(share, n_late):
    series = as_series(list(np.arange(20.0).reshape(2, 5, 2)))
    early, late = series.hold_out(share)
    assert late.n_transitions == n_late
    assert_array_equal(np.vstack([early.transitions().end, late.transitions().end]), series.transitions().end)


@pytest.mark.parametrize(
    ("x", "times", "message"),
    [
        ([1, 2, 3], None, "two-dimensional"),
        ([["a", "b"], ["c", "d"]], None, "table of numbers"),
        (RUN * 1j, None, "complex"),
        ([[0, 1], [2, np.inf]], None, "row 1, node 1"),
        ([[0, NAN], [2, NAN]], None, "Node 1 has no values"),
        (RUN[:1], None, "at least 2"),
        ([RUN, RUN[:, :1]], None, "Run 2 has 1 nodes"),
        (
            [pd.DataFrame(RUN, columns=["a", "b"]), pd.DataFrame(RUN, columns=["a", "c"])],
            None,
            "'b' is not in both",
        ),
        (pd.DataFrame(RUN, columns=["a", "a"]), None, "more than once"),
        (pd.DataFrame({"t": pd.date_range("2020", periods=3), "a": [1, 2, 3]}), None, "column 't'"),
        (RUN, [0, 1], "3 time points"),
        (RUN, [0, 2, 2], "must increase"),
        (RUN, [0, NAN, 2], "finite"),
        (RUN, pd.date_range("2020", periods=3), "must be numbers"),
        ([RUN, RUN], [[0, 1, 2]], "2 runs but 1 lists"),
        (as_series(RUN), [0, 1, 2], "its own times"),
    ],
)
def test_bad_input(x, times, message):
    with pytest.raises(ValueError, match=message):
        as_series(x, times)


@pytest.mark.parametrize("short", [RUN[:1], RUN[:0], np.array([[NAN, NAN], [1, NAN]])])
def test_a_run_without_a_step_is_set_aside(short):
    with pytest.warns(UserWarning, match="Run 2 was set aside"):
        series = as_series([RUN, short, 2 * RUN], [[0, 1, 2], range(len(short)), [0, 3, 7]])
    assert_array_equal(series.runs, [RUN, 2 * RUN])
    assert series.transitions().step.tolist() == [1, 1, 3, 4]
    with pytest.raises(ValueError, match="Every run has too few time points"):
        as_series([short, short])


def indexed(index):
    return pd.DataFrame({"a": [0.0, 1, 2, 3], "b": [5.0, 3, 4, 1]}, index=index)


@pytest.mark.parametrize(
    ("index", "order", "times"),
    [
        (pd.date_range("2024-01-01", periods=4)[::-1], [3, 2, 1, 0], [0, 1, 2, 3]),
        (
            pd.Index(["2024-01-09", "2024-01-01", "2024-01-03", "2024-01-05"], name="Date"),
            [1, 2, 3, 0],
            [0, 1, 2, 4],
        ),
        (pd.to_timedelta([0, 2, 4, 10], "h"), range(4), [0, 1, 2, 5]),
        (pd.Index([0, 2, 3, 9], name="Time (min)"), range(4), [0, 2, 3, 9]),
        (pd.Index([0, 7, 14, 21], name="time"), range(4), range(4)),
        (pd.date_range("2024-01-01", periods=4, freq="MS"), range(4), range(4)),
        (pd.Index([9, 3, 2, 0]), range(4), range(4)),
    ],
)
def test_an_index_is_the_time_only_if_it_is_one_and_falls_or_is_uneven(index, order, times):
    series = as_series(indexed(index))
    assert (series.runs[0][:, 0].tolist(), series.times[0].tolist()) == (list(order), list(times))
    assert as_series(indexed(index), [1, 2, 4, 8]).runs[0][:, 0].tolist() == [0, 1, 2, 3]


def test_an_index_that_repeats():
    series = as_series(indexed(pd.Index([0, 5, 0, 5], name="time")))
    assert [run[:, 0].tolist() for run in series.runs] == [[0, 1], [2, 3]]
    table = indexed(pd.Index([0, 0, 5, 5], name="time"))
    with pytest.raises(ValueError, match=r"repeats the time 0.*groupby"):
        as_series(table)
    assert as_series(table.groupby(level=0).mean()).runs[0][:, 0].tolist() == [0.5, 2.5]
