"""A row for each measurement: its node, its time, its value and perhaps its run."""

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.files import check_size
from sigmoidnet.io.reading.grid import EMPTY, NUMBERS, Frame
from sigmoidnet.io.reading.messages import Log, counted, listing
from sigmoidnet.io.reading.names import check_names, chosen_nodes
from sigmoidnet.io.reading.options import ReadOptions, chosen_columns, position
from sigmoidnet.io.reading.roles import run_columns, run_keys, times_in
from sigmoidnet.io.reading.runs import RUN_REMEDY, Table, combined, groups, split_runs
from sigmoidnet.io.reading.times import CLOCK, PLAIN, Times
from sigmoidnet.io.reading.values import read_values

_MOST_COLUMNS = 50  # a table with more has a column for each node or time


def long_columns(frame: Frame, timing: list[int], options: ReadOptions) -> tuple[int, int] | None:
    """The columns of nodes and of values, if the table is long."""
    names, kinds = frame.names, frame.kinds
    if len(names) > _MOST_COLUMNS:
        return None
    if len(set(combined(*map(frame.body.column, timing)) or [])) == len(frame.body):
        return None  # no time repeats
    run = None
    if options.run_column is not None:
        run = position(options.run_column, names, "--run-column", frame.source)
    free = [k for k in range(len(names)) if k not in (*timing, run) and kinds[k] != EMPTY]
    free = [k for k in free if not vocabulary.is_one_of(names[k], vocabulary.RUN)]
    chosen = chosen_columns(options.columns, names, frame.source)
    named = [k for k in free if vocabulary.names_nodes(names[k])]
    worded = [k for k in free if kinds[k] != NUMBERS or names[k].lower() in ("id", "name")]
    worded = [k for k in worded if 1 < len(set(frame.body.column(k))) < len(frame.body)]
    worded.sort(key=lambda k: vocabulary.is_one_of(names[k], vocabulary.MAYBE_RUN))
    numeric = [k for k in free if kinds[k] == NUMBERS and k in chosen and k not in named]
    numeric = [k for k in numeric if not vocabulary.names_rows(names[k]) or not frame.header_line]
    numeric = [k for k in numeric if not vocabulary.is_one_of(names[k], vocabulary.MAYBE_RUN)]
    values = [k for k in numeric if vocabulary.is_one_of(names[k], vocabulary.VALUE)] or numeric
    # A column "region" beside many of numbers says where each run was measured.
    surely = [k for k in named if not {"region", "channel"} & set(vocabulary.words(names[k]))]
    if surely and len(values) > 1:
        raise ValueError(
            f"{frame.heading(surely[0])} names a node in each row, but its value could be in any of "
            f"{listing(names[k] for k in values)}. Choose one with --columns."
        )
    candidates = named or worded
    if len(values) != 1 or not candidates:
        return None
    return next((k for k in candidates if options.columns and k in chosen), candidates[0]), values[0]


def read_long(
    frame: Frame, timing: list[int], node: int, value: int, options: ReadOptions, log: Log
) -> Table:
    labels = frame.body.column(node)
    if options.nodes is not None:
        kept = chosen_nodes(options.nodes, labels, frame.source, log)
        frame.body, labels = frame.body.only(kept), [labels[row] for row in kept]
    codes, nodes = pd.factorize(np.array(labels, dtype=object))
    check_names(list(nodes), lambda k: frame.place(int((codes == k).argmax()), node), frame.source, log)
    values, mark = read_values(frame, [value], log)
    times = times_in(frame, timing, mark, options)
    free = [k for k in range(len(frame.names)) if k not in (*timing, node, value)]
    running = run_columns(frame, free, combined(labels, times.texts) if free else None, options)
    if others := [frame.names[k] for k in free if k not in running and frame.names[k]]:
        log.note(f"{frame.source}: left out {listing(others)}.")
    layout = f"long format; nodes in {frame.label(node)}, times in {frame.label(timing[0])}"
    layout += f", values in {frame.label(value)}"
    table = Table(frame.source, layout, list(nodes), unit=times.unit, dated=times.kind != PLAIN)
    cells = 0
    for members in groups(combined(run_keys(frame, running, log), times.runs), len(labels)):
        for rows, clock in _runs(times, members, codes, log):
            distinct, points = np.unique(clock, return_inverse=True)
            cells += len(distinct) * len(nodes)
            check_size(f"{frame.source}, laid out as times × nodes,", "cells", cells)
            run = np.full((len(distinct), len(nodes)), np.nan)
            run[points, codes[rows]] = values[rows, 0]
            table.runs.append(run)
            table.times.append(distinct)
    if absent := cells - len(labels):
        log.warn(
            f"{frame.source} has no row for {counted(absent, 'pair')} of a node and a time; they count as gaps. "
            "Check that the file is whole, and that names and times are spelled alike throughout."
        )
    return table


def _runs(times: Times, members: Indices, codes: Indices, log: Log) -> list[tuple[Indices, Floats]]:
    """Each node's own times may restart. Its first pass belongs to the first run, and so on."""
    pairs = pd.DataFrame({"node": codes[members], "time": times.values[members]})
    if times.kind != CLOCK and not pairs.duplicated().any():
        return [(members, times.values[members])]
    own = Log()
    passes = [
        split_runs(times, members[rows], RUN_REMEDY, own) for rows in pairs.groupby("node").indices.values()
    ]
    log.notes += own.notes[:1]
    most = max(passes, key=len)
    if len(most) > min(map(len, passes)):
        row = most[-1][0][0]
        raise ValueError(
            f"{times.place(row)}: the time {times.texts[row]!r} is repeated for this node, but not for all, "
            f"and nothing tells the runs apart. {RUN_REMEDY}"
        )
    return [
        (np.concatenate([rows for rows, _ in run]), np.concatenate([clock for _, clock in run]))
        for run in zip(*passes, strict=True)
    ]
