"""What the user says about a file. Messages call each option by the command's flag."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from os import PathLike
from typing import Any

from sigmoidnet.checks import check_choice, check_number
from sigmoidnet.io.reading.messages import Refusal, listing, quoted, suggestion

IN_COLUMNS, IN_ROWS = ORIENTATIONS = ("nodes-in-columns", "nodes-in-rows")
DAY_FIRST, MONTH_FIRST = DATE_ORDERS = ("day-first", "month-first")


@dataclass(frozen=True)
class ReadOptions:
    dt: float | None = None
    orientation: str | None = None
    date_order: str | None = None
    time_column: str | int | None = None
    run_column: str | int | None = None
    columns: list[str] | None = None
    nodes: list[str] | None = None
    sheet: str | int | None = None
    variable: str | None = None
    samples: Any = None  # a path or a DataFrame
    where: dict[str, list[str]] = field(default_factory=dict)
    duplicates: str = "refuse"
    normalise: str = "auto"
    inputs: list[str] | None = None  # they may be columns of the table of samples
    atlas: Any = None  # these are paths
    confounds: list[Any] | None = None
    labels: Any = None
    bold: bool | None = None  # None leaves it to the files' format

    @classmethod
    def of(cls, **given: Any) -> "ReadOptions":
        """From a caller's values, where None is the default and one name may stand for a list."""
        given |= {key: as_names(given.get(key)) for key in ("columns", "nodes", "inputs")}
        if (confounds := given.get("confounds")) is not None:
            given["confounds"] = [confounds] if isinstance(confounds, str | PathLike) else list(confounds)
        if (where := given.get("where")) is not None:
            if not isinstance(where, Mapping):
                raise ValueError(
                    f"where must map columns to values, as in {{'genotype': 'wt'}}, not {where!r}."
                )
            given["where"] = {
                str(key): as_names(values if isinstance(values, Iterable) else [values])
                for key, values in where.items()
            }
        return cls(**{key: value for key, value in given.items() if value is not None})

    def __post_init__(self) -> None:
        if self.dt is not None:
            check_number("--dt", self.dt, 0, strict=True)
        if self.orientation is not None:
            check_choice("--orientation", self.orientation, ORIENTATIONS)
        if self.date_order is not None:
            check_choice("--date-order", self.date_order, DATE_ORDERS)
        check_choice("--duplicates", self.duplicates, ("refuse", "mean"))
        check_choice("--normalise", self.normalise, ("auto", "depth", "none"))
        for flag, names in (("--columns", self.columns), ("--nodes", self.nodes)):
            if names == []:
                raise ValueError(f"{flag} is empty. Name at least one, or leave it out.")


def as_names(names: Iterable[object] | None) -> list[str] | None:
    if names is None:
        return None
    return [str(name).strip() for name in ([names] if isinstance(names, str) else names)]


def position(wanted: str | int, names: Sequence[str], flag: str, source: str) -> int:
    """Find one column or sheet by its name in any letter case, or else by its number from 1."""
    text = str(wanted).strip()
    folded = [name.strip().casefold() for name in names]
    if text in names:
        return names.index(text)
    if text.casefold() in folded:
        return folded.index(text.casefold())
    if text.isdecimal() and 1 <= int(text) <= len(names):
        return int(text) - 1
    raise Refusal(
        f"{source} has nothing named {quoted(text)}.{suggestion([text], names)} "
        f"Give {flag} one of {listing(name for name in names if name)}, or a number from 1 to {len(names)}."
    )


def chosen_columns(patterns: list[str] | None, names: Sequence[str], source: str) -> list[int]:
    """The columns that --columns asks for, in the file's order."""
    if patterns is None:
        return list(range(len(names)))
    by_name: dict[str, list[int]] = {}
    for k, name in enumerate(names):
        by_name.setdefault(name.casefold(), []).append(k)
    chosen: set[int] = set()
    for pattern in patterns:
        folded = pattern.casefold()
        # A name such as "Ca [mM]" is no pattern.
        found = by_name.get(folded) or [
            k for name in by_name if fnmatchcase(name, folded) for k in by_name[name]
        ]
        if not found:
            raise ValueError(
                f"{source}: no column matches {quoted(pattern)}.{suggestion([pattern], names)} "
                f"Give --columns names or patterns from {listing(name for name in names if name)}."
            )
        chosen.update([k for k in found if names[k] == pattern] or found)
    return sorted(chosen)
