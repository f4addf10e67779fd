"""Direction in BOLD series. Activity comes in bursts, so a source is skewed upward more than its target is."""

import numpy as np
from scipy.special import logsumexp, softmax

from sigmoidnet.arrays import Floats

BLOCK = 10  # volumes; BOLD has forgotten most of its past after so many
UNEVENNESS = 0.4  # links' expected z scores differ by this share of their mean
SIGNALS = np.geomspace(0.05, 3, 20)  # a link's expected z score in one subject
LOOPS = 0.1  # the share of links that run both ways
IMBALANCE = 0.25  # a loop's expected z score is the difference of its halves, about this share of a link's
LEAST_DOUBT = 0.005  # however many subjects agree, a region's own noise may have turned the sign


def contrast(x: Floats) -> tuple[Floats, Floats]:
    """Hyvärinen and Smith's (2013) robust skew measure, and its variance, as target × source.

    It is positive where the source drives the target. `x` is time × region, and standardised.
    """
    peaks = np.log(np.cosh(np.maximum(x, 0)))
    # Without the part that is linear in x, the measure holds no noise from the correlation itself.
    peaks -= peaks.mean(axis=0)
    peaks -= x * (peaks * x).sum(axis=0) / ((x**2).sum(axis=0) + 1e-12)
    total, squares = np.zeros((2, x.shape[1], x.shape[1]))
    blocks = np.array_split(np.arange(len(x)), max(len(x) // BLOCK, 2))
    for rows in blocks:
        part = x[rows].T @ peaks[rows]
        total += part - part.T
        squares += (part - part.T) ** 2
    variance = (squares - total**2 / len(blocks)) * len(blocks) / (len(blocks) - 1)
    return np.sign(x.T @ x) * total / len(x), variance.clip(0) / len(x) ** 2


def direction(z: Floats, linked: Floats, n_subjects: int) -> tuple[Floats, Floats]:
    """The probabilities that each link runs only forward, and both ways.

    How much skew the links show is learned from the likely ones.
    """
    centres, likely = SIGNALS * np.sqrt(n_subjects), np.triu(linked) > 0.5
    fits = [logsumexp(_log_joint(z[likely], centre), axis=0) @ linked[likely] for centre in centres]
    weights = softmax(fits + np.log(SIGNALS) - SIGNALS**2 / 4)
    forward, _, both = sum(
        weight * softmax(_log_joint(z, centre), axis=0)
        for weight, centre in zip(weights, centres, strict=True)
    ) * np.array(1 - 2 * LEAST_DOUBT)
    return forward + LEAST_DOUBT, both


def _log_joint(z: Floats, centre: float) -> Floats:
    """Of z and a link that runs forward, backward or both ways."""
    one_way = np.log((1 - LOOPS) / 2) + log_normal(
        np.array([z - centre, z + centre]), 1 + (UNEVENNESS * centre) ** 2
    )
    return np.array([*one_way, np.log(LOOPS) + log_normal(z, 1 + (IMBALANCE * centre) ** 2)])


def log_normal(deviation: Floats, variance: Floats | float) -> Floats:
    """The log density, less its constant."""
    return np.asarray(-(deviation**2 / variance + np.log(variance)) / 2)
