"""Read a list of names, however it was saved."""

import csv
import io
import re
from os import PathLike
from pathlib import Path

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.excel import read_sheets
from sigmoidnet.io.reading.files import opened
from sigmoidnet.io.reading.messages import Log, quoted
from sigmoidnet.io.reading.names import warn_of_dates
from sigmoidnet.io.reading.text import survey

_REGULATOR = re.compile(
    r"(regulators?|tfs?|transcription[ _]factors?|sources?)([ _](names?|ids?|symbols?))?", re.I
)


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
