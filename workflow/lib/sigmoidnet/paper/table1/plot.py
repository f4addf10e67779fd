"""Forecast errors against the horizon, and along the λ path."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from sigmoidnet.experiments.style import house_style, legend_below, method_styles, panel_grid

_YLABEL = "Error of the mean forecast"


def draw_errors(summary: pd.DataFrame, x: str, xlabel: str, threshold: float) -> Figure:
    """A panel for each example and decay. Means beyond the divergence threshold sit on it as triangles."""
    styles = method_styles(summary["method"].unique())
    with house_style():
        shape = summary["decay"].nunique(), summary["example"].nunique()
        figure, panels = panel_grid((9, 1.2 + 2.6 * shape[0]), shape, xlabel, _YLABEL, sharex=True)
        for row, (decay, results) in zip(panels, summary.groupby("decay", sort=False), strict=True):
            for panel, (example, group) in zip(row, results.groupby("example", sort=False), strict=True):
                for method, style in styles.items():
                    _draw_method(panel, group[group["method"] == method], x, style, threshold)
                panel.set(title=f"{example}, decay {decay:g}", yscale="log")
                panel.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
                _label_log_axis(panel)
        beyond = summary["error"] > threshold
        note = f"Mean over {summary['replicates'].max()} simulated networks. Methods that tie share a line."
        if beyond.any():
            note += f"\nA triangle marks a mean above {threshold:g}."
        if (~beyond & (summary["diverged"] > 0)).any():
            note += "\nA cross marks a mean in which some forecast diverged."
        legend_below(figure, styles, 4, note)
    return figure


def _draw_method(panel: Axes, rows: pd.DataFrame, x: str, style: dict[str, Any], top: float) -> None:
    shown, beyond = np.minimum(rows["error"], top), rows["error"] > top
    panel.plot(rows[x], shown, **style)
    for marker, marked in (("^", beyond), ("x", ~beyond & (rows["diverged"] > 0))):
        panel.scatter(rows[x][marked], shown[marked], marker=marker, color=style["color"], s=22)


def _label_log_axis(panel: Axes) -> None:
    """Plain numbers, over at least a factor of 2 so that slight differences look slight."""
    low, high = panel.get_ylim()
    panel.set_ylim(low / 1.1, max(high, 2 * low))
    panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 5 * low else (1, 1.5, 2, 3, 5, 7)))
    panel.yaxis.set_major_formatter("{x:g}")
    panel.yaxis.set_minor_formatter(NullFormatter())
