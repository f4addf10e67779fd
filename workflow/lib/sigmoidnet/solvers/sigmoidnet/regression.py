"""One target's regression on its parents, and the odds of adding each other candidate.

The target's innovation y is regressed on z = α·x + β·e, a source's state and innovation. With all other rows
of the network fixed, the Jacobian term is T·log(1 − f·b), where f is the target's feedback on each z.
Likelihood and Jacobian together are then the least squares of y on z − f·y, whose coefficients c give
b = c/(1 + f·c).
"""

from typing import NamedTuple

import numpy as np

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.solvers.jit import bare_kernel


class Slab(NamedTuple):
    """An edge's effect, in units of its target's noise, is N(±centre, spread²)."""

    centre: float
    spread: float


class Workspace(NamedTuple):
    """Scratch arrays over one target's candidates."""

    alpha: Floats
    beta: Floats
    feedback: Floats
    response: Floats  # z·y
    score: Floats  # (z − f·y)·y, less what the parents explain
    precision: Floats  # |z − f·y|² plus the ridge, less what the parents explain
    factor: Floats  # Cholesky rows, parent × candidate
    pivots: Indices  # the parents, in the order of those rows
    solution: Floats

    @classmethod
    def of_size(cls, n_candidates: int, n_slots: int) -> "Workspace":
        alpha, beta, feedback, response, score, precision = np.zeros((6, n_candidates))
        factor, pivots = np.zeros((n_slots, n_candidates)), np.zeros(n_slots, np.intp)
        return cls(alpha, beta, feedback, response, score, precision, factor, pivots, np.zeros(n_slots))


@bare_kernel
def ridge_of(slab: Slab) -> float:
    return 1 / (slab.centre**2 + slab.spread**2)


@bare_kernel
def condition(gram: Floats, slots: Indices, skip: int, ridge: float, work: Workspace) -> tuple[int, float]:
    """Regress on the parents in all slots but `skip`. Return their number and the residual sum of squares."""
    alpha, beta, f, zy, score, precision, factor, pivots, solution = work
    size = len(alpha)
    total = residual = float(gram[2 * size, 2 * size])
    for k in range(size):
        a, b = alpha[k], beta[k]
        zy[k] = a * gram[2 * size, k] + b * gram[2 * size, size + k]
        zz = a * a * gram[k, k] + 2 * a * b * gram[k, size + k] + b * b * gram[size + k, size + k]
        score[k] = zy[k] - f[k] * total
        precision[k] = zz - f[k] * (zy[k] + score[k]) + ridge
    m = 0
    for slot in range(len(slots)):
        p = slots[slot]
        if p < 0 or slot == skip:
            continue
        a, b, own_feedback, own_score = alpha[p], beta[p], f[p], zy[p] - f[p] * total
        for k in range(size):
            with_state = a * gram[p, k] + b * gram[size + p, k]
            with_innovation = a * gram[p, size + k] + b * gram[size + p, size + k]
            factor[m, k] = alpha[k] * with_state + beta[k] * with_innovation
            factor[m, k] -= own_feedback * zy[k] + f[k] * own_score
        factor[m, p] += ridge
        for earlier in range(m):
            shared = factor[earlier, p]
            for k in range(size):
                factor[m, k] -= shared * factor[earlier, k]
        inverse_root = 1 / np.sqrt(max(precision[p], ridge))
        explained = score[p] * inverse_root
        for k in range(size):
            factor[m, k] *= inverse_root
            score[k] -= explained * factor[m, k]
            precision[k] -= factor[m, k] ** 2
        factor[m, p] = 1 / inverse_root
        pivots[m], solution[m] = p, explained
        residual -= explained**2
        m += 1
    return m, max(residual, 1e-6 * total + 1e-30)  # the products are kept in single precision


@bare_kernel
def solve(m: int, work: Workspace, coefficients: Floats) -> None:
    """Write the parents' b, after `condition`."""
    factor, pivots, c = work.factor, work.pivots, work.solution
    loop = 1.0
    for row in range(m - 1, -1, -1):
        for later in range(row + 1, m):
            c[row] -= factor[row, pivots[later]] * c[later]
        c[row] /= factor[row, pivots[row]]
        loop += work.feedback[pivots[row]] * c[row]
    for row in range(m):
        coefficients[pivots[row]] = c[row] / max(loop, 0.5)


@bare_kernel
def slab_evidence(score: float, information: float, centre: float, spread: float) -> float:
    """log E exp(score·b − information·b²/2) under the slab."""
    widening = 1 + information * spread**2
    pull = abs(score) * centre / widening
    exponent = ((score * spread) ** 2 - information * centre**2) / (2 * widening) + pull
    return exponent + np.log((1 + np.exp(-2 * pull)) / (2 * np.sqrt(widening)))


@bare_kernel
def log_bayes_factor(score: float, precision: float, residual: float, count: float, slab: Slab) -> float:
    """For one more parent. The second term integrates out the noise level, which matters for strong edges."""
    ridge = ridge_of(slab)
    precision = max(precision, ridge)
    share = min(score**2 / (precision * residual), 1 - 1e-6)
    known_noise = slab_evidence(
        np.sqrt(share * precision * count), precision - ridge, slab.centre, slab.spread
    )
    return known_noise - count / 2 * (np.log(1 - share) + share)
