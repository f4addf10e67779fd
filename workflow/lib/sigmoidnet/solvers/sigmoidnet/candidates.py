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
    likeness = state @ data.free_state.T / np.float32(state.shape[1])
    lagged = response @ data.state.T / np.sqrt(np.maximum(1 - likeness**2, 0.02))
    instant = response @ data.push.T
    # A true edge moves both correlations the same way.
    merit = lagged**2 + instant**2 + lagged * instant
    given = links.prior_odds[targets].tocoo()
    merit[given.coords] += 2 * np.log(given.data * n_sources) / np.maximum(data.count[targets][given.row], 1)
    merit[:, ~data.live] = -1e3
    merit[~allowed], merit[required] = -np.inf, np.inf
    kept = np.argpartition(-merit, length - 1, axis=1)[:, :length]
    kept = np.take_along_axis(kept, np.argsort(-np.take_along_axis(merit, kept, axis=1), axis=1), axis=1)
    cells = np.arange(len(kept))[:, None], kept
    return Shortlist(kept, allowed[cells], required[cells], lagged[cells], instant[cells])
