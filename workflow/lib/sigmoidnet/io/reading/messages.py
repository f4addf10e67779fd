"""Pieces of messages, and the log of what a reading did."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches


@dataclass
class Log:
    """Notes go into the summary. Caveats become warnings, but only if the reading succeeds."""

    notes: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def warn(self, text: str) -> None:
        self.caveats.append(text)

    def drop(self, text: str, remedy: str = "") -> None:
        self.note(text)
        self.warn(f"{text} {remedy}".strip())

    def give_warnings(self, stacklevel: int = 2) -> None:
        for caveat in dict.fromkeys(self.caveats):
            warnings.warn(caveat, stacklevel=stacklevel + 1)


class Refusal(ValueError):
    """Our own message, as opposed to whatever a library raises on a file that it cannot read."""


@contextmanager
def reporting_damage(source: str, remedy: str) -> Iterator[None]:
    """The libraries of binary formats let through whatever their zip, XML and header parsers raise."""
    try:
        yield
    except (MemoryError, Refusal):
        raise
    except Exception as error:
        raise Refusal(
            f"{source} could not be read ({error}). If it was cut short, copy it again; otherwise {remedy}."
        ) from None


@contextmanager
def without_flags() -> Iterator[None]:
    """Messages offer the command's flags as remedies, but the workflow's own inputs take none."""
    try:
        yield
    except ValueError as error:
        if " --" not in str(error):
            raise
        raise ValueError(f"{error} (No flag applies here, so correct the file itself.)") from None


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:59] + "…")


def listing(names: Iterable[str], most: int = 8) -> str:
    every = list(names)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(map(quoted, every[:most])) + more


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggestion(wanted: Sequence[str], names: Iterable[str]) -> str:
    """A sentence that offers near matches, with a leading space, or nothing."""
    known = {name.casefold(): name for name in names}
    near = [known[hit] for name in wanted[:3] for hit in get_close_matches(name.casefold(), known, n=2)]
    return f" Did you mean {listing(dict.fromkeys(near))}?" if near else ""
