"""Run one of our estimators or a peer on cases. Both give answers of the same form."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.benchmark.records import Record, runs_and_times
from sigmoidnet.benchmark.timing import practice_run, timed
from sigmoidnet.experiments.fitting import fit_edges, rank_matrix
from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.series import as_series


def warm_up(method: Mapping[str, Any]) -> pd.DataFrame:
    """The method's own settings are left out, since they may not suit so small a network."""
    return fit_edges({**method, "settings": {}}, practice_run(), None, seed=0)


def estimator_answers(method: Mapping[str, Any], name: str, cases: Iterable[Record]) -> Iterator[Record]:
    """Seeds are those of Fig. 2, so an example's replicate gets the same fit in both places."""
    warm_up(method)
    for replicate, case in enumerate(cases, 1):
        seed = replicate_seed(f"{name}/fit", replicate)
        edges, seconds = timed(partial(fit_edges, method, *runs_and_times(case), seed=seed))
        yield answer(edges, len(case["links"]), seconds)


def peer_answers(score_links: Callable[..., np.ndarray], cases: Iterable[Record]) -> Iterator[Record]:
    score_links([practice_run()])
    for case in cases:
        runs = list(as_series(*runs_and_times(case)).filled().runs)
        scores, seconds = timed(partial(score_links, runs))
        targets, sources = np.nonzero(~np.eye(len(case["links"]), dtype=bool))
        edges = pd.DataFrame({"source": sources, "target": targets, "score": scores[targets, sources]})
        yield answer(edges, len(case["links"]), seconds)


def answer(edges: pd.DataFrame, n_nodes: int, seconds: float) -> Record:
    record = {"ranks": rank_matrix(edges, n_nodes), "seconds": np.array(seconds)}
    if "confidence" in edges:
        if not edges["confidence"].between(0, 1).all():
            raise ValueError("The method gave an edge a confidence that is not between 0 and 1.")
        for column, kind in (("confidence", float), ("selected", bool)):
            record[column] = np.zeros((n_nodes, n_nodes), kind)
            record[column][edges["target"], edges["source"]] = edges[column]
    return record
