"""The one container for observations: several runs, uneven steps and gaps."""

import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Flags, Floats, Node
from sigmoidnet.checks import check_nodes

HELD_OUT_SHARE = 0.25
_UNIT = r"(ms|s|sec|seconds?|min|minutes?|h|hrs?|hours?|d|days?|weeks?|months?|years?)"
_TIME = rf"((pseudo|date|elapsed)[ _.]?)?times?([ _.]?(points?|stamps?))?([ _.(\[]+{_UNIT}[)\]]?)?|dates?"
TIME_COLUMN = re.compile(_TIME, re.IGNORECASE)
_TIME_INDEX = re.compile(rf"{_TIME}|t|zt|ct|{_UNIT}", re.IGNORECASE)  # a column of these names may be a node
_MONTH, _CALENDAR_SLACK = 28 * 86400, 3 * 86400  # months, quarters and years count as even steps


@dataclass(frozen=True, eq=False)
class Transitions:
    """Pairs of consecutive observations. None crosses from one run into the next."""

    start: Floats  # (transitions, nodes), gaps filled
    end: Floats  # (transitions, nodes), gaps filled
    step: Floats  # (transitions,)
    observed: Flags  # (transitions, nodes): both ends were measured, so the pair may enter that node's loss


@dataclass(frozen=True, eq=False)
class Units:
    """How standardised data relate to the caller's: x = offset + scale·z, and t = time·τ."""

    offset: Floats
    scale: Floats
    time: float


@dataclass(frozen=True, eq=False, repr=False)
class Series:
    """Runs of one system. Each run is time × node, with NaN for a gap, and has increasing times."""

    nodes: tuple[Node, ...]
    runs: tuple[Floats, ...]
    times: tuple[Floats, ...]

    def __repr__(self) -> str:
        points = sum(map(len, self.runs))
        return f"Series({len(self.nodes)} nodes, {len(self.runs)} runs, {points} time points)"

    @property
    def n_transitions(self) -> int:
        return sum(len(run) - 1 for run in self.runs)

    @cached_property
    def typical_step(self) -> float:
        return float(np.median(np.concatenate([np.diff(times) for times in self.times])))

    @cached_property
    def flat(self) -> Flags:
        """Nodes that never change beyond rounding. They can neither drive nor be driven."""
        values = np.concatenate(self.runs)
        high, low = np.fmax.reduce(values), np.fmin.reduce(values)
        return ~(high - low > 1e-14 * np.maximum(abs(high), abs(low)))

    @cached_property
    def means(self) -> Floats:
        """Each node's mean over what was measured, or 0 where nothing was."""
        values = np.concatenate(self.runs)
        return np.nansum(values, axis=0) / np.maximum((~np.isnan(values)).sum(axis=0), 1)

    def filled(self) -> "Series":
        """Interpolate gaps linearly within each run. A node absent from a run takes its overall mean."""
        runs = []
        for run, times in zip(self.runs, self.times, strict=True):
            gaps = np.isnan(run)
            whole = run.copy() if gaps.any() else run
            for node in np.flatnonzero(gaps.any(axis=0)):
                seen = ~gaps[:, node]
                whole[:, node] = (
                    np.interp(times, times[seen], run[seen, node]) if seen.any() else self.means[node]
                )
            runs.append(whole)
        return replace(self, runs=tuple(runs))

    def transitions(self) -> Transitions:
        whole = self.filled().runs
        return Transitions(
            start=np.concatenate([run[:-1] for run in whole]),
            end=np.concatenate([run[1:] for run in whole]),
            step=np.concatenate([np.diff(times) for times in self.times]),
            observed=np.concatenate([~(np.isnan(run[:-1]) | np.isnan(run[1:])) for run in self.runs]),
        )

    def units(self) -> Units:
        """The units in which every node has mean 0 and variance 1, and the typical step is 1."""
        centred = np.concatenate(self.runs) - self.means
        variance = np.nansum(centred**2, axis=0) / np.maximum((~np.isnan(centred)).sum(axis=0), 1)
        return Units(self.means, np.where(self.flat, 1.0, np.sqrt(variance)), self.typical_step)

    def in_units(self, units: Units) -> "Series":
        runs = tuple((run - units.offset) / units.scale for run in self.runs)
        return Series(self.nodes, runs, tuple((times - times[0]) / units.time for times in self.times))

    def in_order_of(self, nodes: tuple[Node, ...]) -> "Series":
        """Match columns to `nodes` by name or, if this series came from plain arrays, by position."""
        if self.nodes == tuple(range(len(nodes))) and set(nodes) != set(self.nodes):
            return replace(self, nodes=nodes)
        runs = [pd.DataFrame(run, columns=self.nodes) for run in self.runs]
        ordered = tuple(_in_node_order("The second series", run, nodes).to_numpy() for run in runs)
        return Series(nodes, ordered, self.times)

    def hold_out(self, share: float = HELD_OUT_SHARE) -> tuple["Series", "Series"]:
        """Split off the latest `share` of the transitions, taking the runs in their order."""
        if self.n_transitions < 4:
            raise ValueError(
                f"Holding data out needs at least 4 transitions; there are {self.n_transitions}."
            )
        remaining = self.n_transitions - max(1, round(share * self.n_transitions))
        early, late = [], []
        for run, times in zip(self.runs, self.times, strict=True):
            cut = min(remaining, len(run) - 1)
            remaining -= cut
            if cut > 0:
                early.append((run[: cut + 1], times[: cut + 1]))
            if cut < len(run) - 1:
                late.append((run[cut:], times[cut:]))
        return self._of(early), self._of(late)

    def _of(self, pieces: list[tuple[Floats, Floats]]) -> "Series":
        return Series(self.nodes, tuple(run for run, _ in pieces), tuple(times for _, times in pieces))


def as_series(x: Any, times: Any = None) -> Series:
    """Check a time × node array or DataFrame, or a list of them, and its times."""
    if isinstance(x, Series):
        if times is not None:
            raise ValueError("This series carries its own times. Leave out `times`.")
        return x
    holds_runs = isinstance(x, list | tuple) and len(x) > 0 and np.ndim(x[0]) == 2
    tables = list(x) if holds_runs else [x]
    if times is None:
        tables, times = _timed_by_index(tables)
    labels = [f"Run {k + 1}" for k in range(len(tables))] if len(tables) > 1 else ["x"]
    named = next((table for table in tables if isinstance(table, pd.DataFrame)), None)
    nodes = None if named is None else check_nodes(named.columns)
    runs, clocks, short = [], [], []
    for label, table, clock in zip(labels, tables, _times_per_run(times, len(tables)), strict=True):
        run = _checked_values(label, table, nodes)
        nodes = nodes or tuple(range(run.shape[1]))
        # A time point with nothing measured is no gap to fill: it makes one longer step.
        measured = ~np.isnan(run).all(axis=1)
        clock = _checked_times(label, clock, len(run))
        if measured.sum() < 2:
            short.append(label)
        else:
            runs.append(run[measured])
            clocks.append(clock[measured])
    if not runs:
        which = "x has" if len(tables) == 1 else "Every run has"
        raise ValueError(
            f"{which} too few time points with values; a run needs at least 2. Rows must be time points, "
            "and columns nodes."
        )
    if short:
        which = f"{short[0]} and {len(short) - 1:,} more were" if short[1:] else f"{short[0]} was"
        warnings.warn(f"{which} set aside: a run needs at least 2 time points with values.", stacklevel=4)
    assert nodes is not None
    empty = np.logical_and.reduce([np.isnan(run).all(axis=0) for run in runs])
    if empty.any():
        where = " in the runs that remain" if short else ""
        raise ValueError(f"Node {nodes[int(empty.argmax())]!r} has no values{where}. Remove it.")
    return Series(nodes, tuple(runs), tuple(clocks))


def _timed_by_index(tables: list[Any]) -> tuple[list[Any], list[Floats] | None]:
    """The runs in order, with their times, if an index of times falls or is uneven. Otherwise steps are 1."""
    clocks = [_index_times(table.index) if isinstance(table, pd.DataFrame) else None for table in tables]
    timed = [clock for clock in clocks if clock is not None]
    steps = np.concatenate([[], *(np.diff(values) for values, _ in timed)])
    dated = any(dates for _, dates in timed)
    if not steps.size or (
        steps.min() > 0
        and np.ptp(steps) <= (_CALENDAR_SLACK if dated and steps.min() >= _MONTH else 1e-3 * steps.min())
    ):
        return tables, None
    if len(timed) < len(tables) or dated != all(dates for _, dates in timed):
        raise ValueError(
            "Only some runs have an index of dates or of times. Index all alike, or give `times`."
        )
    runs, times = [], []
    for table, (values, _) in zip(tables, timed, strict=True):
        if np.isnan(values).any():
            raise ValueError(f"The index has no time in row {np.isnan(values).argmax()}. Drop that row.")
        pieces = [np.argsort(values)]
        if len(np.unique(values)) < len(values):  # runs one after another, as pd.concat leaves them
            pieces = np.split(np.arange(len(values)), np.flatnonzero(values == values[0])[1:])
            if any(len(rows) < 2 or (np.diff(values[rows]) <= 0).any() for rows in pieces):
                raise ValueError(
                    f"The index repeats the time {table.index[table.index.duplicated()][0]}. Give separate runs "
                    "as a list, or average the repeats with groupby(level=0).mean()."
                )
        runs += [table.iloc[rows] for rows in pieces]
        times += [values[rows] for rows in pieces]
    if dated:  # dates have no unit, so the typical step is 1, as it is for an even index
        step = np.median(np.concatenate([np.diff(clock) for clock in times]))
        times = [(clock - clock[:1]) / step for clock in times]
    return runs, times


def _index_times(index: pd.Index) -> tuple[Floats, bool] | None:
    """The times that an index holds, if any, and whether they are dates or durations, in seconds."""
    named = _TIME_INDEX.fullmatch(str(index.name).strip())
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    elif index.inferred_type in ("date", "datetime") or (named and index.inferred_type == "string"):
        with suppress(ValueError):
            index = pd.to_datetime(index, format="ISO8601", utc=True)
    if isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex):
        return (index - index.min()).total_seconds().to_numpy(float), True
    if named and pd.api.types.is_numeric_dtype(index):
        return index.to_numpy(float, na_value=np.nan), False
    if named:
        warnings.warn(
            f"The index {index.name!r} holds neither numbers nor dates, so the rows were taken as even steps, in "
            "their order. Convert it, as with pd.to_datetime, or give `times`.",
            stacklevel=6,
        )
    return None


def _times_per_run(times: Any, n_runs: int) -> list[Any]:
    if times is None or np.isscalar(times) or len(times) == 0 or np.ndim(next(iter(times))) == 0:
        return [times] * n_runs
    if len(times) != n_runs:
        raise ValueError(
            f"There are {n_runs} runs but {len(times)} lists of times. Give one list for each run."
        )
    return list(times)


def _checked_values(label: str, table: Any, nodes: tuple[Node, ...] | None) -> Floats:
    if isinstance(table, pd.DataFrame) and nodes is not None:
        table = _in_node_order(label, table, nodes)
    if np.iscomplexobj(table):
        raise ValueError(f"{label} holds complex numbers; the values must be real.")
    try:
        if isinstance(table, pd.DataFrame):
            table = table.to_numpy(dtype=float, na_value=np.nan)
        run: Floats = np.ascontiguousarray(np.ma.filled(np.ma.asarray(table, dtype=float), np.nan))
    except (TypeError, ValueError) as error:
        raise ValueError(f"{label} must be a table of numbers, time × node: {error}.") from None
    if run.ndim != 2 or run.shape[1] == 0:
        raise ValueError(
            f"{label} must be two-dimensional, time × node, but has shape {run.shape}. Give several runs as a list."
        )
    if nodes is not None and run.shape[1] != len(nodes):
        raise ValueError(f"{label} has {run.shape[1]} nodes where another run has {len(nodes)}.")
    if np.isinf(run).any():
        row, column = np.argwhere(np.isinf(run))[0]
        node = nodes[column] if nodes else int(column)
        raise ValueError(f"{label} has an infinite value in row {row}, node {node!r}. Write a gap as NaN.")
    return run


def _in_node_order(label: str, table: pd.DataFrame, nodes: tuple[Node, ...]) -> pd.DataFrame:
    own = {node: k for k, node in enumerate(check_nodes(table.columns))}
    if odd := sorted(map(str, own.keys() ^ set(nodes))):
        raise ValueError(
            f"{label} does not have the same nodes as the other runs: {odd[0]!r} is not in both."
        )
    if dates := list(table.select_dtypes(["datetime", "datetimetz", "timedelta"]).columns):
        raise ValueError(
            f"{label} has times in its column {dates[0]!r}. Pass them as `times`, not as a node."
        )
    return table.iloc[:, [own[node] for node in nodes]]


def _checked_times(label: str, times: Any, length: int) -> Floats:
    if times is None:
        return np.arange(length, dtype=float)
    try:
        if np.asarray(times).dtype.kind in "mM":
            raise TypeError("dates and durations have no unit of their own")
        clock = np.asarray(times, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"The times of {label} must be numbers: {error}.") from None
    if clock.shape != (length,):
        raise ValueError(f"{label} has {length} time points (rows), but its times have shape {clock.shape}.")
    if not np.isfinite(clock).all():
        raise ValueError(
            f"The times of {label} must be finite; row {int(np.isfinite(clock).argmin())} is not."
        )
    if (np.diff(clock) <= 0).any():
        row = int((np.diff(clock) <= 0).argmax()) + 1
        raise ValueError(
            f"The times of {label} must increase, but {clock[row]:g} in row {row} follows {clock[row - 1]:g}. "
            "Sort the rows, and give separate runs as a list."
        )
    return clock
