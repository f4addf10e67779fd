"""Names of nodes: check them, read lists of them however they were saved, and match one to the other."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeVar

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.files import opened
from sigmoidnet.io.reading.formats.excel import read_sheets
from sigmoidnet.io.reading.formats.text import survey
from sigmoidnet.io.reading.messages import Log, listing, quoted, suggestion
from sigmoidnet.io.reading.options import as_names

Name = TypeVar("Name")
_MONTH = "(jan|feb|mar|mär|mrz|apr|may|jun|jul|aug|sep|sept|oct|okt|nov|dec|dez)"
_DATE = re.compile(
    rf"\d\d?[-./ ]+{_MONTH}([-./ ]\d+)?|{_MONTH}[-/ ]\d\d"
    rf"|\d{{4}}-\d\d-\d\d( 00:00:00)?|\d\d?[/.]\d\d?[/.](\d\d){{1,2}}",
    re.IGNORECASE,
)
_SERIAL = re.compile(r"(3[6-9]|4\d)\d{3}|\d\.\d+E\+\d+")  # a date as a count of days; an ID as a number
_DATE_REMEDY = (
    "A spreadsheet does that to genes such as SEPT2 and MARCH1. Restore them, and import them as text."
)
_SUMMARIES = {"total", "sum", "mean", "average", "median", "sd", "stdev", "eweight"}
_REGULATOR = re.compile(
    r"(regulators?|tfs?|transcription[ _]factors?|sources?)([ _](names?|ids?|symbols?))?", re.I
)


def check_names(
    names: list[str], place: Callable[[int], str], source: str, log: Log, may_average: bool = False
) -> None:
    seen: dict[str, int] = {}
    for k, name in enumerate(names):
        if not name:
            raise ValueError(f"{place(k)} has values but no name. Name it, or leave it out with --nodes.")
        if seen.setdefault(name, k) != k:
            again = [name for name, count in Counter(names).items() if count > 1]
            total = f" In all, {len(again):,} names are repeated: {listing(again, 5)}." if again[1:] else ""
            remedy = "average them with --duplicates mean" if may_average else "remove one"
            other = ""
            if any(map(_DATE.fullmatch, again)):
                other = f" Some look like dates. {_DATE_REMEDY}"
            elif may_average and 2 * len(set(names)) <= len(names):
                other = " If the rows are times or runs of one node, give --time-column or --run-column."
            raise ValueError(
                f"{place(k)}: the node name {quoted(name)} is used twice (see also "
                f"{place(seen[name]).removeprefix(source + ', ')}).{total} Give each node its own name, or "
                f"{remedy}.{other}"
            )
    warn_of_dates(names, source, log)
    if summaries := [name for name in names if name.lower() in _SUMMARIES]:
        log.warn(f"{source}: {listing(summaries)} was read as a node. If it sums up the others, remove it.")


def warn_of_dates(names: list[str], source: str, log: Log) -> None:
    mostly_words = 2 * sum(name[:1].isalpha() for name in names) > len(names)
    if dates := [
        name for name in names if _DATE.fullmatch(name) or (mostly_words and _SERIAL.fullmatch(name))
    ]:
        log.warn(
            f"{source}: some names seem to have been turned into dates or numbers: {listing(dates)}. {_DATE_REMEDY}"
        )


def matches(wanted: Iterable[str], names: Sequence[str]) -> dict[str, list[int]]:
    """Where each wanted name is. Another letter case counts only if the exact spelling is absent."""
    folded: dict[str, list[int]] = {}
    for k, name in enumerate(names):
        folded.setdefault(name.casefold(), []).append(k)
    # ABIDE heads its regions #2001, and the sign is no part of the name.
    found = {name: folded.get(name.casefold()) or folded.get(name.removeprefix("#"), []) for name in wanted}
    return {name: [k for k in places if names[k] == name] or places for name, places in found.items()}


def chosen_nodes(wanted: list[str] | None, names: Sequence[str], source: str, log: Log) -> list[int]:
    """The nodes that --nodes asks for, in the file's order."""
    if wanted is None:
        return list(range(len(names)))
    found = matches(wanted, names)
    absent = [name for name, places in found.items() if not places]
    if len(absent) == len(found):
        raise ValueError(
            f"{source} has none of the nodes {listing(absent)}.{suggestion(absent, names)} "
            f"Give --nodes names as the file has them: {listing(names, 4)}."
        )
    if absent:
        log.drop(f"{source} lacks {listing(absent)} of --nodes.", suggestion(absent, names).strip())
    return sorted({k for places in found.values() for k in places})


def match_regulators(names: Iterable[object], nodes: Sequence[Name], role: str = "regulator") -> list[Name]:
    """Return the nodes that `names` mean, in any letter case, each once and in the order of `names`."""
    known = [str(node) for node in nodes]
    found = matches(as_names(names) or [], known)
    if not found:
        raise ValueError(f"The list of {role}s is empty. Name at least one, or leave out --{role}s.")
    for name, places in found.items():
        if len(places) > 1:
            raise ValueError(
                f"The {role} {quoted(name)} could be any of {listing(known[k] for k in places)}. "
                "Write it in the same letter case as the data."
            )
    absent = [name for name, places in found.items() if not places]
    if len(absent) == len(found):
        raise ValueError(
            f"None of the {role}s {listing(absent)} is a node.{suggestion(absent, known)} "
            f"Give --{role}s names as the data have them: {listing(known, 4)}."
        )
    if absent:
        warnings.warn(
            f"Left out {len(absent):,} of {len(found):,} {role}s, which are not among the nodes: "
            f"{listing(absent)}.{suggestion(absent, known)}",
            stacklevel=2,
        )
    return [nodes[k] for k in dict.fromkeys(places[0] for places in found.values() if places)]


def read_names(path: str | PathLike[str]) -> list[str]:
    """Return the names, each once. Of a table with a header, return the column that holds names."""
    log = Log()
    with opened(Path(path)) as (kind, file):
        if kind == "text":
            encoding, _ = survey(file, str(path), log)
            rows = _text_rows(io.StringIO(file.read().decode(encoding), newline=None).read(), str(path))
        elif kind in ("xlsx", "xls"):
            grids = read_sheets(file, kind, str(path), None, log)
            rows = [grid.cells(k) for grid in grids[:1] for k in range(len(grid))]
            if len(grids) > 1:
                log.warn(f"Names were read from {grids[0].source} alone. Put them all on the first sheet.")
        else:
            raise ValueError(
                f"{path} is a .{kind} file, not a list of names. Save it as text, one name a line."
            )
    names = list(dict.fromkeys(filter(None, _names([row for row in rows if any(row)], str(path), log))))
    if not names:
        raise ValueError(f"{path} holds no names. Write one name a line.")
    warn_of_dates(names, str(path), log)
    log.give_warnings()
    return names


def _text_rows(text: str, source: str) -> list[list[str]]:
    lines = [re.sub(r"(^|\s)#.*", "", line).rstrip() for line in text.split("\n")]
    if not any(lines):
        lines = re.findall(r"(?<!\S)#(\d+)\b", text)  # ABIDE's headings are no comments
    lines = [line for line in lines if line and not line.lower().startswith(("```", "sep="))]
    unquoted = re.sub(r'"[^"]*"', "", "\n".join(lines))
    delimiter = next((mark for mark in "\t;," if mark in unquoted), " " if len(lines) == 1 else ",")
    try:
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
    except csv.Error as error:
        raise ValueError(f"{source} is not a list of names ({error}). Write one name a line.") from None
    return [
        [re.sub(r"^[-*•] +|^'(.*)'$", r"\1", cell.strip().strip("\ufeff\u200b")) for cell in row]
        for row in rows
    ]


def _is_heading(cell: str) -> bool:
    # TF is also a gene.
    regulator = _REGULATOR.fullmatch(cell) and cell != "TF"
    return bool(regulator) or vocabulary.names_nodes(cell) or cell.lower() in ("name", "names", "id")


def _names(rows: list[list[str]], source: str, log: Log) -> list[str]:
    if len(rows) > 1 and rows[0] in (["x"], ["", "x"], ["0"], ["", "0"]) and not rows[1][-1].isdecimal():
        return [row[-1] for row in rows[1:]]  # an unnamed vector, from R or pandas
    for start, row in enumerate(rows[:5] if len(rows) > 1 else []):
        if headings := [k for k, cell in enumerate(row) if _is_heading(cell)]:
            if start and any(" " not in "".join(above) for above in rows[:start]):
                break  # what is above is no title
            if len(headings) > 1:
                log.warn(f"{source}: names were read from the column {quoted(row[headings[0]])} alone.")
            return [cells[headings[0]] for cells in rows[start + 1 :] if len(cells) > headings[0]]
    return [cell for row in rows for cell in row]
