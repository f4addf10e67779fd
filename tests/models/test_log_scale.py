"""A model with a shift, against the same model given logarithms by hand."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from sigmoidnet import Model

PAIR = {"A": [[0, -1], [2, 0]], "u": 0.5, "l": 1, "d": [0.5, 1], "c": -0.25, "sigma": 0.5}
SHIFT, X, STATE = [3, np.nan], [-1, -4], [np.log(2), -4]


def unlogged(state):
    return np.stack([np.exp(state[..., 0]) - 3, state[..., 1]], axis=-1)


def test_paths_bounds_and_equilibrium_are_in_the_callers_units():
    model, plain = Model(**PAIR, step=0.5, shift=SHIFT), Model(**PAIR, step=0.5)
    assert_allclose(model.simulate(X, [0, 1, 5], seed=0), unlogged(plain.simulate(STATE, [0, 1, 5], seed=0)))
    found, expected = (m.forecast(x, [0, 2], interval=0.9, seed=0) for m, x in [(model, X), (plain, STATE)])
    assert_allclose(found[1:], unlogged(np.array(expected[1:])))
    assert_allclose(found.mean[0], X)
    assert_allclose(found.mean[:, 1], expected.mean[:, 1])
    assert_allclose(model.drift(X), plain.drift(STATE))
    assert_allclose(model.stability().equilibrium, unlogged(plain.stability().equilibrium))
    assert_allclose(model.stability().jacobian_spectrum, plain.stability().jacobian_spectrum)


@pytest.mark.parametrize("step", [None, 0.5])
def test_the_forecast_is_the_mean_of_the_paths(step):
    model = Model(A=np.zeros((2, 2)), u=0, l=0, d=[1, 0], c=0.2, sigma=[0.8, 0.4], step=step, shift=0)
    paths = model.simulate([1, 2], [0.5, 2], seed=0, n_paths=5000)
    assert_allclose(model.forecast([1, 2], [0.5, 2]), paths.mean(axis=0), rtol=0.03)


def test_equations_show_the_scale():
    assert Model(**PAIR, step=1, shift=SHIFT).equations().splitlines() == [
        "Δlog(x[0] + 3)/1 = 1 sigmoid(-1 x[1] + 0.5) - 0.5 log(x[0] + 3) - 0.25",
        "Δx[1]/1 = 1 sigmoid(2 log(x[0] + 3) + 0.5) - 1 x[1] - 0.25",
    ]


@pytest.mark.parametrize("method", ["forecast", "simulate"])
def test_a_start_with_no_logarithm_is_refused(method):
    with pytest.raises(ValueError, match=r"'a'.*above -3, unlike -3"):
        getattr(Model(**PAIR, nodes=["a", "b"], shift=SHIFT), method)([-3, 0], [1])


@pytest.mark.parametrize("shift", [np.inf, [1, 2, 3], "log"])
def test_a_bad_shift_is_named(shift):
    with pytest.raises(ValueError, match="shift"):
        Model(**PAIR, shift=shift)
