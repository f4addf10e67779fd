"""NumPy's .npy files."""

from typing import IO

import numpy as np
from numpy.lib import format as npy_format

from sigmoidnet.io.reading.matrices import check_shape, matrix_table, warn_if_wide
from sigmoidnet.io.reading.messages import Log, reporting_damage
from sigmoidnet.io.reading.options import ReadOptions
from sigmoidnet.io.reading.runs import Table

_REMEDY = "save it again with numpy.save"


def read_npy(file: IO[bytes], source: str, options: ReadOptions, log: Log) -> Table:
    with reporting_damage(source, _REMEDY):
        old = npy_format.read_magic(file) == (1, 0)
        read_header = npy_format.read_array_header_1_0 if old else npy_format.read_array_header_2_0
        shape, _, dtype = read_header(file)
    if dtype.kind not in "fiub":
        held = "pickled objects, which could run code" if dtype.hasobject else f"values of type {dtype}"
        raise ValueError(f"{source} holds {held}. Save a plain matrix of real numbers, time × node.")
    check_shape(source, shape)
    file.seek(0)
    with reporting_damage(source, _REMEDY):
        matrix = np.load(file, allow_pickle=False)
    warn_if_wide(source, matrix, options, log)
    return matrix_table(source, matrix, options, log)
