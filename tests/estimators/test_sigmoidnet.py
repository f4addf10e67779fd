"""SigmoidNet's edges, settings and model, on data that follow the model."""

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone

from networks import false_share_and_recall, fit_quietly, independent, matrix, network, wired
from samples import awkward, selected
from sigmoidnet import SigmoidNet
from sigmoidnet.estimators.stages import count_discoveries
from sigmoidnet.models.random_networks import observe

CHAIN = [[0, 0, 0, 0], [2, 0, 0, 0], [0, -2, 0, 0], [0, 0, 0, 0]]
RING = [[0, 0, -1], [-1, 0, 0], [0, -1, 0]]


@pytest.mark.filterwarnings("error")
def test_finds_signs_directions_and_weights():
    truth, x = wired(CHAIN, 3000)
    fit = SigmoidNet().fit(pd.DataFrame(x, columns=list("abcd")))
    assert selected(fit) == {("a", "b"), ("b", "c")}
    assert list(fit.edges_)[-3:] == ["confidence", "effect", "link_confidence"]
    assert (np.sign(fit.edges_.effect) == np.sign(fit.edges_.weight))[:2].all()
    assert fit.calibrated_
    assert len(fit.edges_) == 12
    assert fit.edges_.score.is_monotonic_decreasing
    assert (np.sign(fit.model_.A.toarray()) == np.sign(truth.A.toarray())).all()
    assert 0.3 < fit.trust_ < 0.7


@pytest.mark.parametrize("seed", range(4))
def test_selected_edges_are_the_certified_models(seed):
    fit = fit_quietly(*awkward(seed), n_edges=12)
    np.testing.assert_allclose(matrix(fit, "weight") * matrix(fit, "selected"), fit.model_.A.toarray())
    assert fit.model_.stability().verdict in ("globally stable", "locally stable")


def test_independent_nodes_rarely_give_an_edge():
    fits = [fit_quietly(independent(np.random.default_rng(seed), 100, 10)) for seed in range(30)]
    assert sum(fit.edges_.selected.any() for fit in fits) <= 3


def test_controls_false_discoveries():
    results = [(truth, fit_quietly(x)) for truth, x in (network(seed, 60) for seed in range(3))]
    false_share, recall = false_share_and_recall(results)
    assert false_share <= 0.15
    assert recall >= 0.6


@pytest.mark.parametrize(("fdr", "count"), [(0.001, 1), (0.1, 4), (0.4, 4), (0.9, 6)])
def test_sure_edges_buy_no_room_for_unlikely_ones(fdr, count):
    assert count_discoveries(np.array([1, 0.99, 0.95, 0.7, 0.4, 0.2, 0.01]), fdr) == count


def test_an_undecidable_direction_splits_the_confidence():
    x = np.random.default_rng(0).standard_normal((500, 5))
    x[:, 1] += 0.7 * x[:, 0]
    with pytest.warns(UserWarning, match="[Dd]irections"):
        fit = SigmoidNet().fit(x)
    forward, backward = matrix(fit, "confidence")[[1, 0], [0, 1]]
    assert 0.85 < forward + backward <= 1
    assert matrix(fit, "link_confidence")[1, 0] > 0.95
    assert 0.2 < min(forward, backward) <= max(forward, backward) < 0.8
    assert not selected(fit)


@pytest.mark.parametrize("irregular", [False, True])
def test_order_offsets_and_units_do_not_matter(irregular):
    rng, (truth, x), times = np.random.default_rng(0), network(0, 12), np.arange(700.0)
    if irregular:
        times = np.cumsum(rng.uniform(0.5, 1.5, 700))
        x = np.where(rng.random(x.shape) < 0.05, np.nan, truth.simulate(x[0], times, seed=0))
    order, unit = rng.permutation(12), rng.choice([-1, 1], 12) * 10 ** rng.uniform(-6, 6, 12)

    def changed(values):
        return ((values + 1000) * unit)[..., order]

    first, second = fit_quietly(x, times), fit_quietly(changed(x), 60 * times + 7)
    assert selected(first)
    expected = matrix(first, "confidence")[np.ix_(order, order)]
    np.testing.assert_allclose(matrix(second, "confidence"), expected, atol=1e-4)
    start, horizons = np.nanmean(x, axis=0) + 1, first.model_.step * np.array([1, 3])
    expected = changed(first.model_.forecast(start, horizons))
    np.testing.assert_allclose(second.model_.forecast(changed(start), 60 * horizons), expected, rtol=1e-7)


def test_learns_from_runs_of_two_points():
    rng, (truth, _) = np.random.default_rng(0), wired(CHAIN, 1)
    assert selected(fit_quietly([observe(truth, 2, rng) for _ in range(200)])) == {(0, 1), (1, 2)}


def test_no_step_crosses_from_one_run_to_the_next():
    runs = np.random.default_rng(0).standard_normal((200, 2, 3))
    runs[1:, 0, 1] = runs[:-1, 1, 0]
    assert (0, 1) in selected(fit_quietly(runs.reshape(-1, 3)))
    assert not selected(fit_quietly(list(runs)))


def test_very_uneven_steps_are_no_common_drive(recwarn):
    results = []
    for seed in range(3):
        (truth, x), times = (
            network(seed, n_points=1),
            np.random.default_rng(seed).exponential(1, 700).cumsum(),
        )
        results.append((truth, SigmoidNet().fit(truth.simulate(x[0], times, seed=seed + 10), times)))
    false_share, recall = false_share_and_recall(results)
    assert false_share < 0.2
    assert recall > 0.5
    assert not any("Many nodes" in str(warning.message) for warning in recwarn)


@pytest.mark.parametrize(("share", "n_points"), [(0.1, 800), (0.3, 2000)])
def test_gaps_make_no_false_or_reversed_edges(share, n_points):
    results = []
    for seed in range(3):
        truth, x = network(seed, n_points=n_points)
        x[np.random.default_rng(seed).random(x.shape) < share] = np.nan
        results.append((truth, fit_quietly(x)))
    false_share, recall = false_share_and_recall(results)
    assert false_share < 0.15
    assert recall > 0.5


def test_nodes_may_be_absent_from_a_run():
    truth, x = network(0, n_points=1200)
    x[600:, :5] = np.nan
    false_share, recall = false_share_and_recall([(truth, fit_quietly([x[:600], x[600:]]))])
    assert false_share < 0.2
    assert recall > 0.5


def test_obeys_prior_knowledge():
    _, x = wired(CHAIN, 1000)
    single = fit_quietly(x, regulators=[1])
    assert set(single.edges_.source) == {1}
    assert (1, 2) in selected(single)
    fit = fit_quietly(x, forbidden=[(0, 1)], required=[(3, 0), (0, 3)])
    assert fit.edges_.query("source == 0 and target == 1").empty
    assert selected(fit) >= {(3, 0), (0, 3), (1, 2)}
    assert fit.edges_.confidence[:2].tolist() == [1, 1]


def test_takes_more_required_parents_than_a_node_has_candidates():
    required = {(source, 0) for source in range(1, 30)}
    assert selected(fit_quietly(network(0, 30, 60)[1], required=required, n_edges=29)) == required


@pytest.mark.parametrize("n_edges", [0, 5, 30 * 29])
def test_selects_the_number_asked_for(n_edges):
    fit = fit_quietly(network(0, 30, 60)[1], n_edges=n_edges)
    assert fit.edges_.selected.tolist() == [k < n_edges for k in range(30 * 29)]


def test_forecasts_nearly_as_the_true_model_does():
    truth, x = wired(CHAIN, 3000)
    fit, empty = (fit_quietly(x[:2900], n_edges=n_edges).model_ for n_edges in (None, 0))
    best, found, alone = (
        np.array([model.forecast(start, [1, 2]) for start in x[2900::4]]) for model in (truth, fit, empty)
    )
    assert np.mean((found - best) ** 2) < 0.15 * np.mean((alone - best) ** 2)


@pytest.mark.filterwarnings("ignore:Other nodes determine")
def test_an_oscillator_warns_and_needs_the_constraint_lifted():
    _, x = wired(8 * np.array(RING), 500, step=0.25, sigma=0.1)
    with pytest.warns(UserWarning, match="contradict stability.*stable=False"):
        certified = SigmoidNet().fit(x[:400])
    free = fit_quietly(x[:400], stable=False)
    assert selected(certified) == selected(free) >= {(0, 1), (1, 2), (2, 0)}
    assert certified.model_.stability().verdict == "globally stable"
    late, at_rest = (
        fit.model_.forecast(x[400], np.arange(500, 600)).std(axis=0) for fit in (free, certified)
    )
    assert (late > 0.7 * x.std(axis=0)).all()
    assert (at_rest < 0.1 * x.std(axis=0)).all()
    errors = [
        np.mean([(fit.model_.forecast(x[t], [6])[0] - x[t + 6]) ** 2 for t in range(400, 490)])
        for fit in (free, certified)
    ]
    assert errors[0] < errors[1] / 2


@pytest.mark.parametrize(("gain", "sigma"), [(3, 0.1), (8, 0.005)], ids=["damped", "quiet limit cycle"])
def test_finds_the_ring_behind_an_oscillation(gain, sigma):
    _, x = wired(np.pad(gain * np.array(RING), (0, 3)), 400, step=0.5, sigma=sigma)
    assert selected(fit_quietly(x)) == {(0, 1), (1, 2), (2, 0)}


def test_clones_and_repeats():
    _, x = wired(CHAIN, 300)
    estimator = SigmoidNet(fdr=0.2, regulators=[0, 1], random_state=3)
    assert clone(estimator).get_params() == estimator.get_params()
    pd.testing.assert_frame_equal(clone(estimator).fit(x).edges_, estimator.fit(x).edges_)
    assert not clone(estimator).set_params(random_state=4).fit(x).edges_.equals(estimator.edges_)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("fdr", value) for value in (0, 1.5, np.nan, "low")],
        *[("n_edges", value) for value in (-1, 2.5, 13)],
        *[("random_state", value) for value in (-1, "seed")],
        ("stable", "no"),
        ("regulators", ["z"]),
        ("required", [0, 1]),
    ],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        SigmoidNet(**{name: value}).fit(wired(CHAIN, 20)[1])
