"""What a fitted network leaves unexplained. Under the model, that is noise which no unlinked source foretells."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import ndtri

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.links import Links
from sigmoidnet.solvers.sigmoidnet.averaging import Posterior, mixing
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations, batches
from sigmoidnet.solvers.sigmoidnet.readings import evenly

SAMPLED_TARGETS, PROBES = 150, 60
TAIL = 0.05
CAUTION = 2.0  # over the root of the number of pairs: the relative standard error of the null's width
LONGER_LAGS, LAGGED_SOURCES = range(1, 6), 1000
LEAST_NOISE = 0.1  # as a share of a node's innovation


@dataclass(frozen=True, eq=False)
class Misfit:
    width: float  # the variance of unlinked pairs' z scores, less its standard error, and at least 1
    n_late: int  # sampled targets that a source foretells several steps ahead
    n_driven: int  # and that have a parent

    @classmethod
    def of(cls, data: Innovations, links: Links, sources: Indices, posterior: Posterior) -> "Misfit":
        n, size = sources.shape
        parents = posterior.present > 0.5
        rows, columns = np.nonzero(parents[:, :size])
        linked = sparse.csr_array((np.ones(len(rows), bool), (rows, sources[rows, columns])), shape=(n, n))
        linked = sparse.csr_array(linked + linked.T + sparse.eye_array(n, dtype=bool))
        targets, pool = (
            evenly(np.flatnonzero(data.count > 0), SAMPLED_TARGETS),
            np.flatnonzero(data.live & links.sources),
        )
        if not (len(targets) and len(pool)):
            return cls(1.0, 0, 0)
        # Probes are taken blindly, since the candidates were chosen for their z scores.
        probes = pool[(evenly(np.arange(len(pool)), PROBES) + np.arange(len(targets))[:, None]) % len(pool)]
        alpha, beta = mixing(posterior.trust, data.reach)
        scores, residuals = [], []
        for batch in batches(np.arange(len(targets)), 2 * (size + PROBES) * data.state.shape[1]):
            nodes = targets[batch]
            listed = np.hstack([sources[nodes], probes[batch]])
            z, residual = _given_parents(
                data.design(nodes, listed), alpha[listed], beta[listed], parents[nodes], size
            )
            freedom = np.maximum(data.count[nodes] - parents[nodes].sum(axis=1), 0)[:, None]
            unlinked = ~np.take_along_axis(linked[nodes].toarray(), probes[batch], axis=1)
            scores.append((z * np.sqrt(freedom))[unlinked])
            residuals.append(residual * np.sqrt(freedom))
        width = _null_width(np.concatenate(scores))
        late = _foretold_late(data, np.concatenate(residuals), linked[targets], pool, width)
        return cls(width, int(late.sum()), int(parents[targets, :size].any(axis=1).sum()))


def _given_parents(
    rows: Floats, alpha: Floats, beta: Floats, parents: Flags, size: int
) -> tuple[Floats, Floats]:
    """The probes' partial correlations with each target, and its residual, of length 1."""
    total = alpha.shape[1]
    edges = alpha[..., None] * rows[:, :total] + beta[..., None] * rows[:, total : 2 * total]
    candidates = np.hstack([edges[:, :size], rows[:, 2 * total : -1]])
    first = np.argsort(~parents, axis=1, kind="stable")[:, : max(parents.sum(axis=1).max(), 1), None]
    given = np.take_along_axis(candidates, first, axis=1) * np.take_along_axis(
        parents[..., None], first, axis=1
    )
    rest = np.hstack([edges[:, size:], rows[:, -1:]])
    rest -= np.linalg.solve(given @ given.mT + 1e-3 * np.eye(given.shape[1]), given @ rest.mT).mT @ given
    rest /= np.sqrt((rest**2).sum(axis=2, keepdims=True) + 1e-6)
    return (rest[:, :-1] @ rest[:, -1, :, None])[..., 0], rest[:, -1]


def _null_width(scores: Floats) -> float:
    """Efron's empirical null, from the tail, where false edges come from."""
    if not len(scores):
        return 1.0
    width = (np.quantile(np.abs(scores), 1 - TAIL) / ndtri(1 - TAIL / 2)) ** 2
    return max(float(width / (1 + CAUTION / np.sqrt(len(scores)))), 1.0)


def _foretold_late(
    data: Innovations, residuals: Floats, linked: sparse.csr_array, pool: Indices, width: float
) -> Flags:
    """A link's own later effects are left out: they add no edge."""
    pool, readings = evenly(pool, LAGGED_SOURCES), data.own.readings
    best = np.zeros((len(residuals), len(pool)))
    for lag in LONGER_LAGS[1:]:
        earlier = readings.earlier(data.innovation[pool], lag)
        best = np.maximum(best, (residuals @ earlier.T) ** 2 / ((earlier**2).sum(axis=1) + 1e-6))
    chance = ndtri(1e-4 / (best.size * len(LONGER_LAGS))) ** 2
    return np.asarray(((best > chance * width) & ~linked[:, pool].toarray()).any(axis=1))


def determined(gram: Floats, allowed: Flags, count: Floats) -> tuple[Flags, Flags]:
    """Which targets a few candidates leave almost no noise, and which of those just share theirs, as copies do."""
    size = allowed.shape[1]
    best = np.arange(min(size, 4, int(count.max()) // 10))

    def unexplained(columns: Indices) -> Floats:
        products, response = gram[:, columns[:, None], columns].astype(float), gram[:, columns, -1:]
        ridge = np.where(allowed[:, columns % size], 1e-5, 1e9) * (gram[:, -1, -1:] + 0.1)
        products += ridge[:, None] * np.eye(len(columns))
        return gram[:, -1, -1] - (response * np.linalg.solve(products, response)).sum(axis=(1, 2))

    left = unexplained(np.concatenate([best, size + best]))
    exact = (left < LEAST_NOISE * gram[:, -1, -1]) & (count > 0)
    return exact, exact & (left < LEAST_NOISE * unexplained(best))
