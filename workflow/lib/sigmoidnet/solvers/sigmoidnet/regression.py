"""One target's regression on its parents, and the odds of adding each other candidate.

The target's innovation y is regressed on z = α·x + β·e, a source's state and innovation, and on pulses.
With all other rows of the network fixed, the Jacobian term is T·log(1 − f·b), where f is the target's feedback
on each z. Likelihood and Jacobian together are then the least squares of y on z − f·y, whose coefficients c give
b = c/(1 + f·c).
"""

from typing import NamedTuple

import numpy as np

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.solvers.jit import bare_kernel, kernel


class Workspace(NamedTuple):
    """Scratch arrays over one target's candidates."""

    alpha: Floats  # of the edges alone
    beta: Floats
    ridge: Floats
    feedback: Floats
    response: Floats  # z·y
    score: Floats  # (z − f·y)·y, less what the parents explain
    precision: Floats  # |z − f·y|² plus the ridge, less what the parents explain
    factor: Floats  # Cholesky rows, parent × candidate
    pivots: Indices  # the parents, in the order of those rows
    solution: Floats

    @classmethod
    def of_size(cls, size: int, n_candidates: int, n_slots: int) -> "Workspace":
        beta, ridge, feedback, response, score, precision = np.zeros((6, n_candidates))
        factor, pivots = np.zeros((n_slots, n_candidates)), np.zeros(n_slots, np.intp)
        return cls(
            np.zeros(size),
            beta,
            ridge,
            feedback,
            response,
            score,
            precision,
            factor,
            pivots,
            np.zeros(n_slots),
        )


@bare_kernel
def condition(gram: Floats, slots: Indices, skip: int, work: Workspace) -> tuple[int, float]:
    """Regress on the parents in all slots but `skip`. Return their number and the residual sum of squares.

    The rows of `gram` are the sources' states, their innovations, the pulses, and y.
    """
    alpha, beta, ridge, f, zy, score, precision, factor, pivots, solution = work
    size, n, y = len(alpha), len(beta), len(gram) - 1
    total = residual = float(gram[y, y])
    for k in range(size):
        a, b = alpha[k], beta[k]
        zy[k] = a * gram[y, k] + b * gram[y, size + k]
        precision[k] = a * a * gram[k, k] + 2 * a * b * gram[k, size + k] + b * b * gram[size + k, size + k]
    for k in range(size, n):
        zy[k], precision[k] = gram[y, size + k], gram[size + k, size + k]
    for k in range(n):
        score[k] = zy[k] - f[k] * total
        precision[k] += ridge[k] - f[k] * (zy[k] + score[k])
    m = 0
    for slot in range(len(slots)):
        p = slots[slot]
        if p < 0 or slot == skip:
            continue
        a, b = (alpha[p], beta[p]) if p < size else (0.0, 1.0)
        own_feedback, own_score = f[p], zy[p] - f[p] * total
        for k in range(n):
            factor[m, k] = a * gram[p, size + k] + b * gram[size + p, size + k]
        for k in range(size):
            factor[m, k] = alpha[k] * (a * gram[p, k] + b * gram[size + p, k]) + beta[k] * factor[m, k]
        for k in range(n):
            factor[m, k] -= own_feedback * zy[k] + f[k] * own_score
        factor[m, p] += ridge[p]
        for earlier in range(m):
            shared = factor[earlier, p]
            for k in range(n):
                factor[m, k] -= shared * factor[earlier, k]
        inverse_root = 1 / np.sqrt(max(precision[p], ridge[p]))
        explained = score[p] * inverse_root
        for k in range(n):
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
    """Write the parents' b·β, after `condition`."""
    factor, pivots, c = work.factor, work.pivots, work.solution
    loop = 1.0
    for row in range(m - 1, -1, -1):
        for later in range(row + 1, m):
            c[row] -= factor[row, pivots[later]] * c[later]
        c[row] /= factor[row, pivots[row]]
        loop += work.feedback[pivots[row]] * c[row]
    for row in range(m):
        coefficients[pivots[row]] = work.beta[pivots[row]] * c[row] / max(loop, 0.5)


@bare_kernel
def slab_evidence(score: float, information: float, centre: float, spread: float) -> float:
    """log E exp(score·b − information·b²/2) under the slab N(±centre, spread²)."""
    widening = 1 + information * spread**2
    pull = abs(score) * centre / widening
    exponent = ((score * spread) ** 2 - information * centre**2) / (2 * widening) + pull
    return exponent + np.log((1 + np.exp(-2 * pull)) / (2 * np.sqrt(widening)))


@bare_kernel
def log_bayes_factor(score: float, precision: float, residual: float, count: float, slab: Floats) -> float:
    """For one more parent, whose `slab` is (centre, spread).

    The second term integrates out the noise level, which matters for strong edges.
    """
    ridge = 1 / (slab[0] ** 2 + slab[1] ** 2)
    precision = max(precision, ridge)
    share = min(score**2 / (precision * residual), 1 - 1e-6)
    known_noise = slab_evidence(np.sqrt(share * precision * count), precision - ridge, slab[0], slab[1])
    return known_noise - count / 2 * (np.log(1 - share) + share)


@kernel
def single_evidence(effect: Floats, count: Floats, centre: float, spread: float) -> Floats:
    evidence = np.empty(effect.shape)
    for i in range(effect.shape[0]):
        for k in range(effect.shape[1]):
            evidence[i, k] = slab_evidence(effect[i, k] * count[i], count[i], centre, spread)
    return evidence


@kernel
def slab_fits(edges: Floats, slabs: Floats) -> Floats:
    fits = np.empty((len(edges), len(slabs)))
    for option in range(len(slabs)):
        for edge in range(len(edges)):
            fits[edge, option] = slab_evidence(
                edges[edge, 0], edges[edge, 1], slabs[option, 0], slabs[option, 1]
            )
    return fits
