import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit

from sigmoidnet import Model
from sigmoidnet.models.linear import LinearModel

PAIR = {"A": [[0, 0], [3, 0]], "d": 1, "c": -0.5}


def test_ornstein_uhlenbeck_moments():
    d, sigma, times = np.array([0.5, 2]), np.array([1, 0.3]), np.array([[0.4], [3]])
    model = Model(A=np.zeros((2, 2)), u=1, l=2, d=d, c=-1, sigma=sigma)
    paths = model.simulate([2, 2], times[:, 0], seed=0, n_paths=20_000)
    rest = (2 * expit(1) - 1) / d
    assert_allclose(paths.mean(axis=0), rest + (2 - rest) * np.exp(-d * times), atol=0.025)
    assert_allclose(paths.var(axis=0), sigma**2 * (1 - np.exp(-2 * d * times)) / (2 * d), rtol=0.04)


def test_map_has_the_moments_of_an_autoregression():
    model = LinearModel(A=[[0]], d=1, c=0, sigma=2, step=0.5)
    ends = model.simulate([4], [1], seed=0, n_paths=20_000)
    assert_allclose([ends.mean(), ends.var()], [1, 4 * 0.5 * 1.25], rtol=0.04)


@pytest.mark.parametrize("model", [Model(**PAIR, u=0.5, l=2), LinearModel(**PAIR)])
def test_without_noise_a_path_is_the_flow(model):
    assert_allclose(model.simulate([2, -1], [0, 1, 8]), model.forecast([2, -1], [0, 1, 8]), atol=0.03)


def test_noise_spreads_from_source_to_target_only():
    def spread(sigma):
        return np.ptp(Model(**PAIR, u=0, l=2, sigma=sigma).simulate([0, 0], [2], 0, n_paths=9)[:, 0], axis=0)

    assert spread([1, 0])[1] > 0.1
    assert spread([0, 1])[0] == 0


def test_fast_rates_get_more_substeps():
    assert_allclose(LinearModel(A=[[0]], d=1000, c=1000).simulate([5], [1]), [[1]])


def test_units_do_not_make_a_loop_look_fast():
    scale = np.array([1, 1e12])
    A = np.array([[0, 0.5], [-0.5, 0]])
    path = LinearModel(A=A * scale[:, None] / scale, d=1, c=0).simulate(scale, [1])
    assert_allclose(path / scale, LinearModel(A=A, d=1, c=0).forecast([1, 1], [1]), atol=0.01)


@pytest.mark.parametrize("step", [None, 0.5])
def test_seeds(step):
    model = Model(**PAIR, u=0, l=1, sigma=1, step=step)
    path = model.simulate([1, 2], [0, 1, 2], seed=7)
    assert_array_equal(path[0], [1, 2])
    assert_array_equal(path, model.simulate([1, 2], [0, 1, 2], seed=np.random.default_rng(7)))
    assert (path != model.simulate([1, 2], [0, 1, 2], seed=8))[1:].all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x0": [[0, 0]]}, "one state"),
        ({"n_paths": 0}, "n_paths"),
        ({"seed": -1}, "seed"),
        ({"times": [1e12]}, "model's unit"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        LinearModel(**PAIR).simulate(**{"x0": [0, 0], "times": [1]} | arguments)
