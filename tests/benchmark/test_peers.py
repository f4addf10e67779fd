import runpy
import sys

import numpy as np
import pytest
from sklearn.linear_model import Lasso
from sklearn.preprocessing import scale


@pytest.fixture
def peer(repository):
    return lambda name: runpy.run_path(repository / f"workflow/peers/{name}.py")["score_links"]


def runs_with_link_from_0_to_2(n_runs, length):
    runs = np.random.default_rng(0).standard_normal((n_runs, length, 4))
    for t in range(1, length):
        runs[:, t] += 0.6 * runs[:, t - 1]
        runs[:, t, 2] += 0.7 * runs[:, t - 1, 0]
    return list(runs)


@pytest.mark.parametrize("name", ["lasso", "pcmci", "var"])
def test_the_link_ranks_first_and_no_lag_crosses_runs(peer, name):
    runs = runs_with_link_from_0_to_2(20, 10)
    scores = peer(name)(runs) * (1 - np.eye(4))
    assert np.unravel_index(scores.argmax(), scores.shape) == (2, 0)
    np.testing.assert_allclose(peer(name)(runs[::-1]) * (1 - np.eye(4)), scores, atol=1e-9)


def test_a_var_score_is_the_root_of_the_f_statistic_for_dropping_the_link(peer):
    [run] = runs_with_link_from_0_to_2(1, 40)
    run = run * [1, 10, 0.1, 3] + 5
    design = np.column_stack([run[:-1], np.ones(39)])
    full = np.linalg.lstsq(design, run[1:])[1]
    without = np.column_stack([np.linalg.lstsq(np.delete(design, k, 1), run[1:])[1] for k in range(4)])
    np.testing.assert_allclose(peer("var")([run]) ** 2, (without / full[:, None] - 1) * (39 - 5))


@pytest.mark.parametrize("n_points", [40, 62, 200])
def test_var_finds_a_link_with_too_few_steps_or_a_flat_node(peer, n_points):
    run = np.random.default_rng(0).standard_normal((n_points, 60))
    run[1:, 2] += 3 * run[:-1, 0]
    run[:, 5] = 1
    scores = peer("var")([run])
    assert np.unravel_index(scores.argmax(), scores.shape) == (2, 0)
    assert not scores[5].any()


def test_a_lasso_score_is_the_penalty_at_which_coordinate_descent_admits_the_link(peer):
    [run] = runs_with_link_from_0_to_2(1, 80)
    before, target = scale(run[:-1]), scale(run[1:, 2])
    target /= np.sqrt(1 - np.corrcoef(before[:, 2], target)[0, 1] ** 2)
    before[:, 2] *= 1e5  # which leaves the own lag all but unpenalised
    scores = peer("lasso")([run])[2]
    for source in (0, 1, 3):
        fits = [Lasso(k * scores[source], tol=1e-10).fit(before, target) for k in (0.98, 1.02)]
        assert [fit.coef_[source] != 0 for fit in fits] == [True, False]


def test_partial_correlation_sees_through_a_chain_and_picks_no_direction(peer):
    x = np.random.default_rng(0).standard_normal((5000, 3)).cumsum(axis=1)
    scores = peer("partial_correlation")([x * [1, 100, 0.01]])
    np.testing.assert_array_equal(scores, scores.T)
    np.testing.assert_allclose(scores[[0, 1, 0], [1, 2, 2]], [0.5, 0.5**0.5, 0], atol=0.03)


def test_a_missing_tigramite_is_explained(peer, monkeypatch):
    monkeypatch.setitem(sys.modules, "tigramite.data_processing", None)
    with pytest.raises(ModuleNotFoundError, match=r"pip install '\.\[benchmark\]'"):
        peer("pcmci")
