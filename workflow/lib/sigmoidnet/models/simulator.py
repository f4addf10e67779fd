"""Euler–Maruyama paths of the stochastic differential equation."""

import numpy as np
from scipy import sparse

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.models.integrate import check_step_count
from sigmoidnet.runtime.builds import compiled

MIN_SUBSTEPS = 100
MAX_DECAY_PER_SUBSTEP = 0.01  # inflates a node's stationary variance by at most 0.5 %
MAX_FEEDBACK_PER_SUBSTEP = 0.02


def sample_paths(model: Dynamics, starts: Floats, times: Floats, rng: np.random.Generator) -> Floats:
    """One path from each start (k, n), at increasing times."""
    A, sigmoid, d, c, sigma = model.A, model._sigmoid(), model.d, model.c, model.sigma
    linear = sigmoid is None
    l, u = sigmoid or (np.zeros_like(d), np.zeros_like(d))
    steepest = abs(A) if linear else sparse.diags_array(abs(l) / 4) @ abs(A)
    per_time = max(abs(d).max() / MAX_DECAY_PER_SUBSTEP, _feedback_rate(steepest) / MAX_FEEDBACK_PER_SUBSTEP)
    spans = np.diff(times, prepend=0.0)
    substeps = np.where(spans > 0, np.maximum(MIN_SUBSTEPS, np.round(spans * per_time)), 0)
    check_step_count(substeps.sum(), times[-1])
    # A node with no regulator has a constant input, which the kernel need not compute again and again.
    regulated = np.diff(A.indptr) > 0
    constant = c + np.where(regulated, 0, l / (1 + np.exp(-u)))
    rows = (np.flatnonzero(regulated), A.indptr.astype(np.intp), A.indices.astype(np.intp), A.data)
    paths = np.empty((len(starts), len(times), len(d)))
    for start, path in zip(starts, paths, strict=True):
        _fill_path(
            path, start.copy(), spans, substeps.astype(np.intp), rows, linear, l, u, d, constant, sigma, rng
        )
    return paths


def _feedback_rate(gains: sparse.csr_array, power: int = 32) -> float:
    """Bound the spectral radius by ‖gains^power‖^(1/power), which hardly depends on the nodes' units."""
    vector, rate = np.ones(gains.shape[0]), 1.0
    for _ in range(power):
        vector = gains @ vector
        if (largest := vector.max()) == 0:
            return 0.0
        vector /= largest
        rate *= largest ** (1 / power)
    return rate


@compiled()
def _fill_path(
    path: Floats,
    x: Floats,
    spans: Floats,
    substeps: Indices,
    rows: tuple[Indices, Indices, Indices, Floats],
    linear: bool,
    l: Floats,
    u: Floats,
    d: Floats,
    constant: Floats,
    sigma: Floats,
    rng: np.random.Generator,
) -> None:
    regulated, indptr, indices, weights = rows
    drive = constant.copy()
    for k in range(len(spans)):
        dt = spans[k] / max(substeps[k], 1)
        spread = sigma * np.sqrt(dt)
        for _ in range(substeps[k]):
            for i in regulated:
                total = u[i]
                for entry in range(indptr[i], indptr[i + 1]):
                    total += weights[entry] * x[indices[entry]]
                drive[i] = constant[i] + (total if linear else l[i] / (1 + np.exp(-total)))
            for i in range(len(x)):
                x[i] += dt * (drive[i] - d[i] * x[i]) + spread[i] * rng.standard_normal()
        for i in range(len(x)):
            path[k, i] = x[i]
