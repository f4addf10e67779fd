"""SigmoidNet on data that depart from its model."""

import numpy as np
import pandas as pd
import pytest
from scipy.ndimage import gaussian_filter1d

from networks import false_share_and_recall, fit_quietly, independent, matrix, network, wired
from sigmoidnet import SigmoidNet
from sigmoidnet.models.random_networks import observe, random_network

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::UserWarning")

UNLINKED = {
    "two nodes, five points": lambda rng: rng.standard_normal((5, 2)),
    "all flat": lambda rng: np.ones((30, 10)),
    "all but one flat": lambda rng: np.c_[np.ones((30, 9)), rng.standard_normal(30)],
    "random walks": lambda rng: rng.standard_normal((200, 10)).cumsum(axis=0),
    "smooth": lambda rng: gaussian_filter1d(rng.standard_normal((200, 15)), 3, axis=0),
    "some smooth": lambda rng: np.c_[
        gaussian_filter1d(rng.standard_normal((200, 5)), 5, axis=0), independent(rng, 200, 20)
    ],
    "rare counts": lambda rng: rng.poisson(0.02, (100, 60)),
    "heavy tails": lambda rng: np.exp(1.5 * independent(rng, 100, 30)),
}


@pytest.mark.parametrize("kind", UNLINKED)
def test_unlinked_nodes_give_next_to_no_edges(kind):
    fits = [fit_quietly(UNLINKED[kind](np.random.default_rng(seed))) for seed in range(5)]
    assert sum(fit.edges_.selected.sum() for fit in fits) <= 1


def test_far_more_nodes_than_points():
    fit = fit_quietly(independent(np.random.default_rng(0), 12, 1100))
    assert len(fit.edges_) == 1_000_000
    assert not fit.edges_.selected.any()


def with_noise(x, rng):
    return x + 0.6 * x.std(axis=0) * rng.standard_normal(x.shape)


def with_drive(x, rng):
    return x + independent(rng, len(x), 1) * x.std(axis=0) * rng.uniform(0.3, 1, x.shape[1])


@pytest.mark.parametrize("disturbed", [with_noise, with_drive])
def test_a_disturbance_makes_few_false_edges_and_a_drive_is_named(recwarn, disturbed):
    results = []
    for seed in range(3):
        truth, x = network(seed, 30, 1500, step=0.5)
        results.append((truth, SigmoidNet().fit(disturbed(x, np.random.default_rng(seed + 10)))))
    assert sum("common drive" in str(warning.message) for warning in recwarn) == 3 * (disturbed is with_drive)
    false_share, recall = false_share_and_recall(results)
    assert false_share < 0.2
    assert recall > 0.4


def star(n):
    A = np.zeros((n, n))
    A[1:, 0] = np.resize([2, -2], n - 1)
    return A


@pytest.mark.parametrize(("seed", "n"), [(0, 25), (1, 25), (2, 25), (0, 300)])
def test_a_hub_is_not_taken_for_a_drive(seed, n):
    truth, x = wired(star(n), 200, seed=seed)
    false_share, recall = false_share_and_recall([(truth, fit_quietly(x))])
    assert false_share < 0.2
    assert recall > 0.9


def test_gaps_do_not_hide_a_drive():
    rng, (truth, x) = np.random.default_rng(1), network(0, 30, 1500)
    x = np.where(rng.random(x.shape) < 0.2, np.nan, with_drive(x, rng))
    false_share, recall = false_share_and_recall([(truth, fit_quietly(x))])
    assert false_share < 0.25
    assert recall > 0.5


def test_sampling_much_faster_than_the_dynamics():
    results = [(truth, fit_quietly(x)) for truth, x in (network(seed, 20, 3000, 0.1) for seed in range(3))]
    false_share, recall = false_share_and_recall(results)
    assert false_share < 0.25
    assert recall > 0.4


@pytest.mark.parametrize("seed", range(2))
def test_sampling_much_slower_than_the_dynamics_shows_links_but_no_directions(seed):
    truth, x = network(seed, 20, 700, 3.0)
    with pytest.warns(UserWarning, match="see link_confidence"):
        fit = SigmoidNet().fit(x)
    true, linked = truth.A.toarray() != 0, matrix(fit, "link_confidence") > 0.5
    assert linked[true].mean() > 0.6
    assert (true | true.T)[linked].mean() > 0.8
    assert not matrix(fit, "selected")[~true].any()


def test_finds_the_edges_of_a_saturating_network():
    truth, x = wired(8 * network(0, n_points=1)[0].A.toarray(), 400)
    false_share, recall = false_share_and_recall([(truth, fit_quietly(x))])
    assert false_share < 0.3
    assert recall > 0.8


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("gain", "warns"), [(1, False), (16, True)])
def test_saturation_warns_and_a_gradual_response_does_not(recwarn, seed, gain, warns):
    _, x = wired(gain * network(seed, 60, n_points=1)[0].A.toarray(), 700, seed=seed)
    SigmoidNet().fit(x)
    assert any("like switches" in str(warning.message) for warning in recwarn) == warns


EXTRAS = {
    "flat": lambda x: np.ones((len(x), 100)),
    "trends": lambda x: np.arange(len(x))[:, None] ** [1, 2],
    "copies": lambda x: np.c_[x[:, :3], x[:, 4] + x[:, 5]],
}


@pytest.mark.parametrize("kind", EXTRAS)
def test_uninformative_nodes_leave_the_other_edges_alone(kind):
    truth, x = network(0, 30)
    alone, joined = (matrix(fit_quietly(data), "confidence") for data in (x, np.c_[x, EXTRAS[kind](x)]))
    true = truth.A.toarray()[6:, 6:] != 0
    assert joined[6:30, 6:30][true].mean() == pytest.approx(alone[6:, 6:][true].mean(), abs=0.08)


@pytest.mark.parametrize(
    ("derive", "message"),
    [
        (lambda x: 3 * x.a + 1, "determine .*'odd'"),
        (lambda x: x.a - x.b, "determine .*'odd'"),
        (lambda x: x.index, "No regulator can be found for 'odd'"),
        (lambda x: x.a[::2] ** 2, "No regulator can be found for 'odd'"),
    ],
    ids=["copy", "difference", "trend", "every other point"],
)
def test_a_node_that_cannot_be_judged_is_named(derive, message):
    x = pd.DataFrame(independent(np.random.default_rng(0), 200, 6), columns=list("abcdef"))
    with pytest.warns(UserWarning, match=message):
        SigmoidNet().fit(x.assign(odd=derive))


@pytest.mark.parametrize("seed", range(5))
def test_noise_free_data_warn_and_stay_finite(seed):
    rng = np.random.default_rng(seed)
    x = observe(random_network(10, rng, mean_regulators=1, sigma=0), 30, rng, step=0.3)
    with pytest.warns(UserWarning, match="noise-free"):
        fit = SigmoidNet().fit(x)
    assert np.isfinite(fit.edges_[["weight", "score"]]).all(axis=None)


def test_a_huge_offset_changes_little():
    _, x = network(0, 10)
    plain, shifted = (matrix(fit_quietly(data), "confidence") for data in (x, x + 1e11))
    np.testing.assert_allclose(shifted, plain, atol=0.1)
