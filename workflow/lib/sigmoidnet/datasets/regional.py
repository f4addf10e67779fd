"""Regional fMRI series, as the Athena and NIAK pipelines publish them. Both come as time × region."""

from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.io.reading.matlab import read_array
from sigmoidnet.io.reading.options import IN_COLUMNS, ReadOptions
from sigmoidnet.io.reading.reader import read_whole


def read_athena(path: str | Path) -> pd.DataFrame:
    """Regions keep the file's own names, such as Mean_2001."""
    # With a step given, a first region that rises evenly is not taken for the time.
    table = read_whole(path, ReadOptions(dt=1, orientation=IN_COLUMNS, columns=["Mean_[0-9]*"]))
    if len(table.runs) > 1:
        raise ValueError(f"{path} holds {len(table.runs)} runs. Save each in a file of its own.")
    return pd.DataFrame(table.runs[0], columns=[name.capitalize() for name in table.nodes])


def read_niak(path: str | Path) -> pd.DataFrame:
    """Regions are named "1", "2", … by position, and an empty one is all NaN."""
    values = read_array(path, "tseries", ("time", "region"))
    if (bad := ~np.isfinite(values) & ~np.isnan(values).all(axis=0)).any():
        volume, region = np.argwhere(bad)[0] + 1
        raise ValueError(f"{path}: region {region} has no finite value in volume {volume}.")
    return pd.DataFrame(values, columns=[str(k + 1) for k in range(values.shape[1])])
