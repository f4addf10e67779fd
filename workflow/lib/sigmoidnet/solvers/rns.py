"""Recurrent network screening (Algorithm 1): descent under a bound on the number of edges."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers.cooling import cooling_schedule, largest
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.node_descent import MAX_DOUBLINGS, SWEEP_SHARE, descend_nodes
from sigmoidnet.solvers.penalties import ELASTIC_NET, Penalty
from sigmoidnet.solvers.regression import Iterate, SigmoidalRegression, with_positive_gains
from sigmoidnet.solvers.sigspar import Solution

# With more links than the data can pin down, an exact fit ranks them by noise, and a true link that is dropped
# then rarely returns. So the start is heavily shrunk, and steps are short while nodes have many links each.
START_RIDGE, DAMPING = 30, 8
RELAXATION = 0.9  # each iteration first tries a slightly longer step than the last
STILL = 500  # the support holds still once at most one edge in this many changes
ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Step:
    iterate: Iterate
    support: Flags
    merit: Floats  # how much each link would lower the majoriser; infinite if required, negative if forbidden
    kappa: float  # K_i over node i's curvature


class Screening:
    """Minimises loss + ½η‖A‖² over networks with at most m edges."""

    def __init__(self, regression: SigmoidalRegression, allowed: Flags, required: Flags, eta: float) -> None:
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

    def descend(self, step: Step, budgets: Iterable[int], damping: float = 0.0) -> Iterator[Step]:
        """Algorithm 1 of She, He and Wu: one iteration for each budget m. `step` has been through steps 1 and 2."""
        regression = self.regression
        for m in budgets:
            old = step.iterate
            gradient, bias_gradient = regression.gradient(old)
            # While the budget shrinks the objective may rise; within a budget it must not.
            ceiling = self.objective(old) if np.count_nonzero(step.support) <= m else np.inf
            least_kappa = damping * m / len(self.allowed)
            kappa = max(RELAXATION * step.kappa, least_kappa, 1.0)
            for _ in range(MAX_DOUBLINGS):
                # Step 3: K. The paper's bound k₀ is loose, so K is doubled only until the step is majorised.
                K = kappa * old.curvature
                # Step 4.1: the gradient step, which gives u and Ξ.
                u = old.u - bias_gradient / K
                merit = _merits(old.A, gradient, K, self.eta, self.allowed, self.required)
                # Steps 4.2 and 4.3: hard-ridge thresholding of Ξ, down to m links.
                support = largest(merit, m)
                A, rise = _step_on(support, old.A, gradient, K, self.eta)
                # Steps 1 and 2 of the next iteration: the sigmoids, and l, d and c by least squares.
                new = regression.evaluate(A, u)
                majoriser = old.loss.sum() + rise - (bias_gradient**2 / K).sum() / 2 + self._entry_cost(old)
                if new.loss.sum() <= majoriser * (1 + ROUNDING) and self.objective(new) <= ceiling:
                    step = Step(new, support, merit, kappa if kappa > least_kappa else step.kappa)
                    break
                kappa *= 2
            else:
                step = step if ceiling < np.inf else Step(new, support, merit, step.kappa)
            yield step

    def _entry_cost(self, iterate: Iterate) -> float:
        """A node that gains its first edge starts to pay the ridge on l, which the majoriser leaves out."""
        eta_l, _, nominal_l = self.regression.data.ridges.T
        return float((eta_l * nominal_l**2)[iterate.l == 0].sum() / 2)

    def cool(self, step: Step, m: int, rate: float, stop_at: int | None = None) -> Iterator[Step]:
        """Descend while the budget falls to m. The schedule is made to pass through `stop_at`."""
        budgets = cooling_schedule(int(self.allowed.sum()), m, rate)
        if stop_at is not None and stop_at not in budgets:
            budgets = sorted([*budgets, stop_at], reverse=True)
        return self.descend(step, budgets, DAMPING)

    def settle(self, step: Step, m: int, tol: float, max_iter: int) -> tuple[Step, Solution]:
        """Iterate at a fixed m. Once the support holds still, each node converges on its own edges."""
        regression, trace = self.regression, list[float]()
        noise = regression.noise(regression.empty)
        converged = False
        while not converged and len(trace) < max_iter:
            before, step = step, next(self.descend(step, [m]))
            if np.count_nonzero(step.support ^ before.support) <= m // STILL:
                step = self._refine(step, SWEEP_SHARE * tol * noise)
                converged = self.objective(before.iterate) - self.objective(step.iterate) <= tol * noise.sum()
            trace.append(self.objective(step.iterate))
        return step, Solution(with_positive_gains(step.iterate), trace, converged)

    def _refine(self, step: Step, tolerance: Floats) -> Step:
        regression, A, u = self.regression, step.iterate.A.copy(), step.iterate.u.copy()
        ridge = Penalty(ELASTIC_NET, self.eta)
        descend_nodes(regression.data, regression.X, A, u, step.support, np.zeros_like(A), ridge, tolerance)
        return Step(regression.evaluate(A, u), step.support, step.merit, step.kappa)


@kernel
def _merits(A: Floats, gradient: Floats, K: Floats, eta: float, allowed: Flags, required: Flags) -> Floats:
    """K Ξ² / (1 + η/K). Ranking by |Ξ|, as printed, minimises the majoriser only if all K are equal."""
    merit = np.empty_like(A)
    for i in range(A.shape[0]):
        length, factor = 1 / K[i], K[i] / (1 + eta / K[i])
        for j in range(A.shape[1]):
            worth = factor * (A[i, j] - length * gradient[i, j]) ** 2
            merit[i, j] = np.inf if required[i, j] else worth if allowed[i, j] else -1.0
    return merit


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
