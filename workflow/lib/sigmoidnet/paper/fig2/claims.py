"""Fig. 2: RNS against TSNI and QTIS."""

from collections.abc import Iterator, Mapping
from itertools import product

import pandas as pd

from sigmoidnet.paper.claims import Claim, Interval, absent
from sigmoidnet.paper.fig2.table import LARGE_IN_WORDS, margin

EXAMPLES = {"Ex.1": "ex1", "Ex.2": "ex2", "Ex.3": "ex3"}
_SILENT = "The paper gives no decay, noise level or burn-in. Our RNS has the corrected step."
_NOTES = {
    "tsni": f"{_SILENT} Our TSNI is a reconstruction, with its rank chosen on held-out points.",
    "qtis": f"{_SILENT} Our QTIS is standardised and cooled, as RNS is.",
}
_ROUNDING = 1e-9  # a smaller gap between two curves is a tie


def topology_claims(scores: pd.DataFrame, gaps: pd.DataFrame, labels: Mapping[str, str]) -> Iterator[Claim]:
    """`scores` names methods by label, and `gaps` by key."""
    for (example, tag), other in product(EXAMPLES.items(), _NOTES):
        area = Claim(
            id=f"{tag}_margin_{other}",
            claim=f"Fig. 2, {example}: RNS beats {other.upper()}",
            paper="By a large margin; the text gives no number",
            rule=f"Reproduced if the paired AUROC difference has its interval above 0 and is {LARGE_IN_WORDS}. "
            "Partly if it only has its interval above 0.",
            note=_NOTES[other],
        )
        curve = Claim(
            id=f"{tag}_everywhere_{other}",
            claim=f"Fig. 2, {example}: RNS's ROC curve is above {other.upper()}'s",
            paper="Everywhere",
            rule="Needs a false positive rate at which the paired difference has its interval above 0. Then "
            "reproduced if the mean curve is nowhere below, and partly if it is above more often than below "
            "and no interval is below 0.",
            note=f"{_NOTES[other]} Intervals are pointwise, so a few clear differences can be chance.",
        )
        if reason := absent([example, "rns", other], [*scores["example"], *labels]):
            yield from (area.skipped(reason), curve.skipped(reason))
            continue
        yield _judge_area(area, scores[scores["example"] == example], labels, other)
        yield _judge_curve(curve, gaps[(gaps["example"] == example) & (gaps["method"] == other)])


def _judge_area(claim: Claim, scores: pd.DataFrame, labels: Mapping[str, str], other: str) -> Claim:
    found = margin(scores, labels["rns"], labels[other])
    ours = f"AUROC {found.rns:.3f} against {found.other:.3f}, a difference of {found.gap.text()}."
    if other == "tsni" and "tsni_rank3" in labels:
        ours += f" Against TSNI at rank 3, {margin(scores, labels['rns'], labels['tsni_rank3']).gap.text()}."
    return claim.judged(ours, fully=found.large, partly=found.gap.low > 0, open_settings=True)


def _judge_curve(claim: Claim, gaps: pd.DataFrame) -> Claim:
    above, below = gaps["gap"] > _ROUNDING, gaps["gap"] < -_ROUNDING
    clearly_above, clearly_below = gaps["low"] > _ROUNDING, gaps["high"] < -_ROUNDING
    worst = gaps.iloc[gaps["gap"].argmin()]
    ours = (
        f"Of {len(gaps)} false positive rates, above at {above.sum()} ({clearly_above.sum()} clearly) and below at "
        f"{below.sum()} ({clearly_below.sum()} clearly). The lowest difference is "
        f"{Interval(*worst[['gap', 'low', 'high']]).text()}, at {worst['false_positive_rate']:.2g}."
    )
    leads = clearly_above.any()
    mostly = above.sum() > below.sum() and not clearly_below.any()
    return claim.judged(ours, fully=leads and not below.any(), partly=leads and mostly, open_settings=True)
