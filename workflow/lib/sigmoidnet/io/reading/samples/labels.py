"""Find the time in labels such as t10, alpha14, 30 min or WT_2h_rep1, and judge whether it is one."""

import re
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

import numpy as np

from sigmoidnet.io.reading.samples.dates import is_dated
from sigmoidnet.io.reading.tables.numerals import any_number
from sigmoidnet.io.reading.vocabulary import NODE, SECONDS, UNITS

_NUMBER = r"\d+(?:[.,]\d+)?"
_UNIT = "|".join(sorted(UNITS, key=len, reverse=True))
_PART = re.compile(rf"({_NUMBER})[ _.]?({_UNIT})(?![a-z])")
# In P1_D7 the unit belongs to the number after it.
_TO_UNIT = r"(?:| (?=h)|(?:[ .]|_(?!s_))(?![a-z]+\d))"
_WITH_UNIT = re.compile(
    rf"(?P<minus>-)?(?P<parts>(?:{_NUMBER}{_TO_UNIT}(?:{_UNIT})(?![a-z]) ?)+)(?P<minutes>(?<=h)[0-5]\d)?(?!\d)"
)
_GLUED = re.compile(rf"((?<![a-su-z\d])\d+(?:{_UNIT}))(\d\d?)(?![a-z\d])")  # as in 6h2
_WITH_PREFIX = re.compile(
    rf"(?<![a-z])(?P<word>time ?point|time|tp|zt|ct|t|days?|d|weeks?|wk|months?|hours?|hr|h|min)[ _=.]*"
    rf"(?P<minus>-)?(?P<number>{_NUMBER})"
)
REPLICATE = re.compile(r"(?<![a-z])(?:(?:bio|tech)?rep(?:licate)?|run|r)[ _.-]?\d+")
LANE = re.compile(r"[_.-]l(?:0\d\d|ane ?\d+)(?:_r[12])?(?:_001)?(?![a-z\d])", re.IGNORECASE)
_LIBRARY = re.compile(r"(?<![a-z\d])s\d+(?![a-z\d])")  # a sequencer's number for the sample
# SRR9000001, Zm00001d052405 and YBR010W, but not t86400
_IDENTIFIER = re.compile(
    r"(?<![a-z\d])(?!(?:t|x|tp|time)?\d+[a-z]*(?![a-z\d]))"
    r"(?:[a-z\d]*[a-z]\d{5}[a-z\d]*(?:\.\d+(?![a-z\d]))?|y[a-p][lr]\d{3}[wc]|(?:gsm|[sed]r[rxs])\d+)"
)
_LETTER = re.compile(r"(?<=\d)[ _.-]?([a-z])$")
_EXTENSION = re.compile(
    r"([._]?(aligned|sorted\w*|out|dedup|markdup)\b)*\.(bam|sam|cram|cel|fastq|fq|counts?|txt|tsv|sf)(\.gz)?$",
    re.I,
)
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
    lowered = _bare(labels)
    # In "day-1, day-2" the hyphen is no minus sign, but in "t-10, t0" it is.
    hyphens = all("-" in label for label in lowered)
    found = [_marked(label, mark, hyphens) for label in lowered]
    if 2 * sum(stamp is not None for stamp in found) > len(found):
        return found
    return _unmarked(lowered)


def sample_names(headings: list[str]) -> list[str]:
    """Headings that are paths of files, less the extension and the folders that all share."""
    if not all(map(_EXTENSION.search, headings)):
        return headings
    paths = [re.split(r"[/\\]", _EXTENSION.sub("", heading)) for heading in headings]
    shared = set(paths[0]).intersection(*paths) if len(paths) > 1 else set(paths[0][:-1]) if paths else set()
    return ["_".join(dict.fromkeys(part for part in path if part not in shared)) for path in paths]


def _bare(labels: list[str]) -> list[str]:
    """In lower case, and less what says nothing of time or run: identifiers, lanes and numbers of libraries."""
    bare = [LANE.sub("", name).casefold().replace("−", "-") for name in sample_names(labels)]
    bare = [_IDENTIFIER.sub("", label) for label in bare]
    libraries = [match[0] if (match := _LIBRARY.search(label)) else None for label in bare]
    if all(libraries) and len(set(libraries)) == len(set(bare)):  # in 0h_S1 and 2h_S1, S1 is a subject
        shorter = [_LIBRARY.sub("", label, count=1).strip("_.- ") for label in bare]
        bare = shorter if all(re.search(r"\d", label) for label in shorter) else bare
    glued = [int(match[2]) for label in bare if (match := _GLUED.search(label))]
    if 2 * len(glued) > len(bare) and min(glued) == 1 < max(glued) == len(
        set(glued)
    ):  # they count replicates
        bare = [_GLUED.sub(r"\1_rep\2", label, count=1) for label in bare]
    if {"a", "b"} <= {match[1] for label in bare if (match := _LETTER.search(label))}:
        bare = [_LETTER.sub(r"#\1", label) for label in bare]  # beside t2a and t2b, t2d is not two days
    return bare


def without_copy_marks(texts: list[str]) -> list[str]:
    """Replicates go as t0, t0.1, t0.2 in R and pandas, and as ZT0.1, ZT0.2 by hand. Those are no fractions."""
    found = [re.fullmatch(r"(.+)\.(\d)", text) for text in texts]
    marks: dict[str, set[str]] = {}
    for match in filter(None, found):
        marks.setdefault(match[1], set()).add(match[2])
    if len(marks) < 2 or any(own & {"0", "9"} for own in marks.values()):
        return texts
    if all(found) and 2 * sum({"1", "2"} <= own for own in marks.values()) > len(marks):
        return [f"{match[1]}_rep{match[2]}" for match in found if match]
    known = set(texts)
    originals = [
        match[1] if match and match[1] in known else text for match, text in zip(found, texts, strict=True)
    ]
    copied = [original for original in set(originals) if f"{original}.1" in known]
    return originals if len(copied) > 2 and 2 * len(copied) > len(set(originals)) else texts


def _masked(label: str) -> str:
    return REPLICATE.sub(lambda match: "~" * len(match[0]), label)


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
    return " ".join(word for word in REPLICATE.sub("", stamp.rest).split() if not word.isdecimal())


def only_numbered(stamps: list[Stamp]) -> bool:
    """Whether the numbers are those of samples or nodes, as in S1 or GSM1234, and say nothing of time."""
    numbered = sum(not stamp.marked and stem(stamp) in _SAMPLE_STEMS | _NAME_STEMS for stamp in stamps)
    return 2 * numbered > len(stamps)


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
