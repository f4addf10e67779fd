"""Read a column or a header of times: numbers, labels, dates or clock times."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.dates import clock_seconds, date_parts, date_seconds
from sigmoidnet.io.reading.labels import stamps_of
from sigmoidnet.io.reading.messages import quoted
from sigmoidnet.io.reading.numerals import any_number, is_gap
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


def read_times(texts: list[str], place: Place, mark: str, unit: str | None, date_order: str | None) -> Times:
    """`unit` is the one that the heading gives, if any."""
    codes, uniques = pd.factorize(np.array(texts, dtype=object))
    distinct: list[str] = list(uniques)

    def first(k: int) -> str:
        return place(int((codes == k).argmax()))

    def refuse(k: int, like: str) -> ValueError:
        if is_gap(distinct[k]):
            return ValueError(
                f"{first(k)}: the time is missing ({quoted(distinct[k])}). Fill it in, or remove the row."
            )
        return ValueError(
            f"{first(k)}: {quoted(distinct[k])} is not {like}. Correct or remove it, "
            "or choose other columns with --time-column or --columns."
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

    found = stamps_of(distinct, mark)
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
    if lone := [k for k, rest in enumerate(rests) if rest and sizes[rest] == 1]:
        raise refuse(lone[0], "written like the other times")
    return Times(values[codes], texts, place, PLAIN, finest, runs)
