"""Theorem 3: whether noise-free paths from different starts come to rest at one point."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.experiments.seeds import replicate_rng
from sigmoidnet.models.random_networks import DECAY_MARGIN, random_network
from sigmoidnet.models.sigmoidal import Model

N_NODES, MEAN_REGULATORS, N_STARTS = 10, 3.0, 8
LEAST_DECAY = 0.1  # for a network that meets its condition at any decay
TIMES = np.geomspace(0.01, 400, 60)  # in units of 1/d


def counterexample() -> Model:
    """A3a assumes the steepest slopes. Here the third node is saturated, so its inhibition never acts."""
    return Model(A=[[0, 6, -4], [6, 0, 0], [6, 0, 0]], u=[-3, -3, -30], l=1, d=1, c=0)


def attraction_trials(replicates: int) -> pd.DataFrame:
    """A row for each network."""
    cases = [("counterexample", 1, counterexample())]
    cases += [(family, k, model) for k in range(1, replicates + 1) for family, model in _near_the_limit(k)]
    rows = []
    for family, replicate, model in cases:
        starts = replicate_rng("theory/starts", replicate).standard_normal((N_STARTS, len(model.nodes)))
        keys = {"family": family, "replicate": replicate, "a3a": model.stability().a3a}
        rows.append(keys | follow(model, starts))
    return pd.DataFrame(rows)


def follow(model: Model, starts: Floats) -> dict[str, float]:
    """`spread` is the largest gap in a node's last two states, over all paths.

    `growth` is the most by which a path's distance from its end is ever multiplied.
    """
    paths = model.forecast(starts, np.append(0.0, TIMES / model.d.min()))
    distance = np.linalg.norm(paths - paths[:, -1:], axis=-1)
    return {"spread": np.ptp(paths[:, -2:], axis=(0, 1)).max(), "growth": (distance / distance[:, :1]).max()}


def _near_the_limit(replicate: int) -> Iterator[tuple[str, Model]]:
    """One of the paper's random networks, at a decay 5 % above what each condition needs."""
    drawn = random_network(N_NODES, replicate_rng("theory/flow", replicate), mean_regulators=MEAN_REGULATORS)
    A = drawn.A.toarray()
    coupling = drawn.l[:, None] * A / 4
    conditions = {"a3a": coupling, "a3b": (coupling + coupling.T) / 2, "contraction": np.abs(coupling)}
    for family, matrix in conditions.items():
        decay = max(DECAY_MARGIN * np.linalg.eigvals(matrix).real.max(), LEAST_DECAY)
        yield family, Model(A=A, u=drawn.u, l=drawn.l, d=decay, c=drawn.c)
    yield "skew", Model(A=A - A.T, u=drawn.u, l=drawn.l.mean(), d=LEAST_DECAY, c=drawn.c)
