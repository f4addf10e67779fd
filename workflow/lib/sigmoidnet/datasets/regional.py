"""Regional fMRI series, as the Athena and NIAK pipelines and the NetSim simulations publish them."""

from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.io.reading.formats.matlab import read_array
from sigmoidnet.io.reading.options import IN_COLUMNS, ReadOptions
from sigmoidnet.io.reading.reader import read_whole


def read_athena(path: str | Path) -> pd.DataFrame:
    """Return time × region. Regions keep the file's own names, such as Mean_2001."""
    # With a step given, a first region that rises evenly is not taken for the time.
    table = read_whole(path, ReadOptions(dt=1, orientation=IN_COLUMNS, columns=["Mean_[0-9]*"]))
    if len(table.runs) > 1:
        raise ValueError(f"{path} holds {len(table.runs)} runs. Save each in a file of its own.")
    return pd.DataFrame(table.runs[0], columns=[name.capitalize() for name in table.nodes])


def read_niak(path: str | Path) -> pd.DataFrame:
    """Return time × region. Regions are named "1", "2", … by position, and an empty one is all NaN."""
    values = read_array(path, "tseries", ("time", "region"))
    if (bad := ~np.isfinite(values) & ~np.isnan(values).all(axis=0)).any():
        volume, region = np.argwhere(bad)[0] + 1
        raise ValueError(f"{path}: region {region} has no finite value in volume {volume}.")
    return pd.DataFrame(values, columns=[str(k + 1) for k in range(values.shape[1])])


def read_netsim(path: str | Path) -> tuple[Floats, Flags]:
    """Return the runs of Smith et al. (2011), subject × time × node, and the links, subject × target × source."""
    series = read_array(path, "ts", ("time", "node"))
    net = read_array(path, "net", ("subject", "source", "target"))
    if not (np.isfinite(series).all() and np.isfinite(net).all()):
        raise ValueError(f"{path}: 'ts' and 'net' must hold only finite numbers.")
    subjects, n = len(net), series.shape[1]
    if net.shape[1:] != (n, n) or len(series) % subjects:
        raise ValueError(
            f"{path}: 'ts' has shape {series.shape} and 'net' {net.shape}. They must agree on the nodes, "
            "and 'ts' must stack one run of the same length for each subject."
        )
    links = (net.transpose(0, 2, 1) != 0) & ~np.eye(n, dtype=bool)
    return series.reshape(subjects, -1, n), links
