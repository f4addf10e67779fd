"""The network, its matrix and a forecast, on Matplotlib axes."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from sigmoidnet.arrays import Node
from sigmoidnet.checks import check_integer
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.report import layout
from sigmoidnet.report.findings import Findings
from sigmoidnet.series import as_series

COLOURS, GREY = {1: "#0072b2", -1: "#d55e00", 0: "#566070"}, "#7d8897"
ARROW, BAR = "-|>,head_length=6,head_width=3", "|-|,widthA=0,widthB=4"
BENDS = (0.08, -0.14, 0.2, -0.28, 0.36, -0.45, 0.55, -0.65, 0.75)
MOST_LABELS = 160
NAME: dict[str, Any] = {"parse_math": False, "usetex": False}  # a $ in a name starts no formula


def plot_network(fit: Any, *, ax: Axes | None = None) -> Axes:
    """Draw a fitted estimator's edges as arrows, and its clear links of unclear direction as dashed lines.

    Of a network too dense to read it draws a part, and says so in the title. ``plot_matrix`` draws all.

    Examples
    --------
    >>> from sigmoidnet import Model, SigmoidNet, plot_network
    >>> x = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5).simulate([0, 0], range(300), seed=0)
    >>> plot_network(SigmoidNet().fit(x)).figure.savefig("network.svg")
    """
    findings = _findings(fit)
    positions, by_hubs = layout.readable_part(findings.links)
    links = findings.links.iloc[positions]
    places = {int(node): (column, row) for node, column, row in layout.grid_places(links)}
    columns, rows = np.max([(0, 0), *places.values()], axis=0) + 1
    ax = _axes(ax, max(0.85 * columns, 4), 0.45 * rows + 1)
    ax.set(xlim=(-0.6, columns - 0.4), ylim=(rows - 0.4, -0.6))
    ax.set_axis_off()
    box = {"boxstyle": "round", "facecolor": "white", "edgecolor": GREY}
    labels = {
        node: ax.text(*place, str(findings.nodes[node]), ha="center", va="center", size=8, bbox=box, **NAME)
        for node, place in places.items()
    }
    for source, target, sign, kind in links[["source", "target", "sign", "kind"]].itertuples(index=False):
        start, end = places[source], places[target]
        patches: dict[str, Any] = {
            "patchA": labels[source].get_bbox_patch(),
            "patchB": labels[target].get_bbox_patch(),
        }
        if source == target:
            start, end, patches = (start[0] - 0.12, start[1] - 0.15), (end[0] + 0.12, end[1] - 0.15), {}
        arrow = FancyArrowPatch(
            start,
            end,
            arrowstyle="-" if kind == "undirected" else BAR if sign < 0 and not findings.bold else ARROW,
            connectionstyle=f"arc3,rad={-1.5 if source == target else _bend(ax, start, end, list(places.values()))}",
            linestyle="--" if kind == "undirected" else "-",
            color=COLOURS[sign],
            zorder=4,  # after the labels, whose boxes then have their size
            **patches,
        )
        ax.add_patch(arrow)
    if len(links) < len(findings.links):
        which = "around the most connected nodes" if by_hubs else "best ranked"
        ax.set_title(f"{len(links):,} of {len(findings.links):,} links: those {which}", size="medium")
    return _with_key(ax, findings, links, directed={}, undirected={"linestyle": "--"})


def plot_matrix(fit: Any, *, ax: Axes | None = None) -> Axes:
    """Mark each of a fitted estimator's edges in its source's row and its target's column.

    Linked nodes are placed together, and unlinked ones left out. A link of unclear direction has a dot both ways.

    Examples
    --------
    >>> from sigmoidnet import Model, SigmoidNet, plot_matrix
    >>> x = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5).simulate([0, 0], range(300), seed=0)
    >>> plot_matrix(SigmoidNet().fit(x)).get_ylabel()
    'Source'
    """
    findings = _findings(fit)
    links = findings.links
    sources, targets = map(pd.Index, layout.matrix_sides(links))
    n_rows, n_columns = max(len(sources), 1), max(len(targets), 1)
    inches = min(0.25, 10 / max(n_rows, n_columns))
    ax = _axes(ax, max(inches * n_columns + 1.2, 4), max(inches * n_rows + 1.6, 2.5))
    ax.set(xlim=(-0.5, n_columns - 0.5), ylim=(n_rows - 0.5, -0.5))
    if (links["kind"] != "undirected").any():
        ax.set(xlabel="Target", ylabel="Source")
    cell = 72 / ax.figure.dpi * min(ax.bbox.width / n_columns, ax.bbox.height / n_rows)  # points
    for axis, side, turn in (ax.xaxis, targets, 90), (ax.yaxis, sources, 0):
        names = [str(findings.nodes[node]) for node in side] if len(side) <= MOST_LABELS else []
        axis.set_ticks(range(len(names)), names, size=min(cell, 9), rotation=turn, **NAME)
    ax.tick_params(length=0)
    ax.set_axisbelow(True)
    ax.grid(color="#eceff3", linewidth=0.5)
    for undirected, marker in (False, "s"), (True, "o"):
        ends = links.loc[
            (links["kind"] == "undirected") == undirected, ["source", "target", "sign"]
        ].to_numpy()
        ends = np.concatenate([ends, ends[:, [1, 0, 2]]]) if undirected else ends
        look = {
            "s": np.clip(0.85 * cell, 1, 14) ** 2,
            "c": [COLOURS[sign] for sign in ends[:, 2]],
            "marker": marker,
        }
        ax.scatter(targets.get_indexer(ends[:, 1]), sources.get_indexer(ends[:, 0]), linewidths=0, **look)
    square, dot = ({"marker": marker, "linestyle": ""} for marker in "so")
    return _with_key(ax, findings, links, directed=square, undirected=dot)


def plot_forecast(
    fit: Any,
    x: Any,
    times: Any = None,
    *,
    node: Node,
    horizon: int = 10,
    interval: float | None = 0.9,
    seed: int | None = 0,
    ax: Axes | None = None,
) -> Axes:
    """Draw the end of one node's series, and the forecast from there.

    Parameters
    ----------
    fit : a fitted estimator, or a model.
    x, times : series of the model's nodes, as for ``fit``. The last run is continued, and must not end in a gap.
    horizon : how many of the series' typical steps to forecast.
    interval : the share of simulated paths to shade, or None. It counts the model's noise, not the fit's error.

    Examples
    --------
    >>> from sigmoidnet import Model, plot_forecast
    >>> model = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5, nodes=["a", "b"], step=1)
    >>> plot_forecast(model, model.simulate([0, 0], range(50), seed=0), node="b").get_ylabel()
    'b'
    """
    model = fit if isinstance(fit, Dynamics) else _fitted(fit).model_
    if node not in model.nodes:
        raise ValueError(f"The model has no node {node!r}. Its first is {model.nodes[0]!r}.")
    series, k = as_series(x, times).in_order_of(model.nodes), model.nodes.index(node)
    run, clock = series.runs[-1], series.times[-1]
    if (gaps := np.isnan(run[-1])).any():
        raise ValueError(
            f"The series ends with a gap in {model.nodes[gaps.argmax()]!r}. Drop its last time point."
        )
    ahead = series.typical_step * np.arange(check_integer("horizon", horizon, 1) + 1)
    bounds = None if interval is None else model.forecast(run[-1], ahead, interval=interval, seed=seed)
    mean = model.forecast(run[-1], ahead) if bounds is None else bounds.mean
    ax, past = _axes(ax, 6.4, 3.2), slice(-max(4 * horizon, 20), None)
    ax.plot(clock[past], run[past, k], ".-", color="#1c2430", linewidth=0.8, label="measured")
    ax.plot(clock[-1] + ahead, mean[:, k], color=COLOURS[1], label="forecast")
    if bounds is not None:
        look: dict[str, Any] = {
            "color": COLOURS[1],
            "alpha": 0.2,
            "label": f"{interval:.0%} of simulated paths",
        }
        ax.fill_between(clock[-1] + ahead, bounds.lower[:, k], bounds.upper[:, k], linewidth=0, **look)
    ax.set_xlabel("time")
    ax.set_ylabel(str(node), **NAME)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False, fontsize="small")
    return ax


def _bend(ax: Axes, start: Any, end: Any, places: list[Any]) -> float:
    """The least that keeps an edge off other nodes, where it would seem to end. It also parts it from its reverse."""
    others = np.reshape([place for place in places if place not in (start, end)], (-1, 1, 2))
    (first, last), along = ax.transData.transform([start, end]), np.linspace(0, 1, 40)[:, None]

    def crossings(bend: float) -> int:
        via = (first + last) / 2 + bend * (last - first)[::-1] * [1, -1]
        curve = (1 - along) ** 2 * first + 2 * along * (1 - along) * via + along**2 * last
        return int(
            (abs(ax.transData.inverted().transform(curve) - others) < 0.3).all(axis=2).any(axis=1).sum()
        )

    return min(BENDS, key=crossings)


def _fitted(fit: Any) -> Any:
    if not hasattr(fit, "edges_"):
        raise ValueError(
            f"This needs a fitted estimator, such as SigmoidNet().fit(x), not {type(fit).__name__}."
        )
    return fit


def _findings(fit: Any) -> Findings:
    return Findings.of(_fitted(fit))


def _axes(ax: Axes | None, width: float, height: float) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot  # a caller who brings axes may want no backend

    return pyplot.figure(figsize=(width, height), layout="constrained").add_subplot()


def _with_key(
    ax: Axes, findings: Findings, links: pd.DataFrame, directed: dict[str, Any], undirected: dict[str, Any]
) -> Axes:
    """Explain the marks that were drawn, and no others."""
    drawn, (up, down) = (
        set(zip(links["kind"] == "undirected", links["sign"], strict=True)),
        findings.sign_words,
    )
    meanings = {
        (False, 1): up,
        (False, -1): down,
        (True, 1): "move together, direction unclear",
        (True, -1): "move oppositely, direction unclear",
    }
    keys = [
        Line2D([], [], color=COLOURS[sign], label=meaning, **(undirected if unclear else directed))
        for (unclear, sign), meaning in meanings.items()
        if (unclear, sign) in drawn
    ]
    if keys:
        place: Any
        place, anchor = ("lower center", (0.5, 1)) if ax.axison else ("upper center", (0.5, 0))
        ax.legend(handles=keys, loc=place, bbox_to_anchor=anchor, ncols=2, frameon=False, fontsize="small")
    else:
        ax.text(0.5, 0.5, "No edge was selected", ha="center", transform=ax.transAxes)
    return ax
