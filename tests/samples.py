"""Small simulated data sets that several test files share."""

import numpy as np

from sigmoidnet import Model
from sigmoidnet.series import as_series
from sigmoidnet.solvers.regression import SigmoidalRegression


def chain(n_points=600, seed=0):
    """a excites b, and b inhibits c; d stands alone. A transposed result gets both edges wrong."""
    A = np.zeros((4, 4))
    A[1, 0], A[2, 1] = 3.0, -3.0
    model = Model(A=A, u=0.0, l=2.0, d=1.0, c=-1.0, sigma=0.5, nodes=list("abcd"), step=1.0)
    return model, model.simulate(np.zeros(4), np.arange(n_points), seed=seed)


def awkward(seed, n=6, n_points=40):
    """Two runs of coupled nodes on very different scales, with uneven steps and gaps."""
    rng = np.random.default_rng(seed)
    model = Model(
        A=2 * rng.standard_normal((n, n)) * (rng.random((n, n)) < 0.4), u=0, l=2, d=0.7, c=-1, sigma=0.5
    )
    scale, offset = 10 ** rng.uniform(-3, 3, n), rng.normal(0, 5, n)
    times = [np.cumsum(rng.uniform(0.2, 1.5, length)) for length in (n_points, n_points // 2)]
    runs = [(model.simulate(rng.standard_normal(n), clock, seed=rng) + offset) * scale for clock in times]
    runs[0][rng.integers(n_points, size=4), rng.integers(n, size=4)] = np.nan
    return runs, times


def regression_of(x, times=None, **settings):
    series = as_series(x, times)
    transitions = series.in_units(series.units()).transitions()
    return SigmoidalRegression(transitions, np.arange(len(series.nodes)), 1e-4, 1e-2, **settings)


def selected(fit):
    return set(fit.edges_.query("selected")[["source", "target"]].itertuples(index=False, name=None))


def assert_descends(objective):
    assert np.isfinite(objective).all()
    assert (np.diff(objective) <= 1e-10 * objective[:-1]).all()
