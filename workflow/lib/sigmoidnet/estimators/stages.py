"""A fit of SigmoidNet in two stages, so that several jobs can share the first."""

import hashlib
import warnings
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd
from scipy.special import expit

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.checks import check_choice, check_integer, check_number
from sigmoidnet.estimators.base import MAX_EDGE_ROWS
from sigmoidnet.estimators.certified import fit_model
from sigmoidnet.estimators.diagnosis import Diagnosis
from sigmoidnet.estimators.doubts import caveats, checks
from sigmoidnet.links import Links
from sigmoidnet.runtime.threads import in_parallel
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.candidates import BYTES_PER_SOURCE, Shortlist, blocks, shortlist
from sigmoidnet.solvers.sigmoidnet.evidence import Evidence, link_confidence, weigh
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations
from sigmoidnet.solvers.sigmoidnet.readings import Readings
from sigmoidnet.solvers.sigmoidnet.replicates import pooled
from sigmoidnet.solvers.sigmoidnet.scale import choose_shift, on_scale

if TYPE_CHECKING:
    from sigmoidnet.estimators.sigmoidnet import SigmoidNet

CERTAIN = 1000.0  # a score beyond any that the data can give
CLEAR_LINK = 0.8  # the least confidence that two nodes are linked, either way, that makes a link
TRANSFORMS, REPLICATES = ("auto", "none", "log"), ("auto", "shared", "separate")


class Stages:
    """What comes before and after the evidence: checking the settings, and selecting edges."""

    shift: Floats | None = None

    def __init__(self, estimator: "SigmoidNet", series: Series, links: Links) -> None:
        self.estimator, self.series, self.links = estimator, series, links
        self.fdr = check_number("fdr", estimator.fdr, 0, 1, strict=True)
        self.n_edges = None if estimator.n_edges is None else links.check_edge_count(estimator.n_edges)
        for name in ("stable", "bold"):
            if not isinstance(value := getattr(estimator, name), bool | np.bool_):
                raise ValueError(f"{name} must be True or False, not {value!r}.")
        seed = estimator.random_state
        self.seed = None if seed is None else check_integer("random_state", seed, 0)
        self.replicates = check_choice("replicates", estimator.replicates, REPLICATES)
        self.transform = check_choice("transform", estimator.transform, TRANSFORMS)
        self.n_rows = max(MAX_EDGE_ROWS, self.n_edges or 0)

    @classmethod
    def of(cls, estimator: "SigmoidNet", series: Series) -> Self:
        return cls(estimator, *estimator._inputs(series, None))

    def state_doubts(self, diagnosis: Diagnosis, caveats: Iterable[str]) -> None:
        fit = self.estimator
        fit._diagnosis = diagnosis
        fit.doubts_ = tuple(check.doubt for check in diagnosis.checks if check.failed)
        fit.calibrated_ = not fit.doubts_
        for message in (*fit.doubts_, *caveats):
            warnings.warn(message, stacklevel=5)

    def select(
        self, targets: Indices, sources: Indices, score: Floats, effect: Floats, linked: Floats
    ) -> None:
        """Set ``edges_`` and ``model_`` from the allowed pairs, in the caller's order of nodes. No effect is 0."""
        fit, names, n_required = self.estimator, pd.Index(self.series.nodes), self.links.n_required
        best = np.argsort(-score, kind="stable")[: self.n_rows]
        score, targets, sources = score[best], targets[best], sources[best]
        effect, linked = effect[best], linked[best]
        n_edges = self.n_edges
        if n_edges is None:
            n_edges = n_required + count_discoveries(expit(score[n_required:]), self.fdr)
        fit.model_, weight = fit_model(self.series, self.shift, targets, sources, effect, n_edges, fit.stable)
        fit.edges_ = pd.DataFrame(
            {
                "source": names[sources],
                "target": names[targets],
                "weight": weight,
                "score": score,
                "selected": np.arange(len(score)) < n_edges,
                "confidence": expit(score),
                "effect": effect,
                "link_confidence": linked,
            }
        )


class Search(Stages):
    """`screen` the blocks of targets, `weigh` their shortlists, then `finish`. Do all within `own_threads`."""

    def __init__(self, estimator: "SigmoidNet", series: Series, links: Links) -> None:
        super().__init__(estimator, series, links)
        self.shift = choose_shift(series, self.transform)
        trajectories = pooled(on_scale(series, self.shift), self.replicates)
        self.readings, self.step = Readings.of(trajectories), trajectories.typical_step
        self.links = links.in_order(self.readings.order)
        self.data = Innovations.of(self.readings, self.links.inputs, may_bend=self.shift is None)
        self.blocks = blocks(len(series.nodes))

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

    def screen(self, blocks: Iterable[slice]) -> list[Shortlist]:
        work = partial(shortlist, self.data, self.links, n_pairs=self.n_rows)
        return in_parallel(work, blocks, BYTES_PER_SOURCE * len(self.series.nodes))

    def weigh(self, shortlists: Iterable[Shortlist]) -> Evidence:
        """From the shortlists of all blocks, in order."""
        listed = Shortlist.joined(list(shortlists))
        return weigh(self.data, self.links, listed, np.random.default_rng(self.seed))

    def finish(self, evidence: Evidence) -> "SigmoidNet":
        data, links, readings = self.data, self.links, self.readings
        order, sign, live = readings.order, readings.sign, readings.live
        names = pd.Index(self.series.nodes)[order]
        diagnosis = Diagnosis.of(checks(data, evidence, names), data, evidence, self.step)
        self.state_doubts(diagnosis, caveats(data, evidence, links, names))
        self.estimator.trust_, targets, sources = evidence.trust, evidence.targets, evidence.sources
        score, link_odds = (
            np.where(evidence.required, CERTAIN, np.where(live[targets] & live[sources], odds, -CERTAIN))
            for odds in (evidence.log_odds, evidence.link_odds)
        )
        effect = np.where(evidence.effect == 0, 1e-12, evidence.effect) * sign[targets] * sign[sources]
        linked = np.maximum(link_confidence(targets, sources, link_odds, len(names)), expit(score))
        self.select(order[targets], order[sources], score, effect, linked)
        return self.estimator


def count_discoveries(confidence: Floats, fdr: float) -> int:
    """`confidence` is in falling order. Without the floor, sure edges would buy room for ones likely false."""
    false_share = np.cumsum(1 - confidence) / np.arange(1, len(confidence) + 1)
    return int(((false_share <= fdr) & (confidence > min(0.5, 1 - fdr))).sum())
