"""What every estimator shares: one way in for data, and one table of edges out."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self, cast

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning

from sigmoidnet.arrays import Flags, Floats, Node
from sigmoidnet.links import Links, Pairs, Prior
from sigmoidnet.runtime.limits import memory_limit
from sigmoidnet.series import TIME_COLUMN, Series, as_series

MAX_EDGE_ROWS = 1_000_000
MIN_TRANSITIONS = 4  # one more than the three parameters of a node with no regulator
BYTES_PER_PAIR, BYTES_PER_ALLOWED_PAIR = 16, 48  # fewer than any method was seen to use


@dataclass(eq=False, repr=False, kw_only=True)
class NetworkEstimator(BaseEstimator):
    """A subclass is a dataclass of its settings, and sets ``edges_`` and ``model_`` in ``_fit``."""

    regulators: Iterable[Node] | None = None
    forbidden: Pairs | None = None
    required: Pairs | None = None
    edges_: pd.DataFrame = field(init=False)
    # Settings of some methods only. An annotation would make them settings of all.
    self_regulation = False
    inputs = cast(Iterable[Node] | None, None)
    prior = cast(Prior | None, None)

    def fit(self, x: Any, times: Any = None) -> Self:
        """Learn the network.

        Parameters
        ----------
        x : array or DataFrame of shape (time points, nodes), or a list of them for several runs
            NaN marks a gap. A DataFrame's columns name the nodes; an array's nodes are 0, 1, 2, ….
        times : increasing numbers, or a list of them for several runs. The default is 0, 1, 2, ….
        """
        self._fit(*self._inputs(x, times))
        return self

    def _inputs(self, x: Any, times: Any) -> tuple[Series, Links]:
        series = as_series(x, times)
        if series.n_transitions < MIN_TRANSITIONS:
            raise ValueError(
                f"Too few time points: a fit needs at least {MIN_TRANSITIONS} steps from one to the next, and "
                f"there are {series.n_transitions}. Rows must be time points, and columns nodes."
            )
        links = Links.resolve(
            series.nodes,
            self.regulators,
            self.forbidden,
            self.required,
            self.self_regulation,
            inputs=self.inputs,
            prior=self.prior,
        )
        for k, node in enumerate(series.nodes):
            if TIME_COLUMN.fullmatch(str(node).strip()) and not links.inputs[k]:
                warnings.warn(
                    f"The column {node!r} is named as a time, so it gets no edge. It was not used as the time "
                    "either: take it out of the table, and pass it as `times`.",
                    stacklevel=3,
                )
                links = links.without(k)
        self._check_memory(links)
        return series, links

    def _check_memory(self, links: Links) -> None:
        """The system would kill such a fit without a word."""
        n = len(links.sources)
        needed = BYTES_PER_PAIR * n**2 + BYTES_PER_ALLOWED_PAIR * n * int(links.sources.sum())
        total, holder = memory_limit()
        if needed > total:
            raise ValueError(
                f"{type(self).__name__} holds every pair of nodes, so {n:,} nodes need over {needed / 2**30:,.1f} "
                f"GiB of memory, and {holder} has {total / 2**30:,.1f}. Use more memory, fewer nodes, or the "
                "default method, SigmoidNet."
            )

    def _fit(self, series: Series, links: Links) -> None:
        raise NotImplementedError

    def _warn_unconverged(self, max_iter: int) -> None:
        message = f"{type(self).__name__} stopped at max_iter={max_iter} before it converged. Raise max_iter."
        warnings.warn(message, ConvergenceWarning, stacklevel=4)


def edge_table(
    nodes: tuple[Node, ...], allowed: Flags, weight: Floats, score: Floats, selected: Flags
) -> pd.DataFrame:
    """Rank the allowed pairs by score. All four arrays are target × source."""
    targets, sources = np.nonzero(allowed)
    order = np.lexsort((-score[allowed], ~selected[allowed]))[: max(MAX_EDGE_ROWS, int(selected.sum()))]
    cells = targets[order], sources[order]
    names = pd.Index(nodes)
    return pd.DataFrame(
        {
            "source": names[cells[1]],
            "target": names[cells[0]],
            "weight": weight[cells],
            "score": score[cells],
            "selected": selected[cells],
        }
    )
