"""Turn delimited text into a grid, whatever its encoding, line ends and delimiter."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO

from sigmoidnet.io.reading.files import BLOCK, check_size, opened
from sigmoidnet.io.reading.messages import Log, quoted
from sigmoidnet.io.reading.tables.grid import SEPARATOR, Grid
from sigmoidnet.io.reading.tables.numerals import is_number

_DELIMITERS = "\t;,|"
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(r'"?sep=(.)"?[\t;,]*', re.IGNORECASE)
_LINES_JUDGED, _CHARACTERS_JUDGED = 30, 5000  # enough to tell the delimiter, however large the file


def read_cells(path: str | Path, log: Log, is_value: Callable[[str], bool] = is_number) -> Grid:
    """A text table whose layout the caller knows, less its # comments."""
    with opened(Path(path)) as (_, file):
        grid = read_grid(file, str(path), log, is_value)
    grid = grid.only(k for k, row in enumerate(grid.rows) if not row.lstrip().startswith("#"))
    if not len(grid):
        raise ValueError(f"{path} is empty. Save or copy it again.")
    return grid


def read_grid(
    file: IO[bytes], source: str, log: Log, is_value: Callable[[str], bool] | None = is_number
) -> Grid:
    """`is_value` tells the cells by which the delimiter is found. It is None for a table of words."""
    encoding, counts = survey(file, source, log)
    stream = io.TextIOWrapper(file, encoding, newline=None)
    head = stream.read(BLOCK) + stream.readline() + stream.readline()
    declared = _DECLARED.fullmatch(head.partition("\n")[0].strip(" "))
    grid = Grid(
        source, declared[1] if declared else _delimiter(head, is_value) if is_value else _steadiest(head)
    )
    check_size(source, "cells", counts[grid.delimiter] + counts["\n"])
    stream.seek(0)
    lines = enumerate(stream, 1)
    if declared:
        next(lines)
    for number, line in lines:
        grid.ends_mid_line = not line.endswith("\n")
        if '"' in line and not line.startswith("#"):
            row = SEPARATOR.join(_quoted_cells(line, lines, grid.delimiter, f"{source}, line {number}"))
        elif grid.delimiter == " ":
            row = SEPARATOR.join(_split(line.rstrip("\n"), " "))
        else:
            row = line.rstrip("\n").replace(grid.delimiter, SEPARATOR)
        check_size(source, "columns", row.count(SEPARATOR))
        grid.add(number, row)
    stream.detach()
    return grid


def survey(file: IO[bytes], source: str, log: Log) -> tuple[str, Counter[str]]:
    """Find the encoding and count the delimiters, holding one block at a time. Rewinds the file."""
    start = file.read(200)
    marked = next((name for bom, name in _BOMS.items() if start.startswith(bom)), None)
    # With no byte-order mark, UTF-16 shows in that nearly every second byte is zero.
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if not marked and high_bytes.count(0) > 0.4 * len(start) > start.count(0) - high_bytes.count(0):
            marked = name
    for encoding in [marked] if marked else ["utf-8-sig", "cp1252", "mac-roman"]:
        try:
            counts = _count(file, encoding, source)
        except UnicodeError:
            continue
        if encoding in ("cp1252", "mac-roman"):
            page = "Windows-1252" if encoding == "cp1252" else "Mac Roman"
            log.warn(f"{source} is not UTF-8, and was read as {page}. If names look wrong, save it as UTF-8.")
        file.seek(0)
        return encoding, counts
    raise ValueError(
        f"{source} starts like {marked} text, but does not go on so. If it was cut short, copy it again; "
        "otherwise save it as CSV."
    )


def _count(file: IO[bytes], encoding: str, source: str) -> Counter[str]:
    file.seek(0)
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), translate=True)
    counts: Counter[str] = Counter()
    line_length = 0
    while block := file.read(BLOCK):
        text = decoder.decode(block)
        if "\0" in text:
            line = counts["\n"] + text.count("\n", 0, text.index("\0")) + 1
            raise ValueError(
                f"{source}, line {line} holds binary data. If the file has a format of its own, save it as CSV. "
                "If it should be text, copy it again."
            )
        counts.update({mark: text.count(mark) for mark in _DELIMITERS + "\n"})
        if " " in text:
            counts[" "] += len(text.split())
        line_length = len(text) - text.rfind("\n") + (0 if "\n" in text else line_length)
        check_size(source, "bytes", file.tell())
        check_size(source, "rows", counts["\n"])
        check_size(source, "characters in one line", line_length)
    decoder.decode(b"", final=True)
    return counts


def _delimiter(head: str, is_value: Callable[[str], bool]) -> str:
    """The delimiter that sets the most values free. Decimal commas and names with spaces do not fool it."""
    whole = _judged(head)
    lines = [line[:_CHARACTERS_JUDGED] for line in whole]

    def score(delimiter: str) -> int:
        rows = [_split(line, delimiter) for line in lines]
        return sum(is_value(cell.strip()) for cells in rows if len(cells) > 1 for cell in cells)

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=lambda delimiter: (scores[delimiter], delimiter in head))
    if scores["\t"] and _agreeing(whole, "\t") == len(whole) > _agreeing(whole, best):
        return "\t"  # cells may hold lists, such as featureCounts' 100;250;400
    # Spaces also occur within cells, as in "30 min", so they must win clearly.
    if sum(best in line for line in lines) == len(lines) and best != "," and scores[best]:
        return best
    return " " if score(" ") > 2 * scores[best] else best


def _judged(head: str) -> list[str]:
    return [line for line in head.split("\n") if line.strip() and line[0] not in "#!"][-_LINES_JUDGED:]


def _agreeing(lines: list[str], delimiter: str) -> int:
    """How many lines the delimiter parts into the same number of cells."""
    counts = Counter(re.sub(r'"[^"]*"', "x", line).count(delimiter) for line in lines)
    return max((agreeing for count, agreeing in counts.items() if count), default=0)


def _steadiest(head: str) -> str:
    lines = _judged(head)
    best = max(_DELIMITERS, key=lambda delimiter: _agreeing(lines, delimiter))
    return best if 2 * sum(best in line for line in lines) > len(lines) else " "


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = line.replace("\t", " ").strip(" ")
    if '"' in line:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return list(filter(None, line.split(" "))) if delimiter == " " else line.split(delimiter)


def _quoted_cells(line: str, rest: Iterator[tuple[int, str]], delimiter: str, place: str) -> list[str]:
    """A quoted cell may go on in the next lines. A stray quote must not swallow rows of data that way."""
    unclosed = ValueError(
        f"{place}: a quote in {quoted(line.strip())} is never closed. "
        "Close or remove it; if the file was cut short, copy it again."
    )

    def continuation() -> Iterator[str]:
        for _, more in rest:
            yield more
        raise unclosed

    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    try:
        cells = next(csv.reader(chain([line], continuation()), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        raise unclosed from None
    if "\n" not in "".join(cells):
        return cells
    if any(
        "\n" in cell and sum(map(is_number, cell.replace("\n", delimiter).split(delimiter))) > 1
        for cell in cells
    ):
        raise unclosed
    return [cell.replace("\n", " ") for cell in cells]
