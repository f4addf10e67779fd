"""The NetSim fMRI simulations of Smith et al. (2011)."""

from pathlib import Path

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.io.reading.matlab import read_array


def read_netsim(path: str | Path) -> tuple[Floats, Flags]:
    """Return the runs, subject × time × node, and the links, subject × target × source."""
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
