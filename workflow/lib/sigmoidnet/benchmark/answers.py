"""Cases, and the timed answers of our estimators and the peers, in one form for every data set and method."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numba.core.event import install_recorder

from sigmoidnet.experiments.fitting import fit_edges, rank_matrix, seeded_estimator
from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.io.archives import write_arrays
from sigmoidnet.series import as_series

# A case has `values` (time × node, runs stacked), `times`, `starts` (of the later runs) and `links`.
# An answer has `ranks` and `seconds`, and may have `confidence`, `selected` and `calibrated`.
# Matrices are target × source.
Record = dict[str, np.ndarray]
Result = TypeVar("Result")
PRACTICE_SHAPE = 60, 4  # time points and nodes: a fit takes no time to speak of
OWN_WEIGHT, LINK_WEIGHT = 0.4, 0.8  # a stable chain whose links stand out from the noise


def make_case(x: Any, times: Any, links: np.ndarray) -> Record:
    series = as_series(x, times)
    return {
        "values": np.concatenate(series.runs),
        "times": np.concatenate(series.times),
        "starts": np.cumsum([len(run) for run in series.runs])[:-1],
        "links": links,
    }


def runs_and_times(case: Record) -> tuple[list[np.ndarray], list[np.ndarray]]:
    return np.split(case["values"], case["starts"]), np.split(case["times"], case["starts"])


def save_records(records: Iterable[Record], path: str | Path) -> None:
    arrays = {f"{k}/{name}": array for k, record in enumerate(records) for name, array in record.items()}
    write_arrays(arrays, path)


def load_records(path: str | Path) -> list[Record]:
    records: dict[str, Record] = {}
    with np.load(path) as arrays:
        for key, array in arrays.items():
            position, name = key.split("/")
            records.setdefault(position, {})[name] = array
    return list(records.values())


def warm_up(method: Mapping[str, Any]) -> pd.DataFrame:
    """The method's own settings are left out, since they may not suit so small a network."""
    return fit_edges({**method, "settings": {}}, practice_run(), None, seed=0)


def estimator_answers(method: Mapping[str, Any], name: str, cases: Iterable[Record]) -> Iterator[Record]:
    """Seeds are those of Fig. 2, so an example's replicate gets the same fit in both places."""
    warm_up(method)
    for replicate, case in enumerate(cases, 1):
        seed = replicate_seed(f"{name}/fit", replicate)
        fitted, seconds = timed(partial(seeded_estimator(method, seed=seed).fit, *runs_and_times(case)))
        record = answer(fitted.edges_, len(case["links"]), seconds)
        if hasattr(fitted, "calibrated_"):
            record["calibrated"] = np.array(fitted.calibrated_)
        yield record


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


def practice_run() -> np.ndarray:
    """A small series with a chain of links. Fitting it first takes care of late imports and most compiling."""
    run = np.random.default_rng(0).standard_normal(PRACTICE_SHAPE)
    for t in range(1, len(run)):
        run[t] += OWN_WEIGHT * run[t - 1] + LINK_WEIGHT * np.append(0, run[t - 1, :-1])
    return run


def timed(fit: Callable[[], Result]) -> tuple[Result, float]:
    """With its CPU time. A fit during which Numba compiled or loaded a kernel is a warm-up, and is done again."""
    for _ in range(2):
        with install_recorder("numba:compiler_lock") as compiler:
            start = time.process_time()
            result = fit()
            seconds = time.process_time() - start
        if not compiler.buffer:
            break
    return result, seconds
