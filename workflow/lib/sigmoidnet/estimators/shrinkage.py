"""How much of the regulators' fitted pull carries over to data that were left out.

Least squares credits regulators with whatever sets the training runs apart, such as their perturbations, and then
trusts a node's own state too little in a new run.
"""

from dataclasses import replace

import numpy as np

from sigmoidnet.arrays import Flags, Indices
from sigmoidnet.estimators.even_steps import EvenSteps, row_sums
from sigmoidnet.solvers import node_loss
from sigmoidnet.solvers.activations import Activations

N_FOLDS = 10
FEWEST_RUNS = 3  # to leave out whole runs
LEAST_SHARE = 0.5  # a few short folds can give any share, and must not silence the network


def shrunk(fit: Activations, steps: EvenSteps) -> Activations:
    """Scale all amplitudes by the cross-validated share, and refit the decays. The bounds keep it so."""
    bounds, summary = fit.data.bounds.copy(), fit.summary
    share = _share_that_carries_over(fit, steps)
    if share == 1:
        return fit
    l = bounds[:, 1] = np.maximum(share * fit.l, bounds[:, 0])
    d = fit.d + (fit.l - l) * summary[:, node_loss.H_LD] / summary[:, node_loss.H_DD]
    return replace(fit, data=fit.data._replace(bounds=bounds), l=l, d=d)


def _share_that_carries_over(fit: Activations, steps: EvenSteps) -> float:
    """The slope of left-out surprises on their forecasts. One for all nodes, since each alone says too little."""
    driven = np.diff(fit.A.indptr) > 0
    steps = replace(steps, start=steps.start[driven], end=steps.end[driven], weight=steps.weight[driven])
    activity, folds = fit.activity[driven], _folds(steps.first)
    agreement = size = 0.0
    for fold in np.unique(folds):
        training = replace(steps, weight=steps.weight * (folds != fold))
        surprise, pull = training.beyond_own_past(steps.end), training.beyond_own_past(activity)
        amplitude = row_sums(training.weight, surprise, pull) / (
            row_sums(training.weight, pull, pull) + 1e-12
        )
        forecast = np.clip(amplitude, 0, fit.data.bounds[driven, 1])[:, None] * pull
        left_out = steps.weight * (folds == fold)
        agreement += row_sums(left_out, forecast, surprise).sum()
        size += row_sums(left_out, forecast, forecast).sum()
    return float(np.clip(agreement / size, LEAST_SHARE, 1)) if size > 0 else 1.0


def _folds(first: Flags) -> Indices:
    """Whole runs or long stretches, since neighbouring steps share their perturbation."""
    if first.sum() >= FEWEST_RUNS:
        return np.cumsum(first) % N_FOLDS
    return np.arange(len(first)) * N_FOLDS // len(first)
