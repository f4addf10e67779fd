"""The cells of a text file or a sheet, as text, with the place of each. With its header, a grid is a frame."""

import datetime
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import Any

from sigmoidnet.io.reading.messages import quoted
from sigmoidnet.io.reading.tables.numerals import is_gap, is_infinity, is_number

SEPARATOR = "\x1f"
_BLANKS = " \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff"
# A sample shows what the columns hold, at a cost that does not grow with the file.
_FEWEST_SAMPLED, _MOST_SAMPLED, _SAMPLED_CELLS = 8, 200, 50_000
NUMBERS, TEXT, MIXED, EMPTY = "numbers", "text", "mostly text", "empty"
LABEL_COLUMNS = 20  # names of nodes or runs are sought in this many columns, since a table may have a million
# A column with no number is text once it shows this many words: in the sample, or else in all rows.
_WORDS_IN_SAMPLE, _WORDS_IN_ALL = 8, 16


@dataclass
class Grid:
    """A row is one string, split on demand: a string for each cell would take seven times the memory."""

    source: str
    delimiter: str = ""  # none in a sheet
    rows: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    ends_mid_line: bool = False
    headed: bool = False  # the format says that the first row is the header

    def __len__(self) -> int:
        return len(self.rows)

    def add(self, line: int, row: str) -> None:
        if row.strip(_BLANKS + SEPARATOR):
            self.rows.append(row)
            self.lines.append(line)

    def cells(self, row: int) -> list[str]:
        return [cell.strip(_BLANKS) for cell in self.rows[row].split(SEPARATOR)]

    def column(self, k: int) -> list[str]:
        shared: dict[str, str] = {}  # a long table repeats its names and times
        cells = (row.split(SEPARATOR, k + 1)[k].strip(_BLANKS) for row in self.rows)
        return [shared.setdefault(cell, cell) for cell in cells]

    def text(self, row: int) -> str:
        return " ".join(filter(None, self.cells(row)))

    def only(self, rows: Iterable[int]) -> "Grid":
        kept = list(rows)
        return replace(self, rows=[self.rows[k] for k in kept], lines=[self.lines[k] for k in kept])

    def line(self, row: int) -> str:
        return f"{'line' if self.delimiter else 'row'} {self.lines[row]}"

    def place(self, row: int) -> str:
        return f"{self.source}, {self.line(row)}"

    def has_numbers(self) -> bool:
        return any(is_number(cell) for row in self.sample() for cell in self.cells(row))

    def sample(self) -> list[int]:
        """Rows spread over the whole grid: fewer when they are long."""
        width = self.rows[len(self) // 2].count(SEPARATOR) + 1
        count = min(len(self), _MOST_SAMPLED, max(_FEWEST_SAMPLED, _SAMPLED_CELLS // width))
        return sorted({k * (len(self) - 1) // max(count - 1, 1) for k in range(count)})


def as_text(value: Any) -> str:
    """A cell of a typed format, as a text file would hold it."""
    if value is None:
        return ""
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return str(value).replace("\n", " ").replace(SEPARATOR, " ")


def unmerged(cells: list[str]) -> list[str]:
    """A merged cell leaves its text in the first of its places alone. Repeat it in the others."""
    return list(accumulate(cells, lambda before, cell: cell or before, initial=""))[1:]


@dataclass
class Frame:
    """Every row of the body has a cell for every name. Without a header, the names are "1", "2", …."""

    body: Grid
    names: list[str]
    header_line: str | None
    above: list[str] = field(default_factory=list)  # names of groups of columns
    units: list[str] = field(default_factory=list)
    restarts: list[int] = field(default_factory=list)  # the rows before which the header came again

    @classmethod
    def of(cls, source: str, columns: Mapping[str, list[str]]) -> "Frame":
        rows = [SEPARATOR.join(cells) for cells in zip(*columns.values(), strict=True)]
        return cls(Grid(source, rows=rows, lines=list(range(1, len(rows) + 1))), list(columns), "header")

    def only(self, rows: Iterable[int]) -> "Frame":
        kept = list(rows)
        return replace(
            self, body=self.body.only(kept), restarts=[bisect_left(kept, k) for k in self.restarts]
        )

    @property
    def source(self) -> str:
        return self.body.source

    def label(self, column: int) -> str:
        name = self.names[column] if self.header_line else ""
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def place(self, row: int, column: int) -> str:
        return f"{self.body.place(row)}, {self.label(column)}"

    def heading(self, column: int) -> str:
        return ", ".join(filter(None, [self.source, self.header_line, f"column {column + 1}"]))

    @cached_property
    def kinds(self) -> list[str]:
        """What each column holds. A sample decides, but a column with no number in it is read to its end."""
        numbers, texts = [0] * len(self.names), [0] * len(self.names)
        for row in self.body.sample():
            for k, cell in enumerate(self.body.cells(row)[: len(self.names)]):
                if is_number(cell) or is_infinity(cell):
                    numbers[k] += 1
                elif not is_gap(cell):
                    texts[k] += 1
        undecided = [k for k in range(len(self.names)) if not numbers[k] and texts[k] < _WORDS_IN_SAMPLE]
        for text in self.body.rows:
            if not undecided:
                break
            cells = text.split(SEPARATOR, undecided[-1] + 1)
            for k in undecided:
                if not is_gap(cell := cells[k].strip()):
                    (numbers if is_number(cell) or is_infinity(cell) else texts)[k] += 1
            undecided = [k for k in undecided if not numbers[k] and texts[k] < _WORDS_IN_ALL]
        return [
            (NUMBERS if number >= text else MIXED) if number else TEXT if text else EMPTY
            for number, text in zip(numbers, texts, strict=True)
        ]
