"""Condition A3b as a constraint, sym(LA) ⪯ 4D − ε, and S³'s steps 2 and 4 under it.

Both steps are solved in the dual. Its matrix Z ⪰ 0 has one direction for each way in which the constraint binds,
which is few, so it is held as Z = V Vᵀ and no iteration needs an eigendecomposition.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from scipy import linalg, sparse
from scipy.optimize import minimize

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.node_loss import priced_gains

Primal = TypeVar("Primal")
SLACK = 1e-9  # what rounding may take from the margin
MAX_SHRINKS = 40  # of a new direction: by then it is nil


class SpectralConstraint:
    """A3b depends on units, so it is imposed on the caller's: LA becomes S L A S⁻¹, with the nodes' scales in S.

    `accuracy` is the violation at which a step may stop; `repair` removes what is left.
    """

    def __init__(self, scale: Floats, sources: Indices, margin: float, accuracy: float = 1e-3) -> None:
        self.sources, self.margin, self.accuracy = sources, margin, accuracy
        self.ratio = scale[:, None] / scale[sources]
        self._factor = np.zeros((len(scale), 0))  # V, kept as the next step's warm start

    def excess(self, A: Floats, l: Floats, d: Floats) -> Floats:
        """sym(LA) − 4D + ε, which must have no positive eigenvalue."""
        half = self._square(self.ratio * A * (l / 2)[:, None])
        excess = half + half.T
        excess.flat[:: len(d) + 1] += self.margin - 4 * d
        return excess

    def holds(self, A: Floats, l: Floats, d: Floats) -> bool:
        return _is_below(self.excess(A, l, d), SLACK)

    def repair(self, A: Floats, l: Floats, d: Floats, max_d: Floats) -> tuple[Floats, Floats]:
        """The nearby l and d that meet the constraint: faster decay as far as it may go, then weaker input."""
        excess = self.excess(A, l, d)
        if _is_below(excess, SLACK):
            return l, d
        raised = d + A.any(axis=1) * (top := _largest_eigenvalue(excess) * (1 + SLACK) / 4 + SLACK)
        raised[self.sources] = np.maximum(raised[self.sources], d[self.sources] + A.any(axis=0) * top)
        if (raised <= max_d).all():
            return l, raised
        d = np.minimum(raised, max_d)
        room = 1 / np.sqrt(4 * d - self.margin)
        load = 1 + _largest_eigenvalue(room[:, None] * self.excess(A, l, d) * room)
        return l / max(load + SLACK, 1.0), d

    def step_sizes(self, K: Floats) -> Floats:
        """K for each link. Where a small source drives a large target a longer step would only be projected away."""
        return K[:, None] * np.maximum(self.ratio**2 / 4, 1.0)

    def trim(self, A: Floats, l: Floats, d: Floats) -> Floats:
        """Cut back links that break the constraint on their own only because of the nodes' units."""
        limit = 2 * np.sqrt(d[:, None] * d[self.sources]) / (self.ratio * np.maximum(l, 1e-100)[:, None])
        return np.where(self.ratio > 4, np.clip(A, -limit, limit), A)

    def best_gains(self, A: Floats, summary: Floats, bounds: Floats) -> tuple[Floats, Floats]:
        """Step 2: the l and d of least loss."""
        effect = sparse.csr_array(self._square(self.ratio * A))
        transposed = effect.T.tocsr()

        def respond(V: Floats) -> tuple[tuple[Floats, Floats], float, Floats]:
            driven, diagonal = effect @ V, np.einsum("ik,ik->i", V, V)
            l, d, lowest = priced_gains(summary, bounds, np.einsum("ik,ik->i", driven, V), -4 * diagonal)
            coupling = (l[:, None] * driven + transposed @ (l[:, None] * V)) / 2
            return (
                (l, d),
                lowest + self.margin * diagonal.sum(),
                coupling + (self.margin - 4 * d)[:, None] * V,
            )

        return self._solve_dual(respond, lambda gains: self.excess(A, *gains))

    def proximal_point(self, xi: Floats, K: Floats, lam: Floats, l: Floats, d: Floats) -> Floats:
        """Step 4: the A that minimises Σ ½K(A − Ξ)² + Λ|A|."""
        effect, room = self.ratio * l[:, None], 4 * d - self.margin
        # The price that each link would need before it became non-zero: most never get near it.
        shortfall = (lam - K * np.abs(xi)) / np.maximum(effect, 1e-100)

        def respond(V: Floats) -> tuple[Floats, float, Floats]:
            A, lowest, coupling = _priced_weights(xi, K, lam, effect, shortfall, self.sources, V)
            return A, lowest - room @ np.einsum("ik,ik->i", V, V), coupling - room[:, None] * V

        return self._solve_dual(respond, lambda A: self.excess(A, l, d))

    def _square(self, columns: Floats) -> Floats:
        if len(self.sources) == len(columns):
            return columns
        square = np.zeros((len(columns), len(columns)))
        square[:, self.sources] = columns
        return square

    def _solve_dual(
        self, respond: Callable[[Floats], tuple[Primal, float, Floats]], excess_of: Callable[[Primal], Floats]
    ) -> Primal:
        """Maximise the dual over V, adding the directions that are still violated until none is.

        `respond` gives the Lagrangian's minimiser, its minimum, and the minimiser's excess times V.
        """
        V = self._factor
        n = len(V)

        def loss(flat: Floats) -> tuple[float, Floats]:
            _, dual, slope = respond(flat.reshape(n, -1))
            return -dual, -2 * slope.ravel()

        options = {"maxiter": int(2 / self.accuracy**0.5), "maxcor": 5, "gtol": self.accuracy / 10, "ftol": 0}
        for remaining in range(round(-np.log10(self.accuracy)), -1, -1):
            if V.size:
                V = minimize(loss, V.ravel(), jac=True, method="L-BFGS-B", options=options).x.reshape(n, -1)
                squares, rotation = np.linalg.eigh(V.T @ V)
                V = V @ rotation[:, squares > self.accuracy / 10 * min(squares[-1], 1.0)]
            primal, dual, _ = respond(V)
            if not remaining or _is_below(excess := excess_of(primal), self.accuracy):
                break
            violations, directions = linalg.eigh(excess, subset_by_value=(self.accuracy / 2, np.inf))
            fresh = directions * np.sqrt(violations)
            for _ in range(MAX_SHRINKS):  # a first guess at their size: the largest that raises the dual
                if respond(np.hstack([V, fresh]))[1] > dual:
                    break
                fresh /= 4
            V = np.hstack([V, fresh])
        self._factor = V
        return primal


@kernel
def _priced_weights(
    xi: Floats, K: Floats, lam: Floats, effect: Floats, shortfall: Floats, sources: Indices, V: Floats
) -> tuple[Floats, float, Floats]:
    """Step 4's minimiser A at the price Z = V Vᵀ, the minimum less a constant, and sym(LA) V."""
    A, lowest, coupling = np.zeros_like(xi), 0.0, np.zeros_like(V)
    norms = np.sqrt((V * V).sum(axis=1))
    for i in range(xi.shape[0]):
        for column, j in enumerate(sources):
            if norms[i] * norms[j] <= shortfall[i, column]:
                continue
            price = 0.0
            for k in range(V.shape[1]):
                price += V[i, k] * V[j, k]
            pull = K[i, column] * xi[i, column] - effect[i, column] * price
            surplus = abs(pull) - lam[i, column]
            if surplus > 0:
                A[i, column] = np.sign(pull) * surplus / K[i, column]
                lowest -= surplus * surplus / (2 * K[i, column])
                half = effect[i, column] * A[i, column] / 2
                for k in range(V.shape[1]):
                    coupling[i, k] += half * V[j, k]
                for k in range(V.shape[1]):
                    coupling[j, k] += half * V[i, k]
    return A, lowest, coupling


def _is_below(matrix: Floats, level: float) -> bool:
    """Whether every eigenvalue is. A Cholesky test costs a tenth of finding them."""
    shifted = -matrix
    shifted.flat[:: len(matrix) + 1] += level
    return linalg.lapack.dpotrf(shifted.T, lower=True, overwrite_a=True, clean=False)[1] == 0


def _largest_eigenvalue(matrix: Floats) -> float:
    return float(linalg.eigvalsh(matrix, subset_by_index=[len(matrix) - 1] * 2)[0])
