"""Each target's likeliest sources. Targets are independent here."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.links import Links
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations

FEWEST_CANDIDATES, USUAL_CANDIDATES = 12, 24
AFFORDABLE_CANDIDATES = 8000  # of all targets together
BLOCK = 256  # targets screened at once
BYTES_PER_SOURCE = 16 * BLOCK  # of a block's three products and its masks
CACHED_VALUES = 60_000  # so many of each product stay in the processor's cache while they are combined
POOL = 16  # sources that share one bound in `best_first`


@dataclass(frozen=True, eq=False)
class Shortlist:
    """Target × source arrays, best source first. The first few of a row are the target's candidates."""

    sources: Indices
    allowed: Flags
    required: Flags
    lagged: Floats  # correlation of the target's innovation with the source's state
    instant: Floats  # and with the source's innovation

    @classmethod
    def joined(cls, parts: Sequence["Shortlist"]) -> "Shortlist":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))


def blocks(n_nodes: int) -> list[slice]:
    return [slice(first, first + BLOCK) for first in range(0, n_nodes, BLOCK)]


def count_candidates(data: Innovations, links: Links) -> int:
    """Short series can support few parents. Sources that the user names come on top."""
    named = (links.required_pairs + (links.prior_odds > 0)).sum(axis=1).max()
    n, length = data.innovation.shape
    usual = np.clip(length // 2, FEWEST_CANDIDATES, max(USUAL_CANDIDATES, AFFORDABLE_CANDIDATES // n))
    return int(
        min(usual + max(min(named, usual), links.required_pairs.sum(axis=1).max()), links.sources.sum())
    )


def shortlist(data: Innovations, links: Links, targets: slice, n_pairs: int) -> Shortlist:
    """For one block of targets. The lists of all blocks together hold at least `n_pairs` allowed pairs."""
    allowed, required = links.allowed(targets), links.required(targets)
    n_sources, fewest = int(links.sources.sum()), count_candidates(data, links)
    length = int(np.clip(np.ceil(n_pairs * n_sources / links.n_allowed) + 1, fewest, n_sources))
    weight, state = data.own.weight[targets], data.free_state[targets]
    response = weight * data.innovation[targets] / (weight.sum(axis=1, keepdims=True) + 1e-12)
    likeness, lagged, instant = state @ data.free_state.T, response @ data.state.T, response @ data.push.T
    given = links.prior_odds[targets].tocoo()
    bonus = 2 * np.log(given.data * n_sources) / np.maximum(data.count[targets][given.row], 1)
    kept, dead = np.empty((len(state), length), np.intp), np.flatnonzero(~data.live)
    step = max(CACHED_VALUES // lagged.shape[1], 1)
    for first in range(0, len(kept), step):
        rows, named = slice(first, first + step), (first <= given.row) & (given.row < first + step)
        lagged[rows] /= np.sqrt(np.maximum(1 - (likeness[rows] / np.float32(state.shape[1])) ** 2, 0.02))
        # A true edge moves both correlations the same way.
        merit = lagged[rows] ** 2 + instant[rows] ** 2 + lagged[rows] * instant[rows]
        merit[given.row[named] - first, given.col[named]] += bonus[named]
        merit[:, dead] = -1e3
        merit[~allowed[rows]], merit[required[rows]] = -np.inf, np.inf
        kept[rows] = [best_first(row, length) for row in merit]
    cells = np.arange(len(kept))[:, None], kept
    return Shortlist(kept, allowed[cells], required[cells], lagged[cells], instant[cells])


def best_first(merit: Floats, length: int) -> Indices:
    """The positions of the `length` highest."""
    if len(merit) > 8 * POOL * length:
        # The best of each pool give a bar that few sources pass. Ties are left to the general way, below.
        tops = merit[: len(merit) // POOL * POOL].reshape(POOL, -1).max(axis=0)
        passed = np.flatnonzero(merit >= np.partition(tops, -length - 1)[-length - 1])
        if length < len(passed) <= POOL * length:
            best = passed[np.argsort(-merit[passed])[: length + 1]]
            if (merit[best[:-1]] > merit[best[1:]]).all():
                return best[:-1]
    kept = np.argpartition(-merit, length - 1)[:length]
    return kept[np.argsort(-merit[kept])]
