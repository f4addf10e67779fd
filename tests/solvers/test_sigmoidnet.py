"""The interval likelihood and its sampler, against direct computation."""

from itertools import permutations, product

import numpy as np
import pytest
from scipy import integrate, optimize, stats
from scipy.special import gammaln, softmax
from sigmoidnet.solvers.sigmoidnet.steps import Steps

from sigmoidnet.series import as_series
from sigmoidnet.solvers.sigmoidnet import moves
from sigmoidnet.solvers.sigmoidnet.graph import Graph, set_parent, trace_feedback
from sigmoidnet.solvers.sigmoidnet.regression import (
    Slab,
    Workspace,
    condition,
    log_bayes_factor,
    slab_evidence,
    solve,
)

ALPHA, BETA = 0.8, 0.6


def draw(B, length, seed):
    """States and innovations, node × transition, with e = B(αx + βe) + noise."""
    state, noise = np.random.default_rng(seed).standard_normal((2, len(B), length))
    return state, np.linalg.solve(np.eye(len(B)) - BETA * B, ALPHA * B @ state + noise)


def grams(state, innovation):
    """Every node is a candidate of every target, in its own position."""
    rows = [np.vstack([state, innovation, own]) for own in innovation]
    return np.array([row @ row.T for row in rows], np.float32)


def graph_of(B, n_slots):
    graph = Graph.empty(np.tile(np.arange(len(B)), (len(B), 1)), n_slots)
    for target, row in enumerate(B):
        for slot, source in enumerate(np.flatnonzero(row)):
            set_parent(graph, target, slot, source)
    graph.coefficients[:] = B
    return graph


def workspace(n):
    work = Workspace.of_size(n, n - 1)
    work.alpha[:], work.beta[:] = ALPHA, BETA
    return work


@pytest.mark.parametrize("seed", range(3))
def test_least_squares_maximises_likelihood_and_jacobian(seed):
    # Node 0 has a parent outside any loop, and parents in loops of two and of three.
    B = np.array([[0, 0.4, -0.5, 0.3], [0.6, 0, 0, 0], [0, 0.7, 0, 0], [0, 0, 0, 0]])
    state, innovation = draw(B, 200, seed)

    def cost(row):
        trial = np.vstack([[0, *row], B[1:]])
        error = innovation[0] - trial[0] @ (ALPHA * state + BETA * innovation)
        return 100 * np.log(error @ error) - 200 * np.linalg.slogdet(np.eye(4) - BETA * trial)[1]

    best = optimize.minimize(cost, np.zeros(3), method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-9})
    graph, work, row = graph_of(B, 3), workspace(4), np.zeros(4)
    trace_feedback(graph, np.full(4, BETA), 0, work.feedback)
    m, residual = condition(grams(state, innovation)[0], graph.slots[0], -1, 1e-9, work)
    solve(m, work, row)
    np.testing.assert_allclose(row[1:], best.x, atol=1e-5)
    assert 100 * np.log(residual) == pytest.approx(best.fun)


def test_feedback_is_the_response_of_the_other_rows():
    B = np.zeros((5, 5))
    B[[1, 2, 3, 3, 2, 0], [0, 0, 1, 2, 3, 3]] = 0.6, -0.5, 0.7, 0.4, 0.5, 0.9
    feedback = np.empty(5)
    trace_feedback(graph_of(B, 3), np.full(5, BETA), 0, feedback)
    B[0] = 0
    expected = BETA * np.linalg.inv(np.eye(5) - BETA * B)[:, 0]
    np.testing.assert_allclose(feedback[1:], expected[1:], atol=3e-3)


def test_feedback_stays_finite_in_a_loop_that_diverges():
    B = np.zeros((3, 3))
    B[[1, 2, 1], [0, 1, 2]] = 1e4
    feedback = np.empty(3)
    trace_feedback(graph_of(B, 2), np.full(3, BETA), 0, feedback)
    assert np.isfinite(feedback).all()


@pytest.mark.parametrize("slab", [Slab(0.0, 0.3), Slab(0.4, 0.1)])
@pytest.mark.parametrize(("score", "information"), [(0.0, 0.0), (3.0, 20.0), (-60.0, 200.0)])
def test_slab_evidence_matches_quadrature(slab, score, information):
    b = np.linspace(-4, 4, 8001)
    density = (stats.norm.pdf(b, slab.centre, slab.spread) + stats.norm.pdf(-b, slab.centre, slab.spread)) / 2
    expected = integrate.simpson(density * np.exp(score * b - information * b**2 / 2), x=b)
    assert slab_evidence(score, information, *slab) == pytest.approx(np.log(expected), abs=1e-8)


def marginal(y, z, spread):
    """The log density of y, up to a constant, with normal coefficients and the noise level integrated out."""
    covariance = np.eye(len(y)) + spread**2 * z.T @ z
    return -(np.linalg.slogdet(covariance)[1] + len(y) * np.log(y @ np.linalg.solve(covariance, y))) / 2


def test_bayes_factor_is_a_ratio_of_marginal_densities():
    state, innovation = draw(np.array([[0, 0.5, 0.8], [0, 0, 0.5], [0, 0, 0]]), 40, 0)
    y, z, work = innovation[0], ALPHA * state + BETA * innovation, workspace(3)
    _, residual = condition(grams(state, innovation)[0], np.array([1, -1]), -1, 1 / 0.5**2, work)
    found = log_bayes_factor(work.score[2], work.precision[2], residual, 40.0, Slab(0.0, 0.5))
    assert found == pytest.approx(marginal(y, z[[1, 2]], 0.5) - marginal(y, z[[1]], 0.5), abs=1e-4)


def sampled(state, innovation, prior, n_sweeps=6000):
    allowed = ~np.eye(3, dtype=bool)
    mirror = np.where(allowed, np.arange(3)[:, None], -1)
    count = np.full(3, float(state.shape[1]))
    problem = moves.Problem(grams(state, innovation), count, allowed, np.zeros_like(allowed), mirror)
    graph, work, tally = graph_of(np.zeros((3, 3)), 2), workspace(3), np.zeros((moves.TALLY_SIZE, 3, 3))
    for dice in np.random.default_rng(0).random((n_sweeps, 2, 3, 2)):
        moves.sweep(problem, graph, prior, work, dice, tally)
    return tally[moves.PRESENT] / n_sweeps


def enumerated(state, innovation, prior):
    """Over all 64 graphs. The Jacobian is averaged over draws from each row's posterior without it."""
    rng, length, spread = np.random.default_rng(0), state.shape[1], prior.slab.spread
    z = prior.alpha[:, None] * state + prior.beta[:, None] * innovation
    graphs, weights = np.zeros((64, 3, 3), bool), np.zeros(64)
    for k, present in enumerate(product([False, True], repeat=6)):
        graphs[k][tuple(np.transpose(list(permutations(range(3), 2))))] = present
        children, B = graphs[k].sum(axis=0), np.zeros((4000, 3, 3))
        weights[k] = (gammaln(prior.evenness + children) + children * np.log(prior.rate)).sum()
        for i, (y, parents) in enumerate(zip(innovation, graphs[k], strict=True)):
            weights[k] += marginal(y, z[parents], spread)
            inverse = np.linalg.inv(z[parents] @ z[parents].T + np.eye(parents.sum()) / spread**2)
            mean = inverse @ z[parents] @ y
            noise = np.sqrt((y @ y - mean @ z[parents] @ y) / rng.chisquare(length, (len(B), 1)))
            B[:, i, parents] = (
                mean + noise * rng.normal(size=(len(B), len(mean))) @ np.linalg.cholesky(inverse).T
            )
        weights[k] += np.log(np.mean(np.abs(np.linalg.det(np.eye(3) - B * prior.beta)) ** length))
    return np.tensordot(softmax(weights), graphs, 1)


# Without a Jacobian the sampler is exact. With one, it holds other rows at their best coefficients.
@pytest.mark.parametrize(("beta", "tolerance"), [(0.0, 0.01), (BETA, 0.05)])
@pytest.mark.parametrize("seed", range(3))
def test_sampler_matches_enumeration(seed, beta, tolerance):
    state, innovation = draw(np.array([[0, 0, 0], [0.35, 0, 0], [0, -0.35, 0]]), 60, seed)
    prior = moves.Prior(np.full(3, ALPHA), np.full(3, beta), Slab(0.0, 0.4), 0.7, np.array([0.2, 0.3, 0.4]))
    expected = enumerated(state, innovation, prior)
    assert ((expected > 0.1) & (expected < 0.9)).any()
    np.testing.assert_allclose(sampled(state, innovation, prior), expected, atol=tolerance)


def test_no_step_and_no_lag_crosses_runs():
    steps = Steps.of(as_series([np.array([[1.0], [2], [3]]), np.array([[11.0], [12], [13], [14]])]))
    np.testing.assert_allclose(np.abs(steps.end - steps.start) * steps.units.scale, np.ones((1, 5)))
    assert steps.earlier(np.arange(1, 6)).tolist() == [0, 1, 0, 3, 4]
    assert steps.earlier(np.arange(1, 6), 2).tolist() == [0, 0, 0, 0, 3]


def test_a_gap_is_filled_from_the_past_alone():
    x = np.random.default_rng(0).standard_normal((400, 2)).cumsum(axis=0)
    x[100, 0], x[101, 0] = np.nan, x[99, 0] + 8
    steps = Steps.of(as_series(x))
    row = steps.order.tolist().index(0)
    assert np.flatnonzero(steps.weight[row] == 0).tolist() == [99, 100]
    assert steps.start[row, 100] == pytest.approx(steps.start[row, 99], rel=0.05)
