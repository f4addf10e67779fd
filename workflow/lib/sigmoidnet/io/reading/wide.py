"""A column for each node, and a row for each time point."""

import re

import numpy as np

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.grid import EMPTY, NUMBERS, TEXT, Frame
from sigmoidnet.io.reading.labels import Likeness, time_likeness
from sigmoidnet.io.reading.matrices import matrix_table, takes_for_time, warn_if_wide
from sigmoidnet.io.reading.messages import Log, listing, quoted
from sigmoidnet.io.reading.names import check_names, chosen_nodes
from sigmoidnet.io.reading.numerals import any_number
from sigmoidnet.io.reading.options import ReadOptions, chosen_columns
from sigmoidnet.io.reading.roles import first_column, run_columns, run_keys, times_in
from sigmoidnet.io.reading.runs import Table, combined
from sigmoidnet.io.reading.values import read_values

_REGION = re.compile(r"mean_\d+", re.IGNORECASE)


def read_wide(frame: Frame, timing: list[int], label: int | None, options: ReadOptions, log: Log) -> Table:
    named_time = bool(timing)
    timing = timing or _unnamed_times(frame, label, options, log)
    free = [k for k in range(len(frame.names)) if k not in timing]
    running = run_columns(frame, free, combined(*map(frame.body.column, timing)), options)
    columns = _node_columns(frame, timing + running, options, log)
    values, mark = read_values(frame, columns, log)
    table = Table(frame.source, "nodes in columns", [frame.names[k] for k in columns])
    keys = run_keys(frame, running, log)
    if not frame.header_line:
        table.layout += ", named by their numbers since there is no header"
    if timing:
        times = times_in(frame, timing, mark, options)
        table.layout += f"; {times.kind} in "
        table.layout += " and ".join(frame.label(k) for k in timing)
        table.add_runs(values, times, keys, log)
        table.timed = named_time or bool(table.unit) or any((np.diff(t) != 1).any() for t in table.times)
        return table
    if not frame.header_line:
        warn_if_wide(frame.source, values, options, log)
    if frame.restarts:
        blocks = np.searchsorted(frame.restarts, np.arange(len(values)), side="right")
        keys = combined(keys, list(map(str, blocks)))
    elif keys is None and (skips := np.flatnonzero(np.diff(frame.body.lines) > 1)).size:
        log.warn(
            f"{frame.body.place(skips[0] + 1)} follows an empty line, which counts as no time point. If it stands "
            "for one, fill it with NA. If it parts two runs, add a run column."
        )
    table.add_untimed_runs(values, keys)
    return table


def _unnamed_times(frame: Frame, label: int | None, options: ReadOptions, log: Log) -> list[int]:
    """Times under no telling heading: labels such as t10, an index, or a first column that rises evenly."""
    if label is not None:
        texts = frame.body.column(label)
        likeness = time_likeness(texts)
        unnamed = not frame.names[label] and frame.kinds[label] == NUMBERS
        enough = Likeness.COUNTED if unnamed else Likeness.REGULAR
        if likeness >= enough or (likeness == Likeness.COUNTED and texts[0][:1] in "tT"):
            return [label]
    first = first_column(frame)
    if frame.kinds[first] != NUMBERS or frame.names[first] in (options.columns or []) + (options.nodes or []):
        return []
    values = np.array([any_number(text) for text in frame.body.column(first)], dtype=float)
    place = f"{frame.source}: {frame.label(first)}"
    if len(frame.names) > 2 and takes_for_time(values, place, first, options, log):
        return [first]
    if first != label and len(values) > 4 and (np.diff(values) > 0).all():
        log.warn(
            f"{place} only rises, but was read as a node. If it is the time, give --time-column {first + 1}."
        )
    return []


def _node_columns(frame: Frame, taken: list[int], options: ReadOptions, log: Log) -> list[int]:
    names, kinds, first = frame.names, frame.kinds, first_column(frame)
    columns = [k for k in chosen_columns(options.columns, names, frame.source) if k not in taken]
    columns = [k for k in columns if kinds[k] != EMPTY or (names[k] and frame.header_line)]
    if options.nodes is not None:
        kept = chosen_nodes(options.nodes, [names[k] for k in columns], frame.source, log)
        columns = [columns[k] for k in kept]
    elif options.columns is None:
        index = [k for k in columns[:3] if vocabulary.names_rows(names[k]) and (names[k] or k == first)]
        index = [k for k in index if kinds[k] != NUMBERS or all(map(str.isdecimal, frame.body.column(k)))]
        if index:
            log.note(f"{frame.source}: left out the row labels in {', '.join(map(frame.label, index))}.")
        clocks = [k for k in columns if kinds[k] == NUMBERS and vocabulary.names_time(names[k])]
        if clocks:
            log.note(f"{frame.source}: left out the other times in {', '.join(map(frame.label, clocks))}.")
        if worded := [k for k in columns if kinds[k] == TEXT and k not in index]:
            example = next(filter(None, frame.body.column(worded[0])), "")
            headings = listing(names[k] or f"column {k + 1}" for k in worded)
            log.drop(
                f"{frame.source}: left out {headings}, with text such as {quoted(example)} instead of numbers.",
                "If it names the runs or the times, use --run-column or --time-column.",
            )
        unused = {*index, *clocks, *worded}
        columns = [k for k in columns if k not in unused]
        described = vocabulary.RUN | vocabulary.MAYBE_RUN | {"day", "hour", "week", "month", "year", "frame"}
        if odd := [names[k] for k in columns if vocabulary.is_one_of(names[k], described)]:
            log.warn(
                f"{frame.source}: {listing(odd)} was read as a node. If it is none, "
                "name it with --run-column or --time-column, or leave it out with --columns."
            )
    if not columns:
        raise ValueError(
            f"{frame.source} has no column of measurements among {listing(names)}. "
            "Give each node a column of plain numbers, and check --columns."
        )
    check_names([names[k] for k in columns], lambda k: frame.heading(columns[k]), frame.source, log)
    return columns


def is_roi_stats(frame: Frame) -> bool:
    return "sub-brick" in map(str.lower, frame.names) and any(map(_REGION.fullmatch, frame.names))


def read_roi_stats(frame: Frame, options: ReadOptions, log: Log) -> Table:
    """Regional means from AFNI's 3dROIstats, as in the .1D files of the Athena pipeline."""
    # A lost, repeated or moved row would silently become a wrong time step.
    previous = None
    for row, text in enumerate(frame.body.column([name.lower() for name in frame.names].index("sub-brick"))):
        match = re.match(r"\d+", text)
        if not match or (previous is not None and int(match[0]) != previous + 1):
            raise ValueError(
                f"{frame.body.place(row)}: Sub-brick {quoted(text)} is out of sequence. "
                "The rows must be one run's volumes, in order and with none left out."
            )
        previous = int(match[0])
    regions = {k: name.capitalize() for k, name in enumerate(frame.names) if _REGION.fullmatch(name)}
    values, _ = read_values(frame, list(regions), log)
    table = matrix_table(frame.source, values, options, log, names=list(regions.values()))
    table.check_no_gaps()
    return table
