"""A row for each node, and a column for each time point."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.dates import is_dated
from sigmoidnet.io.reading.grid import EMPTY, LABEL_COLUMNS, NUMBERS, Frame, unmerged
from sigmoidnet.io.reading.labels import Likeness, only_numbered, stamps_of, stem, time_likeness
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.names import check_names, chosen_nodes
from sigmoidnet.io.reading.numerals import is_gap
from sigmoidnet.io.reading.options import IN_ROWS, ReadOptions, chosen_columns
from sigmoidnet.io.reading.roles import run_columns, run_keys
from sigmoidnet.io.reading.runs import Table, groups
from sigmoidnet.io.reading.times import read_times
from sigmoidnet.io.reading.values import read_values

_RUN_REMEDY = (
    "If there are several runs, head the columns like t0_rep1 and t0_rep2, or choose one with --columns."
)


def read_transposed(frame: Frame, label: int | None, options: ReadOptions, log: Log) -> Table:
    if options.time_column is not None:
        raise ValueError(
            f"{frame.source}: with --orientation {IN_ROWS} the header holds the times. Leave out --time-column."
        )
    leading = [k for k in range(min(len(frame.names), LABEL_COLUMNS)) if k != label]
    running = run_columns(frame, leading, None, options)
    columns, timed = _time_point_columns(frame, [label, *running], options, log)
    names = [str(k + 1) for k in range(len(frame.body))] if label is None else frame.body.column(label)
    rows = chosen_nodes(options.nodes, names, frame.source, log)
    row_keys = run_keys(frame, running, log)
    chosen = replace(frame, body=frame.body.only(rows))
    values, mark = read_values(chosen, columns, log)
    names = [names[row] for row in rows]

    table = Table(frame.source, "nodes in rows", list(dict.fromkeys(names)))
    table.layout += ", named by their numbers" if label is None else f", named in {frame.label(label)}"
    table.layout += "; times in the header" if timed else ""
    position = {name: k for k, name in enumerate(table.nodes)}
    for members in groups(row_keys and [row_keys[row] for row in rows], len(rows)):
        own = [names[k] for k in members]
        check_names(own, lambda k, members=members: chosen.body.place(members[k]), frame.source, log)  # type: ignore[misc]
        block = values.T
        if running:
            block = np.full((len(columns), len(position)), np.nan)
            block[:, [position[name] for name in own]] = values[members].T
        if not timed:
            table.add_untimed_runs(block)
            continue
        texts = _without_copy_marks([frame.names[k] for k in columns])
        corner = "" if label is None else frame.names[label]
        unit = vocabulary.unit_in(corner) if vocabulary.time_rank(corner) else None
        times = read_times(texts, lambda k: frame.heading(columns[k]), mark, unit, options.date_order)
        if times.runs:
            _check_measured(frame, columns, times.runs, options)
            log.note(f"{frame.source}: the header names the runs {listing(dict.fromkeys(times.runs))}.")
        repeats = times.runs is None and len(set(texts)) < len(texts)
        table.add_runs(block, times, _groups_above(frame, columns) if repeats else None, log, _RUN_REMEDY)
    return table


def _time_point_columns(
    frame: Frame, taken: list[int | None], options: ReadOptions, log: Log
) -> tuple[list[int], bool]:
    """The columns of measurements, as opposed to annotations, and whether their headings give times."""
    names, kinds = frame.names, frame.kinds
    chosen = [k for k in chosen_columns(options.columns, names, frame.source) if k not in taken]
    if empty := [names[k] for k in chosen if kinds[k] == EMPTY and names[k] and frame.header_line]:
        log.note(f"{frame.source}: left out {counted(len(empty), 'empty column')}: {listing(empty)}.")
    chosen = [k for k in chosen if kinds[k] != EMPTY]
    columns = [k for k in chosen if kinds[k] == NUMBERS]
    if not columns:
        raise ValueError(f"{frame.source} has no column of numbers among {listing(names)}. Check --columns.")
    headings = [names[k] for k in chosen]
    dated = [is_dated(name) for name in headings]
    stamps = stamps_of(headings)
    found = [stamp for stamp in stamps if stamp]
    if 2 * sum(dated) > len(columns):
        timed = [k for k, is_time in zip(chosen, dated, strict=True) if is_time]
    elif 2 * len(found) > len(columns) and not only_numbered(found):
        # A column of text counts if it is headed like the others, so that the text is refused.
        rests = {stamp.rest for k, stamp in zip(chosen, stamps, strict=True) if stamp and kinds[k] == NUMBERS}
        timed = [k for k, stamp in zip(chosen, stamps, strict=True) if stamp and stamp.rest in rests]
        if options.columns is None and not any(stamp.marked for stamp in found):
            _check_one_experiment(frame, timed)
    else:
        timed = []
    if not frame.header_line:
        return [k for k in chosen if k >= columns[0] and (k <= columns[-1])], False
    if timed and (unnamed := [k for k in columns if not names[k] and k > timed[0]]):
        raise ValueError(
            f"{frame.heading(unnamed[0])} has values but no time. Head it with its time, or remove it."
        )
    if not timed:
        log.warn(
            f"{frame.source}: the headings {listing([names[k] for k in columns], 3)} give no times, so the columns "
            "were taken as one run, in their order. If that is wrong, head them like t0_rep1, or use --columns."
        )
    used = set(timed or columns)
    if others := [k for k in chosen if k not in used]:
        text = f"{frame.source}: left out {listing(names[k] or f'column {k + 1}' for k in others)} as annotation."
        if any(kinds[k] == NUMBERS and names[k] for k in others):
            log.drop(text, "If one is a time point, head it with its time.")
        else:
            log.note(text)
    return sorted(used), bool(timed)


def _check_one_experiment(frame: Frame, columns: list[int]) -> None:
    """In alpha7 and cdc15_10 the numbers may be times or not, and the experiments may not belong together."""
    headings = [frame.names[k] for k in columns]
    series: dict[str, set[float]] = {}
    for stamp in filter(None, stamps_of(headings)):
        series.setdefault(stem(stamp), set()).add(stamp.value)
    longest = max(series.values(), key=len)
    alike = all(len(times) > 2 and times <= longest for times in series.values())
    if len(series) > 1 and not (alike and time_likeness(headings) >= Likeness.COUNTED):
        starts = Counter(re.sub(r"[\d.]+$", "", heading) for heading in headings)
        patterns = [f"{start}*" for start, _ in starts.most_common()]
        raise ValueError(
            f"{frame.source}, {frame.header_line}: the columns seem to come from different experiments: "
            f"{listing(patterns)}. Choose with --columns, as in --columns {quoted(patterns[0])}, "
            "and choose the nodes with --nodes."
        )


def _check_measured(frame: Frame, columns: list[int], runs: list[str], options: ReadOptions) -> None:
    """Beside t0_mean, t0_sd is no second run."""
    for column, run in zip(columns, runs, strict=True):
        if options.columns is None and vocabulary.STATISTIC.intersection(run.split()):
            raise ValueError(
                f"{frame.heading(column)}: {quoted(frame.names[column])} seems to be a statistic, not a run. "
                "Choose the columns of measurements with --columns."
            )


def _without_copy_marks(texts: list[str]) -> list[str]:
    """R and pandas rename repeated headings t0, t0.1, t0.2. Those are no fractions of time."""
    known = set(texts)
    originals = [
        match[1] if (match := re.fullmatch(r"(.+)\.\d", text)) and match[1] in known else text
        for text in texts
    ]
    copied = [original for original in set(originals) if f"{original}.1" in known]
    marks = {text[-1] for text, original in zip(texts, originals, strict=True) if text != original}
    return (
        originals if len(copied) > 2 and 2 * len(copied) > len(set(originals)) and "9" not in marks else texts
    )


def _groups_above(frame: Frame, columns: list[int]) -> list[str] | None:
    """Names of runs in the row above the times, in every cell or merged over several."""
    keys = unmerged([frame.above[k] if k < len(frame.above) else "" for k in columns])
    return keys if not is_gap(keys[0]) and 1 < len(set(keys)) <= len(keys) / 2 else None
