"""Sparse sigmoidal regression under a penalty: sweeps over the nodes, each on a working set of sources."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import bisect

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers import penalties
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.node_descent import SWEEP_SHARE, descend_nodes
from sigmoidnet.solvers.penalties import Penalty
from sigmoidnet.solvers.regression import Iterate, SigmoidalRegression, with_positive_gains

MIN_NEWCOMERS = 5
PATH_RATIO = 0.8
PATH_LENGTH = 20


@dataclass(frozen=True, eq=False)
class Solution:
    iterate: Iterate
    objective: list[float]  # after each iteration
    converged: bool


@dataclass(frozen=True, eq=False)
class PenalisedProblem:
    regression: SigmoidalRegression
    penalty: Penalty
    lam: Floats  # target × source: 0 for a required link, infinite for a forbidden one
    tol: float  # in nats per node

    def objectives(self, iterate: Iterate) -> Floats:
        return iterate.loss + _row_penalties(self.penalty, iterate.A, self.lam)

    def objective(self, iterate: Iterate) -> float:
        return float(self.objectives(iterate).sum())

    def sweep(self, iterate: Iterate, nodes: Flags) -> Iterate:
        """Let each of `nodes` descend on its edges and on the links most likely to join them."""
        regression = self.regression
        if regression.allows_self_links(np.isfinite(self.lam)):
            own = regression.self_driven
            iterate = regression.blend(self.objectives(own) < self.objectives(iterate), own, iterate)
        gradient, _ = regression.gradient(iterate)
        working = _working_sets(iterate.A, gradient, iterate.curvature, self.lam, self.penalty, nodes)
        A, u = iterate.A.copy(), iterate.u.copy()
        tolerance = SWEEP_SHARE * self.tol * regression.noise(iterate)
        descend_nodes(regression.data, regression.X, A, u, working, self.lam, self.penalty, tolerance)
        return with_positive_gains(regression.evaluate(A, u))

    def solve(self, iterate: Iterate, max_iter: int) -> Solution:
        """Sweep until no node gains more than `tol`."""
        objectives, trace = self.objectives(iterate), []
        moving = np.ones(len(objectives), bool)
        # Noise is judged at the start too: it tends to 0 when a node has more edges than time points.
        floor = 0.01 * self.regression.noise(self.regression.empty)
        for _ in range(max_iter):
            iterate, before = self.sweep(iterate, moving), objectives
            objectives = self.objectives(iterate)
            trace.append(float(objectives.sum()))
            moving = before - objectives > self.tol * np.maximum(self.regression.noise(iterate), floor)
            if not moving.any():
                break
        return Solution(iterate, trace, not moving.any())


def penalty_path(regression: SigmoidalRegression, penalty: Penalty, weights: Floats) -> Floats:
    """Falling values of λ. The first just shuts out the strongest edge; each next admits edges 0.8 times as strong."""
    priced = np.isfinite(weights) & (weights > 0)
    evidence = np.abs(regression.empty_gradient) / np.sqrt(regression.empty.curvature)[:, None]
    merit = np.where(priced, evidence / np.sqrt(np.where(priced, weights, 1.0)), 0.0)
    i, j = np.unravel_index(merit.argmax(), merit.shape)
    if merit[i, j] < 1e-9:
        return np.ones(1)
    (_, max_l, _, _), (_, _, nominal_l) = regression.data.bounds[i], regression.data.ridges[i]
    K = regression.empty.curvature[i] * (max_l / nominal_l) ** 2

    def lowest_closing(strength: float) -> float:
        """The least λ at which one step, with l at its bound, leaves out an edge of this strength."""

        def admitted(log_lam: float) -> float:
            xi = strength * evidence[i, j] / np.sqrt(K)
            return 1.0 if penalties.threshold(penalty, xi, np.exp(log_lam) * weights[i, j], K) else -1.0

        return np.exp(bisect(admitted, -80, 80, xtol=1e-6))

    return np.array([lowest_closing(1.1 * PATH_RATIO**k) for k in range(PATH_LENGTH)])


@kernel
def _row_penalties(penalty: Penalty, A: Floats, lam: Floats) -> Floats:
    costs = np.empty(len(A))
    for i in range(len(A)):
        costs[i] = penalties.total(penalty, A[i], lam[i])
    return costs


@kernel
def _working_sets(
    A: Floats, gradient: Floats, K: Floats, lam: Floats, penalty: Penalty, nodes: Flags
) -> Flags:
    """Each node's edges, its unpenalised links, and the strongest few others that one step would admit."""
    working = np.zeros(A.shape, np.bool_)
    pull = np.empty(A.shape[1])
    for i in np.flatnonzero(nodes):
        size = 0
        for j in range(A.shape[1]):
            working[i, j] = A[i, j] != 0 or lam[i, j] == 0
            size += A[i, j] != 0
        for j in range(A.shape[1]):
            # A node with no edges has no l yet, so its gradient cannot be set against λ.
            admitted = size == 0 or penalties.threshold(penalty, gradient[i, j] / K[i], lam[i, j], K[i]) != 0
            pull[j] = abs(gradient[i, j]) / lam[i, j] if admitted and not working[i, j] else 0.0
        for _ in range(max(MIN_NEWCOMERS, size)):
            best = pull.argmax()
            if pull[best] == 0:
                break
            working[i, best], pull[best] = True, 0.0
    return working
