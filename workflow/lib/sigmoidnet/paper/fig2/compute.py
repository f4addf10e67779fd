"""Fig. 2's replicates, each a random network and one run of it, and their scores in other settings."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.experiments.fitting import fit_edges, rank_matrix
from sigmoidnet.experiments.ranking import evaluate
from sigmoidnet.experiments.seeds import replicate_rng, replicate_seed
from sigmoidnet.models.random_networks import observe, random_network


def simulate_batch(
    example: str, replicates: Sequence[int], *, n_points: int, step: float, burn_in: float, **network: Any
) -> dict[str, np.ndarray]:
    """`network` goes to `random_network`. `runs` is replicate × time × node, `links` replicate × target × source."""
    runs, links = [], []
    for replicate in replicates:
        rng = replicate_rng(example, replicate)
        model = random_network(rng=rng, **network)
        runs.append(observe(model, n_points, rng, step=step, burn_in=burn_in))
        links.append(model.A.toarray() != 0)
    return {
        "replicates": np.array(replicates),
        "times": step * np.arange(n_points),
        "runs": np.array(runs, dtype=np.float32),  # half the disk, and far finer than the noise
        "links": np.array(links),
    }


def score_setting(
    example: str, n_replicates: int, settings: Mapping[str, Any], methods: Mapping[str, Mapping[str, Any]]
) -> pd.DataFrame:
    """Seeds are Fig. 2's, so that settings differ by no more chance than they must. `methods` is keyed by label."""
    batch = simulate_batch(example, range(1, n_replicates + 1), **settings)
    scores = {}
    for label, method in methods.items():
        ranks = []
        for replicate, run in zip(batch["replicates"], batch["runs"], strict=True):
            edges = fit_edges(method, run, batch["times"], seed=replicate_seed(f"{example}/fit", replicate))
            ranks.append(rank_matrix(edges, n_nodes=run.shape[1]))
        scores[label], _ = evaluate(zip(batch["replicates"], batch["links"], ranks, strict=True))
    return pd.concat(scores, names=["method"]).reset_index("method")
