"""Regional means from AFNI's 3dROIstats, as in the .1D files of the Athena pipeline."""

import re

from sigmoidnet.io.reading.frame import Frame
from sigmoidnet.io.reading.matrices import matrix_table
from sigmoidnet.io.reading.messages import Log, quoted
from sigmoidnet.io.reading.options import ReadOptions
from sigmoidnet.io.reading.runs import Table
from sigmoidnet.io.reading.values import read_values

_REGION = re.compile(r"mean_\d+", re.IGNORECASE)


def is_roi_stats(frame: Frame) -> bool:
    return "sub-brick" in map(str.lower, frame.names) and any(map(_REGION.fullmatch, frame.names))


def read_roi_stats(frame: Frame, options: ReadOptions, log: Log) -> Table:
    # A lost, repeated or moved row would silently become a wrong time step.
    previous = None
    for row, text in enumerate(frame.body.column([name.lower() for name in frame.names].index("sub-brick"))):
        match = re.match(r"\d+", text)
        if not match or (previous is not None and int(match[0]) != previous + 1):
            raise ValueError(
                f"{frame.body.place(row)}: Sub-brick {quoted(text)} is out of sequence. "
                "The rows must be one run's volumes, in order and with none left out."
            )
        previous = int(match[0])
    regions = {k: name.capitalize() for k, name in enumerate(frame.names) if _REGION.fullmatch(name)}
    values, _ = read_values(frame, list(regions), log)
    table = matrix_table(frame.source, values, options, log, names=list(regions.values()))
    table.check_no_gaps()
    return table
