"""From paths to a series."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.io.bids import AFNI_ENDINGS
from sigmoidnet.io.reading.experiment import Experiment
from sigmoidnet.io.reading.files import check_size, opened
from sigmoidnet.io.reading.formats.anndata import read_anndata
from sigmoidnet.io.reading.formats.arrays import read_npy
from sigmoidnet.io.reading.formats.excel import read_sheets
from sigmoidnet.io.reading.formats.matlab import read_mat
from sigmoidnet.io.reading.formats.octave import is_octave, one_variable
from sigmoidnet.io.reading.formats.parquet import read_parquet
from sigmoidnet.io.reading.formats.text import read_grid
from sigmoidnet.io.reading.matrix import normalise_depth, settle_nodes
from sigmoidnet.io.reading.merge import align_nodes, align_times, summarise, to_series
from sigmoidnet.io.reading.messages import Log, counted, without_flags
from sigmoidnet.io.reading.options import ReadOptions
from sigmoidnet.io.reading.regions import Regions
from sigmoidnet.io.reading.runs import Table, to_table
from sigmoidnet.io.reading.samples.design import describe
from sigmoidnet.io.reading.samples.sheet import Sheet
from sigmoidnet.io.reading.tables.grid import Grid
from sigmoidnet.io.reading.tables.layout import read_table
from sigmoidnet.series import Series

_MATRICES = {"npy": read_npy, "mat": read_mat, "h5ad": read_anndata}  # the other formats are tables
Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


@dataclass(frozen=True)
class Reading:
    series: Series
    summary: list[str]
    time_unit: str | None
    bold: bool = False
    coordinates: dict[str, list[float]] = field(default_factory=dict)  # of regions, in mm
    sources: tuple[str, ...] = ()  # each run's file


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
    samples: str | os.PathLike[str] | pd.DataFrame | None = None,
    where: Mapping[str, Any] | None = None,
    duplicates: str = "refuse",
    normalise: str = "auto",
    atlas: str | os.PathLike[str] | None = None,
    confounds: Paths | None = None,
    labels: str | os.PathLike[str] | None = None,
) -> Series:
    """Read time series for ``fit`` from text, Excel, Parquet, .h5ad, .npy, .mat, .1D, NIfTI or CIFTI files.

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
    variable : the matrix or cell array to read from a .mat file, or the layer of an .h5ad file
    samples : a sample sheet, as a file or a DataFrame, with each sample's name, time and replicate
    where : the samples or rows to keep, such as ``{"genotype": ["wt"]}``
    duplicates : "mean" averages nodes of one name, and "refuse" does not read them
    normalise : "depth" corrects counts for sequencing depth, "none" does not, and "auto" does where it differs
    atlas : a label image, whose regions' means are taken from 4D images
    confounds : a table of nuisance signals for each scan, such as fMRIPrep's
    labels : names for numbered regions, such as BIDS's dseg.tsv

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
    options = ReadOptions.of(
        dt=dt,
        orientation=orientation,
        date_order=date_order,
        time_column=time_column,
        run_column=run_column,
        columns=columns,
        nodes=nodes,
        sheet=sheet,
        variable=variable,
        samples=samples,
        where=where,
        duplicates=duplicates,
        normalise=normalise,
        atlas=atlas,
        confounds=confounds,
        labels=labels,
    )
    return _read(path_or_paths, options, to_fit=True).series


def read(path_or_paths: Paths, *, to_fit: bool = True, **options: Any) -> Reading:
    """Read as `read_series` does, with its options, and say what was read.

    With ``to_fit=False``, as for the start of a forecast, one time point will do and flat nodes stay.
    """
    return _read(path_or_paths, ReadOptions.of(**options), to_fit)


@without_flags()
def read_whole(path: str | Path, options: ReadOptions) -> Table:
    """One file of a published data set, which has no gaps. Nothing is set aside, and dt is not applied."""
    log = Log()
    table = read_tables([Path(path)], replace(options, normalise="none"), log)[0]
    table.check_no_gaps()
    log.give_warnings()
    return table


def _read(given: Paths, options: ReadOptions, to_fit: bool) -> Reading:
    paths = [Path(path) for path in ([given] if isinstance(given, str | os.PathLike) else given)]
    if not paths:
        raise ValueError("No file was given. Name at least one.")
    log = Log()
    return join(read_tables(paths, options, log), options, log, to_fit)


def join(tables: list[Table], options: ReadOptions, log: Log, to_fit: bool = True) -> Reading:
    """The second half of a reading, so that the workflow can read each of a study's files in a job of its own."""
    align_nodes(tables, log)
    unit = align_times(tables, options.dt, log)
    series = to_series(tables, log, to_fit, options.inputs or ())
    log.give_warnings(stacklevel=4)
    summary = summarise(series, tables, unit, options.dt) + list(dict.fromkeys(log.notes))
    known = {node: place for table in tables for node, place in table.places.items()}
    places = {str(node): known[node] for node in series.nodes if node in known}
    sources = [
        table.source for table in tables for run in table.runs if (~np.isnan(run).all(axis=1)).sum() > to_fit
    ]
    return Reading(series, summary, unit, all(table.bold for table in tables), places, tuple(sources))


def read_tables(paths: list[Path], options: ReadOptions, log: Log) -> list[Table]:
    sheet = None if options.samples is None else Sheet.read(options.samples, log)
    experiments, seen = [], set()
    confounds = options.confounds or [None] * len(paths)
    if len(confounds) != len(paths):
        raise ValueError(
            f"--confounds names {counted(len(confounds), 'file')} for {counted(len(paths), 'scan')}. "
            "Give one for each, in the same order."
        )
    regions = Regions(options, log) if options.atlas or options.labels else None
    for path, nuisance in zip(paths, confounds, strict=True):
        if (real := os.path.realpath(path)) in seen:
            raise ValueError(f"{path} is given twice, which would count its data twice. Name it once.")
        seen.add(real)
        for found in _experiments(
            path, nuisance, sheet, replace(options, nodes=None) if regions else options, log
        ):
            found.bold = found.bold or path.name.lower().endswith(AFNI_ENDINGS)
            found.bold = found.bold if options.bold is None else options.bold
            if regions:
                regions.describe(found)
            experiments.append(found)
        check_size(f"The input up to {path}", "cells", sum(each.values.size for each in experiments))
    for experiment in experiments:
        experiment.samples = describe(experiment, sheet, options, log)
    if sheet and options.columns is None:
        sheet.name_unseen(log)
    normalise_depth(experiments, options, log)
    for experiment in experiments:
        settle_nodes(experiment, options, log)
    return [to_table(experiment, log) for experiment in experiments]


def _experiments(
    path: Path, confounds: Path | None, sheet: Sheet | None, options: ReadOptions, log: Log
) -> list[Experiment]:
    source = str(path)
    with opened(path) as (kind, file):
        grid = read_grid(file, source, log) if kind == "text" else None
        if grid and is_octave(grid):
            kind, grid = "octave", one_variable(grid, options.variable)
        for flag, value, kinds in (
            ("--sheet", options.sheet, ("xlsx", "xls")),
            ("--variable", options.variable, ("mat", "h5ad", "octave")),
        ):
            if value is not None and kind not in kinds:
                log.warn(f"{flag} does not apply to {source}, and was ignored.")
        if kind == "scan":
            from sigmoidnet.io.reading.formats.scans import read_scan  # nilearn is slow to import

            return [read_scan(path, confounds, options, log)]
        if confounds:
            raise ValueError(
                f"{source} is no NIfTI or CIFTI scan. Leave out --confounds, and clean it first."
            )
        if kind in _MATRICES:
            return [_MATRICES[kind](file, source, options, log)]
        if kind in ("xlsx", "xls"):
            return _workbook(read_sheets(file, kind, source, options.sheet, log), source, sheet, options, log)
        return [read_table(read_parquet(file, source) if grid is None else grid, sheet, options, log)]


def _workbook(
    grids: list[Grid], source: str, sheet: Sheet | None, options: ReadOptions, log: Log
) -> list[Experiment]:
    grids = [grid for grid in grids if not sheet or grid.source != sheet.frame.source]
    if not grids:
        raise ValueError(
            f"{source} is empty{'' if options.sheet is None else ' on that --sheet'}. Save it again."
        )
    sheets = [grid for grid in grids if grid.has_numbers()] or grids[:1]
    for grid in grids:
        if grid not in sheets:
            log.note(f"{grid.source}: skipped, since it holds no numbers.")
    try:
        return [read_table(grid, sheet, options, log) for grid in sheets]
    except ValueError as error:
        if len(sheets) == 1:
            raise
        raise ValueError(f"{error} Every sheet counts as a run; to read only one, give --sheet.") from None
