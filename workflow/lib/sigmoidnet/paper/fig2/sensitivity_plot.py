"""RNS's margin over the other methods: a panel for each method and example, and a row for each setting."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sigmoidnet.experiments.style import COLOURS, GREY, house_style, narrow

_LARGE: dict[str, Any] = {"marker": "D", "markersize": 5, "color": COLOURS[1], "linestyle": "none"}
_OTHER: dict[str, Any] = {
    "marker": "o",
    "markersize": 4,
    "color": COLOURS[0],
    "mfc": "white",
    "linestyle": "none",
}


def draw_sensitivity(summary: pd.DataFrame, names: Mapping[str, str], large: float) -> Figure:
    """`names` gives each setting's name for readers."""
    examples, methods = summary.groupby("example", sort=False), summary["method"].unique()
    heights = [group["setting"].nunique() for _, group in examples]
    with house_style():
        figure = Figure(figsize=(max(2 + 2.1 * len(methods), 8), 1.5 + 0.27 * sum(heights)))
        grid = figure.subplots(
            len(examples), len(methods), sharex=True, sharey="row", squeeze=False, height_ratios=heights
        )
        for panels, (example, results) in zip(grid, examples, strict=True):
            for panel, method in zip(panels, methods, strict=True):
                rows = results[results["method"] == method]
                for y, row in enumerate(rows.itertuples()):
                    style = _LARGE if row.large else _OTHER
                    panel.plot([row.low, row.high], [y, y], color=style["color"], linewidth=1)
                    panel.plot(row.margin, y, **style)
                panel.axvline(0, color="black", linewidth=0.7, zorder=1)
                guide = panel.axvline(large, color=GREY, linewidth=0.8, linestyle="--", zorder=1)
                panel.grid(axis="y", color="#EEEEEE", linewidth=0.5)
            labels = [f"{names[row.setting]} ({row.rns_auroc:.2f})" for row in rows.itertuples()]
            panels[0].set_yticks(np.arange(len(rows)), labels)
            panels[0].set_ylim(len(rows) - 0.5, -0.5)
            panels[0].set_ylabel(f"{example}, {rows['replicates'].iloc[0]} networks", fontweight="bold")
        for top, bottom, method in zip(grid[0], grid[-1], methods, strict=True):
            top.set_title(f"RNS minus\n{narrow(method)}")
            bottom.set_xlabel("Difference in AUROC")
        figure.legend(
            [Line2D([], [], **_LARGE), Line2D([], [], **_OTHER), guide],
            [
                "Large margin for RNS",
                "No large margin",
                f"Our bar for large: {large:g}, or less near an AUROC of 1",
            ],
            loc="outside lower center",
            ncols=3,
            title="Paired means with 95 % intervals, on simulated networks. RNS's own AUROC follows each setting.",
        )
    return figure
