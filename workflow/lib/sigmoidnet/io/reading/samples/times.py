"""Read a column or a header of times: numbers, labels, dates or clock times."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.messages import quoted
from sigmoidnet.io.reading.samples.dates import (
    as_durations,
    clock_seconds,
    date_parts,
    date_seconds,
    is_dated,
)
from sigmoidnet.io.reading.samples.labels import stamps_of, stem, without_copy_marks
from sigmoidnet.io.reading.tables.numerals import any_number, is_gap
from sigmoidnet.io.reading.vocabulary import SECONDS

Place = Callable[[int], str]
PLAIN, DATES, CLOCK = "times", "dates", "clock times"
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_PARTIAL = re.compile(rf"\d+[/:][\d/:.]+.*|\d+-\d+ ?[a-z]+|\d+[- ]{_MONTH}|{_MONTH}[- ]\d+", re.IGNORECASE)


@dataclass
class Times:
    """One time for each row or column. Dates and clock times are in seconds."""

    values: Floats
    texts: list[str]
    place: Place
    kind: str = PLAIN
    unit: str | None = None
    runs: list[str] | None = None  # what the labels say besides the time, if they differ in it

    def only(self, kept: list[int]) -> "Times":
        return replace(
            self,
            values=self.values[kept],
            texts=[self.texts[k] for k in kept],
            place=lambda k: self.place(kept[k]),
            runs=self.runs and [self.runs[k] for k in kept],
        )


def are_times(texts: list[str], mark: str) -> list[bool]:
    """Which cells of a column are times. Among 20m and 45m, neither "pre" nor "del80" is."""
    distinct = [text for text in dict.fromkeys(texts) if not is_gap(text)]
    usable = {text for text in distinct if is_dated(text) or any_number(text, mark) is not None}
    stamps = {text: stamp for text, stamp in zip(distinct, stamps_of(distinct, mark), strict=True) if stamp}
    stems = Counter(map(stem, stamps.values()))
    usable |= {
        text for text, stamp in stamps.items() if stamp.marked or 2 * stems[stem(stamp)] > len(distinct)
    }
    return [text in usable for text in texts]


def read_times(
    texts: list[str],
    place: Place,
    mark: str,
    unit: str | None,
    date_order: str | None,
    remedy: str = "choose other columns with --time-column or --columns",
) -> Times:
    """`unit` is the one that the heading gives, if any."""
    codes, uniques = pd.factorize(np.array(texts, dtype=object))
    distinct: list[str] = as_durations(list(uniques))

    def first(k: int) -> str:
        return place(int((codes == k).argmax()))

    def refuse(k: int, like: str) -> ValueError:
        if is_gap(distinct[k]):
            return ValueError(
                f"{first(k)}: the time is missing ({quoted(distinct[k])}). Fill it in, or remove the row."
            )
        return ValueError(
            f"{first(k)}: {quoted(distinct[k])} is not {like}. Correct or remove it, or {remedy}."
        )

    numbers = [any_number(text, mark) for text in distinct]
    if None not in numbers and not all(len(text) == 8 and date_parts(text) for text in distinct):
        if np.isinf(values := np.array(numbers, dtype=float)).any():
            raise refuse(int(np.isinf(values).argmax()), "a finite time")
        return Times(values[codes], texts, place, PLAIN, unit)
    for kind, parse, like in ((DATES, date_parts, "a date"), (CLOCK, clock_seconds, "a clock time")):
        parsed = [parse(text) for text in distinct]
        if 2 * parsed.count(None) < len(parsed):
            if None in parsed:
                raise refuse(parsed.index(None), f"{like} like the others")
            seconds = date_seconds(distinct, first, date_order) if kind == DATES else np.array(parsed)
            return Times(seconds[codes], texts, place, kind, "s")

    found = stamps_of(without_copy_marks(distinct), mark)
    for k, (stamp, text) in enumerate(zip(found, distinct, strict=True)):
        # Part of a date or of a range would be read as a time, and the other part as the name of a run.
        if stamp is None or _PARTIAL.fullmatch(text):
            raise refuse(k, "a time such as 30, t30, 30 min, 14:30 or 2024-01-31")
    stamps = [stamp for stamp in found if stamp]
    units = {stamp.unit for stamp in stamps if stamp.unit}
    bare = [k for k, stamp in enumerate(stamps) if not stamp.unit and stamp.value]
    if units and bare and not unit:
        raise ValueError(
            f"{first(bare[0])}: {quoted(distinct[bare[0]])} has no unit, but other times do. Add its unit."
        )
    finest = min(
        units | ({unit} if unit and (bare or not units) else set()), key=SECONDS.__getitem__, default=None
    )
    values = np.array([stamp.value for stamp in stamps])
    if finest:
        values *= [SECONDS[stamp.unit or unit or finest] / SECONDS[finest] for stamp in stamps]
    rests = [stamp.rest for stamp in stamps]
    runs = [rests[code] for code in codes] if len(set(rests)) > 1 else None
    sizes = Counter(runs or ())
    # One time may have an extra replicate, rep3 or c, which is labelled like the others.
    usual = {_form(rest) for rest, size in sizes.items() if size > 1}
    if lone := [k for k, rest in enumerate(rests) if rest and sizes[rest] == 1 and _form(rest) not in usual]:
        raise refuse(lone[0], "written like the other times")
    return Times(values[codes], texts, place, PLAIN, finest, runs)


def _form(rest: str) -> str:
    return re.sub(r"\d+|\b[a-z]$", "#", rest)
