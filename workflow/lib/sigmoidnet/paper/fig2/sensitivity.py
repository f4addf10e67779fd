"""Fig. 2's comparison again, with one of the settings that the paper leaves open changed at a time."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from sigmoidnet.experiments.fitting import fit_edges, rank_matrix
from sigmoidnet.experiments.ranking import evaluate
from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.paper.fig2.compute import simulate_batch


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
