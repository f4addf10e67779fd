"""From paths to a series."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sigmoidnet.io.reading.excel import read_sheets
from sigmoidnet.io.reading.files import check_size, opened
from sigmoidnet.io.reading.grid import Grid
from sigmoidnet.io.reading.layout import read_table
from sigmoidnet.io.reading.matlab import read_mat
from sigmoidnet.io.reading.matrices import read_npy
from sigmoidnet.io.reading.merge import align_nodes, align_times, summarise, to_series
from sigmoidnet.io.reading.messages import Log, without_flags
from sigmoidnet.io.reading.options import ReadOptions, as_names
from sigmoidnet.io.reading.runs import Table
from sigmoidnet.io.reading.text import read_grid
from sigmoidnet.series import Series

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


@dataclass(frozen=True)
class Reading:
    series: Series
    summary: list[str]
    time_unit: str | None


def read_series(
    path_or_paths: Paths,
    *,
    dt: float | None = None,
    orientation: str | None = None,
    date_order: str | None = None,
    time_column: str | int | None = None,
    run_column: str | int | None = None,
    columns: Iterable[str] | None = None,
    nodes: Iterable[str] | None = None,
    sheet: str | int | None = None,
    variable: str | None = None,
) -> Series:
    """Read time series for an estimator's ``fit`` from CSV, TSV, text, Excel, .npy, .mat or .1D files.

    Several files or sheets are runs of one system. Input that cannot be read with certainty raises
    ValueError, and caveats are warnings. Messages spell the options as flags: ``--date-order``.

    Parameters
    ----------
    dt : the time step, for data with no times. The default is 1.
    orientation : "nodes-in-columns" or "nodes-in-rows"
    date_order : "day-first" or "month-first"
    time_column, run_column : a column's name, or its number from 1
    columns : names or glob patterns of the file's columns to use, such as ``["alpha*"]``
    nodes : names of the nodes to keep, in any letter case
    sheet : one Excel sheet's name, or its number from 1. The default is every sheet with numbers.
    variable : the matrix to read from a .mat file

    Examples
    --------
    >>> from pathlib import Path
    >>> from sigmoidnet import read_series
    >>> rows = ["time,CLN3,SWI4", "0,0.2,1.1", "7,0.9,0.8", "14,1.4,NA", "21,0.7,0.3", "35,0.1,0.6"]
    >>> _ = Path("genes.csv").write_text("\\n".join(rows))
    >>> series = read_series("genes.csv")
    >>> series.nodes, series.times[0].tolist()
    (('CLN3', 'SWI4'), [0.0, 7.0, 14.0, 21.0, 35.0])
    """
    columns, nodes = as_names(columns), as_names(nodes)
    options = ReadOptions(
        dt, orientation, date_order, time_column, run_column, columns, nodes, sheet, variable
    )
    return _read(path_or_paths, options, to_fit=True).series


def read(path_or_paths: Paths, *, to_fit: bool = True, **options: Any) -> Reading:
    """Read as `read_series` does, with its options, and say what was read.

    With ``to_fit=False``, as for the start of a forecast, one time point will do and flat nodes stay.
    """
    options |= {key: as_names(options.get(key)) for key in ("columns", "nodes")}
    return _read(path_or_paths, ReadOptions(**options), to_fit)


@without_flags()
def read_whole(path: str | Path, options: ReadOptions) -> Table:
    """One file of a published data set, which has no gaps. Nothing is set aside, and dt is not applied."""
    log = Log()
    table = _tables(Path(path), options, log)[0]
    table.check_no_gaps()
    log.give_warnings()
    return table


def _read(given: Paths, options: ReadOptions, to_fit: bool) -> Reading:
    paths = [Path(path) for path in ([given] if isinstance(given, str | os.PathLike) else given)]
    if not paths:
        raise ValueError("No file was given. Name at least one.")
    log, tables, seen = Log(), [], set()
    for path in paths:
        if (real := os.path.realpath(path)) in seen:
            raise ValueError(f"{path} is given twice, which would count its data twice. Name it once.")
        seen.add(real)
        tables += _tables(path, options, log)
        check_size(
            f"The input up to {path}", "cells", sum(run.size for table in tables for run in table.runs)
        )
    align_nodes(tables)
    unit = align_times(tables, options.dt, log)
    series = to_series(tables, log, to_fit)
    log.give_warnings(stacklevel=3)
    summary = summarise(series, tables, unit, options.dt) + list(dict.fromkeys(log.notes))
    return Reading(series, summary, unit)


def _tables(path: Path, options: ReadOptions, log: Log) -> list[Table]:
    source = str(path)
    with opened(path) as (kind, file):
        for flag, value, kinds in (
            ("--sheet", options.sheet, ("xlsx", "xls")),
            ("--variable", options.variable, ("mat",)),
        ):
            if value is not None and kind not in kinds:
                log.warn(f"{flag} does not apply to {source}, and was ignored.")
        if kind == "npy":
            return [read_npy(file, source, options, log)]
        if kind == "mat":
            return [read_mat(file, source, options, log)]
        if kind == "text":
            return [read_table(read_grid(file, source, log), options, log)]
        return _sheet_tables(read_sheets(file, kind, source, options.sheet, log), source, options, log)


def _sheet_tables(grids: list[Grid], source: str, options: ReadOptions, log: Log) -> list[Table]:
    if not grids:
        raise ValueError(
            f"{source} is empty{'' if options.sheet is None else ' on that --sheet'}. Save it again."
        )
    sheets = [grid for grid in grids if grid.has_numbers()] or grids[:1]
    for grid in grids:
        if grid not in sheets:
            log.note(f"{grid.source}: skipped, since it holds no numbers.")
    try:
        return [read_table(grid, options, log) for grid in sheets]
    except ValueError as error:
        if len(sheets) == 1:
            raise
        raise ValueError(f"{error} Every sheet counts as a run; to read only one, give --sheet.") from None
