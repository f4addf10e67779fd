"""Small tables of text in any table format, such as a sample sheet or a list of edges."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import IO

from sigmoidnet.io.reading.files import opened
from sigmoidnet.io.reading.formats.excel import read_sheets
from sigmoidnet.io.reading.formats.parquet import read_parquet
from sigmoidnet.io.reading.formats.text import read_grid
from sigmoidnet.io.reading.messages import Log, counted, quoted
from sigmoidnet.io.reading.tables.grid import SEPARATOR, Frame, Grid
from sigmoidnet.io.reading.tables.header import check_row_lengths, filled_width, is_footer

_MOST_TITLES = 30


def read_records(path: Path, log: Log, is_heading: Callable[[str], bool]) -> list[Frame]:
    """A frame for each sheet. Its header is the row with most known headings, or else the first full row."""
    with opened(path) as (kind, file):
        grids = _grids(kind, file, str(path), log)
    frames = [frame for grid in grids if (frame := _frame(grid, is_heading, log, strict=len(grids) == 1))]
    if not frames:
        raise ValueError(f"{path} holds no table of two or more columns. Save it again, as CSV.")
    return frames


def _grids(kind: str, file: IO[bytes], source: str, log: Log) -> list[Grid]:
    if kind == "text":
        return [read_grid(file, source, log, is_value=None)]
    if kind == "parquet":
        return [read_parquet(file, source)]
    if kind in ("xlsx", "xls"):
        return read_sheets(file, kind, source, None, log)
    raise ValueError(f"{source} is a .{kind} file, not a table. Save it as CSV or Excel.")


def _frame(whole: Grid, is_heading: Callable[[str], bool], log: Log, strict: bool) -> Frame | None:
    rows = [whole.cells(k) for k in range(len(whole))]
    plain = [k for k, cells in enumerate(rows) if not cells[0].startswith(("#", "```"))]
    widths = Counter(width for k in reversed(plain) if (width := filled_width(rows[k])) > 1)
    if not widths:
        return None
    usual = widths.most_common(1)[0][0]
    full = [k for k in range(min(len(rows), _MOST_TITLES)) if filled_width(rows[k]) >= max(2, usual - 1)]
    known = {k: sum(is_heading(cell.lstrip("# ")) for cell in rows[k]) for k in full}
    known = {
        k: count for k, count in known.items() if count > (k not in plain or filled_width(rows[k]) < usual)
    }
    first_full = next(k for k in plain if filled_width(rows[k]) >= usual or len(rows[k]) == usual - 1 > 1)
    head = max(known, key=known.__getitem__, default=first_full)
    if head > first_full and known.get(head, 0) < 2 and all(rows[first_full][1:usual]):
        head = first_full  # one such word may be a value
    names = [rows[head][0].lstrip("# "), *rows[head][1:]]
    kept = [k for k in plain if k > head and rows[k] != rows[head]]
    while kept and is_footer(rows[kept[-1]], usual):
        last = kept.pop()
        log.drop(f"{whole.place(last)}: skipped {quoted(whole.text(last))} below the table.")
    if len(names) == usual - 1:  # R gives the row names no heading
        names = ["", *names]
    names = names[: max(usual, filled_width(names))]
    if skipped := len([k for k in range(head + 1, len(rows)) if k not in plain]):
        log.note(f"{whole.source}: skipped {counted(skipped, 'comment line')}.")
    frame = Frame(whole.only(kept), names, whole.line(head))
    # Editors and hands drop the delimiters of empty cells at the end of a line.
    frame.body.rows = [row + SEPARATOR * (len(names) - 1 - row.count(SEPARATOR)) for row in frame.body.rows]
    if strict:
        check_row_lengths(frame)
    return frame
