"""Weighted statistics of each row of a node × transition array."""

import numpy as np

from sigmoidnet.arrays import Floats


def mean_product(first: Floats, second: Floats, weight: Floats) -> Floats:
    """A column, so that it broadcasts."""
    return (np.einsum("it,it,it->i", weight, first, second) / (weight.sum(axis=1) + 1e-12))[:, None]


def standardised(residual: Floats, weight: Floats) -> Floats:
    """Of variance 1, and 0 at gaps. A residual that is only rounding stays small."""
    return residual * (weight > 0) / np.sqrt(mean_product(residual, residual, weight) + 1e-8)


def regress_out(values: Floats, regressors: list[Floats], weight: Floats) -> Floats:
    """Residuals, by Gram–Schmidt."""
    columns = [*regressors, values]
    for k in range(len(regressors)):
        norm = mean_product(columns[k], columns[k], weight) + 1e-8
        for later in range(k + 1, len(columns)):
            columns[later] = (
                columns[later] - mean_product(columns[later], columns[k], weight) / norm * columns[k]
            )
    return columns[-1]
