"""Advance states through time. Starts are (k, n), times increase, and results are (k, times, n)."""

from collections.abc import Callable

import numpy as np

from sigmoidnet.arrays import Floats

Drift = Callable[[Floats], Floats]
MAX_STEPS = 1e9
TOLERANCE = 1e-10


def check_step_count(count: float, horizon: float) -> None:
    if not count <= MAX_STEPS:
        raise ValueError(
            f"Reaching time {horizon:g} would take {count:.2g} steps. Are the times in the model's unit?"
        )


def iterate_map(
    drift: Drift, starts: Floats, times: Floats, step: float, sigma: Floats, rng: np.random.Generator | None
) -> Floats:
    """Take whole steps of the Euler map, and interpolate linearly between them."""
    position = times / step
    check_step_count(position[-1], times[-1])
    position = np.where(
        np.isclose(position, position.round(), rtol=1e-9, atol=1e-9), position.round(), position
    )
    states = np.empty((len(starts), len(times), starts.shape[1]))
    before, after, taken = starts, starts, 0
    for k, wanted in enumerate(position):
        while taken < wanted:
            before, after, taken = after, after + step * drift(after), taken + 1
            if rng is not None:
                after += sigma * np.sqrt(step) * rng.standard_normal(after.shape)
        states[:, k] = after if taken == wanted else after + (taken - wanted) * (before - after)
    return states


def follow_flow(drift: Drift, starts: Floats, times: Floats) -> Floats:
    """Solve dx/dt = drift(x). From the time at which a solution overflows it is NaN."""
    from scipy.integrate import solve_ivp  # slow to import, and maps do without it

    states = np.full((len(starts), len(times), starts.shape[1]), np.nan)
    if times[-1] > 0:
        # The absolute tolerance follows each node's own size, so that accuracy does not depend on units.
        size = np.maximum(abs(starts), abs(drift(starts)) * min(1.0, times[-1]))
        size = np.where(size > 0, size, size[size > 0].min(initial=1.0))
        solution = solve_ivp(
            lambda _, x: drift(x.reshape(starts.shape)).ravel(),
            (0, times[-1]),
            starts.ravel(),
            method="DOP853",  # explicit, so it needs no n × n Jacobian
            t_eval=times,
            rtol=TOLERANCE,
            atol=0.01 * TOLERANCE * size.ravel(),
        )
        if not solution.success and len(starts) > 1:  # one diverging start must not spoil the others
            return np.concatenate([follow_flow(drift, start[None], times) for start in starts])
        reached = len(solution.t)
        states[:, :reached] = np.reshape(solution.y, (*starts.shape, reached)).transpose(0, 2, 1)
    if times[0] == 0:
        states[:, 0] = starts
    return states
