import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sigmoidnet.models.random_networks import observe, random_network


def test_parameters_follow_the_scheme():
    model = random_network(20_000, np.random.default_rng(0))
    assert model.A.nnz == pytest.approx(10_000, rel=0.04)
    assert not model.A.diagonal().any()
    assert (model.A.data > 0).mean() == pytest.approx(0.5, abs=0.02)
    for values, mean in [(abs(model.A.data), 1.5), (model.l, 1.5), (model.u, 0), (model.c, 0)]:
        assert_allclose([values.mean(), values.std()], [mean, 0.1], atol=0.005)
    assert (set(model.d), set(model.sigma)) == ({1}, {0.5})


def test_a_network_is_never_empty():
    assert all(random_network(2, np.random.default_rng(seed)).A.nnz for seed in range(30))


@pytest.mark.parametrize(("seed", "dense_limit"), [(0, 1000), (1, 1000), (2, 20)])
def test_decay_is_raised_just_enough_for_a3a(seed, dense_limit, monkeypatch):
    monkeypatch.setattr("sigmoidnet.models.spectra.MAX_DENSE_NODES", dense_limit)
    model = random_network(120, np.random.default_rng(seed), decay=0.1, mean_regulators=3)
    largest = np.linalg.eigvals(model.l[:, None] * model.A.toarray()).real.max()
    assert largest < 4 * model.d[0] < 1.1 * largest


def test_observations_start_standard_normal_unless_burnt_in():
    model = random_network(2000, np.random.default_rng(0))
    fresh = observe(model, 3, np.random.default_rng(1))
    assert fresh.shape == (3, 2000)
    assert_allclose([fresh[0].mean(), fresh[0].std()], [0, 1], atol=0.07)
    assert_array_equal(fresh, observe(model, 3, np.random.default_rng(1)))
    assert observe(model, 1, np.random.default_rng(1), burn_in=20).std() < 0.6
    close = observe(model, 2, np.random.default_rng(1), step=0.01)
    assert np.diff(close, axis=0).std() == pytest.approx(0.5 * np.sqrt(0.01), rel=0.1)


@pytest.mark.parametrize("setting", [{"n_nodes": 1}, {"decay": 0}, {"sigma": -1}, {"mean_regulators": 0}])
def test_bad_settings(setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        random_network(**{"n_nodes": 5, "rng": np.random.default_rng(0)} | setting)
