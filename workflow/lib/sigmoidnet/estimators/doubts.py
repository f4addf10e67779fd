"""What SigmoidNet's checks of its own fit have to tell the user."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from sigmoidnet.links import Links
from sigmoidnet.solvers.bold.group import Group
from sigmoidnet.solvers.bold.subject import FEWEST_VOLUMES
from sigmoidnet.solvers.sigmoidnet.evidence import Evidence
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations

WIDEST_NULL = 3.0  # times the variance that the model predicts
WIDEST_NULL_UNDER_DRIVES = 1.8  # what is left of a drive links every pair that it moves
MOST_LATE = 0.2  # targets with late signal, for each that has a parent
MOST_LINKED, MANY_REGIONS = 0.4, 12  # a few regions may well be linked all round
CLEAR_DIRECTION, LIKELY = 0.85, 0.9
MOST_TURNED = 0.1  # of the links that may run only one way
SHARED_CONFIDENCE = "Such a pair shares its confidence between its two directions: see link_confidence."


class Check(NamedTuple):
    """A test of the model's assumptions. It fails if its value is above its limit."""

    question: str
    measure: str
    value: float
    limit: float
    doubt: str  # what a failure means

    @property
    def failed(self) -> bool:
        return self.value > self.limit


def checks(data: Innovations, evidence: Evidence, names: pd.Index) -> tuple[Check, ...]:
    """Each one that fails is a reason why the error rate may not hold."""
    misfit = evidence.misfit
    return (
        Check(
            "Does the network explain the data?",
            "How well unlinked nodes predict each other, where chance is 1",
            misfit.width,
            WIDEST_NULL_UNDER_DRIVES if data.own.drives else WIDEST_NULL,
            f"The model leaves much unexplained: nodes that it does not link still predict each other, "
            f"{misfit.width:.1f} times as well as chance allows. Hidden causes, or responses far from the "
            "model's, do that.",
        ),
        Check(
            "Do effects arrive within a step?",
            "Nodes that follow another only after several steps",
            misfit.n_late,
            int(MOST_LATE * misfit.n_driven),
            "Longer lags carry signal that the model cannot use: some nodes follow others only after several "
            "steps. Such edges are missed, and others may stand in for them. Try every second or third time point.",
        ),
        Check(
            "Does each node have noise of its own?",
            "Nodes that a few others determine almost exactly",
            int(evidence.determined.sum()),
            0,
            f"Other nodes determine {_some(names[evidence.determined])} almost exactly, as with copies, sums, "
            "noise-free data, or close partners in a short series. The confidences assume that each node has noise "
            "of its own, so those of edges into such nodes are too high. Remove any node that is derived from others.",
        ),
    )


def caveats(data: Innovations, evidence: Evidence, links: Links, names: pd.Index) -> Iterator[str]:
    """Reasons why edges may be missing."""
    if (unjudged := data.live & (data.count == 0) & ~links.inputs).any():
        yield (
            f"No regulator can be found for {_some(names[unjudged])}: too few steps have both ends measured, or "
            "a node's own past and any hidden drives predict it exactly, as in a very short or noise-free series."
        )
    if data.own.drives:
        yield (
            "Many nodes move together, as under a hidden common drive. That shared movement was removed before "
            "edges were weighed, so any links that caused it will be missed."
        )
    if evidence.tie_share > 0.5:
        yield (
            "Most linked nodes move together within one sampling interval, which does not show who drives whom. "
            f"{SHARED_CONFIDENCE} If the series are fMRI, set bold=True."
        )


def group_checks(group: Group, links: Links, names: pd.Index) -> Iterator[Check]:
    """As `checks`, for BOLD series."""
    copied = group.copies.any(axis=0)
    yield Check(
        "Is each region's series its own?",
        "Regions that hold the same series as another",
        int(copied.sum()),
        0,
        f"Some regions hold the same series as another: {_some(names[copied])}. Keep one of each.",
    )
    allowed = links.allowed()
    if (one_way := (group.linked > LIKELY) & ~allowed & allowed.T).any():
        turned = one_way & (group.forward > LIKELY)
        yield Check(
            "Does the skew agree with the directions that you allow?",
            "Links whose skew clearly points the forbidden way",
            int(turned.sum()),
            int(MOST_TURNED * one_way.sum()),
            f"The skew says that some regions drive others, which you ruled out: {_some(names[turned.any(axis=0)])}. "
            "Those links were turned round. Allow every region as a source, unless you know that it drives none.",
        )
    if len(names) >= MANY_REGIONS:
        share = float(group.linked[group.measured].mean())
        yield Check(
            "Are the series free of signals that reach many regions?",
            "Per cent of all pairs that seem linked",
            100 * share,
            100 * MOST_LINKED,
            f"{share:.0%} of all pairs seem linked, as when motion, breathing or another signal reaches many "
            "regions at once. Regress such confounds out.",
        )


def group_caveats(group: Group, unused: list[int]) -> Iterator[str]:
    """As `caveats`, for BOLD series. `unused` numbers the subjects that were too short."""
    if unused:
        yield (
            f"Left out subject {_some(pd.Index(unused))}: a BOLD run needs at least {FEWEST_VOLUMES} volumes "
            "of two regions that vary."
        )
    likely = group.linked > LIKELY
    unclear = np.maximum(group.forward, group.forward.T) + group.both < CLEAR_DIRECTION
    if unclear[likely].sum() > likely.sum() / 2:
        yield (
            "For most pairs of regions that are very likely linked, the skew does not show who drives whom. "
            f"{SHARED_CONFIDENCE} More subjects or longer runs would help."
        )


def _some(names: pd.Index) -> str:
    first = ", ".join(map(repr, names[:3].tolist()))
    return f"{first} and {len(names) - 3:,} more" if len(names) > 3 else first
