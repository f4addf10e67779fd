import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import make_smoothing_spline
from scipy.signal import lfilter

from sigmoidnet import TSNI
from sigmoidnet.solvers.tsni import smooth


def test_smoothing_matches_scipy():
    rng = np.random.default_rng(0)
    times, run = rng.uniform(0.2, 2, 12).cumsum(), rng.standard_normal((12, 2))
    expected = [make_smoothing_spline(times, values, lam=0.3)(times) for values in run.T]
    assert_allclose(smooth(run, times, 0.3).T, expected)


def test_three_points_smooth_towards_their_line():
    assert_allclose(smooth(np.array([[0.0], [3], [0]]), np.arange(3.0), 1e9), 1, rtol=1e-6)


@pytest.mark.parametrize("rank", [2, 6])
def test_scores_are_the_bilinear_transform_of_the_low_rank_map(rank):
    x = np.random.default_rng(0).standard_normal((50, 6)).cumsum(axis=0)
    z = x / x.std(axis=0)
    X, Y, identity = z[:-1] - z[:-1].mean(axis=0), z[1:] - z[1:].mean(axis=0), np.eye(6)
    axes = np.linalg.eigh(X.T @ X)[1][:, -rank:]
    F = (axes @ np.linalg.lstsq(X @ axes, Y)[0]).T
    A = 2 * (F - identity) @ np.linalg.inv(F + identity)
    edges = TSNI(4, n_components=rank).fit(x).edges_
    assert_allclose(edges.score, abs(A[edges.target, edges.source]))
    assert edges.score.is_monotonic_decreasing


@pytest.mark.parametrize(("rank", "n_edges"), [(2, 7), (3, 0), (6, 30)])
def test_without_the_refit_the_model_is_the_thresholded_low_rank_map(rank, n_edges):
    x = 5 + np.arange(1, 7) * np.random.default_rng(0).standard_normal((50, 6)).cumsum(axis=0)
    scale, before, after, identity = x.std(axis=0), x[:-1].mean(axis=0), x[1:].mean(axis=0), np.eye(6)
    X, Y = (x[:-1] - before) / scale, (x[1:] - after) / scale
    axes = np.linalg.eigh(X.T @ X)[1][:, -rank:]
    F = (axes @ np.linalg.lstsq(X @ axes, Y)[0]).T
    size = abs((F - identity) @ np.linalg.inv(F + identity))
    np.fill_diagonal(size, np.inf)
    F[size < np.sort(size, axis=None)[-6 - n_edges]] = 0
    fit = TSNI(n_edges, n_components=rank, refit=False).fit(x, 2.5 * np.arange(50))
    assert fit.edges_.selected.sum() == n_edges
    assert_allclose(fit.model_.forecast(x[:-1], [2.5])[:, 0], after + scale * (X @ F.T))


def test_without_the_refit_only_a_high_rank_keeps_each_nodes_memory():
    x = lfilter([1], [1, -0.9], np.random.default_rng(0).standard_normal((300, 12)), axis=0)

    def error(**settings):
        return np.mean(
            (TSNI(60, **settings).fit(x[:200]).model_.forecast(x[200:-1], [1])[:, 0] - x[201:]) ** 2
        )

    assert error(n_components=3, refit=False) > 2 * error(n_components=3)
    assert error(refit=False) < 0.6 * error(n_components=3, refit=False)


@pytest.mark.parametrize("density", [0.5, 0.9])
def test_a_dense_model_of_hidden_factors_has_low_rank_and_forecasts_well(density):
    rng, n = np.random.default_rng(0), 116
    factors = lfilter([1], [1, -0.9], rng.standard_normal((400, 3)), axis=0)
    x = factors @ rng.standard_normal((3, n)) + 3 * rng.standard_normal((400, n))
    fit = TSNI(int(density * n * n)).fit(x[:200])
    error = np.mean((fit.model_.forecast(x[200:-1], [1])[:, 0] - x[201:]) ** 2)
    alone = np.mean((TSNI(0).fit(x[:200]).model_.forecast(x[200:-1], [1])[:, 0] - x[201:]) ** 2)
    assert fit.n_components_ <= 12
    assert error < 0.9 * alone


@pytest.mark.parametrize("rank", [0, 4, 1.5])
def test_bad_rank(rank):
    with pytest.raises(ValueError, match="n_components"):
        TSNI(n_components=rank).fit(np.random.default_rng(0).standard_normal((9, 3)))


def test_rounding_does_not_choose_the_rank():
    for seed in range(60):
        x = np.random.default_rng(seed).standard_normal((60, 5))
        fit, twin = TSNI().fit(x), TSNI().fit(3 * x[:, ::-1] + 1)
        assert (fit.n_components_, fit.smoothing_) == (twin.n_components_, twin.smoothing_), seed
