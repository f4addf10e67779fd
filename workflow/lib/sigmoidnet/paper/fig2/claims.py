"""Fig. 2: RNS against TSNI and QTIS."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

import pandas as pd

from sigmoidnet.paper.claims import ASSUMED, INFERRED, PLAIN, Claim, Interval, absent
from sigmoidnet.paper.fig2.table import BASELINES, LARGE_IN_WORDS, Margin, margin

EXAMPLES = {"Ex.1": "ex1", "Ex.2": "ex2", "Ex.3": "ex3"}
_SETTING_NOTES = {
    ASSUMED: "The paper gives no decay, noise level or burn-in.",
    INFERRED: "The decay and noise level were fitted to Table I's S3 rows, and not to Fig. 2.",
}
_BASELINE_NOTES = {
    "tsni": "Our TSNI is a reconstruction, with its rank chosen on held-out points.",
    "qtis": "Our QTIS is standardised and cooled, as RNS is.",
    "tsni_rank3": "Our TSNI is a reconstruction, here at rank 3.",
    "qtis_plain": "Our QTIS is cooled, and here centred, not scaled and started from zero.",
}
_ROUNDING = 1e-9  # a smaller gap between two curves is a tie


def topology_claims(scores: pd.DataFrame, gaps: pd.DataFrame, labels: Mapping[str, str]) -> Iterator[Claim]:
    """`scores` names methods by label, and `gaps` by key."""
    for setting, example, other in product(_SETTING_NOTES, EXAMPLES, BASELINES):
        area, curve = _claims(setting, example, other)
        fitted = scores[scores["setting"] == setting]
        methods = [method for method, label in labels.items() if (fitted["method"] == label).any()]
        needed = [example, "rns", other] if len(fitted) else [f"the {setting} setting"]
        if reason := absent(needed, [*fitted["example"], *methods]):
            yield from (area.skipped(reason), curve.skipped(reason))
            continue
        yield _judge_area(area, margin(fitted[fitted["example"] == example], labels["rns"], labels[other]))
        rows = (gaps["setting"] == setting) & (gaps["example"] == example) & (gaps["method"] == other)
        yield _judge_curve(curve, gaps[rows])


def _claims(setting: str, example: str, other: str) -> tuple[Claim, Claim]:
    """On the area, and on the whole curve."""
    name, form = BASELINES[other]
    place = f"Fig. 2, {example}, {setting} setting"
    ending = name.lower() + f"_{PLAIN}" * (form == PLAIN) + f"_{INFERRED}" * (setting == INFERRED)
    note = f"{_SETTING_NOTES[setting]} Our RNS has the corrected step. {_BASELINE_NOTES[other]}"
    area = Claim(
        id=f"{EXAMPLES[example]}_margin_{ending}",
        claim=f"{place}: RNS beats {form} {name}",
        paper="By a large margin; the text gives no number",
        rule=f"Reproduced if the paired AUROC difference has its interval above 0 and is {LARGE_IN_WORDS}. "
        "Partly if it only has its interval above 0.",
        note=note,
        setting=setting,
        baseline=form,
    )
    curve = replace(
        area,
        id=f"{EXAMPLES[example]}_everywhere_{ending}",
        claim=f"{place}: RNS's ROC curve is above {form} {name}'s",
        paper="Everywhere",
        rule="Needs a false positive rate at which the paired difference has its interval above 0. Then "
        "reproduced if the mean curve is nowhere below, and partly if it is above more often than below "
        "and no interval is below 0.",
        note=f"{note} Intervals are pointwise, so a few clear differences can be chance.",
    )
    return area, curve


def _judge_area(claim: Claim, found: Margin) -> Claim:
    ours = f"AUROC {found.rns:.3f} against {found.other:.3f}, a difference of {found.gap.text()}."
    return claim.judged(ours, fully=found.large, partly=found.gap.low > 0, open_settings=True)


def everywhere_above(gaps: pd.DataFrame) -> bool:
    """Whether RNS's mean curve is nowhere below one baseline's, and somewhere clearly above it."""
    return bool((gaps["low"] > _ROUNDING).any() and not (gaps["gap"] < -_ROUNDING).any())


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
    return claim.judged(ours, fully=everywhere_above(gaps), partly=leads and mostly, open_settings=True)
