"""How much each transition is worth: outliers, smooth series and runs that repeat each other count for less.

Arrays are node × transition.
"""

import numpy as np
from scipy.special import gammaln

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers.sigmoidnet.readings import Readings
from sigmoidnet.solvers.sigmoidnet.rowwise import standardised

DEGREES_OF_FREEDOM = (3, 4, 6, 10)
HEAVY_TAILS = 4  # milder ones are often the edges' own work, which must not count for less
HIGHEST_KURTOSIS = 6.0  # that counts as normal
SAMPLE_SIZE = 100_000  # values that settle a statistic pooled over nodes


def tail_weight(innovation: Floats, weight: Floats) -> float:
    """The degrees of freedom of the Student's t that fits the innovations best; inf unless it beats the normal."""
    squares = (weight * innovation**2)[innovation != 0]
    squares = squares[:: len(squares) // SAMPLE_SIZE + 1].astype(float)
    if not squares.size:
        return np.inf
    fits = {np.inf: 3 - len(squares) / 2 * (np.log(2 * squares.mean()) + 1)}
    for nu in DEGREES_OF_FREEDOM:
        scale = squares.mean() * (nu - 2) / nu
        for _ in range(3):
            scale = np.average(squares, weights=1 / (nu + squares / scale))
        constant = gammaln((nu + 1) / 2) - gammaln(nu / 2) - np.log(nu * scale) / 2
        fits[nu] = len(squares) * constant - (nu + 1) / 2 * np.log1p(squares / (nu * scale)).sum()
    best = max(fits, key=fits.__getitem__)
    return best if best <= HEAVY_TAILS else np.inf


def robust_weights(residual: Floats, weight: Floats, seen: Floats, nu: float) -> Floats:
    """One step of reweighted least squares for Student's t: a jump then counts for less than its square."""
    robust = seen / (nu + standardised(residual, weight) ** 2)
    return robust * seen.sum(axis=1, keepdims=True) / (robust.sum(axis=1, keepdims=True) + 1e-12)


def repeats(state: Floats, innovation: Floats, weight: Floats, readings: Readings) -> Floats:
    """How many of each node's transitions are worth one independent one."""
    weighted = innovation * np.sqrt(weight)
    in_time = np.maximum(_overlap(state, weighted, readings), _concentration(innovation, weight))
    return in_time * (1 + _agreement(state, readings) * _agreement(weighted, readings) * _n_others(readings))


def _n_others(readings: Readings) -> float:
    """How many other runs have a transition that ends when a given one does."""
    counts = np.unique(readings.ends, return_counts=True)[1]
    return float(counts @ (counts - 1) / counts.sum())


def _agreement(values: Floats, readings: Readings) -> float:
    """The correlation between two runs at one time, over all nodes. It gives Kish's design effect."""
    order = np.argsort(readings.ends, kind="stable")
    values = values[:: values.size // SAMPLE_SIZE + 1, order].astype(float)
    sums = np.add.reduceat(values, np.unique(readings.ends[order], return_index=True)[1], axis=1)
    squares = np.vdot(values, values)
    return max(float(np.vdot(sums, sums) - squares) / (squares * _n_others(readings) + 1e-6), 0.0)


def _overlap(state: Floats, innovation: Floats, readings: Readings) -> Floats:
    """Bartlett's formula, since smooth series repeat themselves.

    Nodes share one figure, but for those whose own is clearly higher.
    """
    length = state.shape[1]
    lags = np.arange(1, min(10, length // 4) + 1)
    of_state, of_innovation = (
        np.array([np.vecdot(values, readings.earlier(values, lag)) for lag in lags])
        / (np.vecdot(values, values) + 1e-3)
        for values in (state, innovation)
    )
    live = innovation.any(axis=1)
    if not live.any():
        return np.ones(len(state))
    usual_state, usual_innovation = (_midmean(rows[:, live]) for rows in (of_state, of_innovation))
    taper = 1 - lags / (len(lags) + 1)
    shared = max(taper * usual_state @ usual_innovation, usual_innovation @ usual_innovation)
    own = (of_innovation**2).sum(axis=0) - 3 * len(lags) / length  # less thrice what chance gives
    return 1 + 2 * np.maximum(shared, own).astype(float)


def _midmean(rows: Floats) -> Floats:
    """The mean of each row's middle half. scipy.stats has it too, but takes longer to import than a small fit."""
    low, high = rows.shape[1] // 4, rows.shape[1] - rows.shape[1] // 4
    return np.partition(rows, (low, high - 1), axis=1)[:, low:high].mean(axis=1)


def _concentration(innovation: Floats, weight: Floats) -> Floats:
    """How many transitions there are for each one that matters. Rare counts move in a few steps only."""
    squares = weight * innovation**2
    kurtosis = (weight > 0).sum(axis=1) * np.vecdot(squares, squares) / (squares.sum(axis=1) ** 2 + 1e-12)
    return kurtosis / HIGHEST_KURTOSIS
