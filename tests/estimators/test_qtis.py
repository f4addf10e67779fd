import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.exceptions import ConvergenceWarning

from sigmoidnet import QTIS
from sigmoidnet.series import as_series
from sigmoidnet.solvers import qtis
from sigmoidnet.solvers.linear import LinearRegression


def walks(seed=0):
    return np.random.default_rng(seed).standard_normal((60, 8)).cumsum(axis=0)


def test_weights_are_weighted_least_squares_on_the_observed_steps():
    x, times = walks(), np.random.default_rng(1).uniform(0.5, 2, 60).cumsum()
    x[[5, 20], 0] = np.nan
    model = QTIS(3, regulators=[1, 2], required=[(1, 0), (2, 0)]).fit(x, times).model_
    rows, step = ~np.isnan(np.diff(x[:, 0])), np.diff(times)
    X, y = np.column_stack([x[:-1, :3], np.ones(59)])[rows], (np.diff(x[:, 0]) / step)[rows]
    expected = np.linalg.solve(X.T * step[rows] @ X, X.T * step[rows] @ y)
    assert_allclose([-model.d[0], model.A[0, 1], model.A[0, 2], model.c[0]], expected)


@pytest.mark.parametrize("sparse_product", [False, True])
def test_a_step_follows_the_gradient_despite_gaps(sparse_product, monkeypatch):
    if sparse_product:
        monkeypatch.setattr(qtis, "SPARSE_NODES", 0)
        monkeypatch.setattr(qtis, "SPARSE_DENSITY", 1)
    rng = np.random.default_rng(2)
    regression = LinearRegression.of(as_series(np.where(rng.random((60, 8)) < 0.1, np.nan, walks())))
    B, direction = rng.standard_normal((2, 8, 9))
    stepped, _ = qtis.QuantileThresholding(regression, ~np.eye(8, dtype=bool), np.zeros((8, 8), bool))._step(
        B, 56
    )
    up, down = (regression.squared_errors(B + sign * direction).sum() / 2 for sign in (1, -1))
    k_squared = 1.001 * np.linalg.norm(regression.design, 2) ** 2
    assert ((B - stepped) * direction).sum() * k_squared == pytest.approx((up - down) / 2)


def test_the_ranking_does_not_depend_on_the_edge_count():
    few, many = (QTIS(m).fit(walks()).edges_.set_index(["source", "target"]).score for m in (2, 30))
    assert few.sort_index().equals(many.sort_index())
    assert few.is_unique


def test_warns_at_the_iteration_limit():
    with pytest.warns(ConvergenceWarning, match="max_iter=1"):
        QTIS(200, cooling=5, max_iter=1).fit(np.random.default_rng(0).standard_normal((40, 20)))


@pytest.mark.parametrize("setting", [{"cooling": 0}, {"max_iter": 0}])
def test_bad_settings(setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        QTIS(**setting).fit(walks())
