"""Runs that measure one trajectory, and so are one run with less noise."""

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.readings import Readings

SAMPLED_NODES, MOST_RUNS = 1000, 300
FEWEST_POINTS = 4
LEAST_CORRELATION, CLEARLY = 0.1, 5.5  # the second in standard errors
MOST_MEMORY = 0.15  # in the difference of two replicates


def pooled(series: Series, replicates: str) -> Series:
    """Average each group of replicates."""
    if replicates == "separate" or len(series.runs) == 1:
        return series
    groups = np.zeros(len(series.runs), int)
    if replicates == "auto":
        runs = on_one_clock(series)
        if runs is None:
            return series
        groups = connected_components(_alike(runs))[1]
    if groups.max() + 1 == len(groups):
        return series
    tables = [pd.DataFrame(run, index=times) for run, times in zip(series.runs, series.times, strict=True)]
    members = pd.Series(range(len(groups))).groupby(groups)
    means = [pd.concat([tables[k] for k in runs]).groupby(level=0).mean() for _, runs in members]
    return Series(
        series.nodes, tuple(mean.to_numpy() for mean in means), tuple(mean.index.to_numpy() for mean in means)
    )


def on_one_clock(series: Series) -> Floats | None:
    """Run × node × time for a sample of nodes, each centred within its run. None unless runs share most times."""
    clock = np.unique(np.concatenate(series.times))
    if not FEWEST_POINTS <= len(clock) <= 1.5 * max(map(len, series.times)) or len(series.runs) > MOST_RUNS:
        return None
    sample = Readings.of(series).sample(SAMPLED_NODES)
    runs = np.zeros((len(series.runs), len(sample.values), len(clock)))
    pieces = np.split(sample.values, np.flatnonzero(sample.clock == 0)[1:], axis=1)
    for run, piece, times in zip(runs, pieces, series.times, strict=True):
        level = np.nansum(piece, axis=1, keepdims=True) / np.maximum(
            (piece == piece).sum(axis=1, keepdims=True), 1
        )
        run[:, np.searchsorted(clock, times)] = np.nan_to_num(piece - level)
    return runs


def _alike(runs: Floats) -> Flags:
    """Two replicates go together, and differ by noise with no memory. Separate runs drift apart."""
    n_runs, n_nodes, length = runs.shape

    def products(first: Floats, second: Floats) -> Floats:
        return first.reshape(n_runs, -1) @ second.reshape(n_runs, -1).T

    def of_difference(table: Floats) -> Floats:
        return table.diagonal() + table.diagonal()[:, None] - table - table.T

    now, lagged = products(runs, runs), products(runs[..., 1:], runs[..., :-1])
    size = np.sqrt(now.diagonal()) + 1e-12
    memory = of_difference(lagged) / (of_difference(now) + 1e-9 * size**2) + 1 / length  # centring's bias
    chance = CLEARLY / np.sqrt(max(n_nodes, 1) * length)
    return (now / np.outer(size, size) > max(LEAST_CORRELATION, chance)) & (
        memory < MOST_MEMORY + chance / CLEARLY
    )
