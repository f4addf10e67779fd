from types import SimpleNamespace

import numba
import numpy as np
import pandas as pd
import pytest
from scipy.stats import beta

from sigmoidnet.benchmark.answers import answer, load_records, make_case, runs_and_times, save_records, timed
from sigmoidnet.benchmark.datasets import plan
from sigmoidnet.benchmark.error_control import draw_network, driven_run, run_scenarios, simulate_case
from sigmoidnet.benchmark.held_out_run import error_ratios
from sigmoidnet.benchmark.scoring import count_confidences, score
from sigmoidnet.benchmark.summary import add_quoted, annotate, calibrate, summarise, summarise_error_control


def planned(**limits):
    topology = {"examples": {"Ex.1": {"n_nodes": 10}, "Ex.2": None}, "replicates": 4}
    config = {"topology": topology, "methods": {"fast": {}}}
    return plan(config | {"benchmark": {"datasets": limits, "peers": {"slow": {}}}}, ["fast", "slow"])


def summary_of(**limits):
    """A replicate scores its own number, plus 100 on NetSim 3."""
    entries = planned(**limits)
    rows = pd.DataFrame(
        {"dataset": key, "method": method, "replicate": k, "auroc": k + 100.0 * (key == "netsim3")}
        for key, entry in entries.items()
        for method, count in entry["counts"].items()
        for k in range(1, count + 1)
    )
    return summarise(annotate(rows, entries), entries, ["auroc"], [])


def test_the_plan_caps_counts_and_leaves_out_what_is_null_or_zero():
    entries = planned(**{"Ex.1": {"replicates": 9, "by_method": {"slow": 0}}, "netsim2": None})
    assert entries["Ex.1"]["counts"] == {"fast": 4}
    assert not {"Ex.2", "netsim2"} & entries.keys()
    with pytest.raises(ValueError, match="unknown data set 'netsim'"):
        planned(netsim={})
    with pytest.raises(ValueError, match="unknown method 'slwo'"):
        planned(netsim1={"by_method": {"slwo": 1}})


def test_a_slow_method_is_compared_on_its_own_replicates_only():
    rows = summary_of(dream4_size10={"by_method": {"slow": 3}}).query("dataset == 'DREAM4 size 10'")
    assert rows[["subset", "method", "auroc", "count", "replicates", "use"]].to_numpy().tolist() == [
        ["all", "fast", 3, 5, "1–5", "both"],
        ["development", "fast", 1.5, 2, "1–2", "development"],
        ["development", "slow", 1.5, 2, "1–2", "development"],
        ["held out", "fast", 4, 3, "3–5", "held out"],
        ["first 3", "fast", 2, 3, "1–3", "both"],
        ["first 3", "slow", 2, 3, "1–3", "both"],
    ]


def test_netsim_is_pooled_with_equal_weights():
    summary = summary_of(netsim1={"replicates": 3}, netsim2={"replicates": 3}, netsim3={"replicates": 2})
    rows = summary.query("subset == 'all' and method == 'fast'").set_index("dataset")
    assert rows.loc["NetSim 1–3", "auroc"] == pytest.approx((2 + 2 + 101.5) / 3)
    assert rows.loc["NetSim 1–3", "auroc_se"] == pytest.approx(np.sqrt(1 / 3 + 1 / 3 + 1 / 4) / 3)
    assert rows.loc["NetSim 2–3", ["auroc", "use"]].tolist() == [(2 + 101.5) / 2, "held out"]


def test_a_quoted_figure_appears_only_beside_the_problem_that_it_solved():
    quoted = pd.DataFrame(
        {"dataset": ["Ex.1", "DREAM4 size 10"], "count": [30, 5], "simulation": ['{"n_nodes": 10}', None]}
    ).assign(method="old", auroc=0.7, source="elsewhere")
    alike = add_quoted(summary_of(), quoted, {"Ex.1": {"n_nodes": 10}}).query("not rerun")
    assert alike[["subset", "replicates"]].to_numpy().tolist() == [["all", "other draws"], ["all", "1–5"]]
    smaller = summary_of(dream4_size10={"replicates": 2})
    assert add_quoted(smaller, quoted, {"Ex.1": {"n_nodes": 5}})["rerun"].all()


def test_a_case_keeps_runs_of_different_lengths(tmp_path):
    x, times = [np.eye(3), np.ones((2, 3))], [[0, 1, 5], [2, 3]]
    save_records([make_case(x, times, np.eye(k + 1)) for k in range(12)], tmp_path / "cases.npz")
    cases = load_records(tmp_path / "cases.npz")
    assert [len(case["links"]) for case in cases] == list(range(1, 13))
    np.testing.assert_equal(runs_and_times(cases[-1]), (x, times))


def test_a_fit_that_compiles_is_done_again():
    kernel, calls = numba.njit(lambda: 1), []
    for expected in (2, 3):
        timed(lambda: calls.append(kernel()))
        assert len(calls) == expected


def test_selected_edges_are_judged_by_direction():
    links = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0]], bool)
    edges = pd.DataFrame({"source": [0, 2, 1], "target": [1, 1, 2], "score": [3, 2, 1], "confidence": 1.0})
    answers = [answer(edges.assign(selected=flags), 3, 0.5) for flags in ([True, True, False], False)]
    scores = score([{"links": links}] * 3, answers)[["selected", "false_share", "recall", "aupr"]]
    aupr = (1 + 2 / 3 + 3 / 6) / 3
    np.testing.assert_allclose(scores, [[2, 1 / 2, 1 / 3, aupr], [0, 0, 0, aupr]])
    with pytest.raises(ValueError, match="between 0 and 1"):
        answer(edges.assign(confidence=1.5), 3, 0.5)


@pytest.mark.parametrize(("power", "calibrated"), [(1, True), (2, False)])
def test_calibration_tells_honest_confidences_from_inflated_ones(power, calibrated):
    rng = np.random.default_rng(0)
    stated = rng.random((5, 100, 100))
    stated[:, 0, 1], stated[:, 1, 0] = 0, 1
    cases = [{"links": links} for links in rng.random(stated.shape) < stated**power]
    counts = count_confidences(cases, [{"confidence": matrix} for matrix in stated])
    table = calibrate(annotate(counts.assign(dataset="dream4_size100", method="m"), planned()))
    assert table.groupby("subset")["pairs"].sum().to_dict() == {"all": 5 * 9900, "held out": 3 * 9900}
    assert (abs(table["confidence"] - table["share"]).max() < 0.03) == calibrated
    row = table.iloc[4]
    assert row["share_low"] == pytest.approx(beta.ppf(0.025, row["links"], row["pairs"] - row["links"] + 1))


@pytest.mark.parametrize("regulated", [False, True])
def test_error_control_networks_have_one_regulator_a_node_or_none(regulated):
    model = draw_network(30, regulated, np.random.default_rng(0))
    assert ((model.A.toarray() != 0).sum(axis=1) == regulated).all()
    assert not model.A.diagonal().any()
    assert model.stability().a3a


def test_error_control_counts_runs_with_any_edge():
    runs = pd.DataFrame({"selected": [0, 0, 0, 3], "false_share": [0, 0, 0, 1], "recall": np.nan})
    runs["calibrated"] = [1, 1, 1, 0]
    row = summarise_error_control(runs.assign(scenario="s", n_nodes=3, n_points=9, method="m")).iloc[0]
    assert row[["any_edge", "false_share", "selected", "count"]].tolist() == [0.25, 0.25, 0.75, 4]
    assert row["calibrated"] == 0.75


def test_whether_a_fit_is_calibrated_comes_last_and_is_averaged():
    case = {"links": np.eye(2, k=1, dtype=bool)}
    edges = pd.DataFrame({"source": [1], "target": 0, "score": 1, "confidence": 1.0, "selected": True})
    said = [{"calibrated": np.array(flag)} for flag in (True, False, True, True)]
    scores = score([case] * 5, [answer(edges, 2, 0.5) | extra for extra in [*said, {}]])
    scores = annotate(scores.assign(dataset="netsim2", method="m"), planned())
    np.testing.assert_equal(scores.iloc[:, -1].to_numpy(), [1, 0, 1, 1, np.nan])
    assert summarise(scores, planned(), ["recall"], ["calibrated"]).iloc[0, -1] == 0.75


def test_shuffled_rows_move_together_but_say_nothing_of_the_next_row():
    def correlations(run):
        matrix = abs(np.corrcoef(run[:-1].T, run[1:].T))
        return np.median(matrix[:10, :10]), np.median(matrix[:10, 10:])

    assert min(correlations(driven_run(10, 400, np.random.default_rng(0)))) > 0.3
    case = simulate_case("shuffled_rows", 1, 10, 400)
    together, lagged = correlations(case["values"])
    assert together > 0.3
    assert lagged < 0.1
    assert not case["links"].any()


def test_a_shared_trajectory_is_read_three_times_with_noise():
    case = simulate_case("shared_trajectory", 1, 4, 500)
    first, second, _ = runs_and_times(case)[0]
    np.testing.assert_allclose(np.corrcoef(first.T, second.T)[:4, 4:], np.eye(4) / 1.09, atol=0.15)
    assert (first != second).all()
    assert not case["links"].any()


def test_the_last_run_is_forecast_from_the_others_beside_an_autoregression():
    runs, seen = list(np.random.default_rng(0).standard_normal((3, 12, 2)).cumsum(axis=1)), []

    def fit(x, times):
        seen.extend(x)
        return SimpleNamespace(model_=SimpleNamespace(forecast=lambda x0, times: x0[:, None] + times[0]))

    ratios = error_ratios(SimpleNamespace(fit=fit), make_case(runs, [np.arange(12) / 2] * 3, np.eye(2)))
    np.testing.assert_equal(seen, runs[:2])
    before, after = np.vstack([run[:-1] for run in seen]), np.vstack([run[1:] for run in seen])
    slope, constant = np.transpose([np.polyfit(before[:, k], after[:, k], 1) for k in range(2)])
    for steps, ratio in zip((1, 5), ratios, strict=True):
        start, truth = runs[2][:-steps], runs[2][steps:]
        state = start
        for _ in range(steps):
            state = slope * state + constant
        assert ratio == pytest.approx(((start + steps / 2 - truth) ** 2).sum() / ((state - truth) ** 2).sum())
    with pytest.raises(ValueError, match="several runs"):
        error_ratios(None, make_case(runs[0], None, np.eye(2)))


def test_error_control_skips_a_method_without_confidences():
    scenarios = {"independent": {"n_nodes": 3, "n_points": 20, "replicates": 2}}
    assert run_scenarios({"estimator": "qtis", "settings": {}}, scenarios).empty
