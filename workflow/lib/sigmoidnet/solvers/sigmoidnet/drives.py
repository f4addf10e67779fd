"""Hidden common drives: factors that move many nodes at once. Arrays are node × transition."""

import numpy as np
from sklearn.utils.extmath import randomized_svd

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers.sigmoidnet.rowwise import regress_out, standardised

MOST_DRIVES, FEWEST_DRIVEN = 3, 6


def count_drives(state: Floats, innovation: Floats, weight: Floats) -> int:
    """A drive stands well above chance and the next factor, moves many nodes, and is not one of them."""
    live = innovation.any(axis=1)
    state, weight = state[live], weight[live]
    innovation = standardised(innovation[live] * np.sqrt(weight), np.ones_like(weight))
    n, length = innovation.shape
    if min(n, length) <= FEWEST_DRIVEN + 1:
        return 0
    chance = (np.sqrt(n) + np.sqrt(length)) ** 2  # the largest eigenvalue of pure noise
    loadings, sizes, scores = _factors(innovation, MOST_DRIVES + 1)
    for k in range(MOST_DRIVES, 0, -1):
        shares = (loadings[:, :k] ** 2).sum(axis=1)
        if sizes[k - 1] > max(1.5 * chance, 1.8 * sizes[k]) and k / (shares**2).sum() >= FEWEST_DRIVEN:
            foretold = (state @ scores[:k].T) ** 2
            hubs = (foretold + (innovation @ scores[:k].T) ** 2).argmax(axis=0)
            # A hub's path between two readings is hidden, and leaves a factor. But the hub alone foretells it.
            second = np.sort(foretold, axis=0)[-2]
            if (foretold[hubs, range(k)] > np.maximum(1.5 * second, 10 + 0.03 * length)).all():
                return 0
            known = [np.broadcast_to(rows[hub], state.shape) for hub in hubs for rows in (state, innovation)]
            even = np.ones_like(weight)
            unexplained = _factors(standardised(regress_out(innovation, known, even), even), 1)[1]
            return k if unexplained[0] > 1.25 * chance else 0
    return 0


def without_drives(values: Floats, seen: Flags, k: int) -> tuple[Floats, Floats]:
    """Project out k factors, fitted by maximum likelihood. Values not `seen` are imputed from them.

    That also takes a little of each node's own noise, and so correlates them all negatively. The second result
    is k made-up columns whose products put exactly that much back.
    """
    length = values.shape[1]
    given, total = values, (values**2).mean(axis=1, keepdims=True) + 1e-8
    own = total
    for _ in range(10):
        root = np.sqrt(own)
        loadings, sizes, scores = _factors(values / root, k)
        fitted = root * loadings * np.sqrt(sizes) @ scores
        values = np.where(seen, given, fitted)
        total = (values**2).mean(axis=1, keepdims=True) + 1e-8
        shared = own * (loadings**2 * np.maximum(sizes / length - 1, 0)).sum(axis=1, keepdims=True)
        own = np.maximum(total - shared, 0.01 * total)
    return values - fitted, root * loadings * length**0.5


def _factors(values: Floats, k: int) -> tuple[Floats, Floats, Floats]:
    loadings, sizes, scores = randomized_svd(values, k, n_iter=2, random_state=0)
    return loadings, sizes**2, scores
