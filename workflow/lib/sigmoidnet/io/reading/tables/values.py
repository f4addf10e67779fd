"""Convert the measured cells of a table to numbers, a block of rows at a time."""

import math
from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.messages import Log, quoted
from sigmoidnet.io.reading.tables.grid import SEPARATOR, Frame
from sigmoidnet.io.reading.tables.numerals import GAPS, is_gap, is_infinity, is_number, number

_BLOCK_CELLS = 100_000  # held as separate strings at once
_AS_NAN = {spelling: "nan" for gap in GAPS for spelling in (gap, gap.upper(), gap.title())}
_MARK_NAMES = {".": "point", ",": "comma"}


def read_values(frame: Frame, columns: list[int], log: Log) -> tuple[Floats, str]:
    """Return row × column, with NaN for gaps, and the decimal mark."""
    mark, witness = _decimal_mark(frame, columns, log)
    values = np.empty(len(frame.body) * len(columns))
    for start, cells in _blocks(frame, columns):
        block = _quickly(cells, mark)
        if block is None:
            block = np.empty(len(cells))
            for k, cell in enumerate(map(str.strip, cells)):
                value = math.nan if is_gap(cell) else number(cell, mark)
                if value is None or math.isinf(value):
                    row, column = divmod(start + k, len(columns))
                    raise ValueError(f"{frame.place(row, columns[column])}: {_problem(cell, mark, witness)}")
                block[k] = value
        values[start : start + len(cells)] = block
    return values.reshape(-1, len(columns)), mark


def _blocks(frame: Frame, columns: list[int]) -> Iterator[tuple[int, list[str]]]:
    """Yield the cells in reading order, each block with the number of cells before it."""
    adjacent = columns[-1] - columns[0] == len(columns) - 1
    pick = itemgetter(slice(columns[0], columns[-1] + 1)) if adjacent else itemgetter(*columns)
    height = max(1, _BLOCK_CELLS // len(columns))
    for first in range(0, len(frame.body), height):
        cells: list[str] = []
        for row in frame.body.rows[first : first + height]:
            cells += pick(row.split(SEPARATOR))
        yield first * len(columns), cells


def _quickly(cells: list[str], mark: str) -> Floats | None:
    """Python's own float() does for plain numbers. Return None if a closer look is needed."""
    text = SEPARATOR.join(cells)
    if "_" in text or (mark == "," and "." in text):  # float() would take 1_0 for 10
        return None
    if mark == "," or "−" in text:
        cells = text.replace(mark, ".").replace("−", "-").split(SEPARATOR)
    if " " in text:
        cells = list(map(str.strip, cells))
    try:
        block = np.fromiter(map(float, map(_AS_NAN.get, cells, cells)), float, len(cells))
    except ValueError:
        return None
    return None if np.isinf(block).any() else block


def _problem(cell: str, mark: str, witness: str) -> str:
    if is_infinity(cell) or number(cell, mark) is not None:
        return f"{quoted(cell)} is infinite. Correct it, or write NA for a gap; the logarithm of 0 is a common cause."
    if is_number(cell):
        return (
            f"{quoted(cell)} does not fit the decimal {_MARK_NAMES[mark]} of {quoted(witness)}. "
            "Use one decimal mark throughout."
        )
    return f"{quoted(cell)} is not a number. Correct it, write NA for a gap, or leave the column out with --columns."


def _decimal_mark(frame: Frame, columns: list[int], log: Log) -> tuple[str, str]:
    """Return the mark, and the first cell that can be read with no other."""
    doubtful: dict[str, tuple[int, str]] = {}  # cells such as 1,234 and 1.234
    whole = 0
    for start, cells in _blocks(frame, columns):
        if "." not in (text := SEPARATOR.join(cells)) and "," not in text:
            whole += len(cells)
            continue
        for k, cell in enumerate(map(str.strip, cells)):
            if "." not in cell and "," not in cell:
                whole += cell.isdecimal() and cell != "0"
                continue
            fits = [mark for mark in ".," if number(cell, mark) is not None]
            if len(fits) == 1:
                return fits[0], cell
            if fits:
                doubtful.setdefault("," if "," in cell else ".", (start + k, cell))
        if start and set(doubtful) == {"."} and not whole:
            break  # three decimals throughout
    delimiter = frame.body.delimiter
    if not doubtful or ("," not in doubtful and not (whole and delimiter == ";")):
        return ".", doubtful["."][1] if doubtful else ""
    seen = "," if "," in doubtful else "."
    index, cell = doubtful[seen]
    place = frame.place(index // len(columns), columns[index % len(columns)])
    doubt = f"{place}: the {_MARK_NAMES[seen]} in {quoted(cell)} may mark decimals or thousands"
    remedy = "Save the file with decimal points and no thousands separators."
    if len(doubtful) == 2 or (whole and delimiter not in (",", ";")) or (whole and seen == "."):
        raise ValueError(f"{doubt}. {remedy}")
    mark = "." if delimiter == "," else ","
    log.warn(f"{doubt}, and was read as {number(cell, mark):g}. If that is wrong: {remedy}")
    return mark, cell
