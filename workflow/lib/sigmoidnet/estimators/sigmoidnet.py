"""The default estimator. See docs/sigmoidnet.md."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from sigmoidnet.arrays import Node
from sigmoidnet.estimators.base import NetworkEstimator
from sigmoidnet.estimators.diagnosis import Diagnosis
from sigmoidnet.estimators.stages import Search
from sigmoidnet.estimators.study import Study
from sigmoidnet.links import Links, Prior
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.runtime.threads import own_threads
from sigmoidnet.series import Series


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
    bold : whether the series are BOLD. Their upward skew then tells direction, each run is a subject, and the
        network is the group's. `transform` and `replicates` stay "auto".

    Attributes
    ----------
    edges_ : DataFrame of source, target, weight, score, selected, confidence, effect and link_confidence, best
        first. `confidence` is the probability of the edge, and `score` its log odds. `weight` is the edge's entry
        of A or, if it is not selected, what that entry would be. `effect` is how many standard deviations the
        target moves in a step for one of its source, or with `bold` their mean partial correlation.
        `link_confidence` is the probability of an edge either way.
    model_ : the fitted one-step map, a Model.
    calibrated_ : whether the fit's own checks found no reason to doubt its error rate.
    doubts_ : those reasons, as sentences.
    trust_ : how much the evidence inside sampling intervals counted: 0 not at all, ½ as in a diffusion, 1 for BOLD.
    subject_effects_ : only with `bold`. A DataFrame of subject (from 1), source, target, effect and selected, for the
        selected edges and then the clear links of unknown direction. `effect` is that subject's standardised slope,
        given the target's other sources or, for such a link, all its neighbours.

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
    bold: bool = False
    model_: Model = field(init=False)
    calibrated_: bool = field(init=False)
    doubts_: tuple[str, ...] = field(init=False)
    trust_: float = field(init=False)
    _diagnosis: Diagnosis = field(init=False)
    subject_effects_: pd.DataFrame = field(init=False)

    def _check_memory(self, links: Links) -> None:
        """Unless the series are BOLD, it works in blocks of targets and never holds every pair."""
        if self.bold:
            super()._check_memory(links)

    def _fit(self, series: Series, links: Links) -> None:
        if self.bold:
            Study(self, series, links).finish()
        else:
            with own_threads():
                search = Search(self, series, links)
                search.finish(search.weigh(search.screen(search.blocks)))
