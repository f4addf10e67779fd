"""Fit all runs but the last, and forecast that one beside an autoregression of each node on itself."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.benchmark.answers import Record, runs_and_times
from sigmoidnet.estimators.yardsticks import yardsticks
from sigmoidnet.experiments.fitting import seeded_estimator
from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.series import as_series

HORIZONS = {"ratio_1": 1, "ratio_5": 5}  # by column, in steps


def error_ratios(estimator: Any, case: Record) -> list[float]:
    """At each horizon, the squared error over the autoregression's, in the data's units and from every start."""
    (*runs, last), (*times, clock) = runs_and_times(case)
    if not runs or len(last) <= max(HORIZONS.values()):
        raise ValueError(
            f"benchmark.forecast needs data with several runs, the last of over {max(HORIZONS.values())} points."
        )
    models = estimator.fit(runs, times).model_, yardsticks(as_series(runs, times))["AR(1)"]
    ratios = []
    for steps in HORIZONS.values():
        elapsed = [clock[steps] - clock[0]]  # every data set of the benchmark is evenly sampled
        errors = [((m.forecast(last[:-steps], elapsed)[:, 0] - last[steps:]) ** 2).mean() for m in models]
        # No mean may skip a forecast that diverged.
        ratios.append(np.inf if np.isnan(errors[0]) else errors[0] / errors[1])
    return ratios


def forecast_last_runs(method: Mapping[str, Any], cases: Mapping[str, Sequence[Record]]) -> pd.DataFrame:
    """A row for each replicate of each data set."""
    rows = []
    for dataset, replicates in cases.items():
        for replicate, case in enumerate(replicates, 1):
            estimator = seeded_estimator(method, seed=replicate_seed(f"{dataset}/held-out run", replicate))
            rows.append((dataset, replicate, *error_ratios(estimator, case)))
    return pd.DataFrame(rows, columns=["dataset", "replicate", *HORIZONS])
