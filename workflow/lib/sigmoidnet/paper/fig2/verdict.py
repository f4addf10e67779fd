"""What Fig. 2 shows, in words: how much margin there is, in which setting and against which baseline."""

from collections.abc import Mapping

import pandas as pd

from sigmoidnet.paper.claims import PLAIN, TUNED
from sigmoidnet.paper.fig2.claims import everywhere_above
from sigmoidnet.paper.fig2.table import BASELINES, LARGE_IN_WORDS, margin
from sigmoidnet.paper.item import Item

_CAPTION = (
    "Mean ROC curves over {} simulated networks in each panel, with the area under each curve (AUROC). The thin "
    "diagonal is chance. Plain QTIS is centred but not scaled, and starts from zero. Tuned QTIS is standardised, "
    "and starts from each node's own decay. Plain TSNI has rank 3, "
    "and tuned TSNI has its rank and smoothing chosen on held-out time points. We call a lead in AUROC large if its "
    f"95% interval is above 0 and it is {LARGE_IN_WORDS}."
)


def paper_item(scores: pd.DataFrame, gaps: pd.DataFrame, labels: Mapping[str, str]) -> Item:
    """`scores` names methods by label, and `gaps` by key."""
    rows = []
    for (setting, example, other), curve in gaps.groupby(["setting", "example", "method"], sort=False):
        case = scores[(scores["setting"] == setting) & (scores["example"] == example)]
        found = margin(case, labels["rns"], labels[str(other)])
        rows.append(
            (setting, BASELINES[str(other)].form, found.gap.mean, found.large, everywhere_above(curve))
        )
    leads = pd.DataFrame(rows, columns=["setting", "form", "lead", "large", "above"])
    return Item(_verdict(leads), _CAPTION.format(scores["replicate"].nunique()))


def _verdict(leads: pd.DataFrame) -> str:
    if leads.empty:
        return "Not judged, since the config leaves out RNS or all of its baselines."
    large = leads[leads["large"]]
    if large.empty:
        finding = "The paper's large margin for RNS does not appear"
    elif len(large) == len(leads):
        finding = "The paper's large margin for RNS appears in every comparison"
    else:
        finding = f"The paper's large margin for RNS appears in {len(large)} of {len(leads)} comparisons"
        if set(large["form"]) == {PLAIN} and TUNED in set(leads["form"]):
            finding += ", only against plain baselines"
    above = f"its curve is everywhere above the baseline's in {leads['above'].sum()} of {len(leads)}"
    settings = [
        " and ".join(_lead(str(form), rows) for form, rows in group.groupby("form"))
        + f" in the {setting} setting"
        for setting, group in leads.groupby("setting", sort=False)
    ]
    return f"{finding}, and {above}. Its lead in AUROC is {', and '.join(settings)}."


def _lead(form: str, leads: pd.DataFrame) -> str:
    ends = dict.fromkeys(f"{end:+z.2f}" for end in (leads["lead"].min(), leads["lead"].max()))
    return f"{' to '.join(ends)} over {form} baselines (large in {leads['large'].sum()} of {len(leads)})"
