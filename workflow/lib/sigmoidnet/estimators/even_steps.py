"""A series as standardised steps of the typical length, which is what a one-step map is fitted to."""

from dataclasses import dataclass

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.series import Series, Units

DECAYS = np.geomspace(0.003, 5, 25)  # per typical step


@dataclass(frozen=True, eq=False)
class EvenSteps:
    """Arrays are node × transition. A flat node is 0 throughout."""

    start: Floats
    end: Floats
    weight: Floats  # 0 at a gap; 1 for a step of the typical length
    first: Flags  # whether a transition begins a run
    units: Units

    @classmethod
    def of(cls, series: Series) -> "EvenSteps":
        units = series.units()
        transitions = series.in_units(units).transitions()
        start, end = (
            np.ascontiguousarray((x * ~series.flat).T) for x in (transitions.start, transitions.end)
        )
        weight = np.ascontiguousarray(transitions.observed.T, dtype=float)
        if not np.allclose(transitions.step, 1.0, rtol=1e-6):
            end, weight = _evened(start, end, weight, transitions.step)
        first = np.concatenate([np.arange(len(run) - 1) == 0 for run in series.runs])
        missing = np.concatenate([np.isnan(run[:-1]) for run in series.runs]).T
        if missing.any():
            kept = row_sums(weight, start, end) / (row_sums(weight, start, start) + 1e-12)
            _fill_from_past(start, missing, np.clip(kept, 0, 1), first, transitions.step)
        return cls(start, end, weight, first, units)

    def beyond_own_past(self, values: Floats) -> Floats:
        """What is left of each row once a constant and that node's own start are regressed out."""
        weight, total = self.weight, self.weight.sum(axis=1) + 1e-300
        own, values = (x - (row_sums(weight, x) / total)[:, None] for x in (self.start, values))
        values -= (row_sums(weight, own, values) / (row_sums(weight, own, own) + 1e-12))[:, None] * own
        return values


def row_sums(*factors: Floats) -> Floats:
    """Of the product, with no array of its size."""
    return np.einsum(",".join(["it"] * len(factors)) + "->i", *factors)


def _fill_from_past(start: Floats, missing: Flags, kept: Floats, first: Flags, length: Floats) -> None:
    """An interpolated state would hold the node's future, which no forecast has."""
    for t in np.flatnonzero(missing.any(axis=0)):
        rows = missing[:, t]
        start[rows, t] = 0.0 if first[t] else kept[rows] ** length[t - 1] * start[rows, t - 1]


def _evened(start: Floats, end: Floats, weight: Floats, length: Floats) -> tuple[Floats, Floats]:
    """A typical step's end and its precision, if each node relaxes at its likeliest rate."""
    count = np.maximum(weight.sum(axis=1), 1.0)
    pull = -np.expm1(-DECAYS[:, None] * length)
    variance = pull * (2 - pull)
    change, costs = end - start, []
    for pulled, varied in zip(pull, variance, strict=True):
        error, precision = change + pulled * start, weight / varied
        explained = ((precision * error) @ pulled) ** 2 / (precision @ pulled**2 + 1e-300)
        squares = np.maximum(row_sums(precision, error, error) - explained, 1e-300)
        costs.append(count * np.log(squares) + weight @ np.log(varied))
    best = np.argmin(costs, axis=0)
    typical = -np.expm1(-DECAYS[best, None])
    gain = pull[best] / typical
    return start + change / gain, weight * gain**2 * typical * (2 - typical) / variance[best]
