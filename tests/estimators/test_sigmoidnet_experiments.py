"""SigmoidNet on data as experiments make them: perturbed, replicated, counted, dosed, and known in part."""

import numpy as np
import pytest
from sklearn.metrics import average_precision_score

from genes import simulate_genes
from networks import false_share_and_recall, fit_quietly, independent, matrix, network
from sigmoidnet import RNS, SigmoidNet
from sigmoidnet.benchmark.error_control import driven_run

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::UserWarning")


def precision(links, fit):
    return average_precision_score(links[fit.edges_.target, fit.edges_.source], fit.edges_.score)


def assert_as_good_as_clean(truth, x, fit):
    false_share, recall = false_share_and_recall([(truth, fit)])
    assert false_share < 0.2
    assert recall >= 0.8 * false_share_and_recall([(truth, fit_quietly(x))])[1] > 0


@pytest.mark.parametrize("counts", [False, True])
def test_perturbed_hill_kinetics_are_ranked_far_better_than_by_rns(counts):
    gains, chosen = [], []
    for seed in (100, 101):
        links, runs, _ = simulate_genes(seed, counts=counts)
        fit = fit_quietly(runs)
        gains.append(precision(links, fit) - precision(links, RNS().fit(runs)))
        chosen += links[matrix(fit, "selected") > 0].tolist()
    assert np.mean(gains) > 0.1
    assert len(chosen) > 10
    assert np.mean(chosen) > 0.75


def test_nodes_that_one_perturbation_hits_are_not_linked():
    rng, during = np.random.default_rng(0), np.arange(24)[:, None] < 11
    runs = []
    for _ in range(8):
        pushes = rng.standard_normal((24, 20)) + during * (rng.random(20) < 0.3) * rng.normal(0, 4, 20)
        runs.append([pushes[t::-1].T @ 0.7 ** np.arange(t + 1) for t in range(24)])
    assert not fit_quietly(list(np.array(runs))).edges_.selected.any()


def test_each_run_may_have_levels_of_its_own():
    rng, (truth, x) = np.random.default_rng(0), network(0, 15, 900)
    runs = [run + rng.normal(0, 3, 15) for run in np.split(x, 10)]
    assert_as_good_as_clean(truth, x, fit_quietly(runs))


def test_counts_are_modelled_as_logarithms_and_forecast_as_counts():
    truth, x = network(0, 15)
    counts = np.random.default_rng(0).poisson(300 * np.exp(2 * x)).astype(float)
    fit = fit_quietly(counts)
    assert_as_good_as_clean(truth, x, fit)
    assert fit_quietly(counts, transform="none").model_.shift is None
    typical = np.median(counts, axis=0)
    np.testing.assert_allclose(fit.model_.forecast(typical, [1]).ravel(), typical, rtol=0.5)


def test_replicates_of_one_trajectory_count_once():
    rng = np.random.default_rng(0)
    runs = list(independent(rng, 15, 20) + 0.3 * rng.standard_normal((3, 15, 20)))
    found, told, averaged = (
        matrix(fit, "confidence")
        for fit in (
            fit_quietly(runs),
            fit_quietly(runs, replicates="shared"),
            fit_quietly(np.mean(runs, axis=0)),
        )
    )
    np.testing.assert_array_equal(found, told)
    np.testing.assert_allclose(found, averaged, atol=0.05)
    assert found.max() < 0.9


def test_shuffled_rows_give_no_edge():
    rng = np.random.default_rng(0)
    fits = [fit_quietly(rng.permutation(driven_run(20, 200, rng))) for _ in range(4)]
    assert not any(fit.edges_.selected.any() for fit in fits)


def test_an_input_drives_and_is_never_driven():
    x = independent(np.random.default_rng(0), 200, 4)
    x[:, 0] = np.arange(200) // 10 % 2
    x[1:, 1] += 3 * x[:-1, 0]
    edges = fit_quietly(x, inputs=[0]).edges_
    assert edges.loc[edges.selected, ["source", "target"]].to_numpy().tolist() == [[0, 1]]
    assert not edges.target.eq(0).any()


def test_a_prior_multiplies_the_odds():
    x = independent(np.random.default_rng(0), 100, 6)
    low, high = (matrix(fit_quietly(x, prior={(0, 1): p}), "score")[1, 0] for p in (0.1, 0.5))
    assert high - low == pytest.approx(np.log(9), abs=0.4)


def test_longer_lags_are_a_doubt():
    x = independent(np.random.default_rng(0), 300, 10)
    x[3:, 5:] += 1.5 * x[:-3, :5]
    with pytest.warns(UserWarning, match="Longer lags"):
        fit = SigmoidNet().fit(x)
    assert not fit.calibrated_
