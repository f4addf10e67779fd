"""Sigmoidal regression for all nodes at once: the data, the parameters, the loss and its gradient."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.series import Transitions
from sigmoidnet.solvers import node_loss
from sigmoidnet.solvers.jit import kernel
from sigmoidnet.solvers.node_loss import NodeData

SPARSE_SHARE = 0.15  # below this share of non-zeros, a loop that skips zeros beats BLAS
MOST_ROWS = 0.8  # above this share, one whole product beats picking the rows out


@dataclass(frozen=True, eq=False)
class Iterate:
    """Parameters with their loss. A is target × source, the transpose of the paper's B."""

    A: Floats
    u: Floats
    summary: Floats  # nodes × the columns of node_loss
    slopes: Floats  # ∂loss/∂z, node × time

    @property
    def l(self) -> Floats:
        return self.summary[:, node_loss.L]

    @property
    def d(self) -> Floats:
        return self.summary[:, node_loss.D]

    @property
    def c(self) -> Floats:
        return self.summary[:, node_loss.C] - self.l / 2

    @property
    def loss(self) -> Floats:
        return self.summary[:, node_loss.LOSS]

    @property
    def curvature(self) -> Floats:
        """Σ w (l π′)²: the Gauss–Newton curvature along one standardised source."""
        return self.summary[:, node_loss.CURVATURE]


class SigmoidalRegression:
    """Standardised transitions, laid out node × time. Only `sources` are columns of A."""

    def __init__(
        self,
        transitions: Transitions,
        sources: Indices,
        eta_l: float,
        eta_c: float,
        max_l: float = np.inf,
        decay_range: tuple[float, float] = (-np.inf, np.inf),
    ) -> None:
        step = transitions.step[:, None]
        rate, state, weight = (
            np.ascontiguousarray(array.T)
            for array in (
                (transitions.end - transitions.start) / step,
                transitions.start,
                transitions.observed * step,
            )
        )
        self.sources = sources
        self.X = state[sources]
        self.counts = np.maximum(transitions.observed.sum(axis=0), 1)
        bounds = np.tile([-max_l, max_l, *decay_range], (len(rate), 1))
        spread = np.sqrt((weight * rate**2).sum(axis=1) / self.counts)
        # A node that is never seen to move says nothing of its decay: let it return to its level in one step.
        bounds[spread < 1e-12, 2:] = np.clip(1.0, *decay_range)
        ridges = np.column_stack(np.broadcast_arrays(eta_l, eta_c, 4 * np.maximum(spread, 1e-6)))
        self.data = NodeData(rate, state, weight, bounds, np.ascontiguousarray(ridges))

    @cached_property
    def empty(self) -> Iterate:
        """The network with no edges: one AR(1) fit per node."""
        n = len(self.counts)
        return self.evaluate(np.zeros((n, len(self.sources))), np.zeros(n))

    @cached_property
    def empty_gradient(self) -> Floats:
        return self.empty.slopes @ self.X.T

    @cached_property
    def self_driven(self) -> Iterate:
        """Each node's best fit from a self-link alone, on a coarse grid.

        A weak self-link only mimics decay, so its gradient is nil and no descent would find one.
        """
        own = np.zeros_like(self.empty.A)
        own[self.sources, np.arange(len(self.sources))] = 1.0
        best = self.empty
        for size, centre in product((1.0, 3.0), (0.0, -1.0, 1.0)):
            trial = self.evaluate(size * own, np.full(len(own), size * centre))
            best = self.blend(trial.loss < best.loss, trial, best)
        return with_positive_gains(best)

    def allows_self_links(self, allowed: Flags) -> bool:
        return bool(allowed[self.sources, np.arange(len(self.sources))].any())

    def blend(self, nodes: Flags, chosen: Iterate, rest: Iterate) -> Iterate:
        return self.evaluate(np.where(nodes[:, None], chosen.A, rest.A), np.where(nodes, chosen.u, rest.u))

    def evaluate(self, A: Floats, u: Floats, gains: tuple[Floats, Floats] | None = None) -> Iterate:
        """Solve for l, d and c, or for c alone if `gains` fixes l and d. A free l may come out negative."""
        data = self.data
        if gains is not None:
            data = data._replace(bounds=np.repeat(np.column_stack(gains), 2, axis=1))
        counts = np.count_nonzero(A != 0, axis=1)
        u = np.where(counts > 0, u, 0.0)
        drive = _sparse_product(A, self.X) if counts.sum() < SPARSE_SHARE * A.size else A @ self.X
        summary = np.empty((len(A), node_loss.SUMMARY_SIZE))
        _profile_all(data, drive, u, summary)
        return Iterate(A, u, summary, drive)

    def gradient(self, iterate: Iterate) -> tuple[Floats, Floats]:
        """∂loss/∂A and ∂loss/∂u. Rows of nodes with no edges never change, and are cached."""
        changed = (iterate.l != 0) | (iterate.d != self.empty.d)
        if changed.mean() > MOST_ROWS:
            return iterate.slopes @ self.X.T, iterate.slopes.sum(axis=1)
        gradient = self.empty_gradient.copy()
        gradient[changed] = iterate.slopes[changed] @ self.X.T
        return gradient, iterate.slopes.sum(axis=1)

    def noise(self, iterate: Iterate) -> Floats:
        """Each node's noise variance: the fall in loss that is worth one nat."""
        return 2 * iterate.loss / self.counts + 1e-12

    def errors(self, iterate: Iterate) -> Floats:
        """Each node's weighted squared one-step error here, for parameters fitted to any data."""
        drive = _sparse_product(iterate.A, self.X) + iterate.u[:, None]
        l, d, c = iterate.l[:, None], iterate.d[:, None], iterate.c[:, None]
        drift = l * (1 + np.tanh(drive / 2)) / 2 - d * self.data.state + c
        return (self.data.weight * (self.data.rate - drift) ** 2).sum(axis=1)


def with_positive_gains(iterate: Iterate) -> Iterate:
    """The same model with l ≥ 0, so that an edge's sign means something."""
    sign = np.where(iterate.l < 0, -1.0, 1.0)
    summary = iterate.summary.copy()
    summary[:, [node_loss.L, node_loss.H_LD, node_loss.G_L]] *= sign[:, None]
    return Iterate(iterate.A * sign[:, None] + 0.0, iterate.u * sign, summary, iterate.slopes * sign[:, None])


@kernel
def _sparse_product(A: Floats, X: Floats) -> Floats:
    drive = np.zeros((A.shape[0], X.shape[1]))
    for i in range(A.shape[0]):
        for j in range(A.shape[1]):
            a = A[i, j]
            if a != 0:
                for t in range(X.shape[1]):
                    drive[i, t] += a * X[j, t]
    return drive


@kernel
def _profile_all(data: NodeData, drive: Floats, u: Floats, summary: Floats) -> None:
    for i in range(len(u)):
        for t in range(drive.shape[1]):
            drive[i, t] += u[i]
        node_loss.profile(node_loss.row(data, i), drive[i], summary[i])
