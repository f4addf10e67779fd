"""A claim, the paired intervals that are its evidence, and how they become a verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_RUN = "reproduced", "partly", "not reproduced", "not run"
FITTED = "no evidence"  # the setting was fitted to this result
OUR_SETTINGS = "Not reproduced under our settings. "
ASSUMED, INFERRED = "assumed", "inferred"
PLAIN, TUNED = "plain", "tuned"
_EXTREME = 1e12  # stands for an infinite error, and its inverse for 0, so that each has a logarithm


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A row of the table. It is not run until it is judged."""

    claim: str
    paper: str
    ours: str = ""
    verdict: str = NOT_RUN
    id: str
    rule: str
    note: str = ""
    setting: str = ""  # ASSUMED or INFERRED, for a simulation whose setting the paper leaves open
    baseline: str = ""  # PLAIN or TUNED, for a comparison with one

    def judged(self, ours: str, *, fully: bool, partly: bool = False, open_settings: bool = False) -> "Claim":
        """`open_settings`: the outcome depends on something that the paper does not state."""
        verdict = REPRODUCED if fully else PARTLY if partly else NOT_REPRODUCED
        if open_settings and verdict == NOT_REPRODUCED:
            ours = OUR_SETTINGS + ours
        return replace(self, ours=ours, verdict=verdict)

    @property
    def headline(self) -> str:
        return "Partly reproduced" if self.verdict == PARTLY else self.verdict.capitalize()

    def skipped(self, reason: str) -> "Claim":
        return replace(self, ours=reason)


def absent(needed: Iterable[str], present: Iterable[str]) -> str:
    """Why a claim cannot be run, or nothing. Both hold keys of methods and names of examples."""
    have = set(present)
    missing = [name for name in needed if name not in have]
    return f"The config leaves out {' and '.join(missing)}." if missing else ""


def caption(table: pd.DataFrame, departures: Sequence[str]) -> str:
    verdicts = (REPRODUCED, PARTLY, NOT_REPRODUCED, NOT_RUN, FITTED)
    counts = ", ".join(f"{(table['verdict'] == verdict).sum()} {verdict}" for verdict in verdicts)
    text = (
        f"The paper's claims, each judged by the rule beside it: {counts}. A claim that meets neither part of its "
        "rule is not reproduced. Ranges in parentheses are 95% intervals, paired over replicates or subjects, and "
        "clearly means that one excludes 0. ± is a standard error. Tables II and III use measured data, and the rest "
        "simulations."
    )
    if differences := "; ".join(departures):
        return f"This run is not at the paper's sizes, so it is no test of the paper: {differences}. {text}"
    return text


class Interval(NamedTuple):
    mean: float
    low: float
    high: float

    def text(self, style: str = "+z.3f") -> str:
        return f"{self.mean:{style}} ({self.low:{style}} to {self.high:{style}})"


def interval(differences: pd.Series) -> Interval:
    """The mean with Student's 95 % interval. One replicate, or a missing partner, gives NaN, which passes no test."""
    mean = differences.mean(skipna=False)
    half = stdtrit(len(differences) - 1, 0.975) * differences.sem(skipna=False)
    return Interval(mean, mean - half, mean + half)


def ratio(errors: pd.Series, others: pd.Series) -> Interval:
    """The geometric mean of paired ratios, for errors that span orders of magnitude."""
    logs = np.log(errors.clip(1 / _EXTREME, _EXTREME)) - np.log(others.clip(1 / _EXTREME, _EXTREME))
    return Interval(*np.exp(interval(logs)))
