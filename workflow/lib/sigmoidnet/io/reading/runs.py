"""Sort the samples of an experiment into runs, and put each run in order."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.io.reading.experiment import SHEET, Experiment, Repeats, Samples
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.samples.dates import DAY, past_midnight
from sigmoidnet.io.reading.samples.times import CLOCK, PLAIN, Times

RUN_REMEDY = (
    "If there are several runs, add a column that names each row's run, and give it with --run-column."
)


class Repeated(ValueError):
    """A time comes again, and not because a run starts."""


@dataclass
class Table:
    """What one file or sheet holds."""

    source: str
    layout: str
    nodes: list[str]
    runs: list[Floats] = field(default_factory=list)  # time × node
    times: list[Floats] = field(default_factory=list)
    unit: str | None = None
    timed: bool = True  # False if the times only number the points
    dated: bool = False  # True for dates and clock times, which are in seconds
    n_unnamed: int = 0  # how many nodes the file holds, if it only numbers them
    starts: list[str] = field(default_factory=list)  # the name of each run's first sample, if it has one
    bold: bool = False
    places: dict[str, list[float]] = field(default_factory=dict)

    def check_no_gaps(self) -> None:
        for number, run in enumerate(self.runs, 1):
            if np.isnan(run).any():
                point, node = np.argwhere(np.isnan(run))[0]
                raise ValueError(
                    f"{self.source}: {quoted(self.nodes[node])} has no value at time point {point + 1} of run "
                    f"{number}. Files of this kind have no gaps, so copy or download it again."
                )


def to_table(experiment: Experiment, log: Log) -> Table:
    samples, times = experiment.samples, experiment.samples.times
    table = Table(experiment.source, experiment.layout, experiment.nodes, n_unnamed=experiment.n_unnamed)
    table.bold, table.places = experiment.bold, experiment.places
    in_matrix, averaged = np.asarray(samples.rows), []
    for members in groups(samples.runs, len(samples)):
        for own, clock in _runs(samples, members, experiment.source, log):
            rows = in_matrix[own]
            in_order = (np.diff(rows) == 1).all()
            run = experiment.values[rows[0] : rows[-1] + 1] if in_order else experiment.values[rows]
            if (tied := pd.Series(clock).duplicated(keep=False).to_numpy()).any():
                averaged += samples.names(own[tied])
                run, clock = pd.DataFrame(run).groupby(clock).mean().to_numpy(), np.unique(clock)
            table.runs.append(run)
            table.times.append(clock)
            table.starts.append(samples.ids[own[0]] if samples.ids else "")
    if averaged:
        log.drop(
            f"{experiment.source}: averaged {counted(len(averaged), 'sample')} where the time and the run are the "
            f"same: {listing(averaged)}.",
            "If they are separate runs, tell them apart in a column, and name it with --run-column.",
        )
    table.timed = times is not None and not (samples.may_count and _counts_points(table.times, times))
    if times is not None:
        table.unit, table.dated = times.unit, times.kind != PLAIN
    return table


def _counts_points(clocks: list[Floats], times: Times) -> bool:
    return not times.unit and all((np.diff(clock) == 1).all() for clock in clocks)


def _runs(samples: Samples, members: Indices, source: str, log: Log) -> list[tuple[Indices, Floats]]:
    """The positions and times of each run among samples that are labelled alike."""
    times, repeats = samples.times, samples.repeats
    if times is None:
        return [(members, np.arange(len(members), dtype=float))]
    if repeats == Repeats.RESTART:
        return split_runs(times, members, RUN_REMEDY, log)
    if repeats == Repeats.RESTART_OR_REPLICATE:
        with suppress(Repeated):
            return split_runs(times, members, f"If there are several runs, give {SHEET}.", log)
    members = members[np.argsort(times.values[members], kind="stable")]
    clock = times.values[members]
    if times.kind == CLOCK and clock[-1] < DAY and np.diff(clock).max(initial=0) > clock[0] + DAY - clock[-1]:
        raise ValueError(
            f"{times.place(members[0])}: {quoted(times.texts[members[0]])} may be the first time, or on the next "
            "day. Add the date to each time."
        )
    copy = pd.Series(clock).groupby(clock).cumcount().to_numpy()
    if repeats == Repeats.AVERAGE or not copy.any():
        return [(members, clock)]
    log.note(
        f"{source}: samples at the same time are replicates. The first at each time form one run, and so on."
    )
    return [(members[copy == k], clock[copy == k]) for k in range(copy.max() + 1)]


def groups(keys: list[str] | None, length: int) -> list[Indices]:
    """The positions of each key, in order of first appearance."""
    if keys is None:
        return [np.arange(length)]
    codes = pd.factorize(np.array(keys, dtype=object))[0]
    return np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])


def combined(*keys: list[str] | None) -> list[str] | None:
    given = [each for each in keys if each is not None]
    return [" ".join(parts) for parts in zip(*given, strict=True)] if given else None


def split_runs(times: Times, members: Indices, remedy: str, log: Log) -> list[tuple[Indices, Floats]]:
    """Return the positions and times of each run among `members`. Only a time that restarts may repeat."""
    clock = times.values[members]
    if times.kind == CLOCK:
        clock = _unwrapped(times, members, log)
    starts = np.flatnonzero(np.diff(clock) <= 0) + 1
    pieces = np.split(np.arange(len(clock)), starts)
    if len(starts) and len(np.unique(clock)) == len(clock):
        where = times.place(members[starts[0]])
        log.note(f"{where}: the times are out of order, and were sorted.")
        if min(map(len, pieces)) > 2 and (clock[pieces[1]] < clock[pieces[0][-2]]).any():
            log.warn(
                f"{where}: the time goes back, but never repeats, so it was sorted into one run. {remedy}"
            )
        pieces = [np.argsort(clock)]
    elif len(starts):
        _check_restarts(times, members, clock, pieces, remedy)
    return [(members[piece], clock[piece]) for piece in pieces]


def _unwrapped(times: Times, members: Indices, log: Log) -> Floats:
    seconds = times.values[members]
    clock = past_midnight(seconds)
    if clock is None:
        k = members[int((np.diff(seconds) < 0).argmax()) + 1]
        raise ValueError(
            f"{times.place(k)}: {quoted(times.texts[k])} may be out of order or on the next day. "
            "Sort the rows, or add the date to each time."
        )
    if (later := clock > seconds).any():
        k = members[int(later.argmax())]
        log.note(f"{times.place(k)}: the clock passes midnight at {quoted(times.texts[k])}.")
    return clock


def _check_restarts(
    times: Times, members: Indices, clock: Floats, pieces: list[Indices], remedy: str
) -> None:
    """A run starts at the first time again, or at least goes over three earlier times. Less may be a typo."""
    if all(
        len(piece) > 1 and (clock[piece[0]] == clock[0] or np.isin(clock[piece], clock[: piece[0]]).sum() > 2)
        for piece in pieces
    ):
        return
    again = int(pd.Series(clock).duplicated().argmax())
    odd = next((piece[0] for piece in pieces if len(piece) == 1 or clock[piece[0]] != clock[0]), 0)
    if clock[odd] in clock[:odd]:  # earlier repeats are sound restarts
        again = odd
    earlier = times.place(members[int((clock == clock[again]).argmax())])
    here = times.place(members[again])
    differing = ", ".join(part for part in earlier.split(", ") if part not in here.split(", "))
    raise Repeated(
        f"{here}: the time {quoted(times.texts[members[again]])} is repeated (see also "
        f"{differing or earlier}), and nothing tells the runs apart. {remedy}"
    )
