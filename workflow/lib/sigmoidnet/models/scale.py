"""Between the caller's units x and a model's state: log(x + shift), or x itself where the shift is NaN."""

import numpy as np

from sigmoidnet.arrays import Floats, Node


def to_state(x: Floats, shift: Floats | None, nodes: tuple[Node, ...]) -> Floats:
    """The last axis counts nodes. Gaps stay gaps."""
    if shift is None:
        return x
    if (outside := x + shift <= 0).any():
        cell = tuple(np.argwhere(outside)[0])
        raise ValueError(
            f"The node {nodes[cell[-1]]!r} is modelled on a log scale, so its values must be above "
            f"{0 - shift[cell[-1]]:g}, unlike {x[cell]:g}. Check their units, or fit with no transform."
        )
    return np.where(np.isnan(shift), x, np.log(x + shift))


def from_state(state: Floats, shift: Floats | None) -> Floats:
    if shift is None:
        return state
    with np.errstate(over="ignore"):
        # A state that has diverged downwards must not pass for the finite value −shift.
        return np.where(np.isnan(shift) | np.isinf(state), state, np.exp(state) - shift)
