"""RNS's lead over another method at recovering links, in area and along the ROC curve."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from sklearn.metrics import roc_curve

from sigmoidnet.arrays import Flags
from sigmoidnet.experiments.paired import Interval, interval
from sigmoidnet.experiments.ranking import FALSE_POSITIVE_RATES

LARGE = 0.05  # of AUROC. The paper's text says "a large margin", and gives no number.
LARGE_IN_WORDS = f"at least {LARGE:g}, or half of the other method's distance from 1 if that is less"


class Margin(NamedTuple):
    rns: float
    other: float
    gap: Interval

    @property
    def leads(self) -> bool:
        return bool(self.gap.low > 0)

    @property
    def large(self) -> bool:
        """Near an AUROC of 1 there is no room for a fixed margin."""
        return self.leads and bool(self.gap.mean >= min(LARGE, (1 - self.other) / 2))


def margin(scores: pd.DataFrame, rns: str, other: str) -> Margin:
    """From one example's AUROC by method and replicate."""
    areas = scores.pivot(index="replicate", columns="method", values="auroc")
    return Margin(areas[rns].mean(), areas[other].mean(), interval(areas[rns] - areas[other]))


def curve_gaps(links: Flags, ranks: Mapping[str, np.ndarray]) -> pd.DataFrame:
    """The true positive rate of `rns` less each other method's. Arrays are replicate × target × source."""
    pairs, grid = ~np.eye(links.shape[1], dtype=bool), FALSE_POSITIVE_RATES[1:-1]

    def rates(method: str) -> pd.DataFrame:
        curves = (
            roc_curve(a[pairs], b[pairs].astype(float)) for a, b in zip(links, ranks[method], strict=True)
        )
        return pd.DataFrame([np.interp(grid, false, true) for false, true, _ in curves], columns=grid)

    rows = []
    if "rns" in ranks:
        ours = rates("rns")
        for method in (method for method in ranks if method != "rns"):
            rows += [(method, x, *interval(gaps)) for x, gaps in (ours - rates(method)).items()]
    return pd.DataFrame(rows, columns=["method", "false_positive_rate", "gap", "low", "high"])
