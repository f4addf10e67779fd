"""Find the series in a .mat file: a matrix or a cell array of runs, with any times and names beside it."""

import math
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment
from sigmoidnet.io.reading.files import LIMITS, check_size, opened
from sigmoidnet.io.reading.formats.arrays import check_shape, from_matrix, warn_if_wide
from sigmoidnet.io.reading.formats.mat_file import NUMERIC, MatFile
from sigmoidnet.io.reading.messages import Log, counted, listing, quoted
from sigmoidnet.io.reading.options import IN_COLUMNS, IN_ROWS, ReadOptions

_TIME_BY_NODE = ("tseries", "ts")  # NIAK's and NetSim's
_REMEDY = "Save the data as a full matrix, time × node, or as a cell array with one for each run."


def read_array(path: str | Path, name: str, axes: tuple[str, ...]) -> Floats:
    """One variable as it was saved, for data sets whose layout is known."""
    with opened(Path(path)) as (_, file):
        mat = MatFile(file, str(path))
        if name not in mat.contents:
            raise ValueError(
                f"{path} has no variable {quoted(name)}. It holds {listing(mat.contents) or 'nothing'}."
            )
        shape, kind = mat.contents[name]
        source = f"{path}, variable {quoted(name)}"
        if kind not in NUMERIC or len(shape) != len(axes) or 0 in shape:
            raise ValueError(f"{source} must be a full array of numbers, {' × '.join(axes)}.")
        return _real(mat.load(name), source)


def read_mat(file: IO[bytes], path: str, options: ReadOptions, log: Log) -> Experiment:
    mat = MatFile(file, path)
    name = _variable(mat, options.variable, log)
    source = f"{path}, variable {quoted(name)}"
    runs = _runs(mat, name, source)
    small = [
        other
        for other, (shape, _) in mat.contents.items()
        if math.prod(shape) <= LIMITS["rows"] and other != name
    ]
    clocks = {key: _clocks(mat.load(key), len(runs)) for key in small if _names_times(key)}
    lists = [
        _texts(mat.load(key))
        for key in small
        if mat.contents[key][1] in ("cell", "char") and _names_nodes(key)
    ]

    def timing(axis: int) -> list[str]:
        return [
            key for key, own in clocks.items() if list(map(len, own)) == [run.shape[axis] for run in runs]
        ]

    def naming(axis: int) -> list[list[str]]:
        return [texts for texts in lists if {len(texts)} == {run.shape[1 - axis] for run in runs}]

    # The axis of time is the one that fits the times, or else the names, or else the one in which runs differ.
    fits = [
        (bool(timing(axis)), bool(naming(axis)), len({run.shape[axis] for run in runs}) > 1)
        for axis in (0, 1)
    ]
    if options.orientation is None and fits[0] != fits[1]:
        options = replace(options, orientation=IN_ROWS if fits[1] > fits[0] else IN_COLUMNS)
    if name not in _TIME_BY_NODE:
        warn_if_wide(source, runs[0].shape, options, log)
    axis = int(options.orientation == IN_ROWS)
    if len(widths := {run.shape[1 - axis] for run in runs}) > 1:
        raise ValueError(
            f"{source} has runs of {min(widths)} and of {max(widths)} nodes. Give each run the same nodes."
        )
    keys = [str(k) for k, run in enumerate(runs) for _ in range(run.shape[axis])]
    if (
        name == "ts"
        and "Ntimepoints" in mat.contents
        and np.size(length := mat.load("Ntimepoints")) == 1
        and length.item() > 0
    ):
        keys = [str(point // int(length.item())) for point in range(len(keys))]  # NetSim stacks its subjects
    key = next(iter(timing(axis)), None)
    if key is None and (unfit := [other for other, own in clocks.items() if own and len(own[0]) > 1]):
        log.warn(f"{source}: {listing(unfit)} was not taken for the times, since it has another length.")
    matrix = runs[0] if len(runs) == 1 else np.concatenate(runs, axis)
    clock = np.concatenate(clocks[key]) if key else None
    experiment = from_matrix(
        source, matrix, options, log, names=next(iter(naming(axis)), None), clock=clock, keys=keys
    )
    experiment.layout += f"; times in the variable {quoted(key)}" if key else ""
    return experiment


def _variable(mat: MatFile, wanted: str | None, log: Log) -> str:
    path, contents = mat.path, mat.contents
    if wanted is not None:
        if wanted not in contents:
            raise ValueError(
                f"{path} has no variable {quoted(wanted)}. Give --variable one of {listing(contents)}."
            )
        return wanted
    found = {
        name: " × ".join(map(str, shape))
        for name, (shape, kind) in contents.items()
        if kind in NUMERIC and min(shape) > 1
    }
    if known := [name for name in _TIME_BY_NODE if name in found]:
        return known[0]
    for name, (shape, kind) in contents.items():
        if kind == "cell" and any(_is_numbers(cell) and min(cell.shape) > 1 for cell in mat.load(name).flat):
            found[name] = f"a cell array of {counted(math.prod(shape), 'run')}"
    closed = [f"the struct {quoted(name)}" for name, (_, kind) in contents.items() if kind == "struct"]
    closed += [f"{counted(mat.n_objects, 'object')}, such as a string or a table"] if mat.n_objects else []
    if not found:
        held = (
            " and ".join(filter(None, [listing(contents), *closed[-1:] * bool(mat.n_objects)])) or "nothing"
        )
        raise ValueError(f"{path} holds no matrix of numbers, but {held}. {_REMEDY}")
    if len(found) > 1:
        sizes = "; ".join(dict.fromkeys(found.values())) if len(found) > 8 else "; ".join(found.values())
        raise ValueError(
            f"{path} holds several series: {listing(found)} ({sizes}). Choose one with --variable."
        )
    if closed:
        log.note(f"{path}: did not look into {' and '.join(closed)}.")
    return next(iter(found))


def _runs(mat: MatFile, name: str, source: str) -> list[Floats]:
    shape, kind = mat.contents[name]
    if kind in NUMERIC:
        check_shape(source, shape)
        return [_real(mat.load(name), source)]
    cells = list(mat.load(name).ravel(order="F")) if kind == "cell" else []
    cells = [cell for cell in cells if np.size(cell)]
    if not cells or not all(map(_is_numbers, cells)):
        raise ValueError(
            f"{source} is of the class {kind}, and holds more than matrices of numbers. {_REMEDY}"
        )
    check_size(source, "cells", sum(cell.size for cell in cells))
    for cell in cells:
        check_shape(source, cell.shape)
    return [_real(cell, source) for cell in cells]


def _real(values: Any, source: str) -> Floats:
    if np.iscomplexobj(values):
        raise ValueError(f"{source} holds complex numbers. Save real ones.")
    return np.asarray(values, dtype=float)


def _is_numbers(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "fiubc"


def _names_times(name: str) -> bool:
    return name.lower() == "t" or vocabulary.time_rank(name) > vocabulary.MAYBE_TIME


def _names_nodes(name: str) -> bool:
    return vocabulary.names_nodes(name) or name.lower() in ("names", "labels", "regions", "channels")


def _clocks(value: Any, n_runs: int) -> list[Floats]:
    """The times of each run, from one vector for all or from a cell array of vectors."""
    in_cells = isinstance(value, np.ndarray) and value.dtype == object
    vectors = [cell for cell in value.ravel(order="F") if np.size(cell)] if in_cells else [value] * n_runs
    sound = all(_is_numbers(vector) and vector.size == max(vector.shape) for vector in vectors)
    return [vector.real.ravel().astype(float) for vector in vectors] if sound else []


def _texts(value: Any) -> list[str]:
    cells = [np.ravel(cell) for cell in value.ravel()]
    worded = all(cell.size == 1 and cell.dtype.kind == "U" for cell in cells)
    return [str(cell[0]).strip() for cell in cells] if worded else []
