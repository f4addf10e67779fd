"""What was found and how far to believe it, in words for a reader who knows the data and not the method."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from sigmoidnet.estimators.doubts import SHARED_CONFIDENCE
from sigmoidnet.estimators.held_out import MODEL, HeldOut
from sigmoidnet.io.reading.messages import counted
from sigmoidnet.report.findings import Findings, doubts_of
from sigmoidnet.series import Series

FEW_STEPS = 30
NEGLIGIBLE, SLIGHT = 0.005, 0.1  # relative changes in error; the first would be shown as 0 %
SUPPORTED, RESERVED = "Supported", "Supported, with reservations"
UNDIRECTED, LEADS, NOTHING = "Links, but no directions", "Leads only", "No network"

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
    topic: str
    gist: str
    detail: str = ""
    caution: bool = True

    def __str__(self) -> str:
        return f"{self.gist} {self.detail}".strip()


class Verdict(NamedTuple):
    grade: str
    headline: str
    statements: list[Statement]


def judge(
    findings: Findings, fit: Any, series: Series, held_out: HeldOut | None, warnings: list[str]
) -> Verdict:
    """Every doubt is among the statements, and lowers the grade."""
    grade, headline = _headline(findings, fit.get_params(), bool(warnings))
    statements = [*on_checks(fit), *on_network(findings, fit, series)]
    if (found := getattr(fit, "_diagnosis", None)) and found.perturbed_until:
        gist = f"Some nodes are shifted {perturbed_span(found.perturbed_until, series)}."
        detail = "The fit allowed for it. If you applied none, look for a batch effect."
        statements.append(Statement("Perturbation", gist, detail, False))
    if findings.bold and len(findings.of_kind("undirected")):  # the statement on subjects says as much
        warnings = [text for text in warnings if SHARED_CONFIDENCE not in text]
    warnings = [text.replace(f" {SHARED_CONFIDENCE}", "") for text in warnings]  # it is about edges.tsv
    statements += [Statement("Warning", "", text) for text in warnings if text not in findings.doubts]
    if len(findings.of_kind("selected", "required")):
        forecasts = on_forecasts(held_out)
        if findings.bold:
            detail = f"{forecasts.detail} BOLD edges do not rest on lags, so this says little about them."
            forecasts = forecasts._replace(detail=detail, caution=False)
        statements.append(forecasts)
    stability = on_stability(fit)
    if stability.caution or not is_stable_by_design(fit):
        statements.append(stability)
    if grade == SUPPORTED and any(statement.caution for statement in statements):
        grade = RESERVED
    return Verdict(grade, headline, statements)


def explain_doubts(fit: Any) -> list[str]:
    """What the page says first of a fit that is not calibrated, as plain lines."""
    return [str(statement) for statement in on_checks(fit) if statement.caution]


def explain_selection(fit: Any, series: Series, warned: bool = False) -> list[str]:
    """What the page says of the network, as plain lines."""
    findings = Findings.of(fit, series)
    return [_headline(findings, fit.get_params(), warned)[1], *map(str, on_network(findings, fit, series))]


def _headline(findings: Findings, settings: dict[str, Any], warned: bool) -> tuple[str, str]:
    edges, n_undirected = findings.of_kind("selected"), len(findings.of_kind("undirected"))
    count = counted(len(edges), "edge")
    if edges.empty and n_undirected:
        links = counted(n_undirected, "link")
        if findings.calibrated:
            return UNDIRECTED, f"{links} found. The data do not show which node drives which."
        return LEADS, f"{links} suggested, with no clear direction."
    if edges.empty:
        if settings.get("n_edges") == len(findings.of_kind("required")):
            return NOTHING, "The number of edges that you set leaves room for no finding."
        if not findings.calibrated:
            return NOTHING, "No edge was found, and the model does not suit these data."
        if warned:
            return NOTHING, "No edge was found. The warnings may say why."
        return NOTHING, "The data are too few or too noisy to support any edge."
    if not findings.has_confidence:
        return LEADS, f"{count} selected. This method cannot say how many are false."
    if not findings.calibrated:
        return LEADS, f"{count} selected, but an unknown share may be false."
    if edges["confidence"].max() <= 0.5:
        return LEADS, f"{count} selected, but none is more likely true than false."
    return SUPPORTED if edges["confidence"].mean() >= 0.5 else LEADS, f"{count} found. {_false(edges)}"


def _false(links: pd.DataFrame) -> str:
    false = float((1 - links["confidence"]).sum())
    expected = "Fewer than one is" if false < 1 else f"About {false:,.0f} {'is' if false < 1.5 else 'are'}"
    return f"{expected} expected to be false."


def on_checks(fit: Any) -> Iterator[Statement]:
    say = partial(Statement, "Self-checks")
    if not getattr(fit, "calibrated_", True):
        yield say(
            "The fit failed its own checks, so confidences only rank the edges.", " ".join(doubts_of(fit))
        )
    elif hasattr(fit, "calibrated_"):
        yield say("Passed.", "They look for common faults, and cannot catch every one.", False)


def on_network(findings: Findings, fit: Any, series: Series) -> Iterator[Statement]:
    edges, undirected = findings.of_kind("selected"), findings.of_kind("undirected")
    asked = fit.get_params().get("n_edges")
    if len(edges):
        words = ("positive", "negative") if findings.bold else ("activating", "inhibiting")
        detail = "You set the number of edges. " if asked is not None else ""
        if findings.has_probabilities and (sure := int((edges["confidence"] >= 0.9).sum())):
            detail += (
                "Each has" if sure == len(edges) else f"{sure:,} of them {'have' if sure > 1 else 'has'}"
            )
            detail += " a confidence of 0.9 or more, if the model's assumptions hold."
        if unlikely := int((edges["confidence"] < 0.5).sum()):
            detail += f" {unlikely:,} {'are' if unlikely > 1 else 'is'} more likely false than true."
        yield Statement("Edges", _signs(edges, *words), detail.strip(), bool(unlikely))
    if len(undirected):
        more = f"{counted(len(undirected), 'more link')} of unclear direction."
        gist = more if len(edges) else _signs(undirected, "positive", "negative")
        false = f"{_false(undirected)} " if findings.calibrated else ""
        detail = "Such a link ties two nodes together, but is not selected as an edge or used to forecast."
        yield Statement("Links", gist, false + detail, False)
    if required := len(findings.of_kind("required")):
        detail = "Required edges are in the network whatever the data say, and are not counted above."
        yield Statement("Required", f"You required {counted(required, 'edge')}.", detail, False)
    if findings.bold:
        yield _on_subjects(findings, findings.n_runs_used(series))
    steps = counted(series.n_transitions, "time step")
    if edges.empty and undirected.empty and asked is None:
        yield Statement(
            "Next",
            "This does not show that the nodes are unconnected.",
            f"There are {steps} for {counted(len(series.nodes), 'node')}. More time points or runs would help, "
            "and so would a short list of nodes (--nodes) or of possible regulators (--regulators).",
        )
    elif series.n_transitions < FEW_STEPS:
        yield Statement("Data", "The data are few.", f"With {steps}, treat every edge as a lead to test.")


def _signs(links: pd.DataFrame, up: str, down: str) -> str:
    counts = {up: (links["sign"] > 0).sum(), down: (links["sign"] < 0).sum()}
    if whole := [word for word, count in counts.items() if count == len(links)]:
        return f"{'All' if len(links) > 1 else 'It is'} {whole[0]}."
    return " and ".join(f"{count:,} {word}" for word, count in counts.items()) + "."


def _on_subjects(findings: Findings, n_subjects: int) -> Statement:
    detail = "Directions assume that BOLD is skewed upward, and are less sure than the links themselves."
    if findings.of_kind("selected").empty:
        detail = (
            ""
            if findings.links.empty
            else "The skew of the signal, which tells direction, is too weak here. More subjects may help."
        )
    if n_subjects == 1:
        return Statement("BOLD", "This is one subject's network.", detail, False)
    if len(links := findings.of_kind("selected", "undirected")):
        unanimous = int((links["agreeing"] == links["measured"]).sum())
        detail = f"The sign is the same in every subject for {unanimous:,} of {counted(len(links), 'link')}. {detail}"
    return Statement("Group", f"This is one network for {n_subjects:,} subjects.", detail, False)


def perturbed_span(duration: float, series: Series) -> str:
    starts, where = {times[0] for times in series.times}, " of a run" if len(series.runs) > 1 else ""
    if len(starts) == 1:
        return f"until time {min(starts) + duration:g}{where}"
    return f"for the first {duration:g} time units{where}"


def on_forecasts(held_out: HeldOut | None) -> Statement:
    say = partial(Statement, "Forecasts")
    if held_out is None:
        return say("Not tested.", "The data are too few to set some aside.")
    errors = held_out.errors[1]
    ours, theirs = errors[MODEL], errors[held_out.rival]
    if not np.isfinite(ours):
        return say("They diverged.", "Do not use this model to forecast.")
    change = ours / theirs - 1 if theirs > 0 else np.inf if ours > 0 else 0.0
    size = (
        "about the same as"
        if abs(change) < NEGLIGIBLE
        else "over ten times"
        if change > 9
        else f"{abs(change):.0%} {'below' if change < 0 else 'above'}"
    )
    detail = (
        f"One step ahead, on data set aside, the error is {size} that of the best rule "
        f"that uses no network ({YARDSTICKS[held_out.rival]})."
    )
    noise = stdtrit(held_out.n_held_out - 1, 0.975) * held_out.gap_se
    clear = abs(change) >= NEGLIGIBLE and abs(ours - theirs) > noise
    if not clear and abs(change) >= NEGLIGIBLE:
        detail += f" Over {counted(held_out.n_held_out, 'time step')}, that could be chance."
    if held_out.n_edges == 0:
        return say("The model that was tested has no edges, so it only follows each node's own past.", detail)
    if not clear:
        return say(f"{'No' if change > -NEGLIGIBLE else 'Not clearly'} better than a simple rule's.", detail)
    if change > 0:
        return say("Worse than a simple rule's.", detail)
    behind = held_out.errors.columns[held_out.errors.loc[MODEL] > held_out.errors.drop(MODEL).min()]
    if len(behind):
        detail += f" At {behind[0]} steps ahead, the model has lost that lead."
    return say(f"{'Slightly better' if change > -SLIGHT else 'Better'} than a simple rule's.", detail, False)


def is_stable_by_design(fit: Any) -> bool:
    return bool(fit.get_params().get("stable", type(fit).__name__ == "S3"))


def on_stability(fit: Any) -> Statement:
    verdict = fit.model_.stability().verdict
    return Statement("Stability", f"{verdict.capitalize()}.", STABILITY[verdict], "diverge" in verdict)
