"""A fit of SigmoidNet to BOLD series: weigh each subject alone, then pool the group."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.estimators.diagnosis import Diagnosis
from sigmoidnet.estimators.doubts import group_caveats, group_checks
from sigmoidnet.estimators.stages import CERTAIN, CLEAR_LINK, Stages
from sigmoidnet.links import Links
from sigmoidnet.series import Series
from sigmoidnet.solvers.bold.group import Group
from sigmoidnet.solvers.bold.slopes import regressions, slopes, z_scores
from sigmoidnet.solvers.bold.subject import FEWEST_VOLUMES, Subject, standardised

if TYPE_CHECKING:
    from sigmoidnet.estimators.sigmoidnet import SigmoidNet


class Study(Stages):
    def __init__(self, estimator: "SigmoidNet", series: Series, links: Links) -> None:
        super().__init__(estimator, series, links)
        if self.transform == "log" or self.replicates == "shared":
            raise ValueError(
                "BOLD series keep their own scale, and each run is a subject. "
                "So bold goes with neither transform='log' nor replicates='shared'."
            )

    def finish(self, weigh: Callable[[Floats], Subject] = Subject.of) -> "SigmoidNet":
        """`weigh` may look up what another job has found."""
        fit, series, links, allowed = self.estimator, self.series, self.links, self.links.allowed()
        subjects = list(map(usable_regions, series.runs, series.times))
        unused = [number for number, (regions, _) in enumerate(subjects, 1) if len(regions) < 2]
        if len(unused) == len(series.runs):
            raise ValueError(f"A BOLD run needs at least {FEWEST_VOLUMES} volumes of two regions that vary.")
        weighed = ((regions, weigh(x)) for regions, x in subjects if len(regions) > 1)
        group, names = Group.of(weighed, len(series.nodes)), pd.Index(series.nodes)
        self.state_doubts(
            Diagnosis(tuple(group_checks(group, links, names)), len(series.runs)),
            group_caveats(group, unused),
        )
        log_odds, linked = group.edges(links)
        score = np.where(links.required(), CERTAIN, log_odds.clip(-CERTAIN, CERTAIN - 1))
        effect = np.where(group.partial == 0, 1e-12, group.partial)
        targets, sources = np.nonzero(allowed)
        self.select(targets, sources, score[allowed], effect[allowed], linked[allowed])
        fit.trust_, fit.subject_effects_ = 1.0, subject_effects(series, fit.edges_)
        return fit


def usable_regions(run: Floats, times: Floats) -> tuple[Indices, Floats]:
    """Their positions, and their standardised series."""
    x = standardised(run, times)
    regions = np.flatnonzero(x.any(axis=0))
    return regions, np.ascontiguousarray(x[:, regions])


def subject_effects(series: Series, edges: pd.DataFrame) -> pd.DataFrame:
    """Of the selected edges, and of the clear links whose direction is not. NaN where a subject lacks a node."""
    nodes, shown = pd.Index(series.nodes), edges[edges["selected"] | (edges["link_confidence"] >= CLEAR_LINK)]
    sources, targets = nodes.get_indexer(shown["source"]), nodes.get_indexer(shown["target"])
    selected = shown["selected"].to_numpy()
    kept = selected | ~pd.DataFrame(np.sort([sources, targets], axis=0).T).duplicated().to_numpy()
    sources, targets, selected = sources[kept], targets[kept], selected[kept]
    effects = np.full((len(series.runs), len(sources)), np.nan)
    for row, run, times in zip(effects, series.runs, series.times, strict=True):
        z = z_scores(run, times)
        for undirected in (False, True):
            for target, links, regressors in regressions(
                sources, targets, selected != undirected, undirected
            ):
                row[links] = slopes(z, target, regressors)[: len(links)]
    table = pd.DataFrame(
        {"source": nodes[sources], "target": nodes[targets], "effect": 0.0, "selected": selected}
    )
    table = table.iloc[np.tile(np.arange(len(table)), len(effects))].reset_index(drop=True)
    table.insert(0, "subject", np.repeat(np.arange(1, len(effects) + 1), len(sources)))
    return table.assign(effect=effects.ravel())
