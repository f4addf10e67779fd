"""Forecasts that use no network. A model has learned something only if it beats them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sigmoidnet.arrays import Floats
from sigmoidnet.series import Series


@dataclass(frozen=True, eq=False)
class NodeMap:
    """x₊ = slope·x + constant over one `step`, node by node."""

    slope: Floats
    constant: Floats
    step: float

    def forecast(self, x0: Floats, times: ArrayLike) -> Floats:
        """From states (k, n) to (k, len(times), n), as a model's forecast."""
        kept, gathered = _powers(self.slope, np.asarray(times)[:, None] / self.step)
        return x0[:, None] * kept + self.constant * gathered


def yardsticks(training: Series) -> dict[str, NodeMap]:
    zero, step = np.zeros(len(training.nodes)), training.typical_step
    return {
        "Training mean": NodeMap(zero, training.means, step),
        "Last value": NodeMap(zero + 1, zero, step),
        "AR(1)": NodeMap(*_autoregression(training), step),
    }


def _powers(slope: Floats, n_steps: Floats) -> tuple[Floats, Floats]:
    """slopeᵗ and 1 + slope + … + slopeᵗ⁻¹, continued to fractional t."""
    kept = abs(slope) ** n_steps * np.where(slope < 0, np.cos(np.pi * n_steps), 1.0)
    return kept, np.where(slope == 1, n_steps, (1 - kept) / np.where(slope == 1, 1.0, 1 - slope))


def _autoregression(training: Series) -> tuple[Floats, Floats]:
    """Each node's least-squares slope and constant, from the steps at both ends of which it was measured."""
    steps, level = training.transitions(), training.means
    before, after = (steps.start - level) * steps.observed, (steps.end - level) * steps.observed
    lengths = steps.step[:, None] / training.typical_step

    def constant_and_error(slope: Floats) -> tuple[Floats, Floats]:
        kept, gathered = _powers(slope, lengths)
        rest, gathered = after - kept * before, gathered * steps.observed
        constant = _ratio((gathered * rest).sum(axis=0), (gathered**2).sum(axis=0))
        return constant, ((rest - constant * gathered) ** 2).sum(axis=0)

    if np.allclose(lengths, 1, rtol=0.01):
        centred = (before - _ratio(before.sum(axis=0), steps.observed.sum(axis=0))) * steps.observed
        slope = _ratio((centred * after).sum(axis=0), (centred**2).sum(axis=0)) * ~training.flat
    else:  # uneven steps make the fit nonlinear in the slope
        grid = np.linspace(0, 1, 51)
        slope = grid[np.argmin([constant_and_error(value)[1] for value in grid], axis=0)]
    return slope, constant_and_error(slope)[0] + (1 - slope) * level


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return top / np.where(bottom > 0, bottom, np.inf)
