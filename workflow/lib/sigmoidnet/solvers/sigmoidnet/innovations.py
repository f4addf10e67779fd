"""What is left of each step once the node's own past is accounted for, and how far it can be relied on."""

from dataclasses import dataclass

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.solvers.sigmoidnet import disturbances
from sigmoidnet.solvers.sigmoidnet.drives import count_drives, without_drives
from sigmoidnet.solvers.sigmoidnet.rowwise import mean_product, regress_out, standardised
from sigmoidnet.solvers.sigmoidnet.steps import Steps

MID_STEP = 0.55  # a target feels its source over a step as 0.45·start + 0.55·end
NOISE_SCALE = 0.08  # the excess memory that cuts the most trust to 1/e
SMOOTHING = 0.25  # under observation noise, the share of a source's state that is read one step earlier


@dataclass(frozen=True, eq=False)
class Innovations:
    """Arrays are node × transition, in single precision."""

    state: Floats
    innovation: Floats  # of variance 1
    push: Floats  # the innovation as targets feel it: less in a short step, and 0 at a gap
    weight: Floats
    own: list[Floats]  # what every regression of a node includes
    reach: Floats  # per node: innovation per unit of state in its mean over a step
    excess_memory: float
    n_drives: int
    count: Floats  # each node's effective number of transitions
    live: Flags  # whether the node varies at all

    @classmethod
    def of(cls, steps: Steps) -> "Innovations":
        state, end, weight = (rows.astype(np.float32) for rows in (steps.start, steps.end, steps.weight))
        own = [np.broadcast_to(np.float32(1), state.shape), state]
        residual = regress_out(end, own, weight)
        reach, innovation = _reach(state, end, residual, weight), standardised(residual, weight)

        if n_drives := count_drives(state, innovation, weight):
            state, spare_state = without_drives(state, steps.known, n_drives)
            # The innovation can stand in for the end of the step: they differ by a multiple of the state.
            end, spare_end = without_drives(innovation, weight > 0, n_drives)
            own[1] = state
            innovation = standardised(regress_out(end, own, weight), weight)

        before = np.where(steps.follows, steps.earlier(state), state)
        news = standardised(regress_out(before, own, weight), weight)
        if (memory := disturbances.excess_memory(innovation, news, weight)) > 0:
            own.append(before)
            state = state + SMOOTHING * (before - state)
            innovation = standardised(regress_out(end, own, weight), weight)

        if np.isfinite(nu := disturbances.tail_weight(innovation, weight)):
            weight = disturbances.robust_weights(end, own, weight, nu)
            innovation = standardised(regress_out(end, own, weight), weight)
        overlap = np.maximum(
            disturbances.overlap(state, innovation, steps), disturbances.concentration(innovation, weight)
        )
        count = np.maximum((weight > 0).sum(axis=1) - len(own), 0) / overlap
        count[mean_product(innovation, innovation, weight)[:, 0] < 0.5] = (
            0  # only rounding is left to explain
        )
        span = steps.span.astype(np.float32)

        if n_drives:
            blank = np.zeros_like(spare_state)
            residual = np.hstack([regress_out(end, own, weight), blank, spare_end])
            own = [np.hstack([rows, spare_state * (k > 0), blank]) for k, rows in enumerate(own)]
            weight, span = (np.hstack([rows, blank + 1, blank + 1]) for rows in (weight, span))
            state = standardised(np.hstack([state, spare_state, blank]), np.ones_like(weight))
            innovation = standardised(residual, weight)
        weight = (weight / overlap[:, None]).astype(np.float32)
        push = innovation if (span == 1).all() else innovation * span
        live = np.asarray(steps.start.any(axis=1) | steps.end.any(axis=1))
        return cls(state, innovation, push, weight, own, reach, memory, n_drives, count, live)

    @property
    def most_trust(self) -> float:
        """Under observation noise, any node that moves with a target helps to denoise it, as a source would."""
        return float(np.exp(-max(self.excess_memory, 0.0) / NOISE_SCALE))


def _reach(state: Floats, end: Floats, residual: Floats, weight: Floats) -> Floats:
    kept = np.clip(mean_product(end, state, weight) / (mean_product(state, state, weight) + 1e-12), 0, 1)
    reach = MID_STEP * np.sqrt(mean_product(residual, residual, weight)) / (1 - MID_STEP * (1 - kept))
    return np.maximum(reach[:, 0].astype(float), 1e-6)
