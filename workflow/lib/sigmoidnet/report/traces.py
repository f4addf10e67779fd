"""The series as the page draws them, and the response that was fitted to each edge. A value takes one byte."""

from base64 import b64encode
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.models.scale import to_state
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.report.findings import Findings
from sigmoidnet.series import Series
from sigmoidnet.solvers.bold import slopes as bold
from sigmoidnet.solvers.sigmoidnet.readings import evenly

SURVEYED_NODES, DETAILED_LINKS = 120, 2000
MAX_VALUES, MIN_POINTS, MAX_POINTS = 600_000, 600, 12_000
GAP = 255
CURVE_POINTS, AVERAGED_POINTS = 16, 200
FAINT = 0.2  # of the edge's effect


def traces(findings: Findings, model: Any, series: Series) -> dict[str, Any]:
    """Values are on the fit's scale: logarithms for a node with a shift, and for BOLD each subject's z scores."""
    rows = pd.concat([findings.links.head(DETAILED_LINKS), findings.runners_up])
    surveyed = evenly(np.arange(len(series.nodes)), SURVEYED_NODES)
    nodes = pd.unique(np.append(surveyed, rows[["source", "target"]].to_numpy().ravel()))
    series = _first_points(series, int(np.clip(MAX_VALUES // len(nodes), MIN_POINTS, MAX_POINTS)))
    nodes = nodes[: MAX_VALUES // sum(map(len, series.runs))]
    if findings.bold:
        values = np.concatenate(list(map(bold.z_scores, series.runs, series.times)))
        parts = [_regressions(findings.links, undirected, values, nodes) for undirected in (False, True)]
    else:
        values = to_state(np.concatenate(series.runs), model.shift, series.nodes)
        edges = rows[rows["kind"].isin(["selected", "required"])]
        edges = edges[edges["source"].isin(nodes) & edges["target"].isin(nodes)]
        parts = [
            (_residuals(model, series, values, np.unique(edges["target"])), _responses(model, series, edges))
        ]
    shift = np.full(len(series.nodes), np.nan) if model.shift is None else model.shift
    return {
        "times": [times.tolist() for times in series.times],
        "step": series.typical_step,
        "surveyed": surveyed.tolist(),
        "values": _packed(values[:, nodes], nodes),
        "shifts": {node: shift[node] for node in nodes.tolist() if np.isfinite(shift[node])},
        "responses": [{"residuals": residuals, "curves": curves} for residuals, curves in parts],
    }


def rounded(values: Any, digits: int = 3) -> list[float | None]:
    return [
        float(f"{value:.{digits}g}") if np.isfinite(value) else None for value in np.asarray(values, float)
    ]


def _first_points(series: Series, count: int) -> Series:
    room = count - np.cumsum([0, *map(len, series.runs)])
    kept = [(k, left) for k, left in enumerate(room[:-1]) if left > 1]
    runs, times = (tuple(arrays[k][:left] for k, left in kept) for arrays in (series.runs, series.times))
    return replace(series, runs=runs, times=times)


def _packed(values: Floats, nodes: Indices) -> dict[str, Any]:
    """`values` is time × node."""
    values = np.where(np.isfinite(values), values, np.nan)
    low, high = np.nan_to_num(np.fmin.reduce(values)), np.nan_to_num(np.fmax.reduce(values))
    levels = np.rint((values - low) / np.where(high > low, high - low, 1) * (GAP - 1))
    codes = np.nan_to_num(levels, nan=GAP).astype(np.uint8)
    text = b64encode(codes.T.tobytes()).decode()
    return {"nodes": nodes.tolist(), "low": low.tolist(), "high": high.tolist(), "codes": text}


def _residuals(model: Any, series: Series, values: Floats, targets: Indices) -> dict[str, Any]:
    """What the model leaves of the step that starts at each point, shrunk to a typical step if it is longer."""
    steps = np.concatenate([np.diff(times, append=np.nan) for times in series.times])[:, None]
    with np.errstate(all="ignore"):
        drift = model.drift(np.concatenate(series.filled().runs))[:, targets]
        change = np.diff(values[:, targets], axis=0, append=np.nan)
        return _packed((change - drift * steps) * np.minimum(series.typical_step / steps, 1), targets)


def _responses(model: Any, series: Series, edges: pd.DataFrame) -> dict[int, Any]:
    """Partial dependence: a target's step as its source goes from lowest to highest, and all else is as measured."""
    if edges.empty:
        return {}
    states = to_state(np.concatenate(series.filled().runs), model.shift, series.nodes)
    low, high, spread = states.min(axis=0), states.max(axis=0), states.std(axis=0)
    states = states[evenly(np.arange(len(states)), AVERAGED_POINTS)]
    inputs, weights = model.A @ states.T, model.A[edges["target"].to_numpy(), edges["source"].to_numpy()]
    curves = []
    for source, target, effect, weight in zip(
        edges["source"], edges["target"], edges["effect"], weights, strict=True
    ):
        levels = np.linspace(low[source], high[source], CURVE_POINTS)
        rates = inputs[target] + weight * (levels[:, None] - states[:, source])
        if isinstance(model, Model):
            rates = model.l[target] * expit(rates + model.u[target])
        curve = rates.mean(axis=1) * series.typical_step
        at_data = np.interp(states[:, source], levels, curve)
        faint = at_data.std() < FAINT * abs(effect) * spread[target]
        curves.append({"y": rounded(curve - at_data.mean()), "faint": bool(faint)})
    return dict(zip(edges["rank"].tolist(), curves, strict=True))


def _regressions(
    links: pd.DataFrame, undirected: bool, values: Floats, nodes: Indices
) -> tuple[dict[str, Any], dict[int, Any]]:
    """BOLD is too slow to lag, so the response is a line through the same volumes of all subjects."""
    ends, residuals, lines = np.array([np.fmin.reduce(values), np.fmax.reduce(values)]), {}, {}
    pairs, wanted = (
        links[["source", "target"]].to_numpy().T,
        (links["kind"] == "undirected").to_numpy() == undirected,
    )
    for target, rows, sources in bold.regressions(pairs[0], pairs[1], wanted, undirected):
        if target in nodes:
            slopes = np.nan_to_num(bold.slopes(values, target, sources))
            residuals[target] = values[:, target] - np.nan_to_num(values[:, sources]) @ slopes
            for rank, source, slope in zip(
                links["rank"].to_numpy()[rows].tolist(), sources, slopes, strict=False
            ):
                lines[rank] = {"y": rounded(slope * ends[:, source])}
    table = np.array(list(residuals.values())).reshape(-1, len(values)).T
    return _packed(table, np.array(list(residuals))), lines
