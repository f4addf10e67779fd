"""Recurrent network screening (Algorithm 1): descent under a bound on the number of edges."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers.cooling import cooling_schedule, largest
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.node_descent import descend_nodes
from sigmoidnet.solvers.penalties import ELASTIC_NET, Penalty
from sigmoidnet.solvers.regression import Iterate, Regression, with_positive_gains
from sigmoidnet.solvers.sigspar import Solution

# With more links than the data can pin down, an exact fit ranks them by noise, and a true link that is dropped
# then rarely returns. So the start is heavily shrunk, and steps are short while nodes have many links each.
START_RIDGE, DAMPING = 30, 8


@dataclass(frozen=True, eq=False)
class Step:
    iterate: Iterate
    support: Flags
    gain: Floats  # how much each link would have lowered the majoriser; infinite if required, negative if forbidden
    kappa: float  # K_i over node i's curvature


class Screening:
    """Minimises loss + ½η‖A‖² over networks with at most m edges."""

    def __init__(self, regression: Regression, allowed: Flags, required: Flags, eta: float) -> None:
        self.regression, self.allowed, self.required, self.eta = regression, allowed, required, eta

    def objective(self, iterate: Iterate) -> float:
        return float(iterate.loss.sum() + self.eta * np.vdot(iterate.A, iterate.A) / 2)

    def linear_start(self) -> Step:
        """A ridge fit to what each node's own past leaves unexplained. From A = 0 the gradient is nil."""
        regression = self.regression
        X, empty = regression.X, regression.empty
        n_sources, n_times = X.shape
        residuals = -empty.slopes * (n_times / empty.curvature)[:, None]
        ridge = START_RIDGE * n_sources
        if n_sources <= n_times:
            A = linalg.solve(X @ X.T + ridge * np.eye(n_sources), X @ residuals.T, assume_a="pos").T
        else:
            A = residuals @ linalg.solve(X.T @ X + ridge * np.eye(n_times), X.T, assume_a="pos")
        u = np.zeros(len(A))
        if regression.allows_self_links(self.allowed):
            own = regression.self_driven
            clear = empty.loss - own.loss > np.log(n_times) * regression.noise(empty)
            A[clear], u[clear] = own.A[clear], own.u[clear]
        return self._start(A, u)

    def random_start(self, rng: np.random.Generator) -> Step:
        spread = 1 / np.sqrt(np.maximum(self.allowed.sum(axis=1, keepdims=True), 1))
        return self._start(
            spread * rng.standard_normal(self.allowed.shape), 0.1 * rng.standard_normal(len(spread))
        )

    def _start(self, A: Floats, u: Floats) -> Step:
        A = np.ascontiguousarray(np.where(self.allowed, A, 0.0))
        return Step(self.regression.evaluate(A, u), self.allowed, np.abs(A), 2.0)

    def cool(self, step: Step, m: int, rate: float, stop_at: int | None = None) -> Iterator[Step]:
        """One step for each budget of the schedule down to m. The schedule is made to pass through `stop_at`."""
        budgets = cooling_schedule(int(self.allowed.sum()), m, rate)
        if stop_at is not None and stop_at not in budgets:
            budgets = sorted([*budgets, stop_at], reverse=True)
        for budget in budgets:
            step = self.advance(step, budget, DAMPING * budget / len(self.allowed))
            yield step

    def advance(self, step: Step, m: int, least_kappa: float = 1.0) -> Step:
        """Steps 2–4. The paper's bound k₀ is loose, so K is raised only until the step is majorised."""
        old, regression = step.iterate, self.regression
        gradient, bias_gradient = regression.gradient(old)
        # While the budget shrinks the objective may rise; within a budget it must not.
        ceiling = self.objective(old) if np.count_nonzero(step.support) <= m else np.inf
        kappa = max(0.9 * step.kappa, least_kappa, 1.0)
        for _ in range(40):
            K = kappa * old.curvature
            gain = _gains(old.A, gradient, K, self.eta, self.allowed, self.required)
            support = largest(gain, m)
            A, rise = _step_on(support, old.A, gradient, K, self.eta)
            new = regression.evaluate(A, old.u - bias_gradient / K)
            # A node that gains its first edge starts to pay the ridge on l, which the majoriser leaves out.
            entry_cost = (regression.data.ridges[:, 0] * regression.data.ridges[:, 2] ** 2)[
                old.l == 0
            ].sum() / 2
            majoriser = old.loss.sum() + rise - (bias_gradient**2 / K).sum() / 2 + entry_cost
            if new.loss.sum() <= majoriser * (1 + 1e-12) and self.objective(new) <= ceiling:
                return Step(new, support, gain, kappa if kappa > least_kappa else step.kappa)
            kappa *= 2
        return step if ceiling < np.inf else Step(new, support, gain, step.kappa)

    def settle(self, step: Step, m: int, tol: float, max_iter: int) -> tuple[Step, Solution]:
        """Iterate at a fixed m. Once the support holds still, each node converges on its own edges."""
        regression, trace = self.regression, list[float]()
        noise = regression.noise(regression.empty)
        converged = False
        while not converged and len(trace) < max_iter:
            before, step = step, self.advance(step, m)
            if np.count_nonzero(step.support ^ before.support) <= m // 500:
                step = self._refine(step, 0.1 * tol * noise)
                converged = self.objective(before.iterate) - self.objective(step.iterate) <= tol * noise.sum()
            trace.append(self.objective(step.iterate))
        return step, Solution(with_positive_gains(step.iterate), trace, converged)

    def _refine(self, step: Step, tolerance: Floats) -> Step:
        regression, A, u = self.regression, step.iterate.A.copy(), step.iterate.u.copy()
        ridge = Penalty(ELASTIC_NET, self.eta)
        descend_nodes(regression.data, regression.X, A, u, step.support, np.zeros_like(A), ridge, tolerance)
        return Step(regression.evaluate(A, u), step.support, step.gain, step.kappa)


@kernel
def _gains(A: Floats, gradient: Floats, K: Floats, eta: float, allowed: Flags, required: Flags) -> Floats:
    """K Ξ² / (1 + η/K). Ranking by |Ξ|, as printed, minimises the majoriser only if all K are equal."""
    gain = np.empty_like(A)
    for i in range(A.shape[0]):
        length, factor = 1 / K[i], K[i] / (1 + eta / K[i])
        for j in range(A.shape[1]):
            worth = factor * (A[i, j] - length * gradient[i, j]) ** 2
            gain[i, j] = np.inf if required[i, j] else worth if allowed[i, j] else -1.0
    return gain


@kernel
def _step_on(support: Flags, A: Floats, gradient: Floats, K: Floats, eta: float) -> tuple[Floats, float]:
    """Ξ / (1 + η/K) on the support, and how far the loss's majoriser rises there."""
    new, rise = np.empty_like(A), 0.0
    for i in range(A.shape[0]):
        length, shrink = 1 / K[i], 1 / (1 + eta / K[i])
        for j in range(A.shape[1]):
            new[i, j] = (A[i, j] - length * gradient[i, j]) * shrink if support[i, j] else 0.0
            move = new[i, j] - A[i, j]
            rise += move * (gradient[i, j] + K[i] * move / 2)
    return new, rise
