"""Hidden common drives: factors that move many nodes at once. Arrays are node × transition."""

from dataclasses import dataclass

import numpy as np
from sklearn.utils.extmath import randomized_svd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.solvers.sigmoidnet.readings import evenly
from sigmoidnet.solvers.sigmoidnet.rowwise import mean_product, regress_out, standardised

MOST_DRIVES, FEWEST_DRIVEN = 4, 6
ABOVE_CHANCE = 2.0, 1.3, 1.3, 1.3  # each factor's eigenvalue, over the largest that noise gives
MOST_FORETOLD = 0.025  # of a drive's variance, by any one node and beyond chance
LEAST_OWN_SHARE = 0.05  # of a node's innovation, so that no node becomes a factor by itself
SAMPLED_NODES = 200
SURE_EDGE, SURE_EDGES = 5.0, 6  # a z score, and how many of them a node may have


@dataclass(frozen=True, eq=False)
class Drives:
    """A node's regression holds the factors' scores among all other nodes, so that its own noise is not in them."""

    shares: Floats  # node × factor: each node's part in a score
    parts: tuple[Floats, Floats]  # the nodes' innovations and states, in units of their innovations
    scores: tuple[Floats, ...]  # factor × transition, for each of those

    @classmethod
    def find(cls, state: Floats, residual: Floats, weight: Floats) -> "Drives | None":
        innovation = standardised(residual, weight)
        if not (k := count_drives(innovation[innovation.any(axis=1)])):
            return None
        state = state / np.sqrt(mean_product(residual, residual, weight) + 1e-4)
        if not (k := cls.of(innovation, state, k).count_unforetold()):
            return None
        drives = cls.of(innovation, state, k)
        if not drives.beat_single_nodes(weight):
            return None
        if len(state) < state.shape[1]:  # among more nodes, a few edges cannot move a score
            for _ in range(SURE_EDGES):
                drives = cls.of(drives.less_best_edges(weight), state, k)
        return drives

    @classmethod
    def of(cls, innovation: Floats, state: Floats, k: int) -> "Drives":
        """Factor analysis by maximum likelihood."""
        own, length = np.ones((len(state), 1), np.float32), state.shape[1]
        for _ in range(10):
            loadings, sizes = _factors(innovation / np.sqrt(own), k)
            shared = own * (loadings**2 * np.maximum(sizes / length - 1, 0)).sum(axis=1, keepdims=True)
            own = np.maximum((innovation**2).mean(axis=1, keepdims=True) - shared, LEAST_OWN_SHARE)
        shares = loadings / np.sqrt(own * sizes / length)
        return cls(shares, (innovation, state), (shares.T @ innovation, shares.T @ state))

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

    def unexplained(self, nodes: Indices, weight: Floats) -> Floats:
        return regress_out(self.parts[0][nodes], list(self.terms(nodes).swapaxes(0, 1)), weight[nodes])

    def count_unforetold(self) -> int:
        """The first factors that no node's state foretells. One that it does is the network's own work."""
        n, length = self.parts[1].shape
        own_past = np.linalg.qr(np.vstack([np.ones(length, np.float32), self.scores[1]]).T)[0]
        score, state = (rows - rows @ own_past @ own_past.T for rows in (self.scores[0], self.parts[1]))
        shares = (state @ score.T) ** 2 / np.outer(np.vecdot(state, state) + 1e-3, np.vecdot(score, score))
        return int(np.cumprod(shares.max(axis=0) < MOST_FORETOLD + 2 * np.log(n) / length).sum())

    def beat_single_nodes(self, weight: Floats) -> bool:
        """Fast chains also leave factors. But there a node's neighbour explains it better than they do."""
        innovation, state = self.parts
        nodes, length = evenly(np.flatnonzero(innovation.any(axis=1)), SAMPLED_NODES), state.shape[1]
        state = standardised(state, np.ones_like(weight))
        hubs = ((state @ self.scores[0].T) ** 2 + (innovation @ self.scores[0].T) ** 2).argmax(axis=0)
        rivals = np.union1d(nodes, hubs)
        weighted = standardised(innovation[nodes], weight[nodes]) * weight[nodes]
        size = weight[nodes].sum(axis=1, keepdims=True)
        explained = (weighted @ innovation[rivals].T / size) ** 2 + (weighted @ state[rivals].T / size) ** 2
        explained[nodes[:, None] == rivals] = 0
        by_node = -np.log1p(-np.minimum(explained.max(axis=1), 0.99)) - 2 * np.log(len(rivals)) / length
        left = self.unexplained(nodes, weight)
        by_drives = -np.log(mean_product(left, left, weight[nodes])[:, 0] + 0.01) - self.n_terms / length
        return bool(by_drives.sum() > np.maximum(by_node, 0).sum())

    def less_best_edges(self, weight: Floats) -> Floats:
        """The innovations without each node's surest edge, which the scores would pass on to all other nodes."""
        innovation, state = self.parts
        even = np.ones_like(weight)
        free = standardised(regress_out(state, self.state_terms(), even), even)
        left = self.unexplained(np.arange(len(state)), weight)
        z = standardised(left, weight) @ free.T / np.sqrt(state.shape[1])
        best = np.abs(z).argmax(axis=1)
        sure = np.abs(z).max(axis=1, keepdims=True) > SURE_EDGE
        return innovation - sure * mean_product(left, free[best], weight) * free[best] * (weight > 0)


def count_drives(innovation: Floats) -> int:
    """A drive stands well above chance, given the ones before it, and moves many nodes."""
    n, length = innovation.shape
    if min(n, length) <= FEWEST_DRIVEN + 1:
        return 0
    loadings, sizes = _factors(innovation, MOST_DRIVES)
    rest = (innovation**2).sum() - np.cumsum(sizes) + sizes
    for k in range(MOST_DRIVES):
        chance = (np.sqrt(n - k) + np.sqrt(length)) ** 2 * rest[k] / ((n - k) * length)
        if sizes[k] < ABOVE_CHANCE[k] * chance or 1 / (loadings[:, k] ** 4).sum() < FEWEST_DRIVEN:
            return k
    return MOST_DRIVES


def _factors(values: Floats, k: int) -> tuple[Floats, Floats]:
    loadings, sizes, _ = randomized_svd(values, k, n_iter=2, random_state=0)
    return loadings, sizes**2
