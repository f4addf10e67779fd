"""Thresholded gradient descent for each node, on a few candidate sources (the paper's §III-A).

θ holds the node's weights and, last, its bias u. A step is taken only if it lowers the objective.
"""

from typing import NamedTuple

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers import node_loss, penalties
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.node_loss import CURVATURE, LOSS, NodeData
from sigmoidnet.solvers.penalties import Penalty

STEPS_PER_SWEEP = 100
SWEEP_SHARE = 0.1  # of the fit's tolerance, for each sweep, so that sweeps do not end a fit early
MAX_DOUBLINGS = 40  # of K: by then a step is too short to change anything
QUIET_STEPS = 3  # Barzilai–Borwein steps gain unevenly, so one small gain is not convergence
SUFFICIENT_DECREASE = 1e-4  # Armijo's constant
ENTRY_WEIGHTS = (0.003, 0.01, 0.03, 0.1, 0.3, 1.0)
RESCALINGS, MAX_REPEATS = (2.0, 0.5, 1.2, 1 / 1.2), 8  # coarse, then fine


class _Problem(NamedTuple):
    """One node's. Each evaluation of the objective overwrites `slopes` and `summary`."""

    node: NodeData
    design: Floats
    lam: Floats
    penalty: Penalty
    slopes: Floats
    summary: Floats


@kernel
def descend_nodes(
    data: NodeData,
    X: Floats,
    A: Floats,
    u: Floats,
    working: Flags,
    lam: Floats,
    penalty: Penalty,
    tolerance: Floats,
) -> None:
    """Lower each node's objective in place, moving only the weights marked in `working`."""
    for i in range(len(A)):
        columns = np.flatnonzero(working[i])
        k = len(columns)
        if k == 0:
            continue
        design, theta, weights = np.ones((k + 1, X.shape[1])), np.empty(k + 1), np.empty(k)
        was_empty = True
        for j in range(k):
            for t in range(X.shape[1]):
                design[j, t] = X[columns[j], t]
            theta[j], weights[j] = A[i, columns[j]], lam[i, columns[j]]
            was_empty = was_empty and theta[j] == 0
        theta[k] = u[i]
        slopes, summary = np.empty(X.shape[1]), np.empty(node_loss.SUMMARY_SIZE)
        problem = _Problem(node_loss.row(data, i), design, weights, penalty, slopes, summary)
        if was_empty:
            theta = _first_edge(problem)
        keep = _descend(problem, theta, tolerance[i]) < _objective(problem, np.zeros(k + 1))
        for j in range(k):
            A[i, columns[j]] = theta[j] if keep or weights[j] == 0 else 0.0
        u[i] = theta[k]


@kernel
def _objective(problem: _Problem, theta: Floats) -> float:
    node, design, lam, penalty, slopes, summary = problem
    slopes[:] = 0.0
    for j in range(len(theta)):
        a = theta[j]
        if a != 0:
            for t in range(len(slopes)):
                slopes[t] += a * design[j, t]
    node_loss.profile(node, slopes, summary)
    return summary[LOSS] + penalties.total(penalty, theta, lam)


@kernel
def _gradient(design: Floats, slopes: Floats) -> Floats:
    gradient = np.empty(len(design))
    for j in range(len(design)):
        total = 0.0
        for t in range(len(slopes)):
            total += design[j, t] * slopes[t]
        gradient[j] = total
    return gradient


@kernel
def _first_edge(problem: _Problem) -> Floats:
    """A way out of a = 0, where l = 0 and no gradient step helps: try the most promising edge at several sizes."""
    design, lam, slopes = problem.design, problem.lam, problem.slopes
    direction = np.zeros(len(design))
    _objective(problem, direction)
    gradient = _gradient(design, slopes)
    strongest = 0
    for j in range(len(lam)):
        if abs(gradient[j]) * lam[strongest] > abs(gradient[strongest]) * lam[j]:
            strongest = j
    for j in range(len(lam)):
        if j == strongest or lam[j] == 0:
            direction[j] = -gradient[j]
    direction /= np.sqrt((direction * direction).sum()) + 1e-300
    best, lowest = 0.0, np.inf
    for size in ENTRY_WEIGHTS:
        objective = _objective(problem, size * direction)
        if objective < lowest:
            best, lowest = size, objective
    return best * direction


@kernel
def _rescale(problem: _Problem, theta: Floats) -> float:
    """Search along the flat valley in which θ grows as l shrinks; gradient steps crawl there."""
    lowest = _objective(problem, theta)
    for factor in RESCALINGS:
        for _ in range(MAX_REPEATS):
            objective = _objective(problem, factor * theta)
            if not objective < lowest:
                break
            theta *= factor
            lowest = objective
    return _objective(problem, theta)


@kernel
def _descend(problem: _Problem, theta: Floats, tolerance: float) -> float:
    """Proximal steps whose K is the curvature met on the last step (Barzilai–Borwein), doubled until it descends."""
    _, design, lam, penalty, slopes, summary = problem
    objective = _rescale(problem, theta)
    gradient, K = _gradient(design, slopes), summary[CURVATURE]
    trial = np.empty_like(theta)
    quiet = 0
    for _ in range(STEPS_PER_SWEEP):
        for _ in range(MAX_DOUBLINGS):
            distance = 0.0
            for j in range(len(theta)):
                xi = theta[j] - gradient[j] / K
                trial[j] = penalties.threshold(penalty, xi, lam[j], K) if j < len(lam) else xi
                distance += (trial[j] - theta[j]) ** 2
            reached = _objective(problem, trial)
            if reached <= objective - SUFFICIENT_DECREASE * K * distance:
                break
            K *= 2
        if not reached < objective:
            break
        quiet = quiet + 1 if objective - reached < tolerance else 0
        new_gradient, bend = _gradient(design, slopes), 0.0
        for j in range(len(theta)):
            bend += (new_gradient[j] - gradient[j]) * (trial[j] - theta[j])
            theta[j] = trial[j]
        gradient, objective = new_gradient, reached
        K = max(bend / distance, K / 100)
        if quiet == QUIET_STEPS:
            break
    return objective
