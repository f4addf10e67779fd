"""SigmoidNet's model: from the selected edges to a one-step map in the caller's units, with a certificate."""

import warnings

import numpy as np
from scipy import sparse
from scipy.special import chdtri

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.solvers.activations import Activations
from sigmoidnet.solvers.sigmoidnet.steps import Steps

FEWEST_STEPS = 8  # a free fit to fewer is nearly exact, and would contradict any constraint


def fit_model(
    steps: Steps, direction: sparse.csr_array, nodes: tuple[Node, ...], stable: bool
) -> tuple[Model, Floats]:
    """Return the model, and the factor by which each row of `direction` was scaled."""
    free = Activations.fit(steps.start, steps.end, steps.weight, direction)
    fit = free.bounded() if stable else free
    model = _in_callers_units(fit, steps, nodes)
    if stable and model.stability().verdict not in ("globally stable", "locally stable"):
        fit = fit.contracting()
        model = _in_callers_units(fit, steps, nodes)
    _warn_if_contradicted(free, fit, steps, nodes)
    _warn_if_saturated(free)
    return model, free.steepness


def _in_callers_units(fit: Activations, steps: Steps, nodes: tuple[Node, ...]) -> Model:
    offset, scale, time = steps.units.offset, steps.units.scale, steps.units.time
    row = np.argsort(steps.order)
    sign, (c, variance) = steps.sign[row], fit.constant_and_noise()
    A = sparse.diags_array(sign) @ fit.A[row][:, row] @ sparse.diags_array(sign / scale)
    d = fit.d[row] / time
    return Model(
        A=A,
        u=sign * fit.u[row] - A @ offset,
        l=fit.l[row] * scale / time,
        d=d,
        c=(sign * c[row] - fit.l[row] / 2) * scale / time + d * offset,
        sigma=np.sqrt(variance[row] / time) * scale,
        nodes=nodes,
        step=time,
    )


def _warn_if_contradicted(free: Activations, fit: Activations, steps: Steps, nodes: tuple[Node, ...]) -> None:
    count = (steps.weight > 0).sum(axis=1)
    changed = ((fit.l != free.l) | (fit.d != free.d)) & (count >= FEWEST_STEPS)
    if not changed.any():
        return
    ratio = (fit.constant_and_noise()[1] + 1e-12) / (free.constant_and_noise()[1] + 1e-12)
    ratio[~changed] = 1.0
    if count @ np.log(ratio) > chdtri(changed.sum(), 1e-3):
        warnings.warn(
            "The data contradict stability, as those of an oscillator, a switch or a growing system do. Imposing "
            f"it raises the one-step error of {nodes[steps.order[ratio.argmax()]]!r} by {ratio.max() - 1:.0%}. "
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
