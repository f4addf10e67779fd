"""Forecast error on fMRI against the density of the network."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sigmoidnet.experiments.style import house_style, legend_below, method_styles, panel_grid

CEILING = 3  # times the worst error of the methods that take no density
DODGE = 0.06  # of the gap between densities, so that equal errors do not hide each other


def draw_density_errors(summary: pd.DataFrame, title: str) -> Figure:
    """A row of panels for each kind of series, and a column for each horizon."""
    styles = method_styles(summary["method"].unique())
    shape = summary["series"].nunique(), summary["horizon"].nunique()
    with house_style():
        size = 9, 1.3 + 2.6 * shape[0]
        figure, panels = panel_grid(size, shape, "Density m/n²", "Squared error per region", sharex=True)
        blocks = summary.groupby(["series", "horizon"], sort=False)
        for panel, ((series, horizon), block) in zip(panels.flat, blocks, strict=True):
            _draw_panel(panel, block, styles)
            panel.set_title(f"{series.capitalize()}, h = {horizon}")
            panel.set_xticks(block["density"].dropna().unique())
        figure.suptitle(textwrap.fill(title, 110), fontsize=10)
        note = "Mean over subjects. Bars are standard errors; a triangle marks an error beyond the axis."
        legend_below(figure, styles, 4, note)
    return figure


def _draw_panel(panel: Axes, block: pd.DataFrame, styles: dict[str, dict[str, Any]]) -> None:
    """The axis follows the fits. A level line far above them is given as a number instead."""
    levels, fits = block[block["density"].isna()], block.dropna(subset="density")
    top, densities = CEILING * levels["error"].max(), np.unique(fits["density"])
    shift = DODGE * np.diff(densities).min(initial=0.1)
    for position, (method, rows) in enumerate(fits.groupby("method", sort=False)):
        x = rows["density"] + shift * (position - (fits["method"].nunique() - 1) / 2)
        y, beyond = np.minimum(rows["error"], top), rows["error"] > top
        bars = np.where(beyond, 0, rows["error_se"].fillna(0))
        panel.errorbar(x, y, bars, marker=".", elinewidth=0.6, capsize=2, **styles[method])
        panel.scatter(x[beyond], y[beyond], marker="^", color=styles[method]["color"], s=30)
    far = levels["error"] > 1.1 * panel.get_ylim()[1]
    for method, error in zip(levels["method"][~far], levels["error"][~far], strict=True):
        panel.axhline(error, **{"linewidth": 1} | styles[method])
    if far.any():
        low, high = panel.get_ylim()
        panel.set_ylim(low, high + 0.12 * far.sum() * (high - low))
        text = "\n".join(f"{row.method} {row.error:.2f} ↑" for row in levels[far].itertuples())
        panel.text(0.98, 0.99, text, transform=panel.transAxes, ha="right", va="top", fontsize=8)
