"""Find the columns that say when a row was measured, and in which run."""

import numpy as np

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.options import ReadOptions, position
from sigmoidnet.io.reading.runs import combined
from sigmoidnet.io.reading.samples.dates import clock_seconds, date_parts
from sigmoidnet.io.reading.samples.labels import Likeness, time_likeness
from sigmoidnet.io.reading.samples.times import Times, read_times
from sigmoidnet.io.reading.tables.grid import EMPTY, NUMBERS, Frame, unmerged
from sigmoidnet.io.reading.tables.numerals import any_number

_FIRST_DAY, _LAST_DAY = 20_000, 80_000  # 1954 to 2119, as a spreadsheet counts days


def time_columns(frame: Frame, options: ReadOptions) -> list[int]:
    """The column of times, or one of dates and one of clock times, or none."""
    if options.time_column is not None:
        return [position(options.time_column, frame.names, "--time-column", frame.source)]
    ranks = {k: rank for k, name in enumerate(frame.names) if (rank := vocabulary.time_rank(name))}
    first, sure = first_column(frame), vocabulary.SURELY_TIME
    ranks = {k: rank for k, rank in ranks.items() if rank == sure or _could_be_times(frame, k, k == first)}
    if any(frame.kinds[k] != EMPTY for k in ranks):
        ranks = {k: rank for k, rank in ranks.items() if frame.kinds[k] != EMPTY}
    best = [k for k, rank in ranks.items() if rank == max(ranks.values())]
    if len(best) < 2:
        return best
    if pair := date_and_clock(frame, best):
        return pair
    if len(numbers := [k for k in best if frame.kinds[k] == NUMBERS]) == 1:
        return numbers  # the time elapsed, beside the date of the experiment
    raise ValueError(
        f"{frame.heading(best[1])}: the times could be in any of {listing(frame.names[k] for k in best)}. "
        "Choose one with --time-column."
    )


def date_and_clock(frame: Frame, columns: list[int]) -> list[int]:
    """The two columns, if one holds the date and the other the time of day."""
    cells = frame.body.cells(0)
    dates = [k for k in columns if date_parts(cells[k]) and ":" not in cells[k]]
    clocks = [k for k in columns if clock_seconds(cells[k]) is not None]
    return dates + clocks if len(columns) == 2 and len(dates) == len(clocks) == 1 else []


def refuse_pseudotime(frame: Frame) -> None:
    """For a table with no times. The order of its rows would be no better a clock."""
    if pseudo := [name for name in frame.names if vocabulary.names_pseudotime(name)]:
        raise ValueError(
            f"{frame.source} has no times, but the pseudotime {listing(pseudo)}, which is no clock. "
            f"To order the cells by it all the same, give --time-column {quoted(pseudo[0])}."
        )


def rows_where(frame: Frame, where: dict[str, list[str]], log: Log) -> list[int]:
    """The rows that --where keeps. Letter case does not count, and 1 is 1.0."""

    def plain(text: str) -> str | float:
        return vocabulary.folded(text) if (value := any_number(text)) is None else value

    kept = np.ones(len(frame.body), bool)
    for key, values in where.items():
        column = position(key, frame.names, "--where", frame.source)
        cells = frame.body.column(column)
        if "" in cells and cells[0] and len(set(cells)) - 1 == len(cells) - cells.count(""):
            cells = unmerged(cells)
        spelt = {cell: plain(cell) for cell in dict.fromkeys(cells)}
        if absent := [value for value in values if plain(value) not in spelt.values()]:
            raise ValueError(
                f"{frame.source}: {frame.label(column)} has no {listing(absent)}. "
                f"Give --where some of {listing(spelt)}."
            )
        wanted = set(map(plain, values))
        kept &= [spelt[cell] in wanted for cell in cells]
    if not kept.any():
        raise ValueError(f"{frame.source} has no row that meets every --where. Leave one out.")
    log.note(f"{frame.source}: --where kept {kept.sum():,} of {counted(len(kept), 'row')}.")
    return [int(row) for row in np.flatnonzero(kept)]


def first_column(frame: Frame) -> int:
    return next(k for k, kind in enumerate(frame.kinds) if kind != EMPTY)


def _could_be_times(frame: Frame, column: int, leading: bool) -> bool:
    """A column called "T" or "age" may well be a node, so its values must speak for it."""
    texts = frame.body.column(column)
    values = np.array([any_number(text) for text in texts], dtype=float)
    if frame.kinds[column] != NUMBERS:
        return time_likeness(texts) > Likeness.NAMES
    values = values[~np.isnan(values)]
    steps = np.diff(np.unique(values))
    if len(steps) < 2:
        return leading
    rising = ((np.diff(values) >= 0) | (values[1:] == values[0])).all()
    return bool(
        rising or np.allclose(steps, steps[0]) or (leading and (values.min() == 0 or (values % 1 == 0).all()))
    )


def times_in(
    frame: Frame, columns: list[int], mark: str, options: ReadOptions, texts: list[str] | None = None
) -> Times:
    """`texts` stand in for the columns' own cells."""
    column = columns[0]
    texts = texts or combined(*map(frame.body.column, columns)) or []
    unit = vocabulary.unit_in(frame.names[column]) if frame.header_line else None
    unit = unit or vocabulary.unit_in("".join(frame.units[column : column + 1]))
    if (
        "date" in vocabulary.words(frame.names[column])
        and _FIRST_DAY < (any_number(texts[0]) or 0) < _LAST_DAY
    ):
        unit = "days"
    return read_times(texts, lambda row: frame.place(row, column), mark, unit, options.date_order)


def run_columns(frame: Frame, free: list[int], points: list[str] | None, options: ReadOptions) -> list[int]:
    """The columns among `free` that name the run. `points` is what may not repeat within a run."""
    if options.run_column is not None:
        return [position(options.run_column, frame.names, "--run-column", frame.source)]

    def labels(candidates: list[int]) -> list[int]:
        return [k for k in candidates if 2 * len(set(frame.body.column(k))) <= len(frame.body)]

    def repeats(columns: list[int]) -> int:
        keys = combined(points, *map(frame.body.column, columns)) if points else None
        return len(keys) - len(set(keys)) if keys else 0

    inputs = {name.casefold() for name in options.inputs or ()}
    free = [k for k in free if frame.kinds[k] != EMPTY and frame.names[k].casefold() not in inputs]
    found = labels([k for k in free if vocabulary.is_one_of(frame.names[k], vocabulary.RUN)])
    if left := repeats(found):
        # A batch or a note may change within a run, so these count only where they part equal times.
        named = [k for k in free if vocabulary.is_one_of(frame.names[k], vocabulary.MAYBE_RUN)]
        for k in labels(named + [k for k in free if frame.kinds[k] != NUMBERS and k not in named + found]):
            if left and (now := repeats([*found, k])) < left and (k in named or not now):
                found, left = [*found, k], now
    return found


def run_keys(frame: Frame, columns: list[int], log: Log) -> list[str] | None:
    keys = []
    for column in columns:
        labels = frame.body.column(column)
        given = [label for label in labels if label]
        if "" in labels and (not labels[0] or len(set(given)) < len(given)):  # not just merged cells
            raise ValueError(f"{frame.place(labels.index(''), column)}: the run is missing. Fill it in.")
        keys.append(unmerged(labels))
    if columns:
        log.note(f"{frame.source}: runs are named by {', '.join(frame.label(k) for k in columns)}.")
    return combined(*keys)
