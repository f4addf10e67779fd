import cvxpy as cp
import numpy as np
import pytest

from sigmoidnet.paper import dykstra
from sigmoidnet.solvers.spectral import SpectralConstraint

N = 4


def sym(matrix):
    return (matrix + matrix.T) / 2


def minimise(cost, *constraints):
    cp.Problem(cp.Minimize(cost), list(constraints)).solve(solver="CLARABEL")


@pytest.fixture(params=range(3))
def problem(request):
    rng = np.random.default_rng(request.param)
    K, l = rng.uniform(0.5, 3, (2, N))
    return rng.normal(0, 2, (N, N)), K, rng.uniform(0, 0.6, (N, N)), l, rng.uniform(0.1, 0.3, N)


def reference(xi, K, lam, l, d, anchor=None):
    A = cp.Variable((N, N))
    cost = cp.sum(K @ cp.square(A - xi)) / 2 + cp.sum(cp.multiply(lam, cp.abs(A)))
    if anchor is not None:
        cost += cp.sum_squares(sym(np.diag(l) @ (A - anchor))) / 2
    constraint = sym(np.diag(l) @ A) << np.diag(4 * d)
    minimise(cost, constraint)
    assert np.trace(constraint.dual_value) > 0.01
    return A.value


def test_operators_solve_the_problems_that_define_them(problem):
    xi, _, lam, l, d = problem
    other, B, C = xi @ lam, cp.Variable((N, N)), cp.Variable((N, N), symmetric=True)
    minimise(cp.sum_squares(B - xi) / 2 + cp.sum(cp.multiply(lam, cp.abs(B))))
    assert dykstra.soft_threshold(xi, lam) == pytest.approx(B.value, abs=1e-3)
    coupled = sym(B @ np.diag(l))
    minimise(cp.sum_squares(B - xi) + cp.sum_squares(coupled - other))
    np.testing.assert_allclose(dykstra.project_on_coupling(xi, other, l), [B.value, coupled.value], atol=1e-6)
    minimise(cp.sum_squares(C - xi), C << np.diag(4 * d))
    assert dykstra.project_below(xi, d) == pytest.approx(C.value, abs=1e-3)


def test_the_printed_start_solves_another_problem(problem):
    xi, _, *rest = problem
    printed = dykstra.majorised_step(xi, np.ones(N), *rest, previous=xi)
    assert printed.converged
    assert printed.weights == pytest.approx(reference(xi, np.ones(N), *rest, anchor=xi), abs=1e-3)
    assert np.abs(printed.weights - reference(xi, np.ones(N), *rest)).max() > 0.05


def test_one_run_is_the_majorised_step_and_counts_its_steps(problem):
    start = np.zeros((N, N))
    full = dykstra.majorised_step(*problem, start)
    assert full.weights == pytest.approx(reference(*problem, anchor=start), abs=1e-3)
    assert dykstra.majorised_step(*problem, start, max_steps=full.inner_steps).converged
    assert not dykstra.majorised_step(*problem, start, max_steps=full.inner_steps - 1).converged


def test_repetition_and_the_fast_solver_reach_the_proximal_point(problem):
    xi, K, lam, l, d = problem
    previous, slow = np.ones((N, N)), np.zeros((N, N))
    while np.abs(slow - previous).max() > 1e-7:
        previous, slow = slow, dykstra.majorised_step(*problem, slow).weights
    assert slow == pytest.approx(reference(*problem), abs=1e-3)
    fast = SpectralConstraint(np.ones(N), np.arange(N), 0.0, accuracy=1e-8)
    assert fast.proximal_point(xi, np.outer(K, np.ones(N)), lam, l, d) == pytest.approx(slow, abs=1e-5)
