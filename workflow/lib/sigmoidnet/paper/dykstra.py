"""The paper's step 4 of S³: three operators and the Dykstra loop that joins them.

It works on the paper's B = Aᵀ and C = sym(BL). It is the reference for the faster solver in solvers/spectral.py.
"""

from typing import NamedTuple

import numpy as np

from sigmoidnet.arrays import Floats


class Outcome(NamedTuple):
    """Short of the limit, `weights` is neither exactly sparse nor exactly feasible."""

    weights: Floats
    inner_steps: int
    converged: bool


def soft_threshold(B: Floats, lam: Floats) -> Floats:
    """P¹: the minimiser of ½‖· − B‖² + ‖Λ∘·‖₁."""
    return np.asarray(np.sign(B) * np.maximum(np.abs(B) - lam, 0.0))


def project_on_coupling(B: Floats, C: Floats, l: Floats) -> tuple[Floats, Floats]:
    """P²: the nearest pair with C = sym(BL)."""
    psi, squares = B + _sym(C) * l, l[:, None] ** 2
    nearest = (psi * (2 + squares) - psi.T * np.outer(l, l)) / (2 + squares + squares.T)
    return nearest, _sym(nearest * l)


def project_below(C: Floats, d: Floats) -> Floats:
    """P³: the nearest symmetric matrix that is ⪯ 4D."""
    values, vectors = np.linalg.eigh(_sym(C) - np.diag(4 * d))
    return np.asarray((vectors * np.minimum(values, 0)) @ vectors.T + np.diag(4 * d))


def majorised_step(
    xi: Floats,
    K: Floats,
    lam: Floats,
    l: Floats,
    d: Floats,
    previous: Floats,
    tol: float = 1e-8,
    max_steps: int = 10_000,
) -> Outcome:
    """One run of the loop, in the norm weighted by each target's K. Matrices are target × source, as A is.

    It minimises Σ ½K(A − Ξ)² + Λ|A| + ½‖sym(L(A − previous))‖² under sym(LA) ⪯ 4D, which descends from a
    feasible `previous`. The loop as printed is previous = Ξ, K = 1 and Λ divided by the true K.
    It stops when no operator moves an entry by more than `tol`.
    """
    root = np.sqrt(K)
    B, C, lam, l = xi.T * root, _sym(previous.T * l), lam.T / root, l / root
    P, Q_B, Q_C, R = np.zeros((4, *B.shape))
    for step in range(1, max_steps + 1):
        B1 = soft_threshold(B + P, lam)
        B2, C2 = project_on_coupling(B1 + Q_B, C + Q_C, l)
        C3 = project_below(C2 + R, d)
        moves = (B - B1, B1 - B2, C - C2, C2 - C3)
        for correction, move in zip((P, Q_B, Q_C, R), moves, strict=True):
            correction += move
        B, C = B2, C3
        if np.abs(moves).max() <= tol:
            return Outcome((B / root).T, step, True)
    return Outcome((B / root).T, max_steps, False)


def _sym(matrix: Floats) -> Floats:
    return (matrix + matrix.T) / 2
