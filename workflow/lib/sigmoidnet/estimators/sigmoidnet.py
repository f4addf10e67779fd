"""The default estimator. See docs/sigmoidnet.md."""

import hashlib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import expit

from sigmoidnet.arrays import Floats
from sigmoidnet.checks import check_integer, check_number
from sigmoidnet.estimators.base import MAX_EDGE_ROWS, NetworkEstimator
from sigmoidnet.estimators.certified import fit_model
from sigmoidnet.links import Links
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist, blocks, shortlist
from sigmoidnet.solvers.sigmoidnet.evidence import Evidence, weigh
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations
from sigmoidnet.solvers.sigmoidnet.steps import Steps

CERTAIN = 1000.0  # a score beyond any that the data can give
HIGH_TRUST = 0.75
MOST_CHILDREN = 150


@dataclass(eq=False, repr=False, kw_only=True)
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

    Examples
    --------
    >>> from sigmoidnet import Model, SigmoidNet
    >>> truth = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5)
    >>> edges = SigmoidNet().fit(truth.simulate([0, 0], range(300), seed=0)).edges_
    >>> edges.loc[edges["selected"], ["source", "target"]]
       source  target
    0       0       1
    """

    fdr: float = 0.1
    n_edges: int | None = None
    stable: bool = True
    random_state: int | None = 0
    model_: Model = field(init=False)
    trust_: float = field(init=False)

    def _check_memory(self, links: Links) -> None:
        """It works in blocks of targets, and never holds every pair."""

    def _fit(self, series: Series, links: Links) -> None:
        search = Search(self, series, links)
        search.finish(map(search.screen, search.blocks))


class Search:
    """A fit in two stages, so that several jobs can share the first: `screen` each block, then `finish`."""

    def __init__(self, estimator: SigmoidNet, series: Series, links: Links) -> None:
        self.estimator, self.series = estimator, series
        self.fdr = check_number("fdr", estimator.fdr, 0, 1, strict=True)
        self.n_edges = None if estimator.n_edges is None else links.check_edge_count(estimator.n_edges)
        if not isinstance(estimator.stable, bool | np.bool_):
            raise ValueError(f"stable must be True or False, not {estimator.stable!r}.")
        seed = estimator.random_state
        self.seed = None if seed is None else check_integer("random_state", seed, 0)
        self.steps = Steps.of(series)
        self.links = links.in_order(self.steps.order)
        self.n_rows = max(MAX_EDGE_ROWS, self.n_edges or 0)
        self.data = Innovations.of(self.steps)
        self.blocks = blocks(len(series.nodes))

    @classmethod
    def of(cls, estimator: SigmoidNet, series: Series) -> "Search":
        return cls(estimator, *estimator._inputs(series, None))

    @property
    def key(self) -> str:
        """A hash of all that screening depends on, but for computed floats, which vary with the processor."""
        series, steps, links = self.series, self.steps, self.links
        pairs = [*links.forbidden_pairs.nonzero(), *links.required_pairs.nonzero()]
        digest = hashlib.sha256(str(self.n_rows).encode())
        for array in (*series.runs, *series.times, steps.order, steps.sign, links.sources, *pairs):
            digest.update(str(array.shape).encode() + array.tobytes())
        return digest.hexdigest()

    def screen(self, block: slice) -> Shortlist:
        return shortlist(self.data, self.links, block, self.n_rows)

    def finish(self, shortlists: Iterable[Shortlist]) -> SigmoidNet:
        """From the shortlists of all blocks, in order, to the fitted estimator."""
        fit, series, steps, links, n_edges = self.estimator, self.series, self.steps, self.links, self.n_edges
        names = pd.Index(series.nodes)[steps.order]
        evidence = weigh(
            self.data, links, Shortlist.joined(list(shortlists)), np.random.default_rng(self.seed)
        )
        for caveat in _caveats(self.data, evidence, names):
            warnings.warn(caveat, stacklevel=4)

        flat = series.flat[steps.order]
        score = np.where(flat[evidence.targets] | flat[evidence.sources], -CERTAIN, evidence.log_odds)
        score[evidence.required] = CERTAIN
        best = np.argsort(-score, kind="stable")[: self.n_rows]
        score, targets, sources = score[best], evidence.targets[best], evidence.sources[best]
        effect = np.where(evidence.effect[best] == 0, 1e-12, evidence.effect[best])
        if n_edges is None:
            n_edges = links.n_required + count_discoveries(expit(score[links.n_required :]), self.fdr)

        effect *= (steps.sign * np.maximum((steps.end - steps.start).std(axis=1), 0.2))[targets] * steps.sign[
            sources
        ]
        pairs = steps.order[targets], steps.order[sources]
        fit.model_, weight = fit_model(series, None, *pairs, effect, n_edges, fit.stable)
        fit.edges_ = pd.DataFrame(
            {
                "source": names[sources],
                "target": names[targets],
                "weight": weight,
                "score": score,
                "selected": np.arange(len(score)) < n_edges,
                "confidence": expit(score),
            }
        )
        fit.trust_ = evidence.trust
        return fit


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
