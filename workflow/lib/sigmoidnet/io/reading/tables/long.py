"""A row for each measurement: its node, its time, its value and perhaps its run."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment, Samples
from sigmoidnet.io.reading.files import check_size
from sigmoidnet.io.reading.messages import Log, counted, listing
from sigmoidnet.io.reading.names import chosen_nodes
from sigmoidnet.io.reading.options import ReadOptions, chosen_columns, position
from sigmoidnet.io.reading.runs import RUN_REMEDY, combined, groups, split_runs
from sigmoidnet.io.reading.samples.times import CLOCK, DATES, PLAIN, Times
from sigmoidnet.io.reading.tables.grid import EMPTY, NUMBERS, Frame
from sigmoidnet.io.reading.tables.roles import run_columns, run_keys, times_in
from sigmoidnet.io.reading.tables.values import read_values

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
) -> Experiment:
    labels = frame.body.column(node)
    if options.nodes is not None:
        kept = chosen_nodes(options.nodes, labels, frame.source, log)
        frame.body, labels = frame.body.only(kept), [labels[row] for row in kept]
    codes = pd.factorize(np.array(labels, dtype=object))[0]
    values, mark = read_values(frame, [value], log)
    times = times_in(frame, timing, mark, options)
    free = [k for k in range(len(frame.names)) if k not in (*timing, node, value)]
    running = run_columns(frame, free, combined(labels, times.texts) if free else None, options)
    if others := [frame.names[k] for k in free if k not in running and frame.names[k]]:
        log.note(f"{frame.source}: left out {listing(others)}.")
    points = np.empty(len(labels), int)  # the sample that each row belongs to
    firsts: list[int] = []
    clocks, runs = [], []
    for members in groups(combined(run_keys(frame, running, log), times.runs), len(labels)):
        for rows, clock in _runs(times, members, codes, options, log):
            distinct, first, own = np.unique(clock, return_index=True, return_inverse=True)
            points[rows] = len(firsts) + own
            firsts += rows[first].tolist()
            clocks.append(distinct)
            runs += [str(len(clocks))] * len(distinct)
    # The clock has been carried past midnight already.
    times = replace(
        times.only(firsts), values=np.concatenate(clocks), kind=PLAIN if times.kind == PLAIN else DATES
    )
    samples = Samples(range(len(firsts)), times.place, times=times, runs=runs)
    return _spread(frame, (node, timing[0], value), "time", values, points, samples, log)


def read_long_samples(
    frame: Frame, ids: int, node: int, value: int, options: ReadOptions, log: Log
) -> Experiment:
    """The rows name a sample in place of a time."""
    points, names = pd.factorize(np.array(frame.body.column(ids), dtype=object))
    again = pd.DataFrame({"sample": points, "node": frame.body.column(node)}).duplicated()
    if again.any() and options.duplicates != "mean":
        raise ValueError(
            f"{frame.body.place(int(again.argmax()))} repeats a node of its sample, "
            f"as {counted(int(again.sum()), 'row')} "
            "in all do. Average them with --duplicates mean."
        )
    samples = Samples(range(len(names)), lambda k: frame.place(int((points == k).argmax()), ids), list(names))
    whole = _spread(
        frame, (node, ids, value), "sample", read_values(frame, [value], log)[0], points, samples, log
    )
    kept = chosen_nodes(options.nodes, whole.nodes, frame.source, log)
    nodes = [whole.nodes[k] for k in kept]
    return replace(whole, values=whole.values[:, kept], nodes=nodes, assay=True, whole=lambda: whole.values)


def _spread(
    frame: Frame,
    columns: tuple[int, int, int],
    what: str,
    values: Floats,
    points: Indices,
    samples: Samples,
    log: Log,
) -> Experiment:
    """Lay the values out as sample × node. `columns` hold the nodes, the times or samples, and the values."""
    codes, nodes = pd.factorize(np.array(frame.body.column(columns[0]), dtype=object))
    check_size(f"{frame.source}, laid out as times × nodes,", "cells", len(samples) * len(nodes))
    means = pd.Series(values[:, 0]).groupby(points * len(nodes) + codes).mean()
    matrix = np.full((len(samples), len(nodes)), np.nan)
    matrix.flat[means.index.to_numpy()] = means.to_numpy()
    if len(means) < len(values):
        log.note(
            f"{frame.source}: averaged {counted(len(values) - len(means), 'repeated row')} with the first."
        )
    if absent := matrix.size - len(means):
        log.warn(
            f"{frame.source} has no row for {counted(absent, 'pair')} of a node and a {what}; they count as gaps. "
            "Check that the file is whole, and that names and times are spelled alike throughout."
        )
    named, keyed, valued = map(frame.label, columns)
    return Experiment(
        frame.source,
        f"long format; nodes in {named}, {what}s in {keyed}, values in {valued}",
        matrix,
        list(nodes),
        lambda k: frame.place(int((codes == k).argmax()), columns[0]),
        samples,
    )


def _runs(
    times: Times, members: Indices, codes: Indices, options: ReadOptions, log: Log
) -> list[tuple[Indices, Floats]]:
    """Each node's own times may restart. Its first pass belongs to the first run, and so on."""
    pairs = pd.DataFrame({"node": codes[members], "time": times.values[members]})
    if times.kind != CLOCK and (options.duplicates == "mean" or not pairs.duplicated().any()):
        return [(members, times.values[members])]
    own, remedy = Log(), f"{RUN_REMEDY} To average a node's repeats, give --duplicates mean."
    passes = [
        split_runs(times, members[rows], remedy, own) for rows in pairs.groupby("node").indices.values()
    ]
    log.notes += own.notes[:1]
    most = max(passes, key=len)
    if len(most) > min(map(len, passes)):
        row = most[-1][0][0]
        raise ValueError(
            f"{times.place(row)}: the time {times.texts[row]!r} is repeated for this node, but not for all, "
            f"and nothing tells the runs apart. {remedy}"
        )
    return [
        (np.concatenate([rows for rows, _ in run]), np.concatenate([clock for _, clock in run]))
        for run in zip(*passes, strict=True)
    ]
