"""Read a table of nuisance signals, with one row per volume."""

from pathlib import Path

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.frame import Frame
from sigmoidnet.io.reading.header import check_row_lengths, filled_width
from sigmoidnet.io.reading.messages import Log, quoted, without_flags
from sigmoidnet.io.reading.numerals import is_text
from sigmoidnet.io.reading.text import read_cells
from sigmoidnet.io.reading.values import read_values


@without_flags()
def read_confounds(path: str | Path, volumes: int) -> Floats:
    """Return volume × confound. The header is optional, and the content decides the separator.

    Differences of signals have no value at the first volume, so gaps there take the second volume's value.
    """
    log = Log()
    grid = read_cells(path, log)
    width = max(filled_width(grid.cells(row)) for row in range(len(grid)))
    headed = any(map(is_text, grid.cells(0)))
    body = grid.only(range(headed, len(grid)))
    frame = Frame(body, (grid.cells(0) + [""] * width)[:width], grid.line(0) if headed else None)
    check_row_lengths(frame)
    values, _ = read_values(frame, list(range(width)), log)
    if headed and len(body) == volumes - 1 and _starts_empty(path, grid.lines):
        values = np.vstack([np.full(width, np.nan), values])
    if np.isnan(values[1:]).any():
        row, column = np.argwhere(np.isnan(values[1:]))[0] + [1 + len(body) - len(values), 0]
        raise ValueError(
            f"{frame.place(row, column)}: {quoted(body.cells(row)[column])} is a gap. "
            "Only the first volume may lack values."
        )
    if len(values) != volumes:
        raise ValueError(
            f"{path} has {len(values)} rows of values, but the image has {volumes} volumes. "
            "Give the confounds of the same run, one row per volume."
        )
    values[0] = np.where(np.isnan(values[0]), values[1], values[0])
    log.give_warnings()
    return values


def _starts_empty(path: str | Path, lines: list[int]) -> bool:
    """Tell from line numbers whether an empty row follows the header, as opposed to double spacing."""
    if b"#" in Path(path).read_bytes():  # the line left out may be a comment, or start with #DIV/0!
        return False
    return len(lines) > 2 and lines[1] - lines[0] > lines[2] - lines[1]
