"""Refit on the early part of a user's data, and forecast the latest part beside the yardsticks."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from sigmoidnet.arrays import Floats, Node
from sigmoidnet.estimators.yardsticks import NodeMap, yardsticks
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.series import HELD_OUT_SHARE, Series

MODEL = "Network model"
HORIZONS = (1, 3, 5)
MIN_FORECASTS = 3
MAX_FORECASTS = 1000  # at each horizon, spread evenly over the held-out part
MAX_PLOTTED = 60
Fitter = Callable[[Any, Series], Any]  # fits an estimator, and returns it


@dataclass(frozen=True, eq=False)
class Example:
    """One node over a stretch of held-out points, each forecast from the point before."""

    role: str
    node: Node
    times: Floats
    observed: Floats
    forecasts: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class HeldOut:
    """An error is a mean square, in units of each node's variance in training. It is inf after divergence."""

    n_training: int  # transitions
    n_held_out: int
    errors: pd.DataFrame  # method × horizon, which counts time points; the model comes first
    node_errors: pd.DataFrame  # node × method at horizon 1, for the nodes that could be scored
    rival: str  # the best yardstick at horizon 1
    gap_se: float  # the standard error, over time points, of the model's error less the rival's
    n_edges: int  # of the refitted model
    examples: list[Example]
    n_shared: int | None = None  # of its edges, those that the fit to all the data has too, with that sign


@dataclass(frozen=True, eq=False)
class _Cases:
    """Forecasts to make, one a row."""

    start: Floats  # gaps hold the last value seen, since interpolation would look ahead
    elapsed: Floats
    truth: Floats  # NaN where the node was not measured at both ends
    lowest: Floats  # in training. It stands in for a start that has no logarithm.

    def forecast(self, model: Dynamics | NodeMap) -> Floats:
        start, states = self.start, np.empty_like(self.start)
        if isinstance(model, Dynamics) and model.shift is not None:
            start = np.where(start + model.shift <= 0, self.lowest, start)
        for elapsed in np.unique(self.elapsed):
            rows = self.elapsed == elapsed
            states[rows] = model.forecast(start[rows], [elapsed])[:, 0]
        return states

    def squared_errors(self, model: Dynamics | NodeMap, scale: Floats) -> pd.DataFrame:
        """Case × node. NaN is left for what cannot be scored, so that no mean skips a divergence."""
        squares = ((self.forecast(model) - self.truth) / scale) ** 2
        squares[np.isnan(squares)] = np.inf
        return pd.DataFrame(np.where(np.isnan(self.truth + scale), np.nan, squares))


def fit_here(estimator: Any, series: Series) -> Any:
    return estimator.fit(series)


def can_hold_out(series: Series) -> bool:
    return series.n_transitions >= MIN_FORECASTS / HELD_OUT_SHARE


def check_forecasts(estimator: Any, series: Series, fitter: Fitter = fit_here) -> HeldOut | None:
    """Return None if the data are too few to split. `estimator` itself is left as it is.

    If it has been fitted, the refit is asked for as many edges, so that a network of the same size is tested.
    """
    if not can_hold_out(series):
        return None
    early, late = series.hold_out()
    scale = np.where(early.flat, np.nan, early.units().scale)
    if np.isnan(_cases(late, 1, early).truth + scale).all():
        return None
    refit, whole = clone(estimator), getattr(estimator, "model_", None)
    if whole is not None and refit.get_params().get("n_edges", 0) is None:
        refit.set_params(n_edges=int(estimator.edges_["selected"].sum()))
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            model = fitter(refit, early).model_
        except ValueError:  # the early part can lack what the whole has, such as a regulator that moves
            return None
        result = _score({MODEL: model, **yardsticks(early)}, model, early, late, scale)
    return result if whole is None else replace(result, n_shared=(whole.A.sign() * model.A.sign() > 0).nnz)


def _score(
    methods: dict[str, Dynamics | NodeMap], model: Dynamics, early: Series, late: Series, scale: Floats
) -> HeldOut:
    squares = {}
    for horizon in HORIZONS:
        cases = _cases(late, horizon, early)
        if len(cases.elapsed) >= MIN_FORECASTS and not np.isnan(cases.truth + scale).all():
            squares[horizon] = {label: cases.squared_errors(m, scale) for label, m in methods.items()}
    errors = pd.DataFrame(
        {h: {label: table.mean().mean() for label, table in tables.items()} for h, tables in squares.items()}
    )
    rival = str(errors[1].drop(MODEL).idxmin())
    by_node = pd.DataFrame({label: table.mean() for label, table in squares[1].items()}).dropna()
    # Only where a node has regulators can the network make a difference.
    driven = by_node[np.diff(model.A.indptr)[by_node.index] > 0]
    return HeldOut(
        n_training=early.n_transitions,
        n_held_out=late.n_transitions,
        errors=errors,
        node_errors=by_node.set_axis([early.nodes[k] for k in by_node.index]),
        rival=rival,
        gap_se=float((squares[1][MODEL] - squares[1][rival]).mean(axis=1).sem()),
        n_edges=model.A.nnz,
        examples=_examples(driven if len(driven) else by_node, methods, rival, late, early),
    )


def _cases(late: Series, horizon: int, early: Series) -> _Cases:
    parts = []
    for run, times in zip(late.runs, late.times, strict=True):
        known = pd.DataFrame(run).ffill().to_numpy()
        start = np.where(np.isnan(known), early.means, known)[:-horizon]
        truth = np.where(np.isnan(run[:-horizon]), np.nan, run[horizon:])
        parts.append((start, times[horizon:] - times[:-horizon], truth))
    start, elapsed, truth = map(np.concatenate, zip(*parts, strict=True))
    rows = np.linspace(0, len(elapsed) - 1, min(len(elapsed), MAX_FORECASTS)).round().astype(int)
    return _Cases(start[rows], elapsed[rows], truth[rows], np.fmin.reduce(np.concatenate(early.runs)))


def _examples(
    errors: pd.DataFrame, methods: dict[str, Dynamics | NodeMap], rival: str, late: Series, early: Series
) -> list[Example]:
    """The nodes where the model does best, middling and worst against its rival, so that none is picked to please."""
    ranked = (errors[MODEL] - errors[rival]).sort_values(kind="stable").index
    roles = {ranked[-1]: "worst", ranked[0]: "best"} if len(ranked) > 1 else {}
    roles.setdefault(ranked[len(ranked) // 2], "typical")
    longest = int(np.argmax([len(run) for run in late.runs]))
    run, times = late.runs[longest][: MAX_PLOTTED + 1], late.times[longest][: MAX_PLOTTED + 1]
    cases = _cases(Series(late.nodes, (run,), (times,)), 1, early)
    forecasts = {label: cases.forecast(methods[label]) for label in (MODEL, rival)}
    return [
        Example(
            roles[k], late.nodes[k], times[1:], run[1:, k], {label: x[:, k] for label, x in forecasts.items()}
        )
        for k in ranked
        if k in roles
    ]
