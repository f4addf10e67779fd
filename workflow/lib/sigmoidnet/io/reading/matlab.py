"""MATLAB's .mat files, among them those of NIAK and NetSim."""

import math
from dataclasses import replace
from typing import IO, Any

import numpy as np
from scipy.io import loadmat, whosmat

from sigmoidnet.datasets.niak import matlab_errors
from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.limits import LIMITS
from sigmoidnet.io.reading.matrices import check_shape, matrix_table, warn_if_wide
from sigmoidnet.io.reading.messages import Log, listing, quoted
from sigmoidnet.io.reading.options import IN_COLUMNS, IN_ROWS, Options
from sigmoidnet.io.reading.runs import Table

_TIME_BY_NODE = ("tseries", "ts")  # NIAK's and NetSim's
_NOT_NUMBERS = ("cell", "char", "struct", "object", "function", "opaque", "sparse", "unknown")


def read_mat(file: IO[bytes], path: str, options: Options, log: Log) -> Table:
    with matlab_errors(path):
        contents = {name: (shape, kind) for name, shape, kind in whosmat(file, chars_as_strings=False)}
    name = _variable(contents, path, options.variable)
    source, (shape, kind) = f"{path}, variable {quoted(name)}", contents[name]
    if kind in _NOT_NUMBERS:
        raise ValueError(f"{source} is of the class {kind}. Save the data as a full matrix, time × node.")
    check_shape(source, shape)
    small = [other for other, (size, _) in contents.items() if math.prod(size) <= LIMITS["rows"]]
    timing = [other for other in small if other.lower() == "t" or vocabulary.time_rank(other) > 1]
    naming = [other for other in small if contents[other][1] in ("cell", "char") and _names_nodes(other)]
    file.seek(0)
    with matlab_errors(path):
        variables = loadmat(file, variable_names=[name, *timing, *naming, "Ntimepoints"])
    matrix = variables[name]
    if np.iscomplexobj(matrix):
        raise ValueError(f"{source} holds complex numbers. Save real ones.")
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
    table = matrix_table(
        source,
        matrix,
        options,
        log,
        names=names if names and len(names) == nodes else None,
        clock=clock,
        keys=keys,
    )
    if clock is not None:
        table.layout += f"; times in the variable {quoted(next(iter(clocks)))}"
    return table


def _variable(contents: dict[str, tuple[tuple[int, ...], str]], path: str, wanted: str | None) -> str:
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
    return (
        isinstance(value, np.ndarray)
        and value.dtype.kind in "fiu"
        and 1 in value.shape
        and value.size in lengths
    )


def _texts(value: Any) -> list[str]:
    cells = [np.ravel(cell) for cell in value.ravel()]
    return (
        [str(cell[0]).strip() for cell in cells]
        if all(c.size == 1 and c.dtype.kind == "U" for c in cells)
        else []
    )
