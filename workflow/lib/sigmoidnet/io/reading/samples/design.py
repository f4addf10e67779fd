"""Read the design of an experiment from a table of its samples: a sheet, or a format's own metadata."""

import re
from collections import Counter
from dataclasses import replace
from unicodedata import normalize

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment, Repeats, Samples
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.options import ReadOptions, position
from sigmoidnet.io.reading.runs import combined
from sigmoidnet.io.reading.samples.headings import check_one_start, from_headings, timed_headings
from sigmoidnet.io.reading.samples.sheet import Sheet
from sigmoidnet.io.reading.samples.times import are_times
from sigmoidnet.io.reading.tables.grid import EMPTY, Frame, unmerged
from sigmoidnet.io.reading.tables.numerals import is_gap, is_number, number
from sigmoidnet.io.reading.tables.roles import date_and_clock, refuse_pseudotime, rows_where, times_in

_OF_THE_SAMPLE = {"age", "volume"}  # in a sheet, these are the time only if the user says so
_UNIT_HEADING = re.compile(r"(time[ _.]?(point)?[ _.]?)?units?", re.IGNORECASE)


def describe(experiment: Experiment, sheet: Sheet | None, options: ReadOptions, log: Log) -> Samples:
    """The samples to use, each with its time, if any is known, and its run."""
    samples = sheet.describe(experiment, log) if sheet else experiment.samples
    if where := {key: values for key, values in options.where.items() if key not in experiment.applied}:
        if samples.labels is None:
            raise ValueError(
                f"{experiment.source} has no column {quoted(next(iter(where)))} for --where. Give a sheet that "
                "has it with --samples, or choose with --columns and leave out --where."
            )
        samples = samples.only(rows_where(samples.labels, where, log))
    if samples.times is not None:
        return samples
    if samples.labels is None:
        if samples.ids:
            return from_headings(experiment, samples, options, log)
        check_one_start(experiment, options)
        return samples
    labels = samples.labels
    if timing := _time_columns(labels, options):
        samples = _timed(samples, labels, timing, options, log)
        experiment.layout += f"; times in {labels.source}, {' and '.join(map(labels.label, timing))}"
    elif sheet and not any(timed_headings(samples.ids or [])):
        raise ValueError(
            f"{labels.source} has no column of times among {listing(labels.names)}. "
            "Name it with --time-column, or add one headed 'time'."
        )
    else:
        if not sheet and "title" in labels.names:  # GEO's
            samples = replace(samples, ids=labels.body.column(labels.names.index("title")))
        samples = from_headings(experiment, samples, options, log)
    return _with_runs(samples, timing, options, log)


def _time_columns(labels: Frame, options: ReadOptions) -> list[int]:
    names = labels.names
    if options.time_column is not None:
        return [position(options.time_column, names, "--time-column", labels.source)]
    named = [k for k, name in enumerate(names) if vocabulary.time_rank(name) and labels.kinds[k] != EMPTY]
    named = [k for k in named if not _OF_THE_SAMPLE.intersection(vocabulary.words(names[k])[:1])]
    found = [k for k in named if len(set(labels.body.column(k))) > 1] or named[:1] * (len(labels.body) == 1)
    if pair := date_and_clock(labels, found):
        return pair
    # Beside "time", a date or an "extraction time" is the lab's record. "day" could be the time as well.
    sure = [k for k in found if vocabulary.names_time(names[k]) and "date" not in vocabulary.words(names[k])]
    if sure:
        found = sure + [k for k in found if k not in sure and vocabulary.unit_in(names[k])]
    if len(found) > 1:
        readings = [f"{quoted(names[k])} ({listing(dict.fromkeys(labels.body.column(k)), 3)})" for k in found]
        raise ValueError(
            f"{labels.source}: the times could be {' or '.join(readings)}. Choose one with --time-column."
        )
    if not found:
        refuse_pseudotime(labels)
    return found


def _timed(samples: Samples, labels: Frame, timing: list[int], options: ReadOptions, log: Log) -> Samples:
    texts = [normalize("NFKC", text) for text in combined(*map(labels.body.column, timing)) or []]
    if (units := _unit_column(labels)) is not None:
        pairs = zip(texts, labels.body.column(units), strict=True)
        texts = [f"{text} {unit}" if is_number(text) else text for text, unit in pairs]
    # 1,500 is one and a half only where commas mark decimals.
    commas = any(number(text, ",") is not None and number(text, ".") is None for text in texts)
    mark = "," if commas or (labels.body.delimiter == ";" and "." not in "".join(texts)) else "."
    usable = are_times(texts, mark)
    if not any(usable):
        raise ValueError(
            f"{labels.source}: {labels.label(timing[0])} holds no times, but {listing(dict.fromkeys(texts), 3)}. "
            "Write them as 30, 30 min or 2024-01-31, or name another column with --time-column."
        )
    if unusable := [k for k, fits in enumerate(usable) if not fits]:
        log.drop(
            f"{labels.source}: left out {counted(len(unusable), 'sample')} with no usable time "
            f"({listing(dict.fromkeys(texts[k] for k in unusable), 4)}): {listing(samples.names(unusable), 12)}.",
            "To use a sample, write its time like the others.",
        )
        kept = [k for k, fits in enumerate(usable) if fits]
        samples, labels, texts = samples.only(kept), labels.only(kept), [texts[k] for k in kept]
    times = times_in(labels, timing, mark, options, texts)
    return replace(samples, times=times, runs=times.runs, repeats=Repeats.REPLICATE)


def _unit_column(labels: Frame) -> int | None:
    headed = [k for k, name in enumerate(labels.names) if _UNIT_HEADING.fullmatch(name)]
    return next(
        (k for k in headed if {*map(str.casefold, labels.body.column(k))} <= {"", *vocabulary.UNITS}), None
    )


def _with_runs(samples: Samples, timing: list[int], options: ReadOptions, log: Log) -> Samples:
    labels, times = samples.labels, samples.times
    assert labels is not None
    given = []
    if options.run_column is not None:
        given = [position(options.run_column, labels.names, "--run-column", labels.source)]
    if times is None:
        return replace(samples, runs=combined(*map(labels.body.column, given)))
    pseudo = any(vocabulary.names_pseudotime(labels.names[k]) for k in timing)
    if pseudo:
        log.warn(
            f"{quoted(labels.names[timing[0]])} is a pseudotime: it orders different cells, which are not a "
            "trajectory. The model takes each cell to become the next, so directions and confidences may be wrong."
        )
    points = list(map(repr, times.values.tolist()))
    free = [k for k in range(len(labels.names)) if k not in timing + given]
    if pseudo:  # the other columns may be thousands of genes
        free = [k for k in free if vocabulary.names_runs(labels.names[k])]
    columns = _run_columns(labels, given, free, points, samples.runs)
    if columns:
        log.note(f"{labels.source}: runs are named by {', '.join(map(labels.label, columns))}.")
    stated = given or any(vocabulary.names_individuals(labels.names[k]) for k in columns)
    runs = combined(samples.runs, *(_levels(samples, labels, k) for k in columns))
    # Where most times repeat within a replicate, the repeats are samples in their own right.
    few = 2 * len(set(combined(points, runs) or [])) > len(points)
    repeats = Repeats.AVERAGE if pseudo or (stated and few) else samples.repeats
    return replace(samples, runs=runs, repeats=repeats)


def _run_columns(
    labels: Frame, given: list[int], free: list[int], points: list[str], runs: list[str] | None
) -> list[int]:
    """Replicates and conditions tell runs apart. A batch or a note does so only where it parts equal times."""

    def rank(k: int) -> int:
        return (
            0
            if vocabulary.names_individuals(labels.names[k])
            else 1
            if vocabulary.names_runs(labels.names[k])
            else 2
        )

    found = list(given)
    keys = combined([""] * len(points), runs, *map(labels.body.column, given)) or []
    for k in sorted(free, key=rank):
        cells = list(map(vocabulary.folded, labels.body.column(k)))
        finer = combined(keys, cells) or []
        pairs = set(zip(finer, points, strict=True))
        lengths = Counter(key for key, _ in pairs)
        if len(lengths) == len(set(keys)) or 2 * len(lengths) > len(pairs):
            continue  # it adds nothing, or it names single samples
        if vocabulary.is_one_of(labels.names[k], vocabulary.TECHNICAL):
            continue
        repeats = len(points) - len(set(zip(keys, points, strict=True)))
        parted = repeats - (len(points) - len(pairs))
        # An untreated start has a label of its own, but belongs to the run that follows it.
        lasting = min(Counter(cell for cell, _ in set(zip(cells, points, strict=True))).values()) > 1
        if rank(k) == 0 or (rank(k) == 1 and (parted or lasting)) or (3 * parted > repeats > 2):
            found, keys = [*found, k], finer
    return found


def _levels(samples: Samples, labels: Frame, column: int) -> list[str]:
    """The labels, each spelt as it first was: WT and wt are one genotype."""
    cells = labels.body.column(column)
    if "" in cells and vocabulary.names_runs(labels.names[column]):
        in_sheet = sorted(range(len(cells)), key=labels.body.lines.__getitem__)
        filled = [cells[k] for k in in_sheet if cells[k]]
        if len(set(filled)) == len(filled) > 1 and cells[in_sheet[0]]:  # merged cells
            merged = dict(zip(in_sheet, unmerged([cells[k] for k in in_sheet]), strict=True))
            cells = [merged[k] for k in range(len(cells))]
        elif vocabulary.names_individuals(labels.names[column]):
            raise ValueError(f"{labels.place(cells.index(''), column)}: the run is missing. Fill it in.")
    spellings: dict[str, str] = {}
    return [spellings.setdefault(vocabulary.folded(cell), "-" if is_gap(cell) else cell) for cell in cells]
