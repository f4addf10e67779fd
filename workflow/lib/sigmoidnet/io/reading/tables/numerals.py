"""What one cell holds: a number with either decimal mark, a gap, or text."""

import re

GAPS = frozenset(
    {"", "na", "nan", "-nan", "n/a", "#n/a", "#na", "#nv", "<na>", "null", "none", "-", "--", "."}
)
_SPACES = " \xa0\u2009\u202f'’"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands}{_SPACES}]\d{{3}})+)"
    return re.compile(rf"[-+−–]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+−]?\d+)?")


_NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {
    ".": str.maketrans("−–", "--", "," + _SPACES),
    ",": str.maketrans("−–,", "--.", "." + _SPACES),
}
_INFINITY = re.compile(r"[-+−]?(inf|infinity|∞)", re.IGNORECASE)


def is_gap(text: str) -> bool:
    return text.lower() in GAPS


def is_number(text: str) -> bool:
    return bool(_NUMBER["."].fullmatch(text) or _NUMBER[","].fullmatch(text))


def is_infinity(text: str) -> bool:
    return bool(_INFINITY.fullmatch(text))


def is_text(text: str) -> bool:
    return not (is_number(text) or is_gap(text) or is_infinity(text))


def number(text: str, mark: str) -> float | None:
    return float(text.translate(_PLAIN[mark])) if _NUMBER[mark].fullmatch(text) else None


def any_number(text: str, mark: str = ".") -> float | None:
    """Read with the given decimal mark if that is possible, and else with the other."""
    value = number(text, mark)
    return number(text, "," if mark == "." else ".") if value is None else value
