"""Replicates of a simulated example: a random network, and one run observed from it."""

from collections.abc import Sequence

import numpy as np

from sigmoidnet.experiments.seeds import replicate_rng
from sigmoidnet.models.random_networks import observe, random_network


def simulate_batch(
    example: str,
    replicates: Sequence[int],
    *,
    n_nodes: int,
    n_points: int,
    decay: float,
    sigma: float,
    mean_regulators: float,
    step: float,
    burn_in: float,
) -> dict[str, np.ndarray]:
    """`runs` is replicate × time × node, and `links` is replicate × target × source."""
    runs, links = [], []
    for replicate in replicates:
        rng = replicate_rng(example, replicate)
        model = random_network(n_nodes, rng, decay=decay, sigma=sigma, mean_regulators=mean_regulators)
        runs.append(observe(model, n_points, rng, step=step, burn_in=burn_in))
        links.append(model.A.toarray() != 0)
    return {
        "replicates": np.array(replicates),
        "times": step * np.arange(n_points),
        "runs": np.array(runs, dtype=np.float32),  # half the disk, and far finer than the noise
        "links": np.array(links),
    }
