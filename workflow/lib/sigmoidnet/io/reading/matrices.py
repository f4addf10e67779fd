"""A bare matrix of numbers as a table, from a .npy file or from another reader."""

from typing import IO

import numpy as np
from numpy.lib import format as npy_format

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.files import check_size
from sigmoidnet.io.reading.messages import Log, reporting_damage
from sigmoidnet.io.reading.names import check_names, chosen_nodes
from sigmoidnet.io.reading.options import IN_COLUMNS, IN_ROWS, ReadOptions, chosen_columns, position
from sigmoidnet.io.reading.runs import Table
from sigmoidnet.io.reading.times import Times

_ROUNDED_STEP = 1e-3  # how much equal steps may differ, since times are saved with few digits
_NPY_REMEDY = "save it again with numpy.save"


def check_shape(source: str, shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or 0 in shape:
        raise ValueError(
            f"{source} has the shape {shape}, but must be a matrix, time × node. Save each run in a file of its own."
        )
    check_size(source, "cells", shape[0] * shape[1])
    check_size(source, "rows", shape[0])
    check_size(source, "columns", shape[1])


def matrix_table(
    source: str,
    matrix: Floats,
    options: ReadOptions,
    log: Log,
    *,
    names: list[str] | None = None,
    clock: Floats | None = None,
    keys: list[str] | None = None,
) -> Table:
    """`names`, `clock` and `keys` (of runs) are what the file says besides, if anything."""
    if np.isinf(matrix).any():
        row, column = np.argwhere(np.isinf(matrix))[0]
        raise ValueError(
            f"{source}, row {row + 1}, column {column + 1}: '{matrix[row, column]}' is infinite. "
            "Correct it, or write NaN for a gap."
        )
    in_rows = options.orientation == IN_ROWS
    values = np.asarray(matrix.T if in_rows else matrix, dtype=float)
    along, across = ("column", "row") if in_rows else ("row", "column")
    layout = f"nodes in {across}s" + ("" if names else ", named by their numbers")
    names = names or [str(k + 1) for k in range(values.shape[1])]
    taken, first = [], f"{source}: {across} 1"
    if options.time_column is not None:
        taken.append(position(options.time_column, names, "--time-column", source))
        clock = values[:, taken[-1]]
    elif clock is None and len(names) > 2 and takes_for_time(values[:, 0], first, 0, options, log):
        taken.append(0)
        clock = values[:, 0]
    if options.run_column is not None:
        taken.append(position(options.run_column, names, "--run-column", source))
        keys = list(map(str, values[:, taken[-1]]))
    columns = [k for k in chosen_columns(options.columns, names, source) if k not in taken]
    columns = [columns[k] for k in chosen_nodes(options.nodes, [names[k] for k in columns], source, log)]
    table = Table(source, layout, [names[k] for k in columns])
    check_names(table.nodes, lambda k: f"{source}, {across} {columns[k] + 1}", source, log)
    values = values if len(columns) == len(names) else values[:, columns]
    if clock is None:
        table.add_untimed_runs(values, keys)
        return table
    times = Times(clock, [f"{time:g}" for time in clock], lambda k: f"{source}, {along} {k + 1}")
    if not np.isfinite(clock).all():
        raise ValueError(f"{times.place(int(np.isfinite(clock).argmin()))}: the time is missing. Fill it in.")
    table.add_runs(values, times, keys, log)
    return table


def takes_for_time(values: Floats, place: str, column: int, options: ReadOptions, log: Log) -> bool:
    """Whether the values rise in equal steps, perhaps starting again. No measurement does that."""
    steps = np.diff(values)[values[1:] != values[0]]
    rises = options.dt is None and len(steps) > max(3, len(values) / 2) and steps[0] > 0
    if even := rises and np.allclose(steps, steps[0], rtol=_ROUNDED_STEP, atol=0):
        log.warn(
            f"{place} rises evenly, and was taken for the time. "
            f"Confirm that with --time-column {column + 1}, or give --dt if it is a node."
        )
    return bool(even)


def warn_if_wide(source: str, matrix: Floats, options: ReadOptions, log: Log) -> None:
    rows, columns = matrix.shape
    if options.orientation is None and columns > rows:
        log.warn(
            f"{source} has no names, and was read as {rows:,} time points of {columns:,} nodes. Confirm that with "
            f"--orientation {IN_COLUMNS}, or turn it round with --orientation {IN_ROWS}."
        )


def read_npy(file: IO[bytes], source: str, options: ReadOptions, log: Log) -> Table:
    with reporting_damage(source, _NPY_REMEDY):
        old = npy_format.read_magic(file) == (1, 0)
        read_header = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
        shape, _, dtype = read_header(file)
    if dtype.kind not in "fiub":
        held = "pickled objects, which could run code" if dtype.hasobject else f"values of type {dtype}"
        raise ValueError(f"{source} holds {held}. Save a plain matrix of real numbers, time × node.")
    check_shape(source, shape)
    file.seek(0)
    with reporting_damage(source, _NPY_REMEDY):
        matrix = np.load(file, allow_pickle=False)
    warn_if_wide(source, matrix, options, log)
    return matrix_table(source, matrix, options, log)
