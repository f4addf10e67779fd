"""Checks of the arrays that build a model or start it."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.checks import check_nodes


def check_matrix(A: Any) -> sparse.csr_array:
    """Return a square sparse copy with no stored zeros."""
    given = A if sparse.issparse(A) else _numbers("A", A)
    if given.ndim != 2 or given.shape[0] != given.shape[1] or given.shape[0] == 0:
        raise ValueError(f"A must be a square matrix, target × source, but has shape {given.shape}.")
    matrix = sparse.csr_array(given, copy=True)
    matrix.data = _numbers("A", matrix.data)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if not np.isfinite(matrix.data).all():
        raise ValueError("A must be finite, but holds inf or NaN.")
    return matrix


def check_vector(name: str, value: Any, nodes: tuple[Node, ...]) -> Floats:
    """Return one finite number a node. A single number stands for all."""
    vector = _numbers(name, value)
    if vector.shape not in {(), (len(nodes),)}:
        raise ValueError(
            f"{name} must be one number, or one for each of the {len(nodes)} nodes, not shape {vector.shape}."
        )
    return _finite(name, np.full(len(nodes), vector), nodes)


def check_shift(value: Any, nodes: tuple[Node, ...]) -> Floats | None:
    """As `check_vector`, but NaN marks a node on its own scale. Return None if all are."""
    if value is None:
        return None
    given = _numbers("shift", value)
    vector = check_vector("shift", np.where(np.isnan(given), 0.0, given), nodes)
    return None if np.isnan(given).all() else np.where(np.isnan(given), np.nan, vector)


def check_states(name: str, value: Any, nodes: tuple[Node, ...]) -> Floats:
    """Return a state (n,) or several (k, n). Labelled values are put in the order of `nodes`."""
    if isinstance(value, pd.Series | pd.DataFrame):
        labels = {str(label): k for k, label in enumerate(check_nodes(value.axes[-1]))}
        if missing := [node for node in nodes if str(node) not in labels]:
            raise ValueError(f"{name} has no value for the node {missing[0]!r}.")
        value = value.take([labels[str(node)] for node in nodes], axis=value.ndim - 1)
    states = _numbers(name, value)
    if states.ndim not in {1, 2} or states.shape[-1] != len(nodes) or states.size == 0:
        n = len(nodes)
        raise ValueError(f"{name} must have shape ({n},) or (k, {n}), one value a node, not {states.shape}.")
    return _finite(name, states, nodes)


def check_times(times: Any) -> Floats:
    clock = _numbers("times", times)
    if clock.ndim != 1 or clock.size == 0:
        raise ValueError(f"times must be a list of numbers, such as [1, 2, 3], but has shape {clock.shape}.")
    if (bad := clock[~(np.isfinite(clock) & (clock >= 0))]).size:
        raise ValueError(f"times count from x0, so they must be finite and not negative, unlike {bad[0]:g}.")
    return clock


def _numbers(name: str, value: Any) -> Floats:
    try:
        if np.asarray(value).dtype.kind in "cmM":
            raise TypeError("it holds complex numbers, dates or durations")
        return np.ma.filled(np.ma.asarray(value, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}.") from None


def _finite(name: str, values: Floats, nodes: tuple[Node, ...]) -> Floats:
    if not np.isfinite(values).all():
        cell = tuple(np.argwhere(~np.isfinite(values))[0])
        raise ValueError(f"{name} must be finite, but is {values[cell]} for the node {nodes[cell[-1]]!r}.")
    return values
