"""The default estimator. See docs/sigmoidnet.md."""

import warnings
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import expit

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.checks import check_integer, check_number
from sigmoidnet.estimators.base import MAX_EDGE_ROWS, NetworkEstimator
from sigmoidnet.estimators.certified import fit_model
from sigmoidnet.links import Links, Pairs
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist, blocks, shortlist
from sigmoidnet.solvers.sigmoidnet.evidence import Evidence, weigh
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations
from sigmoidnet.solvers.sigmoidnet.steps import Steps

CERTAIN = 1000.0  # a score beyond any that the data can give
HIGH_TRUST = 0.75
MOST_CHILDREN = 150
# Fetches the shortlists of a fit from the other jobs that made them.
Gather = Callable[[Steps, Links, int], Shortlist]


class SigmoidNet(NetworkEstimator):
    """Rank edges by their posterior probability under the interval likelihood, and fit the model on the best.

    Parameters
    ----------
    fdr : select the most edges whose expected share of false ones is at most this. An edge that is more
        likely false than true is not selected, unless `fdr` is above ½.
    n_edges : select this many instead, required ones included.
    regulators : the only nodes that may be sources.
    forbidden, required : lists of (source, target).
    stable : whether ``model_`` must carry a stability certificate. The edges are ranked without it.
    random_state : seeds the sampler.

    Attributes
    ----------
    edges_ : DataFrame of source, target, weight, score, selected and confidence, best first. `confidence` is
        the probability of the edge, and `score` its log odds. `weight` is the edge's entry of A or, if it is
        not selected, what that entry would be.
    model_ : the fitted one-step map, a Model.
    trust_ : how much the evidence inside sampling intervals counted: 0 not at all, ½ as the model says, 1 alone.
    """

    def __init__(
        self,
        *,
        fdr: float = 0.1,
        n_edges: int | None = None,
        regulators: Iterable[Node] | None = None,
        forbidden: Pairs | None = None,
        required: Pairs | None = None,
        stable: bool = True,
        random_state: int | None = 0,
    ) -> None:
        self.fdr = fdr
        self.n_edges = n_edges
        self.regulators = regulators
        self.forbidden = forbidden
        self.required = required
        self.stable = stable
        self.random_state = random_state

    def _check_memory(self, links: Links) -> None:
        """It works in blocks of targets, and never holds every pair."""

    def _problem(self, series: Series, links: Links) -> tuple[Steps, Links, int]:
        """All that the shortlists depend on: the steps, the links in their order, and how many pairs to rank."""
        n_edges = 0 if self.n_edges is None else links.check_edge_count(self.n_edges)
        steps = Steps.of(series)
        return steps, links.in_order(steps.order), max(MAX_EDGE_ROWS, n_edges)

    def _fit(self, series: Series, links: Links, gather: Gather | None = None) -> None:
        fdr = check_number("fdr", self.fdr, 0, 1, strict=True)
        n_edges = None if self.n_edges is None else links.check_edge_count(self.n_edges)
        if not isinstance(self.stable, bool | np.bool_):
            raise ValueError(f"stable must be True or False, not {self.stable!r}.")
        seed = None if self.random_state is None else check_integer("random_state", self.random_state, 0)
        steps, links, n_rows = self._problem(series, links)
        names = pd.Index(series.nodes)[steps.order]
        evidence = self._evidence(steps, links, names, n_rows, seed, gather)

        flat = series.flat[steps.order]
        score = np.where(flat[evidence.targets] | flat[evidence.sources], -CERTAIN, evidence.log_odds)
        score[evidence.required] = CERTAIN
        best = np.argsort(-score, kind="stable")[:n_rows]
        score, targets, sources = score[best], evidence.targets[best], evidence.sources[best]
        effect = np.where(evidence.effect[best] == 0, 1e-12, evidence.effect[best])
        if n_edges is None:
            n_edges = links.n_required + count_discoveries(expit(score[links.n_required :]), fdr)

        chosen = effect[:n_edges], (targets[:n_edges], sources[:n_edges])
        direction = sparse.csr_array(chosen, shape=(len(flat),) * 2)
        self.model_, steepness = fit_model(steps, direction, series.nodes, self.stable)
        weight = (
            (steepness * steps.sign)[targets]
            * effect
            * (steps.sign / steps.units.scale[steps.order])[sources]
        )
        self.edges_ = pd.DataFrame(
            {
                "source": names[sources],
                "target": names[targets],
                "weight": weight,
                "score": score,
                "selected": np.arange(len(score)) < n_edges,
                "confidence": expit(score),
            }
        )
        self.trust_ = evidence.trust

    def _evidence(
        self,
        steps: Steps,
        links: Links,
        names: pd.Index,
        n_rows: int,
        seed: int | None,
        gather: Gather | None,
    ) -> Evidence:
        data = Innovations.of(steps)
        if gather is None:
            listed = Shortlist.joined([shortlist(data, links, block, n_rows) for block in blocks(len(names))])
        else:
            listed = gather(steps, links, n_rows)
        evidence = weigh(data, links, listed, np.random.default_rng(seed))
        for caveat in _caveats(data, evidence, names):
            warnings.warn(caveat, stacklevel=4)
        return evidence


def count_discoveries(confidence: Floats, fdr: float) -> int:
    """`confidence` is in falling order. Without the floor, sure edges would buy room for ones likely false."""
    false_share = np.cumsum(1 - confidence) / np.arange(1, len(confidence) + 1)
    return int(((false_share <= fdr) & (confidence > min(0.5, 1 - fdr))).sum())


def _some(names: pd.Index) -> str:
    first = ", ".join(map(repr, names[:3].tolist()))
    return f"{first} and {len(names) - 3} more" if len(names) > 3 else first


def _caveats(data: Innovations, evidence: Evidence, names: pd.Index) -> Iterable[str]:
    if (unjudged := data.live & (data.count == 0)).any():
        yield (
            f"No regulator can be found for {_some(names[unjudged])}: too few steps have both ends measured, or "
            "a node's own past predicts it exactly, as in a pure trend or noise-free data."
        )
    if evidence.determined.any():
        yield (
            f"Other nodes determine {_some(names[evidence.determined])} almost exactly, as with copies, sums or "
            "noise-free data. The confidences assume that each node has noise of its own, so those of edges "
            "into such nodes are too high. Remove any node that is derived from others."
        )
    n_children = np.bincount(
        evidence.sources[(evidence.log_odds > 0) & ~evidence.required], minlength=len(names)
    )
    if (hubs := n_children > MOST_CHILDREN).any():
        yield (
            f"Very many nodes follow {_some(names[hubs])}. What such a hub does between readings is hidden, and "
            "can pass for links among its targets: expect more false edges there than the confidences say."
        )
    if data.n_drives:
        yield (
            "Many nodes move together, as under a hidden common drive. That shared movement was removed before "
            "edges were weighed, so any links that caused it will be missed."
        )
    if data.excess_memory > 0:
        yield (
            "The series look as if measured with noise, so evidence inside sampling intervals counted for less. "
            "Expect more false edges than the confidences say. Trends, and levels that differ between runs, look "
            "the same: subtract those first."
        )
    if evidence.doubt > 0:
        yield (
            "The series look smoothed, and links act within one sampling interval. Directions cannot be told well "
            "from such data, so each edge shares its confidence with its reverse."
        )
    elif evidence.trust > HIGH_TRUST:
        yield (
            "Most evidence comes from nodes moving together within one sampling interval. Fast links do that, but "
            "so do hidden drives and shared measurement noise. Treat directions with caution."
        )
