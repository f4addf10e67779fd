"""Whether positive values are better modelled as log(x + shift)."""

from dataclasses import replace

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.baseline import DECISIVE, SAMPLED_NODES, best_level
from sigmoidnet.solvers.sigmoidnet.readings import Readings, evenly

SHIFTS = (1.0, 0.3, 0.1, 0.01)  # as shares of a node's mean, so that its unit does not matter
LEAST_GAIN, MOST_SAY = 0.01, 0.2  # in log-likelihood for each reading: of the mean node, and of any one


def choose_shift(series: Series, transform: str) -> Floats | None:
    """NaN for a node that keeps its own scale, and None if all do."""
    values = np.concatenate(series.runs)
    lowest = np.nanmin(values, axis=0, initial=np.inf)
    if transform == "log" and (negative := (lowest < 0) & ~series.flat).any():
        raise ValueError(
            f"transform='log' needs values of 0 or more, but {series.nodes[negative.argmax()]!r} has "
            f"{lowest[negative.argmax()]:g}. Are the data logarithms already?"
        )
    positive = (lowest >= 0) & ~series.flat
    if transform == "none" or not positive.any():
        return None
    # A count of 0 stands for anything below half of the least count.
    floor = np.where(lowest == 0, np.where(values > 0, values, np.inf).min(axis=0) / 2, 0.0)
    shifts = [np.where(positive, np.maximum(share * series.means, floor), np.nan) for share in SHIFTS]
    order = Readings.of(series).order
    nodes = evenly(order[positive[order]], SAMPLED_NODES)
    sample = Series(tuple(nodes.tolist()), tuple(run[:, nodes] for run in series.runs), series.times)
    plain = _evidence(sample, None)
    gains = np.array([_evidence(sample, shift[nodes]) - plain for shift in shifts])
    totals = np.clip(gains, -MOST_SAY * len(values), MOST_SAY * len(values)).sum(axis=1)
    best = gains.sum(axis=1).argmax()
    decisive = totals[best] > max(DECISIVE, LEAST_GAIN * len(values) * len(nodes))
    return shifts[best] if decisive or transform == "log" else None


def on_scale(series: Series, shift: Floats | None) -> Series:
    if shift is None:
        return series
    return replace(
        series, runs=tuple(np.where(np.isnan(shift), run, np.log(run + shift)) for run in series.runs)
    )


def _evidence(series: Series, shift: Floats | None) -> Floats:
    """Each node's log density with no edges, in the caller's units."""
    scaled = on_scale(series, shift)
    readings = Readings.of(scaled)
    evidence = best_level(readings)[1][np.argsort(readings.order)]
    # The filter starts from each run's first reading, which so has no density.
    later = np.concatenate([np.where((run == run).cumsum(axis=0) > 1, run, np.nan) for run in scaled.runs])
    log_slopes = -np.log(scaled.units().scale) - later * (shift is not None)
    count = (~np.isnan(later)).sum(axis=0)
    # One reading goes to the constant.
    return evidence + np.nansum(log_slopes, axis=0) * (1 - 1 / np.maximum(count, 1))
