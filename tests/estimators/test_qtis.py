import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.exceptions import ConvergenceWarning

from sigmoidnet import QTIS
from sigmoidnet.series import as_series
from sigmoidnet.solvers import qtis
from sigmoidnet.solvers.cooling import cooling_schedule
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


def test_plain_qtis_ranks_as_the_published_iteration_on_centred_data():
    x = walks() * np.geomspace(0.01, 0.1, 8) + 5
    x[-1] = x[:-1].mean(axis=0)  # so that centring X and centring the whole series agree
    X, Y = x[:-1] - x[:-1].mean(axis=0), x[1:] - x[1:].mean(axis=0)
    B, links = np.zeros((8, 8)), ~np.eye(8, dtype=bool)
    last, size = np.zeros((2, 8, 8))
    for iteration, m in enumerate(cooling_schedule(56, 1, 0.25)):
        B -= (X.T @ X @ B - X.T @ Y) / (1.001 * np.linalg.norm(X, 2) ** 2)
        B[links & (abs(B) < np.sort(abs(B[links]))[-m])] = 0
        last[B != 0], size[B != 0] = iteration, abs(B[B != 0])
    expected = np.argwhere(links)[np.lexsort((-size[links], -last[links]))].tolist()

    def ranking(estimator):
        edges = estimator.fit(x).edges_.sort_values("score", ascending=False)
        return edges[["source", "target"]].to_numpy().tolist()

    assert ranking(QTIS(1, plain=True)) == expected
    assert ranking(QTIS(1)) != expected


def test_both_forms_fit_the_same_model_on_given_links():
    x, links = walks() * np.geomspace(0.1, 10, 8), [(0, 7), (6, 1)]
    plain, scaled = (QTIS(2, required=links, plain=form).fit(x).model_ for form in (True, False))
    assert_allclose(plain.A.toarray(), scaled.A.toarray())
    assert_allclose([plain.d, plain.c, plain.sigma], [scaled.d, scaled.c, scaled.sigma])


def test_warns_at_the_iteration_limit():
    with pytest.warns(ConvergenceWarning, match="max_iter=1"):
        QTIS(200, cooling=5, max_iter=1).fit(np.random.default_rng(0).standard_normal((40, 20)))


@pytest.mark.parametrize("setting", [{"cooling": 0}, {"max_iter": 0}, {"plain": "no"}])
def test_bad_settings(setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        QTIS(**setting).fit(walks())
