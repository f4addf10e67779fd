"""A grid whose header has been found."""

from dataclasses import dataclass, field
from functools import cached_property

from sigmoidnet.io.reading.grid import SEPARATOR, Grid
from sigmoidnet.io.reading.messages import quoted
from sigmoidnet.io.reading.numerals import is_gap, is_infinity, is_number

NUMBERS, TEXT, MIXED, EMPTY = "numbers", "text", "mostly text", "empty"
LABEL_COLUMNS = 20  # names of nodes or runs are sought in this many columns, since a table may have a million
# A column with no number is text once it shows this many words: in the sample, or else in all rows.
_WORDS_IN_SAMPLE, _WORDS_IN_ALL = 8, 16


@dataclass
class Frame:
    """Every row of the body has a cell for every name. Without a header, the names are "1", "2", …."""

    body: Grid
    names: list[str]
    header_line: str | None
    above: list[str] = field(default_factory=list)  # names of groups of columns
    units: list[str] = field(default_factory=list)
    restarts: list[int] = field(default_factory=list)  # the rows before which the header came again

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
