"""A bare matrix of numbers as an experiment, from a .npy file or from another reader."""

from dataclasses import replace
from typing import IO

import numpy as np
from numpy.lib import format as npy_format

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.experiment import Experiment, Samples
from sigmoidnet.io.reading.files import check_size
from sigmoidnet.io.reading.messages import Log, Refusal, reporting_damage
from sigmoidnet.io.reading.names import chosen_nodes
from sigmoidnet.io.reading.options import IN_COLUMNS, IN_ROWS, ReadOptions, chosen_columns, position
from sigmoidnet.io.reading.samples.times import Times

_ROUNDED_STEP = 1e-3  # how much equal steps may differ, since times are saved with few digits
_NPY_REMEDY = "save it again with numpy.save"


def check_shape(source: str, shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or 0 in shape:
        raise Refusal(
            f"{source} has the shape {shape}, but must be a matrix, time × node. Save each run in a file of its own."
        )
    check_size(source, "cells", shape[0] * shape[1])
    check_size(source, "rows", shape[0])
    check_size(source, "columns", shape[1])


def check_finite(source: str, matrix: Floats) -> None:
    if np.isinf(matrix).any():
        row, column = np.argwhere(np.isinf(matrix))[0]
        raise ValueError(
            f"{source}, row {row + 1}, column {column + 1}: '{matrix[row, column]}' is infinite. "
            "Correct it, or write NaN for a gap."
        )


def from_matrix(
    source: str,
    matrix: Floats,
    options: ReadOptions,
    log: Log,
    *,
    names: list[str] | None = None,
    clock: Floats | None = None,
    keys: list[str] | None = None,
) -> Experiment:
    """`names`, `clock` and `keys` (of runs) are what the file says besides, if anything."""
    check_finite(source, matrix)
    in_rows = options.orientation == IN_ROWS
    values = np.asarray(matrix.T if in_rows else matrix, dtype=float)
    along, across = ("column", "row") if in_rows else ("row", "column")
    layout = f"nodes in {across}s" + ("" if names else ", named by their numbers")
    n_unnamed = 0 if names else values.shape[1]
    names = names or [str(k + 1) for k in range(n_unnamed)]
    taken, first = [], f"{source}: {across} 1"
    if options.samples is None:  # or else these columns are the sheet's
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
    samples = Samples(range(len(values)), lambda k: f"{source}, {along} {k + 1}", runs=keys)
    if clock is not None:
        if not np.isfinite(clock).all():
            raise ValueError(
                f"{samples.place(int(np.isfinite(clock).argmin()))}: the time is missing. Fill it in."
            )
        samples = replace(samples, times=Times(clock, [f"{time:g}" for time in clock], samples.place))
    return Experiment(
        source,
        layout,
        values if len(columns) == len(names) else values[:, columns],
        [names[k] for k in columns],
        lambda k: f"{source}, {across} {columns[k] + 1}",
        samples,
        n_unnamed=n_unnamed,
        whole=(lambda: np.delete(values, taken, axis=1)) if options.nodes else None,
    )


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


def warn_if_wide(source: str, shape: tuple[int, ...], options: ReadOptions, log: Log) -> None:
    rows, columns = shape
    if options.orientation is None and columns > rows:
        log.warn(
            f"{source} has no names, and was read as {rows:,} time points of {columns:,} nodes. Confirm that with "
            f"--orientation {IN_COLUMNS}, or turn it round with --orientation {IN_ROWS}."
        )


def read_npy(file: IO[bytes], source: str, options: ReadOptions, log: Log) -> Experiment:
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
    warn_if_wide(source, shape, options, log)
    return from_matrix(source, matrix, options, log)
