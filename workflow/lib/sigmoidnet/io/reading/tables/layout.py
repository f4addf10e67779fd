"""Decide which way round a table is, and read it that way."""

from dataclasses import replace

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment
from sigmoidnet.io.reading.formats.geo import geo_labels
from sigmoidnet.io.reading.messages import Log, listing
from sigmoidnet.io.reading.options import IN_COLUMNS, IN_ROWS, ReadOptions, chosen_columns
from sigmoidnet.io.reading.samples.labels import Likeness, time_likeness
from sigmoidnet.io.reading.samples.sheet import Sheet
from sigmoidnet.io.reading.tables.grid import EMPTY, LABEL_COLUMNS, NUMBERS, Frame, Grid
from sigmoidnet.io.reading.tables.header import find_table
from sigmoidnet.io.reading.tables.long import long_columns, read_long, read_long_samples
from sigmoidnet.io.reading.tables.roles import first_column, refuse_pseudotime, rows_where, time_columns
from sigmoidnet.io.reading.tables.transposed import read_transposed
from sigmoidnet.io.reading.tables.wide import is_roi_stats, read_named_rows, read_roi_stats, read_wide


def read_table(grid: Grid, sheet: Sheet | None, options: ReadOptions, log: Log) -> Experiment:
    geo = geo_labels(grid)
    frame = find_table(grid, log)
    about = sheet or (Sheet(geo) if geo else None)
    # A key of --where that is not a column of the table of samples may be one of this table.
    own = set(map(str.casefold, frame.names)) - set(map(str.casefold, about.frame.names if about else []))
    where = {key: values for key, values in options.where.items() if key.casefold() in own}
    if where:
        frame = frame.only(rows_where(frame, where, log))
    if about:
        own_options = replace(options, time_column=None, run_column=None, where=where)
        experiment = _read_described(frame, about, own_options, log)
        if not sheet:
            experiment.samples = about.describe(experiment, log)
    else:
        experiment = _read_alone(frame, options, log)
    experiment.applied = set(where)
    return experiment


def _read_alone(frame: Frame, options: ReadOptions, log: Log) -> Experiment:
    if is_roi_stats(frame) and options.orientation != IN_ROWS:
        return read_roi_stats(frame, options, log)
    label = _label_column(frame, options)
    timing = [] if options.orientation == IN_ROWS else time_columns(frame, options)
    if not timing:
        refuse_pseudotime(frame)
    elif long := long_columns(frame, timing, options):
        return read_long(frame, timing, *long, options, log)
    if (options.orientation or _orientation(frame, label, timing, options)) == IN_ROWS:
        return read_transposed(frame, label, None, options, log)
    return read_wide(frame, timing, label, options, log)


def _read_described(frame: Frame, sheet: Sheet, options: ReadOptions, log: Log) -> Experiment:
    """The samples lie along the side whose names the sheet knows."""
    across = sheet.named(frame.names) if frame.header_line else []
    if options.orientation != IN_ROWS and (options.orientation or len(across) < 2):
        worded = [k for k, kind in enumerate(frame.kinds) if kind not in (NUMBERS, EMPTY)][:LABEL_COLUMNS]
        headed = [k for k, name in enumerate(frame.names[:LABEL_COLUMNS]) if vocabulary.names_rows(name)]
        down = {k: len(sheet.named(list(dict.fromkeys(frame.body.column(k))))) for k in worded + headed}
        if down and down[ids := max(down, key=down.__getitem__)] > 1:
            if long := long_columns(frame, [ids], options):
                return read_long_samples(frame, ids, *long, options, log)
            return read_named_rows(frame, ids, options, log)
        label = _label_column(frame, options)
        if options.orientation or label is None:
            return read_named_rows(frame, label, options, log)
    label = _label_column(frame, replace(options, orientation=IN_ROWS))
    return read_transposed(frame, None if label in across else label, across, options, log)


def _label_column(frame: Frame, options: ReadOptions) -> int | None:
    """The column that names the rows, be they nodes or time points."""
    first = first_column(frame)
    names, kinds = frame.names, frame.kinds
    worded = [k for k, kind in enumerate(kinds) if kind not in (NUMBERS, EMPTY)][:LABEL_COLUMNS]
    named = [
        k
        for k, name in enumerate(names[:LABEL_COLUMNS])
        if vocabulary.names_nodes(name) and kinds[k] != EMPTY
    ]
    cells = {k: frame.body.column(k) for k in sorted({*worded, *named})}
    distinct = [k for k in cells if 2 * len(set(cells[k])) > len(frame.body) or k in named]
    named += [k for k in distinct if vocabulary.names_nodes(names[k])]
    if options.nodes:  # they may be symbols, in a column beside the IDs
        wanted = {name.casefold() for name in options.nodes}
        hits = {k: len(wanted.intersection(map(str.casefold, cells[k]))) for k in distinct}
        if any(hits.values()):
            return max(hits, key=hits.__getitem__)
    if options.columns:
        chosen = chosen_columns(options.columns, names, frame.source)
        distinct = [k for k in distinct if k in chosen] or distinct
    # Text after the measurements is a remark, unless its heading says otherwise.
    leading = [k for k in distinct if k in named or kinds[:k].count(NUMBERS) <= 1]
    if leading:
        return leading[0]
    if distinct and options.orientation == IN_ROWS and not vocabulary.names_rows(names[first]):
        return distinct[0]
    if not frame.header_line:
        return None
    others = [
        name for name, kind in zip(names[first + 1 :], kinds[first + 1 :], strict=True) if kind == NUMBERS
    ]
    trailing = [k for k in distinct if vocabulary.names_rows(names[k])]
    if trailing and time_likeness([names[first], *others]) >= Likeness.COUNTED and names[first]:
        return trailing[0]
    odd_one_out = not any(map(str.isdigit, names[first])) and time_likeness(others) >= Likeness.REGULAR
    return first if vocabulary.names_rows(names[first]) or odd_one_out else None


def _orientation(frame: Frame, label: int | None, timing: list[int], options: ReadOptions) -> str:
    if options.time_column is not None or (timing and timing != [label]):
        return IN_COLUMNS
    labels = [] if label is None else frame.body.column(label)
    if not frame.header_line:
        return IN_COLUMNS if label is None or time_likeness(labels) >= Likeness.COUNTED else IN_ROWS
    chosen = chosen_columns(options.columns, frame.names, frame.source)
    headings = [frame.names[k] for k in chosen if k != label and frame.kinds[k] == NUMBERS]
    across = time_likeness(headings)
    if label is None:
        if across < Likeness.ROUND:
            return IN_COLUMNS
    else:
        down = time_likeness(labels)
        if timing:  # "Time" in the corner may head the first column or the first row
            return (
                IN_ROWS if frame.kinds[label] != NUMBERS and across >= Likeness.COUNTED > down else IN_COLUMNS
            )
        if vocabulary.names_nodes(frame.names[label]) and down < Likeness.TIMES:
            return IN_ROWS
        if abs(across - down) > 1:  # neighbouring ranks are too close to call
            return IN_ROWS if across > down else IN_COLUMNS
        if wanted := {name.casefold() for name in options.nodes or ()}:
            in_rows, in_columns = (
                bool(wanted & set(map(str.casefold, names))) for names in (labels, headings)
            )
            if in_rows != in_columns:
                return IN_ROWS if in_rows else IN_COLUMNS
    rows = f"the rows ({listing(labels, 3)})" if labels else "the rows"
    raise ValueError(
        f"{frame.source}, {frame.header_line}: the nodes could be the columns ({listing(headings, 3)}) or {rows}. "
        f"Say which with --orientation {IN_COLUMNS} or --orientation {IN_ROWS}."
    )
