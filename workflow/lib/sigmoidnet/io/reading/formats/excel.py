"""Turn the sheets of an Excel workbook into grids."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import IO, Any

from sigmoidnet.io.reading.files import BLOCK, check_size
from sigmoidnet.io.reading.messages import Log, Refusal, quoted, reporting_damage
from sigmoidnet.io.reading.options import position
from sigmoidnet.io.reading.tables.grid import SEPARATOR, Grid, as_text

# A sheet's name, whether it is visible, and its rows, which are read only when asked for.
Sheet = tuple[str, bool, Iterator[Iterable[Any]]]
_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_ROW = re.compile(rb"<(?:\w+:)?row\b(?:[^>]*?\sr=[\"'](\d{1,18}))?")
_FAR_COLUMN = re.compile(rb" r=[\"']([A-Z]{3})\d")
_MARCH_1900 = 61  # in Excel's count of days. No lab's dates lie before it.


def read_sheets(file: IO[bytes], kind: str, source: str, wanted: str | int | None, log: Log) -> list[Grid]:
    remedy = "save it as a plain .xlsx or CSV, with no password"
    # The warnings are about styles and extensions, which are not read.
    with warnings.catch_warnings(action="ignore"), reporting_damage(source, remedy):
        sheets = _xlsx(file, source) if kind == "xlsx" else _xls(file)
        if wanted is not None:
            sheets = [sheets[position(wanted, [name for name, _, _ in sheets], "--sheet", source)]]
        grids = []
        for name, visible, rows in sheets:
            place = f"{source}, sheet {quoted(name)}"
            if visible or wanted is not None:
                grids.append(_grid(place, rows))
                check_size(
                    source, "cells", sum(row.count(SEPARATOR) + 1 for grid in grids for row in grid.rows)
                )
            else:
                log.note(f"{place}: skipped, since it is hidden.")
    return [grid for grid in grids if len(grid)]


def _grid(place: str, rows: Iterable[Iterable[Any]]) -> Grid:
    grid, width = Grid(place), 0
    for number, values in enumerate(rows, 1):
        row = SEPARATOR.join(map(as_text, values)).rstrip(SEPARATOR)
        grid.add(number, row)
        check_size(place, "rows", number)
        width = max(width, row.count(SEPARATOR) + 1)
        check_size(place, "cells", width * len(grid))
    grid.rows = [row + SEPARATOR * (width - 1 - row.count(SEPARATOR)) for row in grid.rows]
    return grid


def _xlsx(file: IO[bytes], source: str) -> list[Sheet]:
    import openpyxl

    archive = zipfile.ZipFile(file)
    if "xl/workbook.xml" not in archive.namelist():
        raise Refusal(
            f"{source} is a zip archive, such as .npz or .ods, but no .xlsx workbook. "
            "Unpack it, or save the table as .xlsx, CSV or .npy."
        )
    check_size(source, "bytes", sum(member.file_size for member in archive.infolist()))
    if b"purl.oclc.org/ooxml/spreadsheetml" in archive.open("xl/workbook.xml").read(BLOCK):
        raise Refusal(
            f"{source} is in the Strict Open XML format. Save it as a plain Excel workbook, or as CSV."
        )
    has_formulas = [_survey(archive, name, source) for name in archive.namelist() if "xl/worksheets/" in name]
    book = openpyxl.load_workbook(file, read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(file, read_only=True) if any(has_formulas) else None

    def rows(name: str) -> Iterator[Iterable[Any]]:
        book[name].reset_dimensions()  # some programs state a wrong size
        if formulas is None:
            yield from book[name].iter_rows(values_only=True)
            return
        formulas[name].reset_dimensions()
        for results, cells in zip_longest(book[name].iter_rows(), formulas[name].iter_rows(), fillvalue=()):
            for result, cell in zip(results, cells, strict=True):
                # A formula whose result is "" has the type str. One never calculated would pass for a gap.
                if cell.data_type == "f" and result.value is None and result.data_type == "n":
                    raise Refusal(
                        f"{source}, sheet {quoted(name)}, cell {cell.coordinate}: the formula "
                        f"{quoted(str(cell.value))} has no saved result. Open the file in Excel and save it."
                    )
            yield [result.value for result in results]

    return [(sheet.title, sheet.sheet_state == "visible", rows(sheet.title)) for sheet in book.worksheets]


def _survey(archive: zipfile.ZipFile, name: str, source: str) -> bool:
    """Check a sheet's size, and say whether it has formulas. openpyxl walks every empty cell up to the last."""
    from openpyxl.utils import column_index_from_string

    formulas, rows, width, rest = False, 0, 1, b""
    with archive.open(name) as member:
        while block := member.read(BLOCK):
            tags, _, rest = (rest[-BLOCK:] + block).rpartition(b">")
            formulas = formulas or bool(_FORMULA.search(tags + b">"))
            numbers = _ROW.findall(tags)
            rows += len(numbers)
            width = max(
                width, column_index_from_string(max(_FAR_COLUMN.findall(tags), default=b"A").decode())
            )
            check_size(source, "rows", max([rows, *map(int, filter(None, numbers))]))
            check_size(source, "cells", rows * width)
    return formulas


def _xls(file: IO[bytes]) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=file.read(), logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            if cell.value < _MARCH_1900:  # a clock time or a duration
                return datetime.timedelta(days=cell.value)
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    return [
        (sheet.name, sheet.visibility == 0, (map(value, row) for row in sheet)) for sheet in book.sheets()
    ]
