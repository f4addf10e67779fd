"""Find the time in labels such as t10, alpha14, 30 min or WT_2h_rep1, and judge whether it is one."""

import re
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

import numpy as np

from sigmoidnet.io.reading.dates import is_dated
from sigmoidnet.io.reading.numerals import any_number
from sigmoidnet.io.reading.vocabulary import NODE, SECONDS, UNITS

_NUMBER = r"\d+(?:[.,]\d+)?"
_UNIT = "|".join(sorted(UNITS, key=len, reverse=True))
_PART = re.compile(rf"({_NUMBER})[ _.]?({_UNIT})(?![a-z])")
_WITH_UNIT = re.compile(
    rf"(?P<minus>-)?(?P<parts>(?:{_NUMBER}(?:[ .]?|_(?!s_))(?:{_UNIT})(?![a-z]) ?)+)(?P<minutes>(?<=h)[0-5]\d)?(?!\d)"
)
_WITH_PREFIX = re.compile(
    rf"(?<![a-z])(?P<word>time ?point|time|tp|zt|ct|t|days?|d|weeks?|wk|months?|hours?|hr|h|min)[ _=.]*"
    rf"(?P<minus>-)?(?P<number>{_NUMBER})"
)
_REPLICATE = re.compile(r"(?<![a-z])(?:(?:bio|tech)?rep(?:licate)?|run|r)[ _.-]?\d+")
_SAMPLE_STEMS = {"s", "sample", "obs", "row", "vol", "volume", "frame", "scan", "step"}
_NAME_STEMS = NODE | {"g", "v", "var", "mean", "ch", "col", "column", "n", "gsm", "srr", "err", "ensg"}
_LABELS_JUDGED = 500  # more would only take longer


class Likeness(IntEnum):
    """How much a list of labels looks like times."""

    NODES = -1  # gene1, gene2
    NAMES = 0  # CLN3, SWI4
    COUNTED = 2  # 1, 2, 3 or S1, S2, S3
    RISING = 3  # 3, 7, 8
    REGULAR = 4  # alpha0, alpha7, alpha14
    ROUND = 5  # 0, 10, 30
    TIMES = 6  # 10 min, t0 or 2024-01-31


@dataclass(frozen=True)
class Stamp:
    value: float
    unit: str | None = None
    rest: str = ""  # what is left of the label; it tells runs apart
    marked: bool = False  # by a unit or a word such as "day"


def stamps_of(labels: list[str], mark: str = ".") -> list[Stamp | None]:
    lowered = [label.casefold().replace("−", "-") for label in labels]
    # In "day-1, day-2" the hyphen is no minus sign, but in "t-10, t0" it is.
    hyphens = all("-" in label for label in lowered)
    found = [_marked(label, mark, hyphens) for label in lowered]
    if 2 * sum(stamp is not None for stamp in found) > len(found):
        return found
    return _unmarked(lowered)


def _masked(label: str) -> str:
    return _REPLICATE.sub(lambda match: "~" * len(match[0]), label)


def _rest(label: str, start: int, end: int) -> str:
    return re.sub(r"[\W_]+", " ", f"{label[:start]} {label[end:]}").strip()


def _float(text: str) -> float:
    return float(text.replace(",", "."))


def _marked(label: str, mark: str, hyphens: bool) -> Stamp | None:
    if (value := any_number(label, mark)) is not None:
        return Stamp(value)
    masked = _masked(label)
    if match := _WITH_UNIT.search(masked):
        parts = [(_float(number), UNITS[unit]) for number, unit in _PART.findall(match["parts"])]
        parts += [(float(match["minutes"]), "min")] if match["minutes"] else []
        unit = parts[-1][1]
        value = sum(number * SECONDS[own] / SECONDS[unit] for number, own in parts)
        negative = match["minus"] and label[: match.start()].strip(" _=") in ("", "t", "time")
        negative = negative and (match.start() == 0 or not hyphens)
        rest = re.sub(r"\b(t|x|time)$|^(t|x|time)\b", "", _rest(label, *match.span())).strip()
        return Stamp(-value if negative else value, unit, rest, True)
    if matches := list(_WITH_PREFIX.finditer(masked)):
        match = max(
            matches, key=lambda each: (each["word"] not in "dh", len(each["word"]))
        )  # D1 may be a donor
        value = _float(match["number"]) * (-1 if match["minus"] and not hyphens else 1)
        return Stamp(value, UNITS.get(match["word"]), _rest(label, *match.span()), True)
    return None


def _unmarked(labels: list[str]) -> list[Stamp | None]:
    """Where labels hold several numbers, the time is the one that varies most and does not merely count."""
    numbers = [list(re.finditer(rf"(?:^-)?{_NUMBER}", _masked(label))) for label in labels]
    slot = -1
    if len(counts := {len(found) for found in numbers if found}) == 1:
        slots = [{_float(found[k][0]) for found in numbers if found} for k in range(counts.pop())]
        slot = max(
            range(len(slots)), key=lambda k: (len(slots[k]) > 2 and not _counts(slots[k]), len(slots[k]))
        )
    return [
        Stamp(_float(found[slot][0]), None, _rest(label, *found[slot].span())) if found else None
        for label, found in zip(labels, numbers, strict=True)
    ]


def _counts(values: set[float]) -> bool:
    return all(b - a == 1 for a, b in pairwise(sorted(values)))


def stem(stamp: Stamp) -> str:
    """The rest of a label, less the number of the replicate."""
    return " ".join(word for word in _REPLICATE.sub("", stamp.rest).split() if not word.isdecimal())


def only_numbered(stamps: list[Stamp]) -> bool:
    """Whether the numbers are those of samples or nodes, as in S1 or GSM1234, and say nothing of time."""
    return all(not stamp.marked and stem(stamp) in _SAMPLE_STEMS | _NAME_STEMS for stamp in stamps)


def time_likeness(labels: list[str]) -> Likeness:
    labels = labels[:_LABELS_JUDGED]
    dated = sum(any_number(label) is None and is_dated(label) for label in labels)
    if 2 * dated > len(labels):
        return Likeness.TIMES
    stamps = [stamp for stamp in stamps_of(labels) if stamp]
    values = {stamp.value for stamp in stamps}
    if (
        2 * len(stamps) <= len(labels)
        or len(values) < 2
        or 2 * len({stamp.rest for stamp in stamps}) > len(stamps)
    ):
        return Likeness.NAMES
    counts, stems = _counts(values), set(map(stem, stamps))
    if 2 * sum(stamp.marked for stamp in stamps) > len(stamps):
        if counts and 0 not in values and all(re.fullmatch(r"[tdh]\d+", label.lower()) for label in labels):
            return Likeness.COUNTED if labels[0][0] in "tT" else Likeness.NAMES  # also sensors and wells
        return Likeness.TIMES
    if stems <= _NAME_STEMS or (counts and stems == {"x"}):
        return Likeness.NODES
    if stems <= _SAMPLE_STEMS:
        return Likeness.COUNTED
    if counts:
        return Likeness.COUNTED if stems == {""} else Likeness.NAMES
    round_steps = not all(value.is_integer() and abs(value) < 1e15 for value in values) or (
        len(values) > 2 and np.gcd.reduce([int(value) for value in values]) > 1
    )
    if stems == {""}:
        if 0 in values or round_steps:
            return Likeness.ROUND
        return Likeness.RISING if all(a.value < b.value for a, b in pairwise(stamps)) else Likeness.NAMES
    # CD4, CD8 and CD28 are round, but not regular.
    regular = 2 * len({round(b - a, 9) for a, b in pairwise(sorted(values))}) <= len(values)
    like_times = 0 in values or (round_steps and regular and len(stems) == 1)
    return Likeness.REGULAR if like_times else Likeness.NAMES
