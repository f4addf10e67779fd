"""A column for each node, and a row for each time point."""

import re
from dataclasses import replace

import numpy as np

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment, Samples
from sigmoidnet.io.reading.formats.arrays import from_matrix, takes_for_time, warn_if_wide
from sigmoidnet.io.reading.messages import Log, listing, quoted
from sigmoidnet.io.reading.names import chosen_nodes
from sigmoidnet.io.reading.options import ReadOptions, chosen_columns
from sigmoidnet.io.reading.runs import Table, combined
from sigmoidnet.io.reading.samples.labels import Likeness, time_likeness
from sigmoidnet.io.reading.tables.grid import EMPTY, NUMBERS, TEXT, Frame
from sigmoidnet.io.reading.tables.numerals import any_number
from sigmoidnet.io.reading.tables.roles import first_column, run_columns, run_keys, times_in
from sigmoidnet.io.reading.tables.values import read_values

_REGION = re.compile(r"mean_\d+", re.IGNORECASE)


def read_wide(
    frame: Frame, timing: list[int], label: int | None, options: ReadOptions, log: Log
) -> Experiment:
    samples = Samples(range(len(frame.body)), frame.body.place)
    if any(vocabulary.names_pseudotime(frame.names[k]) for k in timing):  # the rows are cells, in no order
        labels = [k for k, name in enumerate(frame.names) if vocabulary.names_runs(name)]
        return _experiment(frame, timing + labels, replace(samples, labels=frame), options, log)
    named_time = bool(timing)
    timing = timing or _unnamed_times(frame, label, options, log)
    free = [k for k in range(len(frame.names)) if k not in timing]
    running = run_columns(frame, free, combined(*map(frame.body.column, timing)), options)
    experiment = _experiment(frame, timing + running, samples, options, log)
    keys = run_keys(frame, running, log)
    if timing:
        times = times_in(frame, timing, experiment.decimal_mark, options)
        experiment.layout += f"; {times.kind} in {' and '.join(map(frame.label, timing))}"
        experiment.samples = replace(
            samples, times=times, runs=combined(keys, times.runs), may_count=not named_time
        )
        return experiment
    if not frame.header_line:
        warn_if_wide(frame.source, experiment.values.shape, options, log)
    if frame.restarts:
        blocks = np.searchsorted(frame.restarts, samples.rows, side="right")
        keys = combined(keys, list(map(str, blocks)))
    elif keys is None and not options.where and (skips := np.flatnonzero(np.diff(frame.body.lines) > 1)).size:
        log.warn(
            f"{frame.body.place(skips[0] + 1)} follows an empty line, which counts as no time point. If it stands "
            "for one, fill it with NA. If it parts two runs, add a run column."
        )
    experiment.samples = replace(samples, runs=keys)
    return experiment


def read_named_rows(frame: Frame, ids: int | None, options: ReadOptions, log: Log) -> Experiment:
    """A row for each sample, whose time and run are in a sample sheet."""
    samples = Samples(
        range(len(frame.body)), frame.body.place, None if ids is None else frame.body.column(ids)
    )
    return replace(_experiment(frame, [] if ids is None else [ids], samples, options, log), assay=True)


def _experiment(
    frame: Frame, taken: list[int], samples: Samples, options: ReadOptions, log: Log
) -> Experiment:
    chose_rows = {key.casefold() for key in options.where}
    taken = taken + [k for k, name in enumerate(frame.names) if name.casefold() in chose_rows]
    columns = _node_columns(frame, taken, options, log)
    values, mark = read_values(frame, columns, log)
    every = [k for k, kind in enumerate(frame.kinds) if kind == NUMBERS and k not in taken]
    return Experiment(
        frame.source,
        "nodes in columns"
        + ("" if frame.header_line else ", named by their numbers since there is no header"),
        values,
        [frame.names[k] for k in columns],
        lambda k: frame.heading(columns[k]),
        samples,
        n_unnamed=0 if frame.header_line else len(frame.names),
        whole=(lambda: read_values(frame, every, Log())[0]) if options.nodes and every else None,
        decimal_mark=mark,
    )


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
        if odd := [
            names[k]
            for k in columns
            if vocabulary.is_one_of(names[k], described) and names[k] not in (options.inputs or ())
        ]:
            log.warn(
                f"{frame.source}: {listing(odd)} was read as a node. If it is none, "
                "name it with --run-column or --time-column, or leave it out with --columns."
            )
    if not columns:
        raise ValueError(
            f"{frame.source} has no column of measurements among {listing(names)}. "
            "Give each node a column of plain numbers, and check --columns."
        )
    return columns


def is_roi_stats(frame: Frame) -> bool:
    return "sub-brick" in map(str.lower, frame.names) and any(map(_REGION.fullmatch, frame.names))


def read_roi_stats(frame: Frame, options: ReadOptions, log: Log) -> Experiment:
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
    names = list(regions.values())
    Table(frame.source, "", names, [values]).check_no_gaps()
    return from_matrix(frame.source, values, options, log, names=names)
