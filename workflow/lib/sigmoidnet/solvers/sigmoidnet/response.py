"""How targets feel a source that is never negative: in proportion, or less and less as it grows."""

import numpy as np
from scipy.special import logsumexp

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers.sigmoidnet.readings import evenly
from sigmoidnet.solvers.sigmoidnet.rowwise import standardised

BENDS = (1.0, 0.3, 0.1)  # as shares of a node's mean
SAMPLED_TARGETS, SAMPLED_SOURCES = 200, 2000
CLEAR_GAIN = 3.0  # a log Bayes factor


def saturated(state: Floats, zero: Floats, bend: float) -> Floats:
    """log(x + bend·mean). `zero` is the standardised value of x = 0, or NaN for a node that is not bent."""
    zero = zero[:, None].astype(np.float32)
    bent = -zero * np.log(np.maximum(1 - state / zero, 0) + np.float32(bend))
    size = state.std(axis=1, keepdims=True) / (bent.std(axis=1, keepdims=True) + 1e-12)
    return np.where(np.isnan(zero), state, (bent - bent.mean(axis=1, keepdims=True)) * size)


def as_felt(state: Floats, innovation: Floats, zero: Floats) -> Floats:
    """The states in the shape that best foretells the innovations. Arrays are node × transition."""
    if np.isnan(zero).all():
        return state
    nodes, length = np.arange(len(state)), state.shape[1]
    targets, sources = evenly(nodes, SAMPLED_TARGETS), evenly(nodes, SAMPLED_SOURCES)

    def evidence(felt: Floats) -> float:
        """Each target has one parent or none."""
        felt = felt - felt.mean(axis=1, keepdims=True)
        felt = standardised(felt, np.ones_like(felt))
        shares = np.minimum((innovation[targets] @ felt.T / length) ** 2, 0.99)
        factors = -length / 2 * np.log1p(-shares * (targets[:, None] != sources)) - np.log(length) / 2
        return float(np.logaddexp(logsumexp(factors, axis=1) - np.log(len(sources)), 0).sum())

    fits = [evidence(saturated(state[sources], zero[sources], bend)) for bend in BENDS]
    if max(fits) < evidence(state[sources]) + CLEAR_GAIN:
        return state
    return saturated(state, zero, BENDS[int(np.argmax(fits))])
