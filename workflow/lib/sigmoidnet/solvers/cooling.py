"""The shrinking edge budget that RNS and QTIS share."""

import math

import numpy as np

from sigmoidnet.arrays import Flags, Floats


def cooling_schedule(n_start: int, n_end: int, rate: float) -> list[int]:
    """The budgets ⌈2·n_start / (1 + e^(rate·j))⌉ for j = 0, 1, …, ending with n_end."""
    budgets: list[int] = []
    while (budget := math.ceil(n_start * (1 - math.tanh(rate * len(budgets) / 2)))) > max(n_end, 1):
        budgets.append(budget)
    return [*budgets, n_end]


def largest(merit: Floats, m: int) -> Flags:
    """Mark the m largest entries, without a full sort. Ties go to the earlier entry."""
    if m <= 0 or m >= merit.size:
        return np.full(merit.shape, m > 0)
    flat = merit.ravel()
    cut = np.partition(flat, flat.size - m)[flat.size - m]
    chosen = flat >= cut
    if surplus := int(np.count_nonzero(chosen)) - m:
        chosen[np.flatnonzero(flat == cut)[-surplus:]] = False
    return chosen.reshape(merit.shape)
