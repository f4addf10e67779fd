"""The paper's random networks, and observations of them."""

import numpy as np
from scipy import sparse

from sigmoidnet.arrays import Floats
from sigmoidnet.checks import check_integer, check_number
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.models.spectra import largest_real_part

STRENGTH, SPREAD = 1.5, 0.1  # mean of |a| and of l; standard deviation of every parameter
DECAY_MARGIN = 1.05


def random_network(
    n_nodes: int,
    rng: np.random.Generator,
    *,
    decay: float = 1.0,
    sigma: float = 0.5,
    mean_regulators: float = 0.5,
) -> Model:
    """Draw a network with at least one edge. A node has Binomial(n − 1, mean_regulators/n) regulators.

    All nodes decay at the rate `decay`, or just fast enough for condition A3a if that is too slow.
    """
    n = check_integer("n_nodes", n_nodes, 2)
    decay = check_number("decay", decay, 0, strict=True)
    chance = check_number("mean_regulators", mean_regulators, 0.001, n) / n
    counts = np.zeros(n, int)
    while not counts.any():
        counts = rng.binomial(n - 1, chance, n)
    targets = np.repeat(np.arange(n), counts)
    others = np.concatenate([rng.choice(n - 1, count, replace=False) for count in counts[counts > 0]])
    weights = rng.choice([-1, 1], len(targets)) * rng.normal(STRENGTH, SPREAD, len(targets))
    A = sparse.csr_array((weights, (targets, others + (others >= targets))), shape=(n, n))
    l, u, c = rng.normal([[STRENGTH], [0.0], [0.0]], SPREAD, (3, n))
    needed = largest_real_part(sparse.diags_array(l) @ A) / 4
    return Model(A=A, u=u, l=l, d=decay if decay > needed else DECAY_MARGIN * needed, c=c, sigma=sigma)


def observe(
    model: Model, n_points: int, rng: np.random.Generator, *, step: float = 1.0, burn_in: float = 0.0
) -> Floats:
    """One run, (n_points, n), from a standard normal state. The first point is `burn_in` after that state."""
    count = check_integer("n_points", n_points, 1)
    step, burn_in = check_number("step", step, 0, strict=True), check_number("burn_in", burn_in, 0)
    return model.simulate(rng.standard_normal(len(model.nodes)), burn_in + step * np.arange(count), seed=rng)
