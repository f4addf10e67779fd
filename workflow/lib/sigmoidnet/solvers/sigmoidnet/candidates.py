"""Each target's likeliest sources, and the inner products that the sampler needs. Targets are independent here."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.links import Links
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations

N_CANDIDATES = 24
BLOCK = 256  # targets screened at once


@dataclass(frozen=True, eq=False)
class Shortlist:
    """Target × source arrays, best source first. The first few of a row are the target's candidates."""

    sources: Indices
    allowed: Flags
    required: Flags
    lagged: Floats  # correlation of the target's innovation with the source's state
    instant: Floats  # and with the source's innovation
    gram: Floats  # per target: products of the candidates' states, their innovations, and its own innovation

    @classmethod
    def joined(cls, parts: Sequence["Shortlist"]) -> "Shortlist":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    @property
    def n_candidates(self) -> int:
        return self.gram.shape[1] // 2


def blocks(n_nodes: int) -> list[slice]:
    return [slice(first, first + BLOCK) for first in range(0, n_nodes, BLOCK)]


def shortlist(data: Innovations, links: Links, targets: slice, n_pairs: int) -> Shortlist:
    """For one block of targets. The lists of all blocks together hold at least `n_pairs` allowed pairs."""
    allowed, required = links.allowed(targets), links.required(targets)
    n_sources = int(links.sources.sum())
    n_candidates = min(N_CANDIDATES + int(links.required_pairs.sum(axis=1).max()), n_sources)
    length = int(np.clip(np.ceil(n_pairs * n_sources / links.n_allowed) + 1, n_candidates, n_sources))
    weight, state = data.weight[targets], data.state[targets]
    response = weight * data.innovation[targets] / (weight.sum(axis=1, keepdims=True) + 1e-12)
    likeness = state @ data.state.T / np.float32(state.shape[1])
    lagged = response @ data.state.T / np.sqrt(np.maximum(1 - likeness**2, 0.02))
    instant = response @ data.push.T
    # A true edge moves both correlations the same way.
    merit = lagged**2 + np.float32(data.most_trust) * (instant**2 + lagged * instant)
    merit[:, ~data.live] = -0.5
    merit[~allowed], merit[required] = -1.0, np.inf
    kept = np.argpartition(-merit, length - 1, axis=1)[:, :length]
    kept = np.take_along_axis(kept, np.argsort(-np.take_along_axis(merit, kept, axis=1), axis=1), axis=1)
    grams = [
        _gram(data, target, sources[:n_candidates])
        for target, sources in zip(range(len(data.state))[targets], kept, strict=True)
    ]
    cells = np.arange(len(kept))[:, None], kept
    return Shortlist(kept, allowed[cells], required[cells], lagged[cells], instant[cells], np.array(grams))


def _gram(data: Innovations, target: int, sources: Indices) -> Floats:
    own = [values[target] for values in data.own]
    rows = np.concatenate([own, data.state[sources], data.push[sources], data.innovation[target, None]])
    rows *= np.sqrt(data.weight[target])
    products, k = (rows @ rows.T).astype(float), len(own)
    # The Jacobian counts all of the target's steps. Were a push weaker over them, as gaps make it, then any
    # loop would gain more from that term than it loses in fit.
    pushes, scale = slice(k + len(sources), -1), np.ones(len(rows))
    scale[pushes] = np.sqrt(products[0, 0] / (products.diagonal()[pushes] + 1e-3 * products[0, 0] + 1e-12))
    scale = np.maximum(scale, 1.0)
    products *= np.outer(scale, scale)
    nuisance = products[:k, :k] + 1e-5 * (1 + products[0, 0]) * np.eye(k)
    return (products[k:, k:] - products[k:, :k] @ np.linalg.solve(nuisance, products[:k, k:])).astype(
        np.float32
    )
