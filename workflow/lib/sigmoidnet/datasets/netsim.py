"""The NetSim fMRI simulations of Smith et al. (2011)."""

import zlib
from pathlib import Path

import numpy as np
from scipy.io import loadmat
from scipy.io.matlab import MatReadError

from sigmoidnet.arrays import Flags, Floats

# What SciPy raises on bytes that are not what it expects.
_DAMAGE = (IndexError, MatReadError, NotImplementedError, OSError, TypeError, ValueError, zlib.error)


def read_netsim(path: str | Path) -> tuple[Floats, Flags]:
    """Return the runs, subject × time × node, and the links, subject × target × source."""
    with open(path, "rb") as file:
        try:
            variables = loadmat(file)
        except _DAMAGE as error:
            raise ValueError(
                f"{path} is not a MATLAB file up to v7, or it was cut short ({error}). Copy it again."
            ) from None
    for name, shape in (("ts", "time × node"), ("net", "subject × source × target")):
        if name not in variables:
            found = ", ".join(name for name in variables if not name.startswith("__")) or "nothing"
            raise ValueError(f"{path} has no variable {name!r}, so it is not NetSim's. It holds {found}.")
        values = variables[name]
        real = isinstance(values, np.ndarray) and values.dtype.kind in "fiu" and values.size > 0
        if not real or values.ndim != shape.count("×") + 1 or not np.isfinite(values).all():
            raise ValueError(f"{path}: {name!r} must be an array of finite numbers, {shape}.")
    series, net = variables["ts"], variables["net"]
    subjects, n = len(net), series.shape[1]
    if net.shape[1:] != (n, n) or len(series) % subjects:
        raise ValueError(
            f"{path}: 'ts' has shape {series.shape} and 'net' {net.shape}. They must agree on the nodes, "
            "and 'ts' must stack one run of the same length for each subject."
        )
    links = (net.transpose(0, 2, 1) != 0) & ~np.eye(n, dtype=bool)
    return series.astype(float).reshape(subjects, -1, n), links
