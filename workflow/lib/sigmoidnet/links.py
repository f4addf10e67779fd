"""Prior knowledge: which links may exist, which must, and how likely the others are."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy import sparse

from sigmoidnet.arrays import Flags, Indices, Node
from sigmoidnet.checks import check_integer, check_number

Pairs = Iterable[tuple[Node, Node]]
Prior: TypeAlias = pd.DataFrame | Mapping[tuple[Node, Node], float] | Iterable[tuple[Node, Node, float]]
Cell = tuple[int, int]  # target, source
PRIOR_COLUMNS = ["source", "target", "probability"]


@dataclass(frozen=True, eq=False)
class Links:
    """Masks are target × source, like A. They are built on request, so that large networks can go by blocks."""

    sources: Flags
    forbidden_pairs: sparse.csr_array
    required_pairs: sparse.csr_array
    self_regulation: bool
    inputs: Flags  # nodes that drive others and are driven by none
    prior_odds: sparse.csr_array  # p / (1 − p) of the allowed links that were given a prior between 0 and 1

    @classmethod
    def resolve(
        cls,
        nodes: tuple[Node, ...],
        regulators: Iterable[Node] | None = None,
        forbidden: Pairs | None = None,
        required: Pairs | None = None,
        self_regulation: bool = False,
        *,
        inputs: Iterable[Node] | None = None,
        prior: Prior | None = None,
    ) -> "Links":
        """Turn names and (source, target) pairs into masks, refusing any that contradict each other.

        A prior of 0 forbids a link, and 1 requires it. A prior in between does not open a link that
        `regulators`, `inputs` or `self_regulation` rule out, so one table can serve several fits.
        """
        positions = {str(node): k for k, node in enumerate(nodes)}
        is_input = _flags("inputs", inputs, positions)
        sources = _flags("regulators", regulators, positions) | is_input | (regulators is None)
        never, always = _cells("forbidden", forbidden, positions), _cells("required", required, positions)

        def link(cell: Cell) -> str:
            return f"The link {nodes[cell[1]]!r} → {nodes[cell[0]]!r}"

        def obstacle(cell: Cell) -> str | None:
            target, source = cell
            if cell in never:
                return "it is forbidden"
            if is_input[target]:
                return "its target is an input, which nothing drives"
            if not sources[source]:
                return "its source is not a regulator"
            return "it is a self-link" if source == target and not self_regulation else None

        odds = {}
        for cell, probability in _probabilities(prior, positions).items():
            if (cell in never and probability > 0) or (cell in always and probability < 1):
                state = "forbidden" if cell in never else "required"
                raise ValueError(
                    f"{link(cell)} is {state}, but has a prior of {probability}. Keep one of the two."
                )
            if probability == 0:
                never.add(cell)
            elif probability == 1:
                always.add(cell)
            elif not obstacle(cell):
                odds[cell] = probability / (1 - probability)
        for cell in sorted(always):
            if reason := obstacle(cell):
                raise ValueError(f"{link(cell)} is required but not allowed: {reason}.")
        n = len(nodes)
        masks = [_matrix(dict.fromkeys(cells, True), n, bool) for cells in (never, always)]
        return cls(sources, masks[0], masks[1], self_regulation, is_input, _matrix(odds, n, float))._checked()

    @property
    def n_required(self) -> int:
        return int(self.required_pairs.nnz)

    @property
    def n_targets(self) -> Indices:
        """How many targets each node is allowed."""
        n = len(self.sources)
        targets, sources = self.forbidden_pairs.nonzero()
        driven = ~self.inputs
        otherwise_allowed = driven[targets] & (self.self_regulation | (targets != sources))
        removed = np.bincount(sources[otherwise_allowed], minlength=n)
        return self.sources * (driven.sum() - (driven & (not self.self_regulation)) - removed)

    @property
    def n_allowed(self) -> int:
        return int(self.n_targets.sum())

    def in_order(self, order: Indices) -> "Links":
        forbidden, required, odds = (
            pairs[order][:, order] for pairs in (self.forbidden_pairs, self.required_pairs, self.prior_odds)
        )
        return Links(self.sources[order], forbidden, required, self.self_regulation, self.inputs[order], odds)

    def without(self, node: int) -> "Links":
        """Forbid every link to or from a node, unless it is required."""
        n = len(self.sources)
        own = _matrix({cell: True for k in range(n) for cell in ((node, k), (k, node))}, n, bool)
        own = own > self.required_pairs
        odds = self.prior_odds - self.prior_odds * own
        return replace(self, forbidden_pairs=self.forbidden_pairs + own, prior_odds=odds)._checked()

    def _checked(self) -> "Links":
        if self.n_allowed == 0:
            raise ValueError("No link is allowed. A network needs two nodes, and a regulator with a target.")
        return self

    def allowed(self, targets: slice = slice(None)) -> Flags:
        mask = self.sources & ~self.forbidden_pairs[targets].toarray()
        mask[self.inputs[targets]] = False
        if not self.self_regulation:
            mask[np.arange(len(mask)), np.arange(len(self.sources))[targets]] = False
        return mask

    def required(self, targets: slice = slice(None)) -> Flags:
        return self.required_pairs[targets].toarray()

    def check_edge_count(self, n_edges: object) -> int:
        """Return `n_edges` if that many edges, the required ones among them, can be chosen."""
        count = check_integer("n_edges", n_edges, 0)
        if count > self.n_allowed:
            raise ValueError(f"n_edges is {count}, but only {self.n_allowed} links are allowed.")
        if count < self.n_required:
            raise ValueError(f"n_edges is {count}, but {self.n_required} links are required.")
        return count


def _position(setting: str, name: Node, positions: dict[str, int]) -> int:
    if str(name) not in positions:
        near = get_close_matches(str(name).upper(), by_case := {key.upper(): key for key in positions}, n=1)
        hint = f" Did you mean {by_case[near[0]]!r}?" if near else ""
        raise ValueError(f"{setting} names {name!r}, which is not a node.{hint}")
    return positions[str(name)]


def _flags(setting: str, names: Iterable[Node] | None, positions: dict[str, int]) -> Flags:
    if isinstance(names, str) or not isinstance(names, Iterable | None):
        raise ValueError(f"{setting} must be a list of node names, such as [{names!r}].")
    flags = np.zeros(len(positions), bool)
    flags[[_position(setting, name, positions) for name in (() if names is None else names)]] = True
    return flags


def _cells(setting: str, pairs: Pairs | None, positions: dict[str, int]) -> set[Cell]:
    cells = set()
    for pair in () if pairs is None else pairs:
        if np.shape(pair) != (2,):
            raise ValueError(f"{setting} must be a list of (source, target) pairs, but holds {pair!r}.")
        cells.add((_position(setting, pair[1], positions), _position(setting, pair[0], positions)))
    return cells


def _prior_rows(prior: Prior) -> Iterator[tuple[Any, ...]]:
    if isinstance(prior, pd.DataFrame):
        if missing := [name for name in PRIOR_COLUMNS if name not in prior]:
            raise ValueError(
                f"prior needs the columns source, target and probability, but lacks {missing[0]!r}."
            )
        yield from prior[PRIOR_COLUMNS].itertuples(False, None)
    elif isinstance(prior, Mapping):
        for pair, probability in prior.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise ValueError(f"The keys of prior must be (source, target) pairs, but one is {pair!r}.")
            yield (*pair, probability)
    elif isinstance(prior, str) or not isinstance(prior, Iterable):
        raise ValueError(f"prior must be a table or a list of (source, target, probability), not {prior!r}.")
    else:
        for row in prior:
            if not isinstance(row, tuple | list | np.ndarray) or len(row) != 3:
                raise ValueError(f"prior must be a list of (source, target, probability), but holds {row!r}.")
            yield tuple(row)


def _probabilities(prior: Prior | None, positions: dict[str, int]) -> dict[Cell, float]:
    given: dict[Cell, float] = {}
    for source, target, value in () if prior is None else _prior_rows(prior):
        cell = _position("prior", target, positions), _position("prior", source, positions)
        probability = check_number(f"The prior of {source!r} → {target!r}", value, 0, 1)
        if given.setdefault(cell, probability) != probability:
            raise ValueError(
                f"prior gives {source!r} → {target!r} twice, as {given[cell]} and as {probability}. Keep one."
            )
    return given


def _matrix(values: Mapping[Cell, float], n: int, dtype: type) -> sparse.csr_array:
    rows, columns = np.array(list(values), dtype=int).reshape(-1, 2).T
    return sparse.csr_array((np.array(list(values.values()), dtype), (rows, columns)), shape=(n, n))
