"""Join the tables of all files and sheets into one series, and say in plain lines what it holds."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted, suggestion
from sigmoidnet.io.reading.names import matches
from sigmoidnet.io.reading.runs import Table
from sigmoidnet.io.reading.vocabulary import SECONDS
from sigmoidnet.series import Series, as_series

MIN_STEPS = 4  # what every estimator needs
_GAP_CODES = (-999, -9999)  # what some instruments write for a missing value
_NEARLY = 0.95  # a daily sample taken a little early is still counted in days
_MOST_SOURCES = 10
_FEWEST_REGIONS = 0.7  # the share of a study's regions that each subject must have


def align_nodes(tables: list[Table], log: Log) -> None:
    """Put every table's nodes in the order of the first."""
    if all(table.bold and not table.n_unnamed for table in tables):
        _fill_regions(tables, log)
    first = tables[0]
    for table in tables[1:]:
        if first.n_unnamed and table.n_unnamed and first.n_unnamed != table.n_unnamed:
            raise ValueError(
                f"{first.source} has {first.n_unnamed:,} unnamed columns and {table.source} has {table.n_unnamed:,}, "
                "so their nodes cannot be matched. Give each file a header that names them, or the same columns."
            )
        if table.nodes == first.nodes:
            continue
        for one, other in ((first, table), (table, first)):
            known = set(other.nodes)
            if absent := [node for node in one.nodes if node not in known]:
                hint = suggestion(absent, known.difference(one.nodes))
                sheets = ", or choose one sheet with --sheet" if ", sheet " in table.source else ""
                raise ValueError(
                    f"{other.source} lacks {listing(absent)}, which {one.source} has.{hint} Every run needs the "
                    f"same nodes: correct the names, or list the shared ones with --nodes{sheets}."
                )
        order = pd.Index(table.nodes).get_indexer(first.nodes)
        table.nodes, table.runs = first.nodes, [run[:, order] for run in table.runs]


def _fill_regions(tables: list[Table], log: Log) -> None:
    """A scan may miss some regions, such as the cerebellum's. They become gaps in that subject."""
    fullest = sorted(tables, key=lambda table: -len(table.nodes))
    regions = list(dict.fromkeys(node for table in fullest for node in table.nodes))
    if len(fullest[-1].nodes) < _FEWEST_REGIONS * len(regions):
        return  # more likely another atlas
    for table in tables:
        if absent := sorted(set(regions).difference(table.nodes)):
            log.drop(f"{table.source} lacks {listing(absent)}, and has no say in their edges.")
            frames = (pd.DataFrame(run, columns=table.nodes) for run in table.runs)
            table.runs, table.nodes = [frame.reindex(columns=regions).to_numpy() for frame in frames], regions


def align_times(tables: list[Table], dt: float | None, log: Log) -> str | None:
    """Apply dt, put all times in one unit, and return that unit."""
    for table in tables:
        steps = np.concatenate([np.diff(times) for times in table.times])
        step = float(np.median(steps)) if len(steps) else 1.0
        if table.dated:
            table.unit = next((unit for unit in ("days", "h", "min") if step >= _NEARLY * SECONDS[unit]), "s")
            table.times = [(times - times[0]) / SECONDS[table.unit] for times in table.times]
            step /= SECONDS[table.unit]
        if dt is None:
            continue
        if not table.timed or (step == 1 and table.unit is None):
            if table.timed and dt != 1:
                log.note(f"{table.source}: the times count the points, and were multiplied by --dt.")
            table.times = [times * dt for times in table.times]
        elif not np.isclose(step, dt, rtol=1e-3):
            raise ValueError(
                f"{table.source} has its own times, {step:g} apart, but --dt is {dt:g}. Leave out --dt."
            )
    timed, untimed = ([table for table in tables if table.timed == flag] for flag in (True, False))
    if timed and untimed and dt is None:
        raise ValueError(
            f"{untimed[0].source} has no times, but {timed[0].source} has. Add them, or give --dt."
        )
    unit = min((table.unit for table in tables if table.unit), key=SECONDS.__getitem__, default=None)
    for table in tables:
        if unit and table.unit:
            table.times = [times * (SECONDS[table.unit] / SECONDS[unit]) for times in table.times]
        elif unit:
            log.warn(
                f"{table.source} gives no unit of time, and was taken to be in {unit}. If not, state its unit."
            )
    return unit


def to_series(tables: list[Table], log: Log, to_fit: bool, inputs: Sequence[str] = ()) -> Series:
    """Nodes with no values are set aside, and for a fit so are flat ones."""
    sources = tables[0].source + (f" and {len(tables) - 1} more" if len(tables) > 1 else "")
    runs, times = _measured(tables, log, to_fit)
    steps = sum(len(run) - 1 for run in runs)
    if not runs or (to_fit and steps < MIN_STEPS):
        points = sum(len(run) for table in tables for run in table.runs)
        raise ValueError(
            f"{sources} has too few time points: {points:,} ({tables[0].layout}), with {counted(steps, 'step')} "
            f"between measured ones. A fit needs at least {MIN_STEPS} steps. Add time points or runs; "
            "if the table was read the wrong way round, give --orientation."
        )
    nodes = np.array(tables[0].nodes, dtype=object)
    high = np.fmax.reduce([np.fmax.reduce(run) for run in runs])
    low = np.fmin.reduce([np.fmin.reduce(run) for run in runs])
    empty = np.isnan(high)
    flat = Series(tuple(nodes), (np.array([low, high]),), ()).flat & ~empty & to_fit
    kept = ~(empty | flat)
    if to_fit and kept.sum() == 1:
        raise ValueError(
            f"{sources} has only one node whose value changes, {listing(nodes[kept])}, and a network "
            "needs two. Give each node a column or a row of plain numbers, and check --columns and --nodes."
        )
    if not kept.any():
        raise ValueError(f"{sources}: no node changes over time. Check --columns, --nodes and --orientation.")
    for flags, reason in ((empty, "with no values"), (flat, "whose value never changes")):
        if flags.any():
            log.drop(f"Set aside {counted(int(flags.sum()), 'node')} {reason}: {listing(nodes[flags])}.")
    if (coded := np.isin(low, _GAP_CODES)).any():
        log.warn(
            f"{sources}: {low[coded][0]:g} in node {quoted(nodes[coded][0])} was read as a measurement. "
            "If it marks a gap, write NA instead."
        )
    steady = np.logical_and.reduce([np.fmax.reduce(run) == np.fmin.reduce(run) for run in runs]) & kept
    steady[[k for places in matches(inputs, tables[0].nodes).values() for k in places]] = False
    if to_fit and steady.any():
        log.warn(
            f"{listing(nodes[steady])} changes only from run to run, but was read as a node. "
            "If it describes the runs, as a dose does, give it as --inputs or --run-column."
        )
    if not kept.all():
        runs = [run[:, kept] for run in runs]
        # What was measured at a time point may all have been set aside.
        rest = Table(tables[0].source, tables[0].layout, list(nodes[kept]), runs, times)
        return to_series([rest], log, to_fit, inputs)
    if min(map(len, runs)) < 2:  # a state to forecast from
        return Series(tuple(nodes), tuple(runs), tuple(times))
    return as_series([pd.DataFrame(run, columns=list(nodes), copy=False) for run in runs], times)


def _measured(tables: list[Table], log: Log, to_fit: bool) -> tuple[list[Floats], list[Floats]]:
    runs, times = [], []
    for table in tables:
        blank, single = 0, []
        for run, clock, start in zip_longest(table.runs, table.times, table.starts):
            measured = ~np.isnan(run).all(axis=1)
            blank += int((~measured).sum())
            if measured.sum() > to_fit:
                runs.append(run if measured.all() else run[measured])
                times.append(clock[measured])
            else:
                single.append(start)
        if blank:
            log.note(f"{table.source}: left out {counted(blank, 'time point')} with no values.")
        if single:
            which = f": {listing(single)}" if all(single) else ""
            log.drop(
                f"{table.source}: left out {counted(len(single), 'run')} with fewer than two time points{which}."
            )
    return runs, times


def summarise(series: Series, tables: list[Table], unit: str | None, dt: float | None) -> list[str]:
    lengths = [len(run) for run in series.runs]
    lines = [f"Read {table.source}: {table.layout}." for table in tables[:_MOST_SOURCES]]
    if len(tables) > _MOST_SOURCES:
        lines.append(f"Read {len(tables) - _MOST_SOURCES:,} more files or sheets.")
    lines.append(f"{counted(len(series.nodes), 'node')}: {listing(map(str, series.nodes), 5)}.")
    each = f" ({_span(min(lengths), max(lengths))} in each)" if len(lengths) > 1 else ""
    lines.append(f"{counted(len(lengths), 'run')}, {counted(sum(lengths), 'time point')}{each}.")
    if not any(table.timed for table in tables):
        given = f"steps of {dt:g} come from --dt" if dt else "steps of 1 are assumed. Set the step with --dt"
        lines.append(f"The data hold no times, so {given}.")
    elif series.n_transitions:
        steps = np.concatenate([np.diff(times) for times in series.times])
        span = _span(steps.min(), steps.max())
        typical = f", typically {series.typical_step:g}" if " to " in span else ""
        lines.append(
            f"Time step: {span}{f' {unit}' if unit else ''}{typical}{'' if unit else ' (no unit stated)'}."
        )
    if gaps := sum(int(np.isnan(run).sum()) for run in series.runs):
        share = gaps / (sum(lengths) * len(series.nodes))
        lines.append(
            f"{counted(gaps, 'gap')} ({100 * share:.2g}% of the values), "
            "filled by interpolation where a fit needs them."
        )
    return lines


def _span(low: float, high: float) -> str:
    return f"{low:g}" if np.isclose(low, high, rtol=1e-5, atol=0) else f"{low:g} to {high:g}"
