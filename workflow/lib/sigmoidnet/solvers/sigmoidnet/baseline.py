"""The model with no edges: each node's decay and reading noise, the runs' own levels, and the perturbations' end."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp, softmax

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers.sigmoidnet import kalman
from sigmoidnet.solvers.sigmoidnet.readings import Readings, evenly

KEPT, BLUR = (
    grid.ravel()
    for grid in np.meshgrid([0.02, 0.2, 0.36, 0.5, 0.62, 0.73, 0.84, 0.93, 0.99], [0, 0.25, 0.5, 0.72, 0.9])
)
EXACT_READINGS = np.where(BLUR == 0, 4.0, 1.0) / np.where(BLUR == 0, 4.0, 1.0).sum()  # half of the prior
PRIOR_NODES = 10  # the prior over the grid counts for this many nodes
# In units of a node's noise.
LEVEL_VARIANCES, PULSE_VARIANCES = (0.0, 0.02, 0.2, 2.0, 50.0), (0.3, 2.0, 15.0)
DECISIVE = 8.0  # the log Bayes factor that lets a part into the model
SAMPLED_NODES, MOST_END_TIMES, SEARCHED_VALUES = 64, 12, 15_000


@dataclass(frozen=True, eq=False)
class Baseline:
    kept: Floats
    blur: Floats
    level_variance: float
    pulse_end: float  # on the runs' clock; 0 if there is no perturbation

    @classmethod
    def of(cls, readings: Readings) -> "Baseline":
        sample = readings.sample(SAMPLED_NODES)
        level, _ = best_level(sample)
        end, pulse = _best_pulse(sample, level)
        if end:
            level, _ = best_level(sample, end, pulse)
        fits = _grid_fits(readings, level, end, pulse)
        best = (fits + np.log(_shared_prior(fits[readings.live]))).argmax(axis=1)
        return cls(KEPT[best], BLUR[best], level, end)


def best_level(sample: Readings, end: float = 0.0, pulse: float = 0.0) -> tuple[float, Floats]:
    """The variance of the runs' levels, and each node's log marginal likelihood at it."""
    options = LEVEL_VARIANCES if len(sample.firsts) > 1 else LEVEL_VARIANCES[:1]
    evidence = {level: _evidence(_grid_fits(sample, level, end, pulse)) for level in options}
    level = max(options, key=lambda level: evidence[level].sum() - DECISIVE * (level > 0))
    return level, evidence[level]


def _best_pulse(sample: Readings, level: float) -> tuple[float, float]:
    """A perturbation starts with its run. Return when it ends and the variance of its size, or zeros."""
    times = np.unique(sample.ends)[1:-1]
    few = sample.sample(max(SEARCHED_VALUES // len(sample.clock), 4))

    def quick_fit(end: float) -> float:
        return float(_grid_fits(few, level, end, PULSE_VARIANCES[1]).max(axis=1).sum())

    positions = np.arange(len(times))
    while len(positions) > 1:  # each pass looks closer around the best so far
        tried = evenly(positions, MOST_END_TIMES)
        middle = tried[np.argmax([quick_fit(end) for end in times[tried]])]
        positions = positions[np.abs(positions - middle) < np.diff(tried).max()]
    # At either edge of the clock, a pulse would only stand in for a transient or for a level.
    if not len(positions) or not 0 < positions[0] < len(times) - 1:
        return 0.0, 0.0
    end, without = float(times[positions[0]]), _evidence(_grid_fits(sample, level))
    # Each node may have escaped every perturbation.
    gains = {
        pulse: np.logaddexp(_evidence(_grid_fits(sample, level, end, pulse)) - without, 0).sum()
        for pulse in PULSE_VARIANCES
    }
    pulse = max(gains, key=gains.__getitem__)
    return (end, pulse) if gains[pulse] - len(without) * np.log(2) > DECISIVE else (0.0, 0.0)


def _pulse(readings: Readings, end: float) -> Floats:
    return (readings.clock.round(6) <= end).astype(float)


def _grid_fits(readings: Readings, level: float, end: float = 0.0, pulse: float = 0.0) -> Floats:
    kept, blur = (np.tile(grid, (len(readings.values), 1)) for grid in (KEPT, BLUR))
    return kalman.log_likelihoods(
        readings.values, readings.step, _pulse(readings, end), kept, blur, level, pulse
    )


def _evidence(fits: Floats) -> Floats:
    return np.asarray(logsumexp(fits + np.log(_shared_prior(fits)), axis=1))


def _shared_prior(fits: Floats) -> Floats:
    """Empirical Bayes, since one short series cannot tell fast decay from noisy readings."""
    prior, fits = EXACT_READINGS, fits[:: len(fits) // 1000 + 1]
    for _ in range(15):
        counts = softmax(fits + np.log(prior), axis=1).sum(axis=0)
        prior = (counts + PRIOR_NODES * EXACT_READINGS) / (len(fits) + PRIOR_NODES)
    return prior
