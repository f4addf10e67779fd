"""Dates and clock times, as seconds."""

import re
from collections.abc import Callable
from datetime import UTC, datetime

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.messages import quoted
from sigmoidnet.io.reading.options import DATE_ORDERS, DAY_FIRST
from sigmoidnet.io.reading.vocabulary import SECONDS

DAY = SECONDS["days"]
_CENTURY_PIVOT = 69  # as in POSIX, 68 is 2068 and 69 is 1969
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_CLOCK = re.compile(
    r"(?:(?P<days>\d+) days?,? )?(?P<h>\d+)(?::(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?|(?= ?[ap]\.?m))"
    r"\s*(?:(?P<half>[ap])\.?m\.?)?",
    re.IGNORECASE,
)
_REST = r"(?:,?[ T_]+(?P<clock>\d.*?))?\s*(?P<zone>Z|UTC|GMT|(?<=\d)[-+]\d\d:?\d\d| [-+]\d\d:?\d\d)?"
_DATES = [
    re.compile(pattern + _REST, re.IGNORECASE)
    for pattern in (
        r"X?(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>(?:19|20)\d\d)(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)",
        r"(?P<year>\d{4})-(?P<month>\d\d)",
        r"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)",
        rf"(?P<day>\d\d?)[-. ]*{_MONTH}[-, ]*(?P<year>\d{{4}}|\d\d)",
        rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
        rf"{_MONTH}[- ](?P<year>\d{{4}})",
    )
]


def clock_seconds(text: str) -> float | None:
    if re.fullmatch(r"\d\d?:\d\d[.,]\d+", text):  # a stopwatch: minutes and seconds
        text = f"0:{text.zfill(len(text) + (text[1] == ':'))}"
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hours = int(match["h"])
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"].lower() == "p")
    seconds = float((match["s"] or "0").replace(",", "."))
    return int(match["days"] or 0) * DAY + hours * 3600 + int(match["m"] or 0) * 60 + seconds


def date_parts(text: str) -> dict[str, str] | None:
    return next((match.groupdict() for pattern in _DATES if (match := pattern.fullmatch(text))), None)


def is_dated(text: str) -> bool:
    return bool(date_parts(text)) or clock_seconds(text) is not None


def as_durations(texts: list[str]) -> list[str]:
    """A spreadsheet shows 28 hours as 4:00 on the first day of its calendar, in 1900 or 1904."""
    found = [re.fullmatch(r"190([04])-0([12])-(\d\d)(?: (.+))?", text) for text in texts]
    if all(found) or not all(
        match or _CLOCK.fullmatch(text) for match, text in zip(found, texts, strict=True)
    ):
        return texts
    return [
        f"{31 * (match[2] == '2') + int(match[3]) - (match[1] == '4')} days {match[4] or '0:00'}"
        if match
        else text
        for match, text in zip(found, texts, strict=True)
    ]


def date_seconds(texts: list[str], place: Callable[[int], str], order: str | None) -> Floats:
    """Every text must have `date_parts`. Without an order, only one order may make sense of them all."""
    dates = [date_parts(text) or {} for text in texts]
    marks = {parts["mark"] for parts in dates if "mark" in parts}
    # Nobody writes the month first between points.
    orders = [order] if order else [DAY_FIRST] if marks <= {"."} else list(DATE_ORDERS)
    readings = [np.array([_seconds(parts, each == DAY_FIRST) for parts in dates]) for each in orders]
    valid = [seconds for seconds in readings if not np.isnan(seconds).any()]
    if not valid:
        bad = int(np.isnan(min(readings, key=lambda seconds: np.isnan(seconds).sum())).argmax())
        how = f" with --date-order {order}" if order else " in the order of the others"
        raise ValueError(f"{place(bad)}: {quoted(texts[bad])} is no date{how}. Write dates as 2024-01-31.")
    if len(valid) == 2 and not np.array_equal(np.diff(valid[0]), np.diff(valid[1])):
        k = int((valid[0] != valid[1]).argmax())
        raise ValueError(
            f"{place(k)}: {quoted(texts[k])} may have the day or the month first. "
            "Say which with --date-order day-first or --date-order month-first."
        )
    return valid[0]


def _seconds(parts: dict[str, str], day_first: bool) -> float:
    if "mark" in parts:
        day, month = (parts["first"], parts["second"])[:: 1 if day_first else -1]
    else:
        day, month = parts.get("day", "1"), parts["month"]
    year = int(parts["year"])
    year += 0 if year > 99 else 2000 if year < _CENTURY_PIVOT else 1900
    clock = clock_seconds(parts["clock"]) if parts["clock"] else 0.0
    try:
        date = datetime(
            year, int(month) if month.isdigit() else _MONTHS.index(month.lower()) + 1, int(day), tzinfo=UTC
        )
    except ValueError:
        return np.nan
    zone = (parts["zone"] or "").strip().replace(":", "")
    offset = int(zone[0] + "1") * (int(zone[1:3]) * 3600 + int(zone[3:]) * 60) if zone[1:].isdigit() else 0
    return np.nan if clock is None else date.timestamp() + clock - offset


def past_midnight(seconds: Floats) -> Floats | None:
    """Add a day wherever the clock passes midnight. Return None if the order cannot be told."""
    steps = np.diff(seconds)
    if seconds.max() >= DAY or not (steps < 0).any():
        return seconds
    distinct = np.unique(seconds)
    gaps = np.diff(distinct, append=distinct[0] + DAY)
    usual = np.median(steps[steps > 0] if (steps > 0).any() else gaps)
    repeats = len(distinct) < len(seconds)
    forward = steps % DAY
    restart = (seconds[1:] == seconds[0]) & (forward > 2 * usual)
    midnight = (steps < 0) & ~restart & ((forward <= 2 * usual) | ((forward < DAY / 2) & (not repeats)))
    if ((steps >= 0) | midnight | restart).all():
        days = np.r_[0, np.cumsum(midnight)]
        return seconds + DAY * (days - np.maximum.accumulate(np.where(np.r_[True, restart], days, 0)))
    # The rows are out of order. They can be sorted if the longest pause is the one over midnight.
    return seconds if gaps[-1] >= gaps.max() else None
