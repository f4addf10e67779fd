"""Fig. 2 in numbers: areas under the curves, and RNS's lead in area, along the curve and in other settings."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from sklearn.metrics import roc_curve

from sigmoidnet.arrays import Flags
from sigmoidnet.experiments.ranking import FALSE_POSITIVE_RATES, off_diagonal
from sigmoidnet.paper.claims import PLAIN, TUNED, Interval, interval

LARGE = 0.05  # of AUROC. The paper's text says "a large margin", and gives no number.
LARGE_IN_WORDS = f"at least {LARGE:g}, or half of the other method's distance from 1 if that is less"
CAPTION = (
    "Recovery of simulated networks in the {} setting: area under the ROC curve (AUROC) and average precision "
    "(AUPR), as mean ± standard error over replicates. Guessing gives an AUROC of 0.5 and an AUPR near the "
    "density, the share of node pairs that are links."
)
SENSITIVITY_CAPTION = (
    "RNS's AUROC, and its paired difference from each other method's with a 95% interval, on simulated networks. "
    "Each row changes one setting of Fig. 2. The paper's text claims a large margin over QTIS and TSNI, and gives no "
    f"number. We call a margin large if its interval is above 0 and it is {LARGE_IN_WORDS}. "
    "The intervals are not adjusted for their number."
)
_WORDS = {"mean_regulators": "mean regulators", "step": "sampling period", "burn_in": "burn-in"}


class Baseline(NamedTuple):
    name: str
    form: str


# By the method's key. Refitting changes no ranking, so TSNI at rank 3 is the plain one here.
BASELINES = {
    "tsni": Baseline("TSNI", TUNED),
    "qtis": Baseline("QTIS", TUNED),
    "tsni_rank3": Baseline("TSNI", PLAIN),
    "qtis_plain": Baseline("QTIS", PLAIN),
}


class Margin(NamedTuple):
    rns: float
    other: float
    gap: Interval
    large: bool


def margin(scores: pd.DataFrame, rns: str, other: str) -> Margin:
    """From one example's AUROC by method and replicate."""
    areas = scores.pivot(index="replicate", columns="method", values="auroc")
    gap = interval(areas[rns] - areas[other])
    least = min(LARGE, (1 - areas[other].mean()) / 2)  # an AUROC near 1 leaves no room for a fixed margin
    return Margin(areas[rns].mean(), areas[other].mean(), gap, bool(gap.low > 0 and gap.mean >= least))


def curve_gaps(links: Flags, ranks: Mapping[str, np.ndarray]) -> pd.DataFrame:
    """The true positive rate of `rns` less each baseline's. Arrays are replicate × target × source."""
    grid, truths = FALSE_POSITIVE_RATES[1:-1], list(map(off_diagonal, links))

    def rates(method: str) -> pd.DataFrame:
        curves = map(roc_curve, truths, (off_diagonal(matrix).astype(float) for matrix in ranks[method]))
        return pd.DataFrame([np.interp(grid, false, true) for false, true, _ in curves], columns=grid)

    rows = []
    if "rns" in ranks:
        ours = rates("rns")
        for method in (method for method in ranks if method in BASELINES):
            rows += [(method, x, *interval(gaps)) for x, gaps in (ours - rates(method)).items()]
    return pd.DataFrame(rows, columns=["method", "false_positive_rate", "gap", "low", "high"])


def summarise(scores: pd.DataFrame) -> pd.DataFrame:
    return scores.groupby(["example", "method"], sort=False, as_index=False).agg(
        auroc=("auroc", "mean"),
        auroc_se=("auroc", "sem"),
        aupr=("aupr", "mean"),
        aupr_se=("aupr", "sem"),
        density=("density", "mean"),
        replicates=("replicate", "size"),
    )


def for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Example": row.example,
            "Method": row.method,
            "AUROC": f"{row.auroc:.3f} ± {row.auroc_se:.3f}",
            "AUPR": f"{row.aupr:.3f} ± {row.aupr_se:.3f}",
            "Density": f"{row.density:.4f}",
            "Replicates": row.replicates,
        }
        for row in summary.itertuples()
    )


def setting_in_words(setting: str) -> str:
    """From a name such as burn_in_0."""
    key, _, value = setting.rpartition("_")
    return f"{_WORDS.get(key, key)} {value}" if key else "as in Fig. 2"


def summarise_sensitivity(scores: pd.DataFrame, rns: str) -> pd.DataFrame:
    """RNS's margin over each other method, in each setting."""
    rows = []
    for (example, setting), group in scores.groupby(["example", "setting"], sort=False):
        count = group["replicate"].nunique()
        for method in group.loc[group["method"] != rns, "method"].unique():
            found = margin(group, rns, method)
            rows.append((example, setting, method, found.other, found.rns, *found.gap, found.large, count))
    keys, areas = ["example", "setting", "method"], ["auroc", "rns_auroc"]
    return pd.DataFrame(rows, columns=[*keys, *areas, "margin", "low", "high", "large", "replicates"])


def sensitivity_for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (example, setting), group in summary.groupby(["example", "setting"], sort=False):
        first = group.iloc[0]
        cells = {
            f"Over {row.method}": f"{row.margin:+.3f} ({row.low:+.3f} to {row.high:+.3f}){', large' * row.large}"
            for row in group.itertuples()
        }
        keys = {"Example": example, "Setting": setting_in_words(setting), "Replicates": first["replicates"]}
        rows.append({**keys, "RNS": f"{first['rns_auroc']:.3f}", **cells})
    return pd.DataFrame(rows)
