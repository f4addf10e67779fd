"""The mean of differences between two methods on the same replicates, with its uncertainty."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

_EXTREME = 1e12  # stands for an infinite error, and its inverse for 0, so that each has a logarithm


class Interval(NamedTuple):
    mean: float
    low: float
    high: float

    def text(self, style: str = "+z.3f") -> str:
        return f"{self.mean:{style}} ({self.low:{style}} to {self.high:{style}})"


def interval(differences: pd.Series) -> Interval:
    """Student's 95 % interval. One replicate, or a missing partner, gives NaN, which passes no test."""
    mean = differences.mean(skipna=False)
    half = stdtrit(len(differences) - 1, 0.975) * differences.sem(skipna=False)
    return Interval(mean, mean - half, mean + half)


def ratio(errors: pd.Series, others: pd.Series) -> Interval:
    """The geometric mean of paired ratios, for errors that span orders of magnitude."""
    logs = np.log(errors.clip(1 / _EXTREME, _EXTREME)) - np.log(others.clip(1 / _EXTREME, _EXTREME))
    return Interval(*np.exp(interval(logs)))
