"""RNS's margin over the other methods: a panel for each method and example, and a row for each setting."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sigmoidnet.experiments.style import COLOURS, GREY, GRID, house_style, narrow
from sigmoidnet.paper.fig2.margin import LARGE
from sigmoidnet.paper.fig2.table import setting_in_words

_LARGE: dict[str, Any] = {"marker": "D", "markersize": 5, "color": COLOURS[1]}
_OTHER: dict[str, Any] = {"marker": "o", "markersize": 4, "color": COLOURS[0], "mfc": "white"}


def draw_sensitivity(summary: pd.DataFrame) -> Figure:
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
                guide = panel.axvline(LARGE, color=GREY, linewidth=0.8, linestyle="--", zorder=1)
                panel.grid(axis="y", color=GRID, linewidth=0.5)
            labels = [f"{setting_in_words(row.setting)} ({row.rns_auroc:.2f})" for row in rows.itertuples()]
            panels[0].set_yticks(np.arange(len(rows)), labels)
            panels[0].set_ylim(len(rows) - 0.5, -0.5)
            panels[0].set_ylabel(f"{example}, {rows['replicates'].iloc[0]} networks", fontweight="bold")
        for top, bottom, method in zip(grid[0], grid[-1], methods, strict=True):
            top.set_title(f"RNS minus\n{narrow(method)}")
            bottom.set_xlabel("Difference in AUROC")
        bar = f"Our bar for large: {LARGE:g}, or less near an AUROC of 1"
        note = (
            "Paired means with 95 % intervals, on simulated networks. RNS's own AUROC follows each setting."
        )
        keys = [*(Line2D([], [], linestyle="", **mark) for mark in (_LARGE, _OTHER)), guide]
        names = ["Large margin for RNS", "No large margin", bar]
        figure.legend(keys, names, loc="outside lower center", ncols=3, title=note)
    return figure
