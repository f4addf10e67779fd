"""A bare matrix of numbers as a table."""

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.limits import check_size
from sigmoidnet.io.reading.messages import Log
from sigmoidnet.io.reading.names import check_names, chosen_nodes
from sigmoidnet.io.reading.options import IN_COLUMNS, IN_ROWS, ReadOptions, chosen_columns, position
from sigmoidnet.io.reading.roles import RUN_REMEDY
from sigmoidnet.io.reading.runs import Table, fill, fill_untimed
from sigmoidnet.io.reading.times import Times

_ROUNDED_STEP = 1e-3  # how much equal steps may differ, since times are saved with few digits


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
        return fill_untimed(table, values, keys)
    times = Times(clock, [f"{time:g}" for time in clock], lambda k: f"{source}, {along} {k + 1}")
    if not np.isfinite(clock).all():
        raise ValueError(f"{times.place(int(np.isfinite(clock).argmin()))}: the time is missing. Fill it in.")
    return fill(table, values, times, keys, RUN_REMEDY, log)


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
