"""Regional series in the .mat format of the NIAK pipeline."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat
from scipy.io.matlab import MatReadError

# What SciPy raises on bytes that are not what it expects.
_DAMAGE = (IndexError, MatReadError, OSError, TypeError, ValueError, zlib.error)


@contextmanager
def matlab_errors(path: str | Path) -> Iterator[None]:
    """Turn SciPy's errors into messages with a remedy."""
    try:
        yield
    except NotImplementedError:
        raise ValueError(f"{path} has MATLAB's 7.3 format. Save it again with the option -v7.") from None
    except _DAMAGE as error:
        raise ValueError(
            f"{path} is not a MATLAB file, or it was cut short ({error}). "
            "Copy it again, or save it with the option -v7."
        ) from None


def read_niak(path: str | Path) -> pd.DataFrame:
    """Return time × region. Regions are named "1", "2", … by position, and an empty one is all NaN."""
    with open(path, "rb") as file, matlab_errors(path):
        variables = loadmat(file)
    if "tseries" not in variables:
        found = ", ".join(name for name in variables if not name.startswith("__")) or "nothing"
        raise ValueError(f"{path} has no variable 'tseries'. It holds {found}.")
    values = variables["tseries"]
    if not isinstance(values, np.ndarray) or values.dtype.kind not in "fiu" or values.ndim != 2:
        raise ValueError(f"{path}: 'tseries' must be a full matrix of real numbers, time × region.")
    if not values.size:
        raise ValueError(f"{path}: 'tseries' is empty.")
    if (bad := ~np.isfinite(values) & ~np.isnan(values).all(axis=0)).any():
        volume, region = np.argwhere(bad)[0] + 1
        raise ValueError(f"{path}: region {region} has no finite value in volume {volume}.")
    return pd.DataFrame(values.astype(float), columns=[str(k + 1) for k in range(values.shape[1])])
