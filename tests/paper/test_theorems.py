import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import approx_fprime
from scipy.special import expit

from sigmoidnet.paper import printed as steps
from sigmoidnet.paper.theorems import attraction, descent
from sigmoidnet.solvers.spectral import SpectralConstraint

N = 4


@pytest.fixture
def start():
    rng = np.random.default_rng(0)
    A = steps.without_self_links(rng.normal(0, 3, (N, N)))
    return steps.Likelihood(rng.normal(size=(12, N)).cumsum(axis=0)), A, rng.normal(size=N)


def test_step_2_of_s3_is_the_constrained_least_squares(start):
    problem, A, u = start
    l, d, c = cp.Variable(N), cp.Variable(N), cp.Variable(N)
    fitted = expit(problem.X @ A.T + u) @ cp.diag(l) - problem.X @ cp.diag(d) + cp.outer(np.ones(11), c)
    cost = cp.sum_squares(problem.Y - fitted) + 1e-4 * cp.sum_squares(l) + 1e-2 * cp.sum_squares(c)
    a3b = (cp.diag(l) @ A + A.T @ cp.diag(l)) / 2 << 4 * cp.diag(d)
    lowest = cp.Problem(cp.Minimize(cost / 2), [l >= 0, d >= steps.EPSILON, a3b]).solve(solver="CLARABEL")
    assert np.trace(a3b.dual_value) > 0.01
    ldc = problem.step_2(problem.step_1(A, u), A, SpectralConstraint(np.ones(N), np.arange(N), 0.0, 1e-6))
    assert problem.loss(A, u, ldc) == pytest.approx(lowest, rel=1e-5)


def test_the_gradient_step_has_the_papers_length(start):
    problem, A, u = start
    xi, new_u, ldc = next(steps.iterate(problem, A, u, lambda xi, K, ldc: xi))
    (l, d, c), (_, K) = ldc, problem.step_3(ldc)
    y_tilde = (problem.Y + problem.X * d - c) / l
    k0 = (l**2 / 16 * (1 + (1 - 2 * y_tilde) ** 2 / 2)).max(axis=0)
    assert K[:, 0] == pytest.approx(k0 * np.linalg.svd(np.c_[np.ones(11), problem.X])[1][0] ** 2)
    slope = approx_fprime(np.r_[A.ravel(), u], lambda v: problem.loss(v[:-N].reshape(N, N), v[-N:], ldc))
    assert np.r_[(K * (A - xi)).ravel(), K[:, 0] * (u - new_u)] == pytest.approx(slope, abs=1e-4)


@pytest.mark.parametrize("kind", ["soft", "hard", "hard-ridge"])
def test_thresholding_minimises_the_majoriser(kind):
    grid, lam, K = np.arange(-300, 301) / 100, np.array(1.5), np.array(3.0)
    costs = np.array([steps.penalty(kind, t, lam) for t in grid])
    for xi in (-2.0, 0.4, 0.8, 0.9):
        best = grid[np.argmin(K * (grid - xi) ** 2 / 2 + costs)]
        assert steps.threshold(kind, np.full((2, 2), xi), lam, K)[0] == pytest.approx([0, best], abs=0.01)


def test_only_the_printed_ranking_rises_on_the_counterexample():
    case = descent.ranking_counterexample()
    assert descent.rns_run(case, corrected=False, m=1)["rise"] > 0.1
    assert descent.rns_run(case, corrected=True, m=1)["rise"] < 1e-10


def test_the_counterexample_to_theorem_3_has_two_attractors():
    model, starts = attraction.counterexample(), np.array([[0.0, 0, 0], [1, 1, 0]])
    assert model.stability().a3a
    assert attraction.follow(model, starts)["spread"] == pytest.approx(0.929 - 0.071, abs=1e-3)
    assert attraction.follow(model, starts / 10)["spread"] < 1e-6
