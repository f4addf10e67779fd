"""A row for each node, and a column for each sample."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment, Samples
from sigmoidnet.io.reading.files import check_size
from sigmoidnet.io.reading.messages import Log, counted, listing
from sigmoidnet.io.reading.names import check_names, chosen_nodes
from sigmoidnet.io.reading.options import ReadOptions, chosen_columns
from sigmoidnet.io.reading.runs import combined, groups
from sigmoidnet.io.reading.samples.dates import is_dated
from sigmoidnet.io.reading.samples.headings import timed_headings
from sigmoidnet.io.reading.samples.labels import stamps_of, without_copy_marks
from sigmoidnet.io.reading.tables.grid import EMPTY, LABEL_COLUMNS, NUMBERS, Frame, unmerged
from sigmoidnet.io.reading.tables.numerals import is_gap
from sigmoidnet.io.reading.tables.roles import run_columns, run_keys
from sigmoidnet.io.reading.tables.values import read_values

_LOCUS = {"chr", "start", "end", "strand", "length"}  # what featureCounts puts before the samples


def read_transposed(
    frame: Frame, label: int | None, described: list[int] | None, options: ReadOptions, log: Log
) -> Experiment:
    """`described` are the columns that a table of samples names, if there is one."""
    leading = [k for k in range(min(len(frame.names), LABEL_COLUMNS)) if k != label]
    running = run_columns(frame, leading, None, options) if described is None else []
    columns = _sample_columns(frame, [label, *running], described, options, log)
    names = [str(k + 1) for k in range(len(frame.body))] if label is None else frame.body.column(label)
    rows = chosen_nodes(options.nodes, names, frame.source, log)
    chosen = frame.only(rows)
    values, mark = read_values(chosen, columns, log)
    ids = [frame.names[k] for k in columns] if frame.header_line else None
    repeats = ids and len(set(without_copy_marks(ids))) < len(ids)
    runs = _groups_above(frame, columns) if repeats else None
    corner = "" if label is None else frame.names[label]
    experiment = Experiment(
        frame.source,
        "nodes in rows, named " + ("by their numbers" if label is None else f"in {frame.label(label)}"),
        values.T,
        [names[row] for row in rows],
        chosen.body.place,
        Samples(range(len(columns)), lambda k: frame.heading(columns[k]), ids, runs=runs),
        n_unnamed=len(names) if label is None else 0,
        assay=True,
        whole=(lambda: read_values(frame, columns, Log())[0].T) if len(rows) < len(names) else None,
        time_unit=vocabulary.unit_in(corner) if vocabulary.time_rank(corner) else None,
        decimal_mark=mark,
    )
    keys = run_keys(frame, running, log)
    return _stacked(experiment, [keys[row] for row in rows], options, log) if keys else experiment


def _stacked(experiment: Experiment, keys: list[str], options: ReadOptions, log: Log) -> Experiment:
    """Each node has a row for each run, so a column holds a sample of every run."""
    nodes, length = list(dict.fromkeys(experiment.nodes)), len(experiment.values)
    check_size(experiment.source, "cells", len(set(keys)) * length * len(nodes))
    blocks = []
    for members in groups(keys, len(keys)):
        own = [experiment.nodes[k] for k in members]
        if options.duplicates != "mean":
            places = [experiment.node_place(k) for k in members]
            check_names(own, places.__getitem__, experiment.source, log, may_average=True)
        block = pd.DataFrame(experiment.values[:, members].T, index=own)
        blocks.append(block.groupby(level=0).mean().reindex(nodes).to_numpy().T)
    samples = experiment.samples.only(list(range(length)) * len(blocks))
    runs = combined([key for key in dict.fromkeys(keys) for _ in range(length)], samples.runs)
    samples = replace(samples, rows=range(len(samples)), runs=runs)
    return replace(experiment, values=np.concatenate(blocks), nodes=nodes, samples=samples, whole=None)


def _sample_columns(
    frame: Frame, taken: list[int | None], described: list[int] | None, options: ReadOptions, log: Log
) -> list[int]:
    """The columns of measurements, as opposed to annotations."""
    names, kinds = frame.names, frame.kinds
    chosen = [k for k in chosen_columns(options.columns, names, frame.source) if k not in taken]
    if empty := [names[k] for k in chosen if kinds[k] == EMPTY and names[k] and frame.header_line]:
        log.note(f"{frame.source}: left out {counted(len(empty), 'empty column')}: {listing(empty)}.")
    locus = _LOCUS if _LOCUS.issubset(map(str.casefold, names)) else set()
    chosen = [k for k in chosen if kinds[k] != EMPTY and names[k].casefold() not in locus]
    numeric = [k for k in chosen if kinds[k] == NUMBERS]
    if not numeric:
        raise ValueError(f"{frame.source} has no column of numbers among {listing(names)}. Check --columns.")
    if not frame.header_line:
        return [k for k in chosen if numeric[0] <= k <= numeric[-1]]
    # A column of text counts if it is described or headed like the others, so that the text is refused.
    if described is not None:
        used = {*numeric, *set(described).intersection(chosen)}
    elif timed := _timed_columns(frame, chosen, numeric):
        used = set(timed)
        if unnamed := [k for k in numeric if not names[k] and k > timed[0]]:
            raise ValueError(
                f"{frame.heading(unnamed[0])} has values but no time. Head it with its time, or remove it."
            )
    else:
        used = set(numeric)
    if others := [k for k in chosen if k not in used]:
        text = f"{frame.source}: left out {listing(names[k] or f'column {k + 1}' for k in others)} as annotation."
        if any(kinds[k] == NUMBERS and names[k] for k in others):
            log.drop(text, "If one is a time point, head it with its time.")
        else:
            log.note(text)
    return sorted(used)


def _timed_columns(frame: Frame, chosen: list[int], numeric: list[int]) -> list[int]:
    headings = [frame.names[k] for k in numeric]
    timed = [k for k, is_time in zip(numeric, timed_headings(headings), strict=True) if is_time]
    if not timed or len(chosen) == len(numeric):
        return timed
    stamps = dict(zip(chosen, stamps_of([frame.names[k] for k in chosen]), strict=True))
    rests = {stamp.rest for k in timed if (stamp := stamps[k])}
    worded = [k for k in chosen if frame.kinds[k] != NUMBERS]
    alike = [k for k in worded if is_dated(frame.names[k]) or ((stamp := stamps[k]) and stamp.rest in rests)]
    return sorted(timed + alike)


def _groups_above(frame: Frame, columns: list[int]) -> list[str] | None:
    """Names of runs in the row above the times, in every cell or merged over several."""
    keys = unmerged([frame.above[k] if k < len(frame.above) else "" for k in columns])
    return keys if not is_gap(keys[0]) and 1 < len(set(keys)) <= len(keys) / 2 else None
