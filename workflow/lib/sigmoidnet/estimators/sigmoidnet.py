"""The default estimator. See docs/sigmoidnet.md."""

import hashlib
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import expit

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.checks import check_choice, check_integer, check_number
from sigmoidnet.estimators.base import MAX_EDGE_ROWS, NetworkEstimator
from sigmoidnet.estimators.certified import fit_model
from sigmoidnet.estimators.doubts import caveats, doubts
from sigmoidnet.links import Links, Prior
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist, blocks, shortlist
from sigmoidnet.solvers.sigmoidnet.evidence import link_confidence, weigh
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations
from sigmoidnet.solvers.sigmoidnet.readings import Readings
from sigmoidnet.solvers.sigmoidnet.replicates import pooled
from sigmoidnet.solvers.sigmoidnet.scale import choose_shift, on_scale

CERTAIN = 1000.0  # a score beyond any that the data can give
TRANSFORMS, REPLICATES = ("auto", "none", "log"), ("auto", "shared", "separate")


@dataclass(eq=False, repr=False, kw_only=True)
class SigmoidNet(NetworkEstimator):
    """Rank edges by their posterior probability, and fit the sigmoidal model on the best.

    Parameters
    ----------
    fdr : select the most edges whose expected share of false ones is at most this. An edge that is more
        likely false than true is not selected, unless `fdr` is above ½.
    n_edges : select this many instead, required ones included.
    regulators : the only nodes that may be sources.
    forbidden, required : lists of (source, target).
    stable : whether ``model_`` must carry a stability certificate. The edges are ranked without it.
    random_state : seeds the sampler.
    transform : "log" models log(value + shift), "none" the values, and "auto" whichever fits better.
    replicates : "shared" if the runs measure one trajectory, "separate" if each is its own, or "auto".
    inputs : nodes that are set from outside, such as a dose. They drive others, and nothing drives them.
    prior : the probabilities of some edges: a table with the columns source, target and probability, a list of
        such triples, or a dict keyed by (source, target). 0 forbids an edge, and 1 requires it.

    Attributes
    ----------
    edges_ : DataFrame of source, target, weight, score, selected, confidence, effect and link_confidence, best
        first. `confidence` is the probability of the edge, and `score` its log odds. `weight` is the edge's entry
        of A or, if it is not selected, what that entry would be. `effect` is how many standard deviations the
        target moves in a step for one of its source. `link_confidence` is the probability of an edge either way.
    model_ : the fitted one-step map, a Model.
    calibrated_ : whether the fit's own checks found no reason to doubt its error rate.
    doubts_ : those reasons, as sentences.
    trust_ : how much the evidence inside sampling intervals counted: 0 not at all, and ½ as in a diffusion.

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
    transform: str = "auto"
    replicates: str = "auto"
    inputs: Iterable[Node] | None = None
    prior: Prior | None = None
    model_: Model = field(init=False)
    calibrated_: bool = field(init=False)
    doubts_: tuple[str, ...] = field(init=False)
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
        replicates = check_choice("replicates", estimator.replicates, REPLICATES)
        self.shift = choose_shift(series, check_choice("transform", estimator.transform, TRANSFORMS))
        self.readings = Readings.of(pooled(on_scale(series, self.shift), replicates))
        self.links = links.in_order(self.readings.order)
        self.n_rows = max(MAX_EDGE_ROWS, self.n_edges or 0)
        self.data = Innovations.of(self.readings, self.links.inputs, may_bend=self.shift is None)
        self.blocks = blocks(len(series.nodes))

    @classmethod
    def of(cls, estimator: SigmoidNet, series: Series) -> "Search":
        return cls(estimator, *estimator._inputs(series, None))

    @property
    def key(self) -> str:
        """A hash of all that screening depends on, but for computed floats, which vary with the processor."""
        series, readings, links = self.series, self.readings, self.links
        known = links.forbidden_pairs, links.required_pairs, links.prior_odds
        knowledge = [links.sources, links.inputs, links.prior_odds.data]
        knowledge += [positions for pairs in known for positions in pairs.nonzero()]
        digest = hashlib.sha256(f"{self.n_rows} {self.shift is None} {len(readings.firsts)}".encode())
        for array in (*series.runs, *series.times, readings.order, readings.sign, *knowledge):
            digest.update(str(array.shape).encode() + array.tobytes())
        return digest.hexdigest()

    def screen(self, block: slice) -> Shortlist:
        return shortlist(self.data, self.links, block, self.n_rows)

    def finish(self, shortlists: Iterable[Shortlist]) -> SigmoidNet:
        """From the shortlists of all blocks, in order, to the fitted estimator."""
        fit, links, n_edges = self.estimator, self.links, self.n_edges
        order, sign, live = self.readings.order, self.readings.sign, self.readings.live
        names = pd.Index(self.series.nodes)[order]
        evidence = weigh(
            self.data, links, Shortlist.joined(list(shortlists)), np.random.default_rng(self.seed)
        )
        fit.doubts_ = tuple(doubts(self.data, evidence, names))
        fit.calibrated_, fit.trust_ = not fit.doubts_, evidence.trust
        for message in (*fit.doubts_, *caveats(self.data, evidence, links, names)):
            warnings.warn(message, stacklevel=4)

        score = np.where(live[evidence.targets] & live[evidence.sources], evidence.log_odds, -CERTAIN)
        score[evidence.required] = CERTAIN
        best = np.argsort(-score, kind="stable")[: self.n_rows]
        score, targets, sources = score[best], evidence.targets[best], evidence.sources[best]
        effect = np.where(evidence.effect[best] == 0, 1e-12, evidence.effect[best])
        effect *= sign[targets] * sign[sources]
        if n_edges is None:
            n_edges = links.n_required + count_discoveries(expit(score[links.n_required :]), self.fdr)
        fit.model_, weight = fit_model(
            self.series, self.shift, order[targets], order[sources], effect, n_edges, fit.stable
        )
        fit.edges_ = pd.DataFrame(
            {
                "source": names[sources],
                "target": names[targets],
                "weight": weight,
                "score": score,
                "selected": np.arange(len(score)) < n_edges,
                "confidence": expit(score),
                "effect": effect,
                "link_confidence": link_confidence(targets, sources, score, len(names)),
            }
        )
        return fit


def count_discoveries(confidence: Floats, fdr: float) -> int:
    """`confidence` is in falling order. Without the floor, sure edges would buy room for ones likely false."""
    false_share = np.cumsum(1 - confidence) / np.arange(1, len(confidence) + 1)
    return int(((false_share <= fdr) & (confidence > min(0.5, 1 - fdr))).sum())
