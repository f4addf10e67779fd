"""A series as standardised steps of one length, in an order and with signs that the data alone decide."""

from dataclasses import dataclass

import numpy as np

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.series import Series, Units
from sigmoidnet.solvers.sigmoidnet.rowwise import mean_product

DECAYS = np.geomspace(0.003, 5, 25)  # per typical step


@dataclass(frozen=True, eq=False)
class Steps:
    """Arrays are node × transition. Row k is the caller's node order[k], times sign[k]."""

    start: Floats
    end: Floats
    weight: Floats  # 0 at a gap; 1 for a step of the typical length
    span: (
        Floats  # the share of the move from start to end that took place; 1 for a step of the typical length
    )
    known: Flags  # whether the start was measured
    follows: Flags  # whether a transition continues the one before it
    order: Indices
    sign: Floats
    units: Units

    @classmethod
    def of(cls, series: Series) -> "Steps":
        units = series.units()
        transitions = series.in_units(units).transitions()
        # The sampler then meets the same problem however the nodes were ordered or scaled.
        probe = np.random.default_rng(0).standard_normal(len(transitions.step))
        key = np.where(series.flat, 0.0, probe @ transitions.end)
        order = np.argsort(np.abs(key), kind="stable")
        sign = np.where(key[order] < 0, -1.0, 1.0)
        live = (sign * ~series.flat[order])[:, None]
        start, end = transitions.start.T[order] * live, transitions.end.T[order] * live
        weight = transitions.observed.T[order].astype(float)
        span = np.broadcast_to(1.0, start.shape)
        if not np.allclose(transitions.step, 1.0, rtol=1e-6):
            end, weight, span = _evened(start, end, weight, transitions.step)
        follows = np.concatenate([np.arange(len(run) - 1) > 0 for run in series.runs])
        missing = np.concatenate([np.isnan(run[:-1]) for run in series.runs]).T[order]
        if missing.any():
            kept = mean_product(start, end, weight) / (mean_product(start, start, weight) + 1e-12)
            _fill_from_past(start, missing, np.clip(kept[:, 0], 0, 1), follows, transitions.step)
        return cls(start, end, weight, span, ~missing, follows, order, sign, units)

    def earlier(self, values: Floats, lag: int = 1) -> Floats:
        """The values `lag` transitions before, or 0 where the run had not begun."""
        position = np.arange(len(self.follows))
        into_run = position - np.maximum.accumulate(np.where(self.follows, 0, position))
        return np.roll(values, lag, axis=-1) * (into_run >= lag)


def _fill_from_past(start: Floats, missing: Flags, kept: Floats, follows: Flags, length: Floats) -> None:
    """An interpolated state would hold the node's future, and so let an effect pass for a cause."""
    for t in np.flatnonzero(missing.any(axis=0)):
        rows = missing[:, t]
        start[rows, t] = follows[t] * kept[rows] ** length[t - 1] * start[rows, t - 1]


def _evened(start: Floats, end: Floats, weight: Floats, length: Floats) -> tuple[Floats, Floats, Floats]:
    """A typical step's end, its precision and the span, if each node relaxes at its likeliest rate."""
    count = np.maximum(weight.sum(axis=1), 1.0)
    pull = -np.expm1(-DECAYS[:, None] * length)
    variance = pull * (2 - pull)
    change, costs = end - start, []
    for pulled, varied in zip(pull, variance, strict=True):
        error, precision = change + pulled * start, weight / varied
        explained = ((precision * error) @ pulled) ** 2 / (precision @ pulled**2 + 1e-300)
        squares = np.maximum((precision * error**2).sum(axis=1) - explained, 1e-300)
        costs.append(count * np.log(squares) + weight @ np.log(varied))
    best = np.argmin(costs, axis=0)
    typical = -np.expm1(-DECAYS[best, None])
    gain = pull[best] / typical
    return start + change / gain, weight * gain**2 * typical * (2 - typical) / variance[best], gain
