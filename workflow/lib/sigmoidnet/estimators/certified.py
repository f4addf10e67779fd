"""SigmoidNet's model: from the selected edges to a one-step map in the caller's units, with a certificate."""

import warnings
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.special import chdtri

from sigmoidnet.arrays import Floats, Indices, Node
from sigmoidnet.estimators.even_steps import EvenSteps, row_sums
from sigmoidnet.estimators.shrinkage import shrunk
from sigmoidnet.models.scale import to_state
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series, Units
from sigmoidnet.solvers.activations import Activations

FEWEST_STEPS = 8  # a free fit to fewer is nearly exact, and would contradict any constraint
LEAST_SPREAD = 0.2  # of a node's steps, in its standard deviations


def fit_model(
    series: Series,
    shift: Floats | None,
    targets: Indices,
    sources: Indices,
    effect: Floats,
    n_selected: int,
    stable: bool,
) -> tuple[Model, Floats]:
    """Return the model on the first `n_selected` pairs, and each pair's entry of A, or about what it would be.

    `effect` is how many standard deviations a target moves in a step for one of its source, on the scale that
    `shift` gives. It is never 0, and each weight has its sign.
    """
    nodes, chosen = series.nodes, slice(n_selected)
    steps = EvenSteps.of(replace(series, runs=tuple(to_state(run, shift, nodes) for run in series.runs)))
    # Only an effect that is large beside the target's steps can show the bend of a sigmoid.
    drive = effect / _spread(steps)[targets]
    direction = sparse.csr_array((drive[chosen], (targets[chosen], sources[chosen])), shape=(len(nodes),) * 2)
    free = shrunk(Activations.fit(steps.start, steps.end, steps.weight, direction), steps)
    fit = free.bounded() if stable else free
    model = _in_callers_units(fit, steps.units, nodes, shift)
    if stable and model.stability().verdict not in ("globally stable", "locally stable"):
        fit = fit.contracting()
        model = _in_callers_units(fit, steps.units, nodes, shift)
    _warn_if_contradicted(free, fit, steps, nodes)
    _warn_if_saturated(free)
    return model, free.steepness[targets] * drive / steps.units.scale[sources]


def _spread(steps: EvenSteps) -> Floats:
    """The standard deviation of the part of each node's step that its own past does not foretell."""
    surprise, count = steps.beyond_own_past(steps.end), np.maximum((steps.weight > 0).sum(axis=1), 1)
    return np.maximum(np.sqrt(row_sums(steps.weight, surprise, surprise) / count), LEAST_SPREAD)


def _in_callers_units(fit: Activations, units: Units, nodes: tuple[Node, ...], shift: Floats | None) -> Model:
    offset, scale, time = units.offset, units.scale, units.time
    c, variance = fit.constant_and_noise()
    A, d = fit.A @ sparse.diags_array(1 / scale), fit.d / time
    return Model(
        A=A,
        u=fit.u - A @ offset,
        l=fit.l * scale / time,
        d=d,
        c=(c - fit.l / 2) * scale / time + d * offset,
        sigma=np.sqrt(variance / time) * scale,
        nodes=nodes,
        step=time,
        shift=shift,
    )


def _warn_if_contradicted(
    free: Activations, fit: Activations, steps: EvenSteps, nodes: tuple[Node, ...]
) -> None:
    count = (steps.weight > 0).sum(axis=1)
    changed = ((fit.l != free.l) | (fit.d != free.d)) & (count >= FEWEST_STEPS)
    if not changed.any():
        return
    ratio = (fit.constant_and_noise()[1] + 1e-12) / (free.constant_and_noise()[1] + 1e-12)
    ratio[~changed] = 1.0
    if count @ np.log(ratio) > chdtri(changed.sum(), 1e-3):
        warnings.warn(
            "The data contradict stability, as those of an oscillator, a switch or a growing system do. Imposing "
            f"it raises the one-step error of {nodes[ratio.argmax()]!r} by {ratio.max() - 1:.0%}. "
            "The edges are not affected. For forecasts, lift the constraint with stable=False.",
            stacklevel=5,
        )


def _warn_if_saturated(free: Activations) -> None:
    n_saturated, n_driven = free.saturated.sum(), np.count_nonzero(np.diff(free.A.indptr))
    if n_saturated >= max(2, 0.1 * n_driven):
        warnings.warn(
            f"{n_saturated} of the {n_driven} nodes with a regulator respond like switches, fully on or off most "
            "of the time. Edges are weighed as if responses were gradual, so more may be false than the "
            "confidences say.",
            stacklevel=5,
        )
