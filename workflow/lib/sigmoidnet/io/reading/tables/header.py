"""Find the table in a grid: skip titles, comments and footers, and tell the header from the data."""

import re
from collections import Counter
from itertools import pairwise

from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.messages import Log, counted, quoted
from sigmoidnet.io.reading.tables.grid import SEPARATOR, Frame, Grid
from sigmoidnet.io.reading.tables.numerals import any_number, is_gap, is_infinity, is_number, is_text

# Spreadsheet errors, such as #N/A and #REF!, are data.
_COMMENT = re.compile(r"\s*(#(?!N/?A\b|NV\b|NAME\?|[A-Z/0]+!)|%[% ]|!|//|```)")
_UNIT = re.compile(
    r"[\[(].*[\])]|a\.?u\.?|units?|%|[mµμnpk]?[MVAg]|[tcr]pm|[fr]pkm|.*/.*|h+:mm.*|.*yy.*", re.IGNORECASE
)


def find_table(whole: Grid, log: Log) -> Frame:
    if whole.headed and len(whole) > 1:
        return Frame(whole.only(range(1, len(whole))), whole.cells(0), "header")
    comments = [k for k, row in enumerate(whole.rows) if _COMMENT.match(row)]
    grid = whole.only(sorted(set(range(len(whole))).difference(comments))) if comments else whole
    if not len(grid):
        raise ValueError(f"{whole.source} is empty. Save or copy it again.")
    numeric, width = _shape(grid)
    first = next((k for k in range(len(grid)) if _is_data(grid.cells(k), numeric)), None)
    if first is None:  # gaps in every row
        first = next(k for k in range(len(grid)) if any(map(is_number, _in(grid.cells(k), numeric))))
    texts = [k for k in range(first) if _is_heading(grid.cells(k), numeric)]
    units: list[str] = []
    if _is_numeric_header(grid, first, numeric, width, bool(texts), log):
        head, start = first, first + 1
    elif texts:
        head = max(texts, key=lambda k: (*_header_merit(grid.cells(k), numeric), k))
        start = head + 1
        while start < min(first, head + 3) and _is_units_row(grid.cells(start), grid.cells(first), numeric):
            units = units or grid.cells(start)
            log.drop(
                f"{grid.place(start)}: skipped {quoted(grid.text(start))} below the header, taking it for units."
            )
            start += 1
    else:
        head, start = None, first
        while start and not any(map(is_text, cells := _in(grid.cells(start - 1), numeric))) and any(cells):
            start -= 1
    if titles := start if head is None else head:
        log.note(
            f"{grid.source}: skipped {counted(titles, 'line')} above the table, from {quoted(grid.text(0))}."
        )

    frame = _frame(grid, head, start, width, log)
    frame.units = units
    frame.above = grid.cells(head - 1) if head else []
    if head is None:
        comments = _take_commented_header(frame, whole, comments, width)
    _report_comments(whole, comments, frame, numeric, log)
    check_row_lengths(frame)
    _check_last_number(frame.body, log)
    return frame


def _in(cells: list[str], columns: list[int]) -> list[str]:
    return [cells[k] for k in columns if k < len(cells)]


def filled_width(cells: list[str]) -> int:
    return next((k + 1 for k in reversed(range(len(cells))) if cells[k]), 0)


def _shape(grid: Grid) -> tuple[list[int], int]:
    """The columns that hold numbers, and the usual width of a row of data."""
    rows = [grid.cells(k) for k in grid.sample()]
    found = [[k for k, cell in enumerate(cells) if is_number(cell)] for cells in rows]
    most = max(map(len, found))
    if not most:
        raise ValueError(
            f"{grid.source} holds no numbers; {grid.line(len(grid) - 1)}, its last, is {quoted(grid.text(-1))}. "
            "If the file was cut short, copy it again. Otherwise save the table with one number in each cell."
        )
    data = [(cells, columns) for cells, columns in zip(rows, found, strict=True) if 2 * len(columns) >= most]
    votes = Counter(k for _, columns in data for k in columns)
    votes.subtract(k for cells, _ in data for k, cell in enumerate(cells) if votes[k] and is_text(cell))
    length = Counter(len(cells) for cells, _ in reversed(data)).most_common(1)[0][0]
    width = max(filled_width(cells) for cells, _ in data if len(cells) == length)
    numeric = sorted(k for k, vote in votes.items() if vote > 0 and k < width)
    return numeric or max(found, key=len), width


def _is_data(cells: list[str], numeric: list[int]) -> bool:
    return 2 * sum(is_number(cell) or is_infinity(cell) for cell in _in(cells, numeric)) > len(numeric)


def _is_heading(cells: list[str], numeric: list[int]) -> bool:
    filled = [cell for cell in _in(cells, numeric) if cell]
    if len(cells) == numeric[-1] and len(numeric) <= 2:  # one short, as R writes it
        filled = [cell for cell in cells if cell]
    lone_title = len(numeric) > 1 and sum(map(bool, cells)) == 1
    return 2 * len(filled) >= len(numeric) and any(map(is_text, filled)) and not lone_title


def _header_merit(cells: list[str], numeric: list[int]) -> tuple[bool, bool, bool, int, bool]:
    """Of several rows of text, the header names the time, holds no numbers or units, and repeats least."""
    filled = [cell for cell in _in(cells, numeric) if cell]
    units = sum(cell.lower() in vocabulary.UNITS or bool(_UNIT.fullmatch(cell)) for cell in filled)
    plain = not any(map(is_number, filled))
    return (
        plain and any(vocabulary.names_time(cell) for cell in cells[:50]) and len(filled) == len(numeric),
        plain,
        2 * units <= len(filled),
        len(set(filled)),
        not any(map(str.isdigit, "".join(cells))),
    )


def _is_units_row(cells: list[str], data: list[str], numeric: list[int]) -> bool:
    """A row of text that is labelled as the data are, with a gene or a date, is bad data and not units."""
    if set(cells) <= {"", "-"}:
        return True
    if any(map(is_number, cells)) or not any(map(is_text, _in(cells, numeric))):
        return False
    return all(
        label.lower() in ("", "-", *vocabulary.UNITS)
        or vocabulary.is_one_of(label, vocabulary.RUN)
        or (bool(_UNIT.fullmatch(label)) and label != example and not any(map(str.isdigit, label)))
        for k, (label, example) in enumerate(zip(cells, data, strict=False))
        if k not in numeric
    )


def _is_numeric_header(
    grid: Grid, row: int, numeric: list[int], width: int, below_text: bool, log: Log
) -> bool:
    """Whether the first row of numbers holds times or numbered nodes, and not measurements."""
    cells = grid.cells(row)
    if row + 1 == len(grid):
        return False
    below = [grid.cells(k) for k in range(row + 1, min(row + 9, len(grid)))]
    corner = next(k for k in range(width) if any(cells[k : k + 1]) or any(any(b[k : k + 1]) for b in below))
    name = cells[corner] if corner < len(cells) else ""
    if (vocabulary.names_time(name) or vocabulary.names_nodes(name)) and name not in _in(below[0], [corner]):
        return True
    if below_text:
        return False
    values = [value for cell in cells if (value := any_number(cell)) is not None]
    rising = all(a < b for a, b in pairwise(values))
    like_times = len(values) > 2 and all(a <= b or b == values[0] for a, b in pairwise(values))
    like_times = like_times and len(set(values)) > 2
    like_names = len(set(values)) == len(values) and all(value.is_integer() for value in values)
    if corner not in numeric:  # the rows have labels
        if vocabulary.names_rows(name) or vocabulary.time_rank(name) or len(cells) == width - 1:
            return True
        if name[:1].isdigit() or not (like_times or like_names):
            return False
    elif not is_number(name):
        named = is_text(name) or (not name and all(is_number(b[corner]) for b in below))
        return named and (like_times or like_names)
    elif len(cells) == width - 1 and (like_times or like_names):
        return True
    whole = all(value.is_integer() for value in values)
    fractions = [
        any(not (any_number(cell) or 0.0).is_integer() for b in below for cell in _in(b, [k]))
        for k in numeric
    ]
    if corner in numeric:
        taken = len(values) > 2 and rising and whole and all(fractions)
    else:
        taken = (like_times and (values[0] == 0 or (whole and rising))) or (
            whole and like_names and all(fractions)
        )
    if taken and (corner in numeric or not any(fractions) or not whole):
        log.warn(
            f"{grid.place(row)}: {quoted(grid.text(row))} was taken for the header. If it is data, add a header."
        )
    return taken


def _frame(grid: Grid, head: int | None, start: int, width: int, log: Log) -> Frame:
    end = len(grid)
    while end > start + 1 and is_footer(grid.cells(end - 1), width):
        end -= 1
        log.drop(f"{grid.place(end)}: skipped {quoted(grid.text(end))} below the table.")
    if head is None:
        return Frame(grid.only(range(start, end)), [str(k + 1) for k in range(width)], None)
    again = [
        k for k in range(start, end) if grid.rows[k] == grid.rows[head] and any(map(is_text, grid.cells(k)))
    ]
    body = grid.only(sorted(set(range(start, end)).difference(again)))
    if not len(body):
        raise ValueError(f"{grid.source} has a header but no data. If it was cut short, copy it again.")
    names = grid.cells(head)
    if _is_one_short(names, body, width):
        names = ["", *names]
    names = names[: max(width, filled_width(names))]
    return Frame(body, names, grid.line(head), restarts=[k - start - n for n, k in enumerate(again)])


def is_footer(cells: list[str], width: int) -> bool:
    """A sentence on its own. A single word could be the start of a row that was cut short."""
    return (
        width > 1
        and not any(cells[1:])
        and cells[0][:1] not in "0123456789"
        and (len(cells[0].split()) > 2 or ": " in cells[0])
    )


def _is_one_short(names: list[str], body: Grid, width: int) -> bool:
    """R's write.table gives the column of row names no heading. A lost heading must not pass for that."""
    last = filled_width(names)
    if last != width - 1 or (body.delimiter and len(names) != last) or not names[0]:
        return False
    labels = body.column(0)
    if vocabulary.names_time(names[0]) or vocabulary.names_nodes(names[0]):
        return all(map(str.isdecimal, labels)) and "0" not in labels and len(set(labels)) == len(labels)
    values = [any_number(label) for label in labels]
    if None in values:
        return True
    return bool(body.delimiter) and (
        all(map(str.isdecimal, labels)) or all(a < b for a, b in pairwise(v for v in values if v is not None))
    )


def _take_commented_header(frame: Frame, whole: Grid, comments: list[int], width: int) -> list[int]:
    """NumPy's savetxt writes the header as a comment. Return the other comments."""
    before = [k for k in comments if whole.lines[k] < frame.body.lines[0]]
    if not before:
        return comments
    names = whole.cells(before[-1])
    hashed = len(names) > 1 and all(
        name.startswith("#") for name in filter(None, names)
    )  # as in ABIDE's files
    names = (
        [name.lstrip("# ") for name in names] if hashed else [names[0].lstrip("#%!/ ").strip('"'), *names[1:]]
    )
    if len(names) == 1:
        names = re.split(r"\s*,\s*|\s+", names[0])
    elif not names[0] and (len(names) > width or whole.delimiter == " "):
        names = names[1:]
    remark = any(name.endswith((":", "=")) for name in names)  # such as Octave's "columns: 2"
    if filled_width(names) != width or remark or (all(map(is_number, names)) and not hashed):
        return comments
    frame.names, frame.header_line = [name.strip('"') for name in names[:width]], whole.line(before[-1])
    return [k for k in comments if k != before[-1]]


def _report_comments(whole: Grid, comments: list[int], frame: Frame, numeric: list[int], log: Log) -> None:
    inside = [k for k in comments if whole.lines[k] >= frame.body.lines[0] - 1]
    if data := [k for k in inside if _is_data(whole.cells(k), numeric)]:
        log.warn(
            f"{whole.place(data[0])}: {quoted(whole.text(data[0]))} was skipped as a comment. "
            "If it is data, remove the sign that it starts with."
        )
    if comments:
        log.note(f"{whole.source}: skipped {counted(len(comments), 'comment line')}.")


def check_row_lengths(frame: Frame) -> None:
    body, width = frame.body, len(frame.names)
    lengths = [row.count(SEPARATOR) + 1 for row in body.rows]
    if len(set(lengths)) == 1 and lengths[0] > width and (not frame.header_line or not body.delimiter):
        # Every row has these cells, so they are columns with few values, not stray cells.
        frame.names += [("" if frame.header_line else str(k + 1)) for k in range(width, lengths[0])]
        return
    for row, length in enumerate(lengths):
        if length < width or (length > width and any(body.cells(row)[width:])):
            cut = length < width and row == len(body) - 1
            raise ValueError(
                f"{body.place(row)} has {counted(length, 'cell')}, but the table has {width:,} columns: "
                f"{quoted(body.text(row))}. "
                + (
                    "The file seems cut short. Copy it again, or remove this line."
                    if cut
                    else "Give every row one cell for each heading, write NA for a gap, and quote names that "
                    "hold the delimiter."
                )
            )


def _check_last_number(body: Grid, log: Log) -> None:
    """A cut in the last cell leaves a shorter number, which shows if all others have the same decimals."""
    if not body.ends_mid_line or len(body) < 4:
        return
    *others, last = (body.cells(row)[-1] for row in body.sample())
    *usual, found = (len(re.split("[.,]", cell + ".")[1]) for cell in [*others, last])
    if all(map(is_number, others)) and not (last and is_gap(last)) and found < min(usual) == max(usual):
        log.warn(
            f"{body.place(len(body) - 1)} ends in {quoted(last)}, with fewer decimals than the rows above "
            "and no line end. If the file was cut short, copy it again."
        )
