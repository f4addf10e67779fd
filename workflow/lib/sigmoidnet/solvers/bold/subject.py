"""What one subject's run says of each pair of regions. It needs no other subject, so a new one refits none."""

from dataclasses import dataclass

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.solvers.bold import skew

FEWEST_VOLUMES = 2 * skew.BLOCK
LARGEST_VALUE = 4.0  # in standard deviations: beyond it lie artefacts, which must not decide
JACKKNIFE_BLOCKS = 10
LEAST_SHRINKAGE = 1e-3  # keeps copies of a region invertible
COPY = 0.9999  # a correlation that no two measured regions reach


@dataclass(frozen=True, eq=False)
class Subject:
    """Each array is target × source. Only the contrast is not symmetric."""

    partial: Floats  # Fisher's z of the partial correlation
    partial_variance: Floats
    contrast: Floats  # positive where the source seems to drive the target
    contrast_variance: Floats
    copies: Floats  # 1 where two regions hold the same series

    @classmethod
    def of(cls, x: Floats) -> "Subject":
        """`x` is what `standardised` returns, without the regions that this subject lacks."""
        from sklearn.covariance import ledoit_wolf_shrinkage  # slow to import, and only BOLD needs it

        products, shrinkage = x.T @ x, max(ledoit_wolf_shrinkage(x), LEAST_SHRINKAGE)
        # Leaving out whole stretches of time allows for autocorrelation and for any filter.
        blocks = np.array_split(x, JACKKNIFE_BLOCKS)
        left_out = np.array([_partial(products - block.T @ block, shrinkage) for block in blocks])
        variance = (JACKKNIFE_BLOCKS - 1) * left_out.var(axis=0)
        # One pair's jackknife is noisy, so it takes the mean of its two regions'.
        typical = variance.sum(axis=0) / max(len(variance) - 1, 1)
        copies = np.abs(products) > COPY * np.sqrt(np.outer(products.diagonal(), products.diagonal()))
        np.fill_diagonal(copies, False)
        arrays = _partial(products, shrinkage), np.add.outer(typical, typical) / 2, *skew.contrast(x), copies
        return cls(*(array.astype(np.float32) for array in arrays))


def standardised(run: Floats, times: Floats) -> Floats:
    """Each region less its linear drift, in standard deviations. A gap is 0, and so is a flat or absent region."""
    volumes = ~np.isnan(run).all(axis=1)
    run, times = run[volumes], times[volumes]
    seen = ~np.isnan(run)
    count = np.maximum(seen.sum(axis=0), 1)
    x = np.nan_to_num(run - np.nansum(run, axis=0) / count)
    ramp = seen * (times[:, None] - times @ seen / count)
    x -= ramp * (ramp * x).sum(axis=0) / np.maximum((ramp**2).sum(axis=0), np.finfo(float).tiny)
    spread = np.sqrt((x**2).sum(axis=0) / count)
    usable = (count >= FEWEST_VOLUMES) & (spread > 1e-10 * np.abs(np.nan_to_num(run)).max(axis=0, initial=0))
    return np.asarray((x / np.where(usable, spread, np.inf)).clip(-LARGEST_VALUE, LARGEST_VALUE))


def _partial(products: Floats, shrinkage: float) -> Floats:
    """Ledoit and Wolf's shrinkage copes with more regions than volumes."""
    size = np.sqrt(products.diagonal()) + 1e-12
    correlation = (1 - shrinkage) * products / np.outer(size, size)
    np.fill_diagonal(correlation, 1)
    precision = np.linalg.inv(correlation)
    size = np.sqrt(precision.diagonal())
    partial = -(precision + precision.T) / (2 * np.outer(size, size))
    np.fill_diagonal(partial, 0)
    return np.arctanh(partial)
