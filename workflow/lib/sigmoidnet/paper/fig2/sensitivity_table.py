"""RNS's margin over each other method, in each setting."""

import pandas as pd

from sigmoidnet.paper.fig2.margin import LARGE_IN_WORDS, margin

CAPTION = (
    "RNS's AUROC, and its paired difference from each other method's with a 95% interval, on simulated networks. "
    "Each row changes one setting of Fig. 2. The paper's text claims a large margin over QTIS and TSNI, and gives no "
    f"number. We call a margin large if its interval is above 0 and it is {LARGE_IN_WORDS}. "
    "The intervals are not adjusted for their number."
)
_WORDS = {"mean_regulators": "mean regulators", "step": "sampling period", "burn_in": "burn-in"}


def setting_in_words(setting: str) -> str:
    """From a name such as burn_in_0."""
    key, _, value = setting.rpartition("_")
    return f"{_WORDS.get(key, key)} {value}" if key else "as in Fig. 2"


def summarise(scores: pd.DataFrame, rns: str) -> pd.DataFrame:
    rows = []
    for (example, setting), group in scores.groupby(["example", "setting"], sort=False):
        count = group["replicate"].nunique()
        for method in group.loc[group["method"] != rns, "method"].unique():
            found = margin(group, rns, method)
            rows.append((example, setting, method, found.other, found.rns, *found.gap, found.large, count))
    columns = [
        "example",
        "setting",
        "method",
        "auroc",
        "rns_auroc",
        "margin",
        "low",
        "high",
        "large",
        "replicates",
    ]
    return pd.DataFrame(rows, columns=columns)


def for_readers(summary: pd.DataFrame) -> pd.DataFrame:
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
