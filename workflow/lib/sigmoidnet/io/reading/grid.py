"""The cells of a text file or a sheet, as text, with the place of each."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

SEPARATOR = "\x1f"
_BLANKS = " \t\r\n\xa0\u2009\u202f\u3000\u200b\ufeff"
# A sample shows what the columns hold, at a cost that does not grow with the file.
_FEWEST_SAMPLED, _MOST_SAMPLED, _SAMPLED_CELLS = 8, 200, 50_000


@dataclass
class Grid:
    """A row is one string, split on demand: a string for each cell would take seven times the memory."""

    source: str
    delimiter: str = ""  # none in a sheet
    rows: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    ends_mid_line: bool = False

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

    def sample(self) -> list[int]:
        """Rows spread over the whole grid: fewer when they are long."""
        width = self.rows[len(self) // 2].count(SEPARATOR) + 1
        count = min(len(self), _MOST_SAMPLED, max(_FEWEST_SAMPLED, _SAMPLED_CELLS // width))
        return sorted({k * (len(self) - 1) // max(count - 1, 1) for k in range(count)})


def unmerged(cells: list[str]) -> list[str]:
    """A merged cell leaves its text in the first of its places alone. Repeat it in the others."""
    return list(accumulate(cells, lambda before, cell: cell or before, initial=""))[1:]


def joined(cells: Sequence[str]) -> str:
    return SEPARATOR.join(cells)
