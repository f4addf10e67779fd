"""Ways in which real data depart from the model and pass for evidence. Arrays are node × transition."""

import numpy as np
from scipy.special import gammaln
from scipy.stats import trim_mean

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.solvers.sigmoidnet.rowwise import mean_product, regress_out, standardised
from sigmoidnet.solvers.sigmoidnet.steps import Steps

FAINTEST_MEMORY = 0.03  # inputs from other nodes alone can give this much
DEGREES_OF_FREEDOM = (3, 4, 6, 10, 20)
HIGHEST_KURTOSIS = 6.0  # that counts as normal
LEAST_NOISE = 0.1  # as a share of a node's innovation
SAMPLE_SIZE = 100_000  # values that settle a statistic pooled over nodes


def excess_memory(innovation: Floats, earlier_state: Floats, weight: Floats) -> float:
    """The nodes' median partial autocorrelation at lag 2, or 0 where it is not clearly different.

    Positive means observation noise: a state is then better known from two readings than from one. Negative
    means smoothing. Both arrays are standardised residuals of a regression on the state.
    """
    live = innovation.any(axis=1)
    if not live.any():
        return 0.0
    count = np.median((weight[live] > 0).sum(axis=1))
    memory = np.median(mean_product(innovation, earlier_state, weight)[live]) + 2 / count  # its bias
    return float(memory) if abs(memory) > max(2.5 / np.sqrt(count * live.sum()), FAINTEST_MEMORY) else 0.0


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
    return max(fits, key=fits.__getitem__)


def robust_weights(end: Floats, own: list[Floats], weight: Floats, nu: float) -> Floats:
    """Reweighted least squares for Student's t: a jump then counts for less than its square."""
    robust, total = weight, weight.sum(axis=1, keepdims=True)
    for _ in range(4):
        robust = weight / (nu + weight * standardised(regress_out(end, own, robust), robust) ** 2)
        robust *= total / (robust.sum(axis=1, keepdims=True) + 1e-12)
    return robust


def overlap(state: Floats, innovation: Floats, steps: Steps) -> Floats:
    """How many transitions are worth one independent one, by Bartlett's formula. Smooth series repeat themselves.

    Nodes share one figure, but for those whose own is clearly higher.
    """
    length = state.shape[1]
    lags = np.arange(1, min(10, length // 4) + 1)
    innovation = innovation * np.sqrt(steps.weight, dtype=innovation.dtype)
    of_state, of_innovation = (
        np.array([np.vecdot(values, steps.earlier(values, lag)) for lag in lags])
        / (np.vecdot(values, values) + 1e-3)
        for values in (state, innovation)
    )
    live = innovation.any(axis=1)
    if not live.any():
        return np.ones(len(state))
    usual_state, usual_innovation = (
        trim_mean(rows[:, live], 0.25, axis=1) for rows in (of_state, of_innovation)
    )
    taper = 1 - lags / (len(lags) + 1)
    shared = max(taper * usual_state @ usual_innovation, usual_innovation @ usual_innovation)
    own = (of_innovation**2).sum(axis=0) - 3 * len(lags) / length  # less thrice what chance gives
    return 1 + 2 * np.maximum(shared, own).astype(float)


def determined(gram: Floats, allowed: Flags, count: Floats) -> tuple[Flags, Flags]:
    """Which targets a few candidates leave almost no noise, and which of those just share theirs, as copies do."""
    size = gram.shape[1] // 2
    best = np.arange(min(size, 4, int(count.max()) // 10))

    def unexplained(columns: Indices) -> Floats:
        products, response = gram[:, columns[:, None], columns].astype(float), gram[:, columns, -1:]
        ridge = np.where(allowed[:, columns % size], 1e-5, 1e9) * (gram[:, -1, -1:] + 0.1)
        products += ridge[:, None] * np.eye(len(columns))
        return gram[:, -1, -1] - (response * np.linalg.solve(products, response)).sum(axis=(1, 2))

    left = unexplained(np.concatenate([best, size + best]))
    exact = (left < LEAST_NOISE * gram[:, -1, -1]) & (count > 0)
    return exact, exact & (left < LEAST_NOISE * unexplained(best))


def concentration(innovation: Floats, weight: Floats) -> Floats:
    """How many transitions there are for each one that matters. Rare counts move in a few steps only."""
    squares = weight * innovation**2
    kurtosis = (weight > 0).sum(axis=1) * np.vecdot(squares, squares) / (squares.sum(axis=1) ** 2 + 1e-12)
    return kurtosis / HIGHEST_KURTOSIS
