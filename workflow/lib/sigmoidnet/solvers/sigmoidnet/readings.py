"""A series as one standardised array, in an order and with signs that the data alone decide."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.series import Series


@dataclass(frozen=True, eq=False)
class Readings:
    """Row k is the caller's node order[k], times sign[k]. Runs stand side by side, and a gap is NaN."""

    values: Floats  # node × time point
    clock: Floats  # typical steps since the run began
    order: Indices
    sign: Floats
    live: Flags  # whether a node varies at all
    zero: Floats  # where 0 lies, for a node that never falls below it; NaN for the others

    @classmethod
    def of(cls, series: Series) -> "Readings":
        units = series.units()
        standard = series.in_units(units)
        values = np.concatenate(standard.runs) * ~series.flat
        # The sampler then meets the same problem however the nodes were ordered or scaled.
        key = np.random.default_rng(0).standard_normal(len(values)) @ np.nan_to_num(values)
        order = np.argsort(np.abs(key), kind="stable")
        sign = np.where(key[order] < 0, -1.0, 1.0)
        rows = np.ascontiguousarray(values.T[order] * sign[:, None], np.float32)
        positive = ~(np.concatenate(series.runs) < 0).any(axis=0) & ~series.flat
        zero = np.where(positive, -units.offset / units.scale, np.nan)[order] * sign
        return cls(rows, np.concatenate(standard.times), order, sign, ~series.flat[order], zero)

    def sample(self, size: int) -> "Readings":
        """At most so many nodes that vary, which is enough for what all nodes share."""
        rows = evenly(np.flatnonzero(self.live), size)
        kept = {name: getattr(self, name)[rows] for name in ("values", "order", "sign", "live", "zero")}
        return replace(self, **kept)

    @cached_property
    def step(self) -> Floats:
        """The time since the point before, or 0 where a run begins. Rounding must not make steps uneven."""
        return np.where(self.clock > 0, np.maximum(np.diff(self.clock, prepend=0).round(6), 1e-6), 0.0)

    @cached_property
    def ends(self) -> Floats:
        """The clock at the end of each transition."""
        return self.clock[self.clock > 0].round(6)

    @cached_property
    def run(self) -> Indices:
        """Of each transition."""
        return np.cumsum(self.clock == 0)[self.clock > 0] - 1

    @cached_property
    def firsts(self) -> Indices:
        """Each run's first transition."""
        return np.flatnonzero(np.diff(self.run, prepend=-1))

    def earlier(self, values: Floats, lag: int = 1) -> Floats:
        """The values `lag` transitions before, or 0 where the run had not begun."""
        return np.roll(values, lag, axis=-1) * (np.arange(len(self.run)) - self.firsts[self.run] >= lag)


def evenly(items: Indices, size: int) -> Indices:
    return items[np.linspace(0, len(items) - 1, min(size, len(items))).round().astype(int)]
