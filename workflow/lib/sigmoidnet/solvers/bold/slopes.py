"""How a link shows in BOLD series: as a slope between its two nodes in the same volume, given the target's others."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.solvers.bold.subject import standardised


def z_scores(run: Floats, times: Floats) -> Floats:
    """As the fit sees a run, but with NaN for what it cannot use."""
    z, volumes = np.full(run.shape, np.nan), ~np.isnan(run).all(axis=1)
    z[volumes] = standardised(run, times)
    return np.where(np.isnan(run) | ~z[volumes].any(axis=0), np.nan, z)


def regressions(
    source: Indices, target: Indices, wanted: Flags, undirected: bool
) -> Iterator[tuple[int, Indices, Indices]]:
    """For the wanted links, all of one sort: each target, their positions, and its regressors, their sources first.

    An edge is judged beside the other edges into its target, and an undirected link beside all of its neighbours.
    """
    for node in np.unique(target[wanted]):
        rows = np.flatnonzero(wanted & (target == node))
        others = (source[target == node], target[source == node]) if undirected else ()
        yield int(node), rows, pd.unique(np.concatenate([source[rows], *others]))


def slopes(z: Floats, target: int, sources: Indices) -> Floats:
    """NaN for a source that was never measured with the target."""
    measured = ~np.isnan(z[:, target])
    x, y = z[:, sources][measured], z[measured, target]
    return np.where(np.isnan(x).all(axis=0), np.nan, np.linalg.lstsq(np.nan_to_num(x), y)[0])
