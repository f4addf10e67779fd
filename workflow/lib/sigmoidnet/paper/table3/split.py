"""Make a subject's run ready for Table III, using nothing of its test part."""

import warnings

import pandas as pd

from sigmoidnet.series import as_series

MIN_REGIONS = 3


def standardise(run: pd.DataFrame, name: str, n_training: int, n_test: int) -> pd.DataFrame:
    """The training and test volumes as z-scores of the training part, without the regions that are flat in it."""
    if len(run) < n_training + n_test:
        raise ValueError(
            f"{name} has {len(run)} volumes, but the split needs {n_training} + {n_test}. "
            "Leave it out with fmri.subjects, or lower fmri.n_training or fmri.n_test."
        )
    run = run.iloc[: n_training + n_test].fillna(0.0)  # readers give NaN only for a wholly empty region
    training = as_series(run.iloc[:n_training])
    if training.flat.any():
        names = ", ".join(map(str, run.columns[training.flat]))
        warnings.warn(f"{name}: dropped the regions that are flat in training: {names}.", stacklevel=2)
    if (~training.flat).sum() < MIN_REGIONS:
        raise ValueError(f"{name} has fewer than {MIN_REGIONS} regions that vary.")
    units = training.units()
    return ((run - units.offset) / units.scale).loc[:, ~training.flat]
