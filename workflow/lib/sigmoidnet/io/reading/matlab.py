"""MATLAB's .mat files, among them those of NIAK and NetSim."""

import math
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np
from scipy.io import loadmat, whosmat
from scipy.io.matlab import matfile_version

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.files import LIMITS, opened
from sigmoidnet.io.reading.matrices import check_shape, matrix_table, warn_if_wide
from sigmoidnet.io.reading.messages import Log, Refusal, listing, quoted, reporting_damage
from sigmoidnet.io.reading.options import IN_COLUMNS, IN_ROWS, ReadOptions
from sigmoidnet.io.reading.runs import Table

_TIME_BY_NODE = ("tseries", "ts")  # NIAK's and NetSim's
_NOT_NUMBERS = ("cell", "char", "struct", "object", "function", "opaque", "sparse", "unknown")
_HDF5_VERSION = 2  # SciPy's number for MATLAB's format 7.3
_REMEDY = "save it from MATLAB with the option -v7"
Contents = dict[str, tuple[tuple[int, ...], str]]  # each variable's shape and class


def read_array(path: str | Path, name: str, axes: tuple[str, ...]) -> Floats:
    """One variable as it was saved, for data sets whose layout is known."""
    with opened(Path(path)) as (_, file):
        contents = _contents(file, str(path))
        if name not in contents:
            raise ValueError(
                f"{path} has no variable {quoted(name)}. It holds {listing(contents) or 'nothing'}."
            )
        shape, kind = contents[name]
        source = f"{path}, variable {quoted(name)}"
        if kind in _NOT_NUMBERS or len(shape) != len(axes) or 0 in shape:
            raise ValueError(f"{source} must be a full array of numbers, {' × '.join(axes)}.")
        return _load(file, source, name)[name].astype(float)


def _contents(file: IO[bytes], path: str) -> Contents:
    with reporting_damage(path, _REMEDY):
        if matfile_version(file)[0] == _HDF5_VERSION:
            raise Refusal(f"{path} has MATLAB's 7.3 format. Save it again with the option -v7.")
        return {name: (shape, kind) for name, shape, kind in whosmat(file, chars_as_strings=False)}


def _load(file: IO[bytes], source: str, name: str, *others: str) -> dict[str, Any]:
    file.seek(0)
    with reporting_damage(source, _REMEDY):
        variables: dict[str, Any] = loadmat(file, variable_names=[name, *others])
    if np.iscomplexobj(variables[name]):
        raise ValueError(f"{source} holds complex numbers. Save real ones.")
    return variables


def read_mat(file: IO[bytes], path: str, options: ReadOptions, log: Log) -> Table:
    contents = _contents(file, path)
    name = _variable(contents, path, options.variable)
    source, (shape, kind) = f"{path}, variable {quoted(name)}", contents[name]
    if kind in _NOT_NUMBERS:
        raise ValueError(f"{source} is of the class {kind}. Save the data as a full matrix, time × node.")
    check_shape(source, shape)
    small = [other for other, (size, _) in contents.items() if math.prod(size) <= LIMITS["rows"]]
    timing = [
        other
        for other in small
        if other.lower() == "t" or vocabulary.time_rank(other) > vocabulary.MAYBE_TIME
    ]
    naming = [other for other in small if contents[other][1] in ("cell", "char") and _names_nodes(other)]
    variables = _load(file, source, name, *timing, *naming, "Ntimepoints")
    matrix = variables[name]
    clocks = {
        key: variables[key].ravel().astype(float) for key in timing if _is_vector(variables[key], shape)
    }
    lists = [texts for key in naming if len(texts := _texts(variables[key])) in shape]
    clock, names = next(iter(clocks.values()), None), next(iter(lists), None)
    if options.orientation is None and shape[0] != shape[1] and (clock is not None or names):
        in_rows = len(clock) == shape[1] if clock is not None else len(names or ()) == shape[0]
        options = replace(options, orientation=IN_ROWS if in_rows else IN_COLUMNS)
    if name not in _TIME_BY_NODE:
        warn_if_wide(source, matrix, options, log)
    points, nodes = shape[::-1] if options.orientation == IN_ROWS else shape
    clock = clock if clock is not None and len(clock) == points else None
    keys = None
    if name == "ts" and np.size(length := variables.get("Ntimepoints", [])) == 1 and length.item() > 0:
        keys = [str(point // int(length.item())) for point in range(points)]  # NetSim stacks its subjects
    names = names if names and len(names) == nodes else None
    table = matrix_table(source, matrix, options, log, names=names, clock=clock, keys=keys)
    if clock is not None:
        table.layout += f"; times in the variable {quoted(next(iter(clocks)))}"
    return table


def _variable(contents: Contents, path: str, wanted: str | None) -> str:
    if wanted is not None:
        if wanted not in contents:
            raise ValueError(
                f"{path} has no variable {quoted(wanted)}. Give --variable one of {listing(contents)}."
            )
        return wanted
    matrices = [
        name for name, (shape, kind) in contents.items() if kind not in _NOT_NUMBERS and min(shape) > 1
    ]
    matrices = [name for name in _TIME_BY_NODE if name in matrices][:1] or matrices
    if not matrices:
        raise ValueError(
            f"{path} holds no matrix of numbers, but {listing(contents) or 'nothing'}. "
            "Save the data as a plain matrix, time × node, outside any struct, cell or table."
        )
    if len(matrices) > 1:
        raise ValueError(f"{path} holds several matrices: {listing(matrices)}. Choose one with --variable.")
    return matrices[0]


def _names_nodes(name: str) -> bool:
    return vocabulary.names_nodes(name) or name.lower() in ("names", "labels", "regions", "channels")


def _is_vector(value: Any, lengths: tuple[int, ...]) -> bool:
    real = isinstance(value, np.ndarray) and value.dtype.kind in "fiu"
    return real and 1 in value.shape and value.size in lengths


def _texts(value: Any) -> list[str]:
    cells = [np.ravel(cell) for cell in value.ravel()]
    worded = all(cell.size == 1 and cell.dtype.kind == "U" for cell in cells)
    return [str(cell[0]).strip() for cell in cells] if worded else []
