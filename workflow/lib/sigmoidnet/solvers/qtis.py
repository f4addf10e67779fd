"""Quantile thresholding iterative screening (He, She and Wu, JMLR 14, 2013), with a free diagonal."""

import numpy as np
from scipy import sparse

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers.cooling import cooling_schedule, largest
from sigmoidnet.solvers.linear import LinearRegression

# A sparse product is the quicker one below this density and above this many nodes.
SPARSE_DENSITY, SPARSE_NODES = 0.05, 300


class QuantileThresholding:
    """Gradient steps of length 1/k², with k > ‖X‖₂, each followed by keeping the m largest links."""

    def __init__(self, regression: LinearRegression, allowed: Flags, required: Flags) -> None:
        X = regression.design
        self.regression = regression
        self.cells = np.nonzero(allowed)
        self.shape = allowed.shape
        self.required = required[allowed]
        gram = X.T @ X
        k_squared = 1.001 * np.linalg.eigvalsh(gram)[-1]
        self.gram, self.cross = gram / k_squared, regression.response.T @ X / k_squared
        # The Gram matrix counts every transition, so those that a node missed are taken out again.
        gaps = ~regression.observed.all(axis=1)
        self.gap_design, self.missed = X[gaps] / np.sqrt(k_squared), ~regression.observed[gaps].T

    def rank(self, cooling: float, *, from_zero: bool = False) -> tuple[Floats, Floats]:
        """Cool from all links to one. Return each link's score, and its weight when it was last kept.

        A score is the last iteration that the link survived, plus a fraction that grows with its size.
        """
        total, n_required = len(self.required), int(self.required.sum())
        if from_zero:  # B holds rates of change, so the one-step map is I + B
            B: Floats = -np.eye(len(self.cross), len(self.gram))
        else:
            B = self.regression.fit_support(np.zeros(self.shape, bool))
        survived, weights = np.zeros(total), np.zeros(total)
        schedule = cooling_schedule(total, max(n_required, 1), cooling)
        for iteration, m in enumerate(schedule):
            B, kept = self._step(B, m)
            survived[kept], weights[kept] = iteration, B[self.cells[0][kept], self.cells[1][kept]]
        score, weight = np.zeros(self.shape), np.zeros(self.shape)
        score[self.cells] = 1 + survived + self.required + abs(weights) / (1 + abs(weights))
        weight[self.cells] = weights
        return score, weight

    def settle(self, support: Flags, max_iter: int) -> tuple[Floats, bool]:
        """Iterate at a fixed m until the support stays. Return the coefficients, and whether it did.

        Solving exactly on each support skips the many small steps that would only converge to that solution.
        """
        support, m = support.copy(), int(support.sum())
        for _ in range(max_iter):
            B = self.regression.fit_support(support)
            stepped, kept = self._step(B, m)
            entering = kept & ~support[self.cells]
            if not (abs(stepped[self.cells][entering]) > 1e-12).any():
                return B, True
            support[self.cells] = kept
        return self.regression.fit_support(support), False

    def _step(self, B: Floats, m: int) -> tuple[Floats, Flags]:
        factor = sparse.csr_array(B) if m < SPARSE_DENSITY * B.size and len(B) > SPARSE_NODES else B
        stepped = B + self.cross - factor @ self.gram
        if len(self.gap_design):
            stepped += (self.missed * (factor @ self.gap_design.T)) @ self.gap_design
        links = stepped[self.cells]
        kept = largest(np.where(self.required, np.inf, abs(links)), m)
        B = np.zeros_like(B)
        np.fill_diagonal(B, stepped.diagonal())
        B[:, -1] = stepped[:, -1]
        B[self.cells[0][kept], self.cells[1][kept]] = links[kept]
        return B, kept
