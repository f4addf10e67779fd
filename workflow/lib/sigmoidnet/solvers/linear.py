"""Least squares for the linear Euler map, on standardised series. Matrices are target × source."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaln

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.series import Series
from sigmoidnet.solvers.cooling import largest

RCOND = 1e-9  # directions weaker than this are rounding error
MAX_REGULATORS = 30  # a node, when the number of edges is chosen


@dataclass(frozen=True, eq=False)
class LinearRegression:
    """Rates of change against states, with rows weighted by √Δt.

    Coefficients have shape (n, n + 1): the links, with −d on the diagonal, and then c.
    """

    design: Floats  # (transitions, n + 1): the state, then a constant
    response: Floats  # (transitions, n), 0 where not observed
    observed: Flags  # (transitions, n)

    @classmethod
    def of(cls, series: Series) -> Self:
        pairs = series.transitions()
        root = np.sqrt(pairs.step)[:, None]
        response = np.where(pairs.observed, (pairs.end - pairs.start) / root, 0)
        return cls(np.hstack([root * pairs.start, root]), response, pairs.observed)

    def squared_errors(self, coefficients: Floats) -> Floats:
        """Shape (transitions, n), with 0 where not observed."""
        return ((self.response - self.design @ coefficients.T) * self.observed) ** 2

    def fit_support(self, support: Flags) -> Floats:
        """Fit the links in `support`, and every node's decay and constant."""
        n = len(support)
        coefficients = np.zeros((n, n + 1))
        for i in range(n):
            columns, X, y = self._problem(i, np.flatnonzero(support[i]))
            coefficients[i, columns] = np.linalg.lstsq(X, y, rcond=RCOND)[0]
        return coefficients

    def best_count(self, score: Floats, allowed: Flags, required: Flags) -> int:
        """How many of the top links to keep, by the extended BIC with γ = 1/2."""
        order = np.argsort(-np.where(required, np.inf, score)[allowed], kind="stable")
        targets, sources = np.argwhere(allowed)[order].T
        gains = np.zeros(len(targets))
        by_target = np.argsort(targets, kind="stable")
        groups = np.split(by_target, np.cumsum(np.bincount(targets))[:-1])
        for i, ranks in enumerate(groups):
            rows = int(self.observed[:, i].sum())
            # With too many regulators a fit looks good by chance, so further ones earn nothing.
            ranks = ranks[: max(0, min((rows - 2) // 2, MAX_REGULATORS))]
            if len(ranks):
                _, X, y = self._problem(i, sources[ranks])
                last = np.asarray(np.linalg.qr(np.column_stack([X, y]), mode="r"))[:, -1]
                errors = np.cumsum(last[::-1] ** 2)[::-1][2:]  # with 0, 1, 2, … regulators
                freedom = rows - 3 - np.arange(len(ranks))  # in place of rows, which flatters short series
                gains[ranks] = -freedom * np.diff(np.log(errors + RCOND**2))
        total, counts = len(targets), np.arange(len(targets) + 1)
        log_choices = gammaln(total + 1) - gammaln(counts + 1) - gammaln(total - counts + 1)
        criterion = counts * np.log(len(self.design)) + log_choices - np.append(0, np.cumsum(gains))
        fewest = int(required.sum())
        return fewest + int(criterion[fewest:].argmin())

    def _problem(self, i: int, sources: Indices) -> tuple[Indices, Floats, Floats]:
        columns, rows = np.append([self.design.shape[1] - 1, i], sources), self.observed[:, i]
        return columns, self.design[:, columns][rows], self.response[rows, i]


def top_links(score: Floats, allowed: Flags, required: Flags, count: int) -> Flags:
    """Mark `count` links: the required ones, and then those with the highest scores."""
    support = np.zeros_like(allowed)
    support[allowed] = largest(np.where(required, np.inf, score)[allowed], count)
    return support
