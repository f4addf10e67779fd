"""Hidden common drives: factors that move many nodes at once. Arrays are node × transition."""

from dataclasses import dataclass

import numpy as np
from sklearn.utils.extmath import randomized_svd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.solvers.sigmoidnet.rowwise import mean_product, regress_out, standardised

MOST_DRIVES, FEWEST_DRIVEN = 3, 6
LEAST_OWN_SHARE = 0.05  # of a node's innovation, so that no node becomes a factor by itself


@dataclass(frozen=True, eq=False)
class Drives:
    """A node's regression holds the factors' scores among all other nodes, so that its own noise is not in them."""

    shares: Floats  # node × factor: each node's part in a score
    parts: tuple[Floats, Floats]  # the nodes' innovations and states, in units of their innovations
    scores: tuple[Floats, ...]  # factor × transition, for each of those

    @classmethod
    def find(cls, state: Floats, residual: Floats, weight: Floats) -> "Drives | None":
        innovation = standardised(residual, weight)
        if not (k := count_drives(standardised(state, np.ones_like(weight)), innovation, weight)):
            return None
        own = np.ones((len(state), 1), np.float32)
        for _ in range(10):  # factor analysis by maximum likelihood
            loadings, sizes, _ = _factors(innovation / np.sqrt(own), k)
            shared = own * (loadings**2 * np.maximum(sizes / state.shape[1] - 1, 0)).sum(
                axis=1, keepdims=True
            )
            own = np.maximum((innovation**2).mean(axis=1, keepdims=True) - shared, LEAST_OWN_SHARE)
        shares = loadings / np.sqrt(own * sizes / state.shape[1])
        parts = innovation, state / np.sqrt(mean_product(residual, residual, weight) + 1e-4)
        return cls(shares, parts, tuple(shares.T @ part for part in parts))

    @property
    def n_terms(self) -> int:
        return len(self.parts) * self.shares.shape[1]

    def terms(self, nodes: Indices) -> Floats:
        """Node × term × transition: the drives during the step, and before it."""
        pairs = zip(self.scores, self.parts, strict=True)
        return np.hstack([score - self.shares[nodes, :, None] * part[nodes, None] for score, part in pairs])

    def state_terms(self) -> list[Floats]:
        pairs = zip(self.scores[1], self.shares.T, strict=True)
        return [score - share[:, None] * self.parts[1] for score, share in pairs]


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


def _factors(values: Floats, k: int) -> tuple[Floats, Floats, Floats]:
    loadings, sizes, scores = randomized_svd(values, k, n_iter=2, random_state=0)
    return loadings, sizes**2, scores
