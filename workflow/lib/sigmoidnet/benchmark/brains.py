"""SigmoidNet on BOLD series: groups of NetSim's subjects against the truth, and two halves of a real study."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from nilearn.connectome import ConnectivityMeasure
from sklearn.metrics import average_precision_score

from sigmoidnet.arrays import Floats
from sigmoidnet.benchmark.answers import Record
from sigmoidnet.benchmark.scoring import judge_selection
from sigmoidnet.estimators.sigmoidnet import SigmoidNet
from sigmoidnet.experiments.ranking import off_diagonal
from sigmoidnet.experiments.seeds import replicate_seed

GROUP_SIZES = 1, 10, 50
SPLITS = 10  # of the subjects into two halves
OURS, PEER = "SigmoidNet (BOLD)", "Partial correlation"
GROUPS_CAPTION = (
    "NetSim's simulated subjects, fitted as BOLD in disjoint groups: means over the groups. "
    "NetSim 1 was used in development."
)
HALVES_CAPTION = (
    "How well the networks of two halves of a real study agree. Each half keeps its best links, as many as there "
    "are regions. Shared links is the share that both keep. Same direction is the share of those that point the "
    f"same way, where chance gives 0.5. Halves of the subjects are means over {SPLITS} random splits. "
    "Agreement is not truth."
)


def score_groups(cases: Mapping[str, Sequence[Record]]) -> pd.DataFrame:
    """A case is a subject. All of a data set's subjects have the same links."""
    rows = []
    for dataset, subjects in cases.items():
        for size in GROUP_SIZES:
            for first in range(0, len(subjects) - size + 1, size):
                found = _fit([case["values"] for case in subjects[first : first + size]])
                truth = subjects[first]
                judged = judge_selection(truth, {"selected": found["selected"] > 0})
                precision = average_precision_score(
                    off_diagonal(truth["links"]), off_diagonal(found["score"])
                )
                rows.append((dataset, size, precision, judged["recall"], judged["false_share"]))
    scores = pd.DataFrame(rows, columns=["dataset", "subjects", "aupr", "recall", "false_share"])
    groups = scores.groupby(["dataset", "subjects"], sort=False)
    return groups.mean().assign(groups=groups.size()).reset_index()


def compare_halves(studies: Mapping[str, Sequence[pd.DataFrame]]) -> pd.DataFrame:
    """A study is one kind of series: a run for each subject."""
    rows = []
    for series, frames in studies.items():
        regions = [name for name in frames[0] if all(name in run and run[name].std() > 0 for run in frames)]
        for halves, first, second in _halves([run[regions].to_numpy() for run in frames]):
            rows.append((series, halves, OURS, *_agreement(_our_links(first), _our_links(second))))
            rows.append((series, halves, PEER, *_agreement(_peer_links(first), _peer_links(second))))
    keys = ["series", "halves", "method"]
    agreement = pd.DataFrame(rows, columns=[*keys, "shared_links", "same_direction"])
    return agreement.groupby(keys, sort=False).mean().reset_index()


def _halves(runs: list[Floats]) -> Iterator[tuple[str, list[Floats], list[Floats]]]:
    yield "Of each run", [run[: len(run) // 2] for run in runs], [run[len(run) // 2 :] for run in runs]
    for split in range(SPLITS if len(runs) > 1 else 0):
        order = np.random.default_rng(replicate_seed("halves of a study", split + 1)).permutation(len(runs))
        yield "Of the subjects", [runs[k] for k in order[::2]], [runs[k] for k in order[1::2]]


def _fit(runs: Sequence[Floats], **settings: Any) -> dict[str, Floats]:
    """Columns of the edges, as target × source."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        edges = SigmoidNet(bold=True, stable=False, **settings).fit(list(runs)).edges_
    wide = edges.pivot(index="target", columns="source").astype(float).fillna(0)
    return {name: wide[name].to_numpy() for name in ("selected", "score", "link_confidence", "effect")}


def _our_links(runs: list[Floats]) -> pd.Series:
    """Which way each of the best links points, by pair. Sure links tie, and their effects then decide."""
    found = _fit(runs, n_edges=0)
    pairs = np.triu_indices(len(found["score"]), 1)
    best = np.lexsort((-abs(found["effect"][pairs]), -found["link_confidence"][pairs]))[: len(found["score"])]
    return pd.Series(np.sign(found["score"] - found["score"].T)[pairs][best], index=best)


def _peer_links(runs: list[Floats]) -> pd.Series:
    """nilearn's mean over subjects. It knows no direction."""
    scaled = [(run - run.mean(axis=0)) / run.std(axis=0) for run in runs]
    mean = ConnectivityMeasure(kind="partial correlation").fit(scaled).mean_
    return pd.Series(np.nan, index=np.argsort(-abs(mean[np.triu_indices(len(mean), 1)]))[: len(mean)])


def _agreement(first: pd.Series, second: pd.Series) -> tuple[float, float]:
    shared = first.index.intersection(second.index)
    return len(shared) / len(first), ((first[shared] * second[shared]).mean() + 1) / 2
