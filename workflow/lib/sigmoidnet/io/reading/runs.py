"""Split time points into runs, and put each run in order."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.io.reading.dates import past_midnight
from sigmoidnet.io.reading.messages import Log, quoted
from sigmoidnet.io.reading.times import CLOCK, PLAIN, Times

RUN_REMEDY = (
    "If there are several runs, add a column that names each row's run, and give it with --run-column."
)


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

    def add_runs(
        self, values: Floats, times: Times, keys: list[str] | None, log: Log, remedy: str = RUN_REMEDY
    ) -> None:
        """Split time × node values wherever the key changes or the time starts again."""
        for members in groups(combined(keys, times.runs), len(values)):
            for rows, clock in split_runs(times, members, remedy, log):
                in_order = (np.diff(rows) == 1).all()
                self.runs.append(values[rows[0] : rows[-1] + 1] if in_order else values[rows])
                self.times.append(clock)
        self.unit, self.dated = times.unit, times.kind != PLAIN

    def add_untimed_runs(self, values: Floats, keys: list[str] | None = None) -> None:
        self.runs += [values] if keys is None else [values[rows] for rows in groups(keys, len(values))]
        self.times = [np.arange(len(run), dtype=float) for run in self.runs]
        self.timed = False

    def check_no_gaps(self) -> None:
        for number, run in enumerate(self.runs, 1):
            if np.isnan(run).any():
                point, node = np.argwhere(np.isnan(run))[0]
                raise ValueError(
                    f"{self.source}: {quoted(self.nodes[node])} has no value at time point {point + 1} of run "
                    f"{number}. Files of this kind have no gaps, so copy or download it again."
                )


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
    raise ValueError(
        f"{here}: the time {quoted(times.texts[members[again]])} is repeated (see also "
        f"{differing or earlier}), and nothing tells the runs apart. {remedy}"
    )
