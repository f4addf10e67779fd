"""Stated confidence against the share of pairs that are true links."""

import pandas as pd
from scipy.stats import binomtest

from sigmoidnet.benchmark.summary import ALL, HELD_OUT

_KEYS = ["family", "subset", "method", "bin_low", "bin_high"]
_MEASURES = ["confidence", "share", "share_low", "share_high", "pairs", "links"]


def share_with_interval(hits: int, trials: int) -> tuple[float, float, float]:
    """The share and its exact (Clopper–Pearson) 95 % interval."""
    interval = binomtest(int(hits), int(trials)).proportion_ci()
    return hits / trials, interval.low, interval.high


def calibrate(counts: pd.DataFrame) -> pd.DataFrame:
    """Pool annotated bin counts within each family, and again within its held-out part."""
    rows = []
    for (family, method), group in counts.groupby(["family", "method"], sort=False):
        subsets = {ALL: group}
        if group["use"].nunique() > 1:
            subsets[HELD_OUT] = group[group["use"] == HELD_OUT]
        for subset, block in subsets.items():
            sums = block.groupby(["bin_low", "bin_high"])[["pairs", "links", "expected"]].sum()
            for bounds, pairs, links, expected in sums.itertuples():
                shares = share_with_interval(links, pairs)
                rows.append((family, subset, method, *bounds, expected / pairs, *shares, pairs, links))
    return pd.DataFrame(rows, columns=_KEYS + _MEASURES)
