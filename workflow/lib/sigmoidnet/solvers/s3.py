"""S³: ℓ1-penalised sigmoidal regression in which every iterate meets a stability constraint."""

from dataclasses import dataclass

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers.contraction import ContractionConstraint
from sigmoidnet.solvers.node_descent import SWEEP_SHARE
from sigmoidnet.solvers.regression import Iterate
from sigmoidnet.solvers.sigspar import PenalisedProblem, Solution
from sigmoidnet.solvers.spectral import SpectralConstraint

Constraint = SpectralConstraint | ContractionConstraint
SHORTENING, MAX_SHORTENINGS = 3, 8  # each try solves a semidefinite program, so they are few and far apart


@dataclass(frozen=True, eq=False)
class StableProblem:
    problem: PenalisedProblem
    constraint: Constraint
    rough: bool = False  # stop at the first feasible point, which is enough to compare values of λ

    def solve(self, iterate: Iterate, max_iter: int) -> Solution:
        """S³ (She, He and Wu, §IV-B) from a feasible iterate. Only a feasible, better candidate replaces it.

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
            for _ in range(MAX_SHORTENINGS):
                # Step 3: K, from each node's curvature, raised until the step descends.
                K = kappa * iterate.curvature
                # Step 4: the gradient step for A and u, and A's proximal point under the constraint.
                candidate = self.step_4(iterate, K)
                if problem.objective(candidate) <= trace[-1] + SWEEP_SHARE * enough:
                    iterate = min(iterate, candidate, key=problem.objective)
                    break
                kappa *= SHORTENING
            # Steps 1 and 2: the sigmoids, and l, d and c by least squares under the constraint.
            iterate = min(iterate, self.step_2(iterate), key=problem.objective)
            trace.append(problem.objective(iterate))
            if trace[-2] - trace[-1] <= enough:
                return Solution(iterate, trace, True)
        return Solution(iterate, trace, False)

    def step_2(self, iterate: Iterate) -> Iterate:
        gains = self.constraint.best_gains(iterate.A, iterate.summary, self.problem.regression.data.bounds)
        return self._feasible(iterate.A, iterate.u, *gains)

    def step_4(self, iterate: Iterate, node_K: Floats) -> Iterate:
        gradient, bias_gradient = self.problem.regression.gradient(iterate)
        K = np.broadcast_to(self.constraint.step_sizes(node_K), gradient.shape).copy()
        lam = np.where(iterate.l[:, None] > 0, self.problem.lam, np.inf)
        A = self.constraint.proximal_point(iterate.A - gradient / K, K, lam, iterate.l, iterate.d)
        return self._feasible(A, iterate.u - bias_gradient / node_K, iterate.l, iterate.d)

    def _feasible(self, A: Floats, u: Floats, l: Floats, d: Floats) -> Iterate:
        regression = self.problem.regression
        A, l = np.where(l[:, None] > 0, A, 0.0), np.where(A.any(axis=1), l, 0.0)
        *_, max_d = regression.data.bounds.T
        return regression.evaluate(A, u, self.constraint.repair(A, l, d, max_d))
