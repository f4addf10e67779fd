"""The steps of the paper's three algorithms as it prints them, for one run sampled at unit steps.

Nothing is standardised, and K is the paper's bound. Matrices are target × source, and self-links are ruled out.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers import node_loss
from sigmoidnet.solvers.cooling import largest
from sigmoidnet.solvers.dykstra import soft_threshold
from sigmoidnet.solvers.spectral import SpectralConstraint

ETA, ETA_L, ETA_C = 1e-3, 1e-4, 1e-2  # the ridges that the paper recommends
EPSILON = 1e-3  # its floor on d in S³, whose size it does not give


class Gains(NamedTuple):
    l: Floats
    d: Floats
    c: Floats


class Problem:
    def __init__(self, run: Floats) -> None:
        self.X, self.Y = run[:-1], np.diff(run, axis=0)
        self.norm = np.linalg.norm(np.column_stack([self.X, np.ones(len(self.X))]), 2) ** 2

    def loss(self, A: Floats, u: Floats, gains: Gains) -> float:
        l, d, c = gains
        residual = self.Y - l * expit(self.X @ A.T + u) + d * self.X - c
        return float((residual**2).sum() + ETA_L * l @ l + ETA_C * c @ c) / 2

    def step_2(self, A: Floats, u: Floats, constraint: SpectralConstraint | None = None) -> Gains:
        """Least squares for l, d and c. S³ adds l ≥ 0, d ≥ ε and the matrix inequality."""
        Z = np.stack([expit(self.X @ A.T + u).T, -self.X.T, np.ones_like(self.X.T)], axis=1)
        H = Z @ Z.transpose(0, 2, 1) + np.diag([ETA_L, 0, ETA_C])
        g = Z @ self.Y.T[:, :, None]
        if constraint is None:
            return Gains(*np.linalg.solve(H, g)[:, :, 0].T)
        share = H[:, :2, 2:] / H[:, 2:, 2:]  # eliminates c
        H_ld, g_ld = H[:, :2, :2] - share * H[:, 2:, :2], g[:, :2] - share * g[:, 2:]
        summary = np.zeros((len(A), node_loss.SUMMARY_SIZE))
        summary[:, [node_loss.H_LL, node_loss.H_LD, node_loss.H_DD]] = H_ld[:, [0, 0, 1], [0, 1, 1]]
        summary[:, [node_loss.G_L, node_loss.G_D]] = g_ld[:, :, 0]
        l, d = constraint.best_gains(A, summary, np.tile([0, np.inf, EPSILON, np.inf], (len(A), 1)))
        return Gains(l, d, (g[:, 2, 0] - H[:, 2, 0] * l - H[:, 2, 1] * d) / H[:, 2, 2])

    def gradient_step(self, A: Floats, u: Floats, gains: Gains) -> tuple[Floats, Floats, Floats]:
        """Steps 3 and 4.1: Ξ, the new u, and K as a column. The paper's ỹ is multiplied out, since l may be 0."""
        l, d, c = gains
        P, target = expit(self.X @ A.T + u), self.Y + d * self.X - c
        K = self.norm * (l**2 + (l - 2 * target) ** 2 / 2).max(axis=0) / 16
        move = l * P * (1 - P) * (l * P - target) / K
        xi = A - move.T @ self.X
        return xi, u - move.sum(axis=0), K[:, None]


def penalty(kind: str, A: Floats, lam: Floats) -> float:
    if kind == "soft":
        return float((lam * np.abs(A)).sum())
    eta = ETA if kind == "hard-ridge" else 0.0
    return float((lam**2 / (1 + eta) * (A != 0) + eta * A**2).sum()) / 2


def threshold(kind: str, xi: Floats, lam: Floats, K: Floats) -> Floats:
    """Step 4 of the prototype algorithm, with the paper's rescaling of λ and η."""
    if kind == "soft":
        return without_self_links(soft_threshold(xi, lam / K))
    eta = ETA if kind == "hard-ridge" else 0.0
    return without_self_links((np.abs(xi) > lam / K * np.sqrt((eta + K) / (eta + 1))) * xi / (1 + eta / K))


def keep_largest(xi: Floats, K: Floats, m: int, *, corrected: bool) -> Floats:
    """Step 4.2 of RNS. The correction ranks by the fall in the majoriser instead of by |Ξ|."""
    xi = without_self_links(xi)
    merit = K * xi**2 / (1 + ETA / K) if corrected else np.abs(xi)
    return largest(merit, m) * xi / (1 + ETA / K)


def without_self_links(A: Floats) -> Floats:
    return A * (1 - np.eye(len(A)))
