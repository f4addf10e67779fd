"""The last resort: read times and runs from the samples' own names, such as WT_2h_rep1."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import SHEET, Experiment, Repeats, Samples
from sigmoidnet.io.reading.matrix import are_counts
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.options import ReadOptions
from sigmoidnet.io.reading.runs import combined
from sigmoidnet.io.reading.samples.dates import is_dated
from sigmoidnet.io.reading.samples.labels import (
    LANE,
    Likeness,
    Stamp,
    only_numbered,
    stamps_of,
    stem,
    time_likeness,
    without_copy_marks,
)
from sigmoidnet.io.reading.samples.times import read_times

_SECOND_TIME = re.compile(r"\b(?:(?:day|week|hour|zt|ct) ?\d+|\d+ ?(?:h|hrs?|min|days?|weeks?))\b")
_DAY_OR_DONOR = re.compile(r"(?<![a-z])[dh]\d+")
_ENOUGH_TO_RECOGNISE = 10  # distinct values, which two samples do not share by chance


def timed_headings(headings: list[str]) -> list[bool]:
    """Which headings hold a time. None does, unless most do."""
    dated = [is_dated(name) for name in headings]
    if 2 * sum(dated) > len(headings):
        return dated
    stamps = stamps_of(headings)
    found = [stamp for stamp in stamps if stamp]
    most = 2 * len(found) > len(headings) and not only_numbered(found)
    return [most and stamp is not None for stamp in stamps]


def from_headings(experiment: Experiment, samples: Samples, options: ReadOptions, log: Log) -> Samples:
    headings, source = samples.ids or [], experiment.source
    if options.time_column is not None:
        raise ValueError(
            f"{source} has its samples in columns, so the header holds the times. Leave out --time-column."
        )
    stamps = [stamp for stamp in stamps_of(without_copy_marks(headings)) if stamp]
    if not any(timed_headings(headings)) or _only_counted(stamps) or _are_codes(headings):
        _check_order(experiment, headings, options, log)
        return samples
    _check_one_time(source, headings, stamps)
    if not any(stamp.marked for stamp in stamps) and not any(map(is_dated, headings)):
        _check_unmarked(experiment, headings, stamps, options, log)
    times = read_times(
        without_copy_marks(headings),
        samples.place,
        experiment.decimal_mark,
        experiment.time_unit,
        options.date_order,
        f"leave it out with --columns, or give {SHEET}",
    )
    experiment.layout += "; times in the header"
    if times.runs:
        log.note(f"{source}: the header names the runs {listing(dict.fromkeys(times.runs))}.")
    for k, run in enumerate(times.runs or []):
        if options.columns is None and vocabulary.STATISTIC.intersection(run.split()):  # as in t0_sd
            raise ValueError(
                f"{samples.place(k)}: {quoted(headings[k])} seems to be a statistic, not a run. "
                "Choose the columns of measurements with --columns."
            )
    samples = replace(samples, times=times, runs=combined(samples.runs, times.runs))
    libraries = [LANE.sub("", heading) for heading in headings]
    if len(set(libraries)) == len(set(headings)):
        return replace(samples, repeats=Repeats.RESTART_OR_REPLICATE)
    # The lanes of one library are averaged. Another library at the same time is a replicate.
    keys = pd.DataFrame(
        {"run": samples.runs or "", "time": times.values, "library": pd.factorize(np.array(libraries))[0]}
    )
    numbers = keys.groupby(["run", "time"])["library"].rank(method="dense")
    return replace(samples, runs=combined(samples.runs, list(map(str, numbers))), repeats=Repeats.AVERAGE)


def _only_counted(stamps: list[Stamp]) -> bool:
    """As in lib1, lib2, lib3."""
    rests = {stamp.rest for stamp in stamps if not stamp.marked}
    counted_up = sorted(stamp.value for stamp in stamps if not stamp.marked) == list(
        range(1, len(stamps) + 1)
    )
    return counted_up and len(rests) == 1 and not rests <= {"", "x"}


def _are_codes(headings: list[str]) -> bool:
    """As in 1001, 1005, 1003: long numbers in no order, and with no common step."""
    long = all(re.fullmatch(r"\d{4,}", heading) for heading in headings) and len(set(headings)) == len(
        headings
    )
    return (
        long
        and time_likeness(headings) == Likeness.NAMES
        and headings != sorted(headings, reverse=True)
        and not any(map(is_dated, headings))
    )


def _check_one_time(source: str, headings: list[str], stamps: list[Stamp]) -> None:
    """Day2_ZT4 and D2_D7 hold two times. Beside a clearer time, D2 is taken for a donor."""
    twins = all(len(_DAY_OR_DONOR.findall(heading.casefold())) > 1 for heading in headings)
    others = [(_DAY_OR_DONOR if twins else _SECOND_TIME).search(stamp.rest) for stamp in stamps]
    if len({match[0] for match in others if match}) > 1 and len(stamps) == len(headings):
        k, match = next((k, match) for k, match in enumerate(others) if match)
        raise ValueError(
            f"{source}: in the heading {quoted(headings[k])} the time could be "
            f"{stamps[k].value:g}{f' {stamps[k].unit}' if stamps[k].unit else ''}, {quoted(match[0])} or their sum. "
            f"Give {SHEET}."
        )


def _check_order(experiment: Experiment, headings: list[str], options: ReadOptions, log: Log) -> None:
    """With no times, only the order is left. Sequenced samples, or ones sorted as text, are seldom in time's."""
    numbers = [stamp.value for stamp in stamps_of(headings) if stamp]
    problem = f"the headings {listing(headings, 3)} give no times"
    shuffled = len(numbers) == len(headings) and numbers != sorted(numbers)
    if options.dt is None and (shuffled or (options.orientation is None and are_counts(experiment.values))):
        raise ValueError(
            f"{experiment.source} holds {counted(len(experiment.nodes), 'node')} ({listing(experiment.nodes, 2)}), "
            f"but {problem}. The samples could be one run in their order, or any mix of times and replicates. "
            f"Give {SHEET}, or, if they are one evenly spaced run, its step with --dt."
        )
    log.warn(
        f"{experiment.source}: {problem}, so the samples were taken as one run, in their order. "
        f"If that is wrong, give {SHEET}."
    )


def check_one_start(experiment: Experiment, options: ReadOptions) -> None:
    """Runs that branch from one sample are often saved side by side, each with a copy of it."""
    values = experiment.values
    if options.dt is None and experiment.assay and len(np.unique(values[0])) > _ENOUGH_TO_RECOGNISE:
        again = [k for k in range(2, len(values) - 1) if np.array_equal(values[k], values[0], equal_nan=True)]
        if again:
            raise ValueError(
                f"{experiment.source} gives no times, and its sample {again[0] + 1} equals its first. It could be "
                f"one run of {len(values):,} points, or runs that share their start. Give --samples a sheet with the "
                "time and run of each sample, in their order, or, for one run, give its step with --dt."
            )


def _check_unmarked(
    experiment: Experiment, headings: list[str], stamps: list[Stamp], options: ReadOptions, log: Log
) -> None:
    """In alpha7 and cdc15_10 the numbers may be times or not, and the experiments may not belong together."""
    series: dict[str, set[float]] = {}
    for stamp in stamps:
        series.setdefault(stem(stamp), set()).add(stamp.value)
    longest, likeness = max(series.values(), key=len), time_likeness(headings)
    alike = all(len(times) > 2 and times <= longest for times in series.values())
    if options.columns is None and len(series) > 1 and not (alike and likeness >= Likeness.COUNTED):
        starts = Counter(re.sub(r"[\d.]+$", "", heading) for heading in headings)
        patterns = [f"{start}*" for start, count in starts.most_common() if count > 2]
        choose = patterns[1:] and (
            f"They may come from different experiments: {listing(patterns)}. Choose one as in --columns "
            f"{quoted(patterns[0])}, and the nodes with --nodes. Or give"
        )
        raise ValueError(
            f"{experiment.source}: the numbers in the headings {listing(headings, 3)} could be times, or only "
            f"number the samples. {choose or 'Give'} {SHEET}."
        )
    if likeness == Likeness.NAMES and not set(series) <= {"", "x"}:
        log.warn(
            f"{experiment.source}: the numbers in the headings {listing(headings, 3)} were taken as times. "
            f"If they only number the samples, give {SHEET}."
        )
