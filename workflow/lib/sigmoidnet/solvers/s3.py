"""S³: ℓ1-penalised sigmoidal regression in which every iterate meets a stability constraint."""

from dataclasses import dataclass

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers.contraction import ContractionConstraint
from sigmoidnet.solvers.regression import Iterate
from sigmoidnet.solvers.sigspar import PenalisedProblem, Solution
from sigmoidnet.solvers.spectral import SpectralConstraint

Constraint = SpectralConstraint | ContractionConstraint


@dataclass(frozen=True, eq=False)
class StableProblem:
    problem: PenalisedProblem
    constraint: Constraint
    rough: bool = False  # stop at the first feasible point, which is enough to compare values of λ

    def solve(self, iterate: Iterate, max_iter: int) -> Solution:
        """Descend from a feasible iterate. A candidate replaces it only if it is feasible and no worse.

        The unconstrained minimum comes first, since it is cheap and often feasible. If it is not, it is still
        the best guide to which edges matter, and steps 4 and 2 alternate from a feasible point near it.
        """
        problem = self.problem
        free = problem.solve(iterate, max_iter)
        if self.constraint.holds(free.iterate.A, free.iterate.l, free.iterate.d):
            return free
        trimmed = self.constraint.trim(free.iterate.A, free.iterate.l, free.iterate.d)
        guide = problem.regression.evaluate(trimmed, free.iterate.u)
        iterate = min(iterate, self.step_2(guide), key=problem.objective)
        trace, kappa = [problem.objective(iterate)], 1.0
        if self.rough:
            return Solution(iterate, trace, False)
        enough = problem.tol * problem.regression.noise(problem.regression.empty).sum()
        while len(trace) < max_iter:
            for _ in range(8):  # K is raised until the step descends
                candidate = self.step_4(iterate, kappa)
                if problem.objective(candidate) <= trace[-1] + 0.1 * enough:
                    iterate = min(iterate, candidate, key=problem.objective)
                    break
                kappa *= 3
            iterate = min(iterate, self.step_2(iterate), key=problem.objective)
            trace.append(problem.objective(iterate))
            if trace[-2] - trace[-1] <= enough:
                return Solution(iterate, trace, True)
        return Solution(iterate, trace, False)

    def step_2(self, iterate: Iterate) -> Iterate:
        gains = self.constraint.best_gains(iterate.A, iterate.summary, self.problem.regression.data.bounds)
        return self._feasible(iterate.A, iterate.u, *gains)

    def step_4(self, iterate: Iterate, kappa: float) -> Iterate:
        gradient, bias_gradient = self.problem.regression.gradient(iterate)
        node_K, live = kappa * iterate.curvature, iterate.l > 0
        K = np.broadcast_to(self.constraint.step_sizes(node_K), gradient.shape).copy()
        lam = np.where(live[:, None], self.problem.lam, np.inf)
        A = self.constraint.proximal_point(iterate.A - gradient / K, K, lam, iterate.l, iterate.d)
        return self._feasible(A, iterate.u - bias_gradient / node_K, iterate.l, iterate.d)

    def _feasible(self, A: Floats, u: Floats, l: Floats, d: Floats) -> Iterate:
        regression = self.problem.regression
        A, l = np.where(l[:, None] > 0, A, 0.0), np.where(A.any(axis=1), l, 0.0)
        return regression.evaluate(A, u, self.constraint.repair(A, l, d, regression.data.bounds[:, 3]))
