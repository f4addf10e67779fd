"""Fig. 1: one network, at a decay rate that makes it stable and at one that violates A3a."""

from collections.abc import Mapping
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.experiments.seeds import replicate_rng, replicate_seed
from sigmoidnet.models.random_networks import DECAY_MARGIN, random_network
from sigmoidnet.models.sigmoidal import Model

_POSITIVE = 1e-3  # a smaller eigenvalue may be 0 but for rounding, as in a network without cycles
_N_TIMES = 601


def experiment(settings: Mapping[str, Any]) -> tuple[Model, Model, Floats, Floats, int]:
    """The two networks, their starts, the times and the noise's seed, from the config's `trajectories`."""
    models = stable_and_unstable(settings["n_nodes"], settings["mean_regulators"], settings["sigma"])
    starts = replicate_rng("trajectories/starts", 1).standard_normal(
        (settings["n_starts"], settings["n_nodes"])
    )
    return (
        *models,
        starts,
        np.linspace(0, settings["duration"], _N_TIMES),
        replicate_seed("trajectories/noise", 1),
    )


def stable_and_unstable(n_nodes: int, mean_regulators: float, sigma: float) -> tuple[Model, Model]:
    """Take the first draw in which LA has an eigenvalue with a positive real part.

    Centring the sigmoids makes 0 an equilibrium with Jacobian LA/4 − D, so A3a decides whether it attracts.
    A decay above ‖LA‖₂/4 makes all starts converge. The other decay is half of what A3a needs.
    """
    for draw in count(1):
        drawn = random_network(n_nodes, replicate_rng("trajectories", draw), mean_regulators=mean_regulators)
        coupling = drawn.l[:, None] * drawn.A.toarray() / 4
        if (needed := np.linalg.eigvals(coupling).real.max()) > _POSITIVE:
            break
    stable, unstable = (
        Model(A=drawn.A, u=0.0, l=drawn.l, d=decay, c=-drawn.l / 2, sigma=sigma)
        for decay in (DECAY_MARGIN * np.linalg.norm(coupling, 2), needed / 2)
    )
    return stable, unstable


def summarise(stable: Model, unstable: Model, starts: Floats, times: Floats, seed: int) -> pd.DataFrame:
    """Fig. 1 in numbers. A spread is a standard deviation, averaged over nodes."""
    return pd.DataFrame(
        {
            "network": name,
            "decay": model.d[0],
            "a3a": model.stability().a3a,
            "path_spread": model.simulate(starts[0], times, seed=seed).std(axis=0).mean(),
            "final_spread": model.forecast(starts, times[-1:])[:, 0].std(axis=0).mean(),
        }
        for name, model in (("stable", stable), ("unstable", unstable))
    )
