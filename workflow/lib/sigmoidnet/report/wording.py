"""The report's conclusions, in words for a reader who knows the data and not the method."""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import stdtrit

from sigmoidnet.estimators.held_out import MODEL, HeldOut
from sigmoidnet.io.reading.messages import counted
from sigmoidnet.report.findings import Findings
from sigmoidnet.series import Series

FEW_STEPS = 30
NEGLIGIBLE, SLIGHT = 0.005, 0.1  # relative changes in error; the first would be shown as 0 %

YARDSTICKS = {
    "Training mean": "each node stays at its average",
    "Last value": "nothing changes",
    "AR(1)": "each node follows its own past",
}

STABILITY = {
    "globally stable": "Left alone, the fitted model settles to one steady state, wherever it starts.",
    "locally stable": "The fitted model has one steady state, and returns to it after a small disturbance. "
    "After a large one it stays within bounds, but may not return.",
    "bounded only": "The fitted model stays within bounds, but is not proved to settle. "
    "It may oscillate, or have several steady states.",
    "may diverge": "The fitted model may grow without limit, so do not trust long forecasts.",
    "diverges": "The fitted model grows without limit, so do not trust long forecasts.",
}


class Statement(NamedTuple):
    headline: str
    detail: str
    caution: bool = False


def on_doubts(doubts: list[str]) -> Statement:
    consequence = "Confidences only rank the edges here, and the share of false edges is unknown."
    return Statement("The fit failed its own checks.", " ".join([*doubts, consequence]), caution=True)


def on_network(findings: Findings, series: Series, settings: dict[str, Any]) -> list[Statement]:
    selected, undirected = findings.of_kind("selected"), findings.of_kind("undirected")
    statements = [_on_edges(findings, settings)] if len(selected) else []
    if len(undirected):
        one = len(undirected) == 1
        if findings.calibrated:
            state = "is clear, but its direction is not" if one else "are clear, but their directions are not"
        else:
            state = f"{'is' if one else 'are'} suggested, with no clear direction"
        statements.append(
            Statement(
                f"{counted(len(undirected), 'more link' if len(selected) else 'link')} {state}.",
                "The data tie two nodes together without showing which drives which. Such links are left out "
                f"of the fitted model{'' if len(selected) else ', and no directed edge was selected'}.",
            )
        )
    if not statements:
        statements.append(_on_nothing(findings, series, settings))
    elif series.n_transitions < FEW_STEPS:
        detail = f"With {series.n_transitions} steps between time points, treat every edge as a lead to test."
        statements.append(Statement("The data are few.", detail, caution=True))
    if required := len(findings.of_kind("required")):
        detail = "Required edges are in the network whatever the data say, and are not counted above."
        statements.append(Statement(f"You required {counted(required, 'edge')}.", detail))
    return statements


def _on_edges(findings: Findings, settings: dict[str, Any]) -> Statement:
    edges = findings.of_kind("selected")
    n, raising = len(edges), int((edges["sign"] > 0).sum())
    headline = f"{counted(n, 'edge')} selected: {raising:,} activating, {n - raising:,} inhibiting."
    asked = "You set the number of edges. " if settings.get("n_edges") is not None else ""
    if not findings.has_confidence:
        detail = "This method ranks edges but gives no confidence, so the share of false ones is unknown."
        return Statement(headline, asked + detail)
    if not findings.calibrated:
        return Statement(headline, asked + "Treat each as a lead to test.", caution=True)
    false = float((1 - edges["confidence"]).sum())
    if edges["confidence"].max() <= 0.5:
        detail = (
            "The data are too few or too noisy to support any of them: none is more likely true than false."
        )
        return Statement(headline, asked + detail, caution=True)
    expected = "fewer than one is" if false < 1 else f"about {false:,.0f} {'is' if false < 1.5 else 'are'}"
    detail = (
        f"By the method's own estimate, {expected} false. The fit's checks found no reason to doubt that."
    )
    return Statement(headline, asked + detail, caution=false > n / 2)


def _on_nothing(findings: Findings, series: Series, settings: dict[str, Any]) -> Statement:
    if settings.get("n_edges") == len(findings.of_kind("required")):
        return Statement("No edge was selected.", "The number of edges that you set leaves room for none.")
    if not findings.calibrated:
        return Statement(
            "No edge was selected.", "This does not show that the nodes are unconnected.", caution=True
        )
    return Statement(
        "The data are too few or too noisy to support any edge.",
        f"There are {counted(series.n_transitions, 'step')} between time points for {len(series.nodes):,} nodes. "
        "This does not show that the nodes are unconnected. More time points or runs, or a short list of "
        "possible regulators, would help.",
        caution=True,
    )


def on_forecasts(held_out: HeldOut | None) -> Statement:
    if held_out is None:
        return Statement(
            "Forecasts were not tested.", "The data are too few to set some aside.", caution=True
        )
    errors = held_out.errors[1]
    ours, theirs = errors[MODEL], errors[held_out.rival]
    if not np.isfinite(ours):
        return Statement("Forecasts diverged.", "Do not use this model to forecast.", caution=True)
    change = ours / theirs - 1 if theirs > 0 else np.inf if ours > 0 else 0.0
    size = (
        "about the same as"
        if abs(change) < NEGLIGIBLE
        else "over ten times"
        if change > 9
        else f"{abs(change):.0%} {'below' if change < 0 else 'above'}"
    )
    detail = (
        f"One time point ahead, on data set aside, the model's error is {size} that of the best rule "
        f"that uses no network ({YARDSTICKS[held_out.rival]})."
    )
    noise = stdtrit(held_out.n_held_out - 1, 0.975) * held_out.gap_se
    clear = abs(change) >= NEGLIGIBLE and abs(ours - theirs) > noise
    if not clear and abs(change) >= NEGLIGIBLE:
        detail += f" Over {counted(held_out.n_held_out, 'time point')}, that could be chance."
    if held_out.n_edges == 0:
        headline = "The forecast test gives no support to any edge."
        return Statement(headline, f"Refitted on the early data, the model had no edges. {detail}", True)
    if not clear:
        verdict = "no better" if change > -NEGLIGIBLE else "not clearly better"
        return Statement(f"The model's forecasts are {verdict} than a simple rule's.", detail, caution=True)
    if change > 0:
        return Statement("The model's forecasts are worse than a simple rule's.", detail, caution=True)
    behind = held_out.errors.columns[held_out.errors.loc[MODEL] > held_out.errors.drop(MODEL).min()]
    if len(behind):
        detail += f" At {behind[0]} time points ahead, it has lost that lead."
    margin = "slightly " if change > -SLIGHT else ""
    return Statement(f"The model's forecasts are {margin}better than a simple rule's.", detail)


def on_stability(verdict: str) -> Statement:
    return Statement(f"Stability: {verdict}.", STABILITY[verdict], caution="diverge" in verdict)
