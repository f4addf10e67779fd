"""Fig. 2, its precision–recall twin, and RNS's margins in other settings."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from sigmoidnet.experiments.style import (
    COLOURS,
    GREY,
    GRID,
    house_style,
    legend_below,
    method_styles,
    narrow,
    panel_grid,
)
from sigmoidnet.paper.fig2.table import LARGE, setting_in_words

_AXES = {"roc": ("False positive rate", "True positive rate"), "pr": ("Recall", "Precision")}
_LARGE: dict[str, Any] = {"linestyle": "", "marker": "D", "markersize": 5, "color": COLOURS[1]}
_OTHER: dict[str, Any] = {"linestyle": "", "marker": "o", "ms": 4, "color": COLOURS[0], "mfc": "white"}
_GUIDE: dict[str, Any] = {"linestyle": "--", "linewidth": 0.8, "color": GREY, "zorder": 1}
_BAR = f"Our bar for large: {LARGE:g}, or less near an AUROC of 1"
_KEYS = {"Large margin for RNS": _LARGE, "No large margin": _OTHER, _BAR: _GUIDE}
_NOTE = "Paired means with 95 % intervals, on simulated networks. RNS's own AUROC follows each setting."


def draw_curves(
    kind: str, curves: pd.DataFrame, summary: pd.DataFrame, examples: Mapping[str, Mapping[str, Any]]
) -> Figure:
    """A panel of mean "roc" or "pr" curves for each example, in bands of two standard errors either side."""
    curves = curves[curves["curve"] == kind]
    styles = method_styles(curves["method"].unique())
    with house_style():
        size = max(3.1 * len(examples), 7), 3.9
        figure, [panels] = panel_grid(size, (1, len(examples)), *_AXES[kind], sharey=True)
        for panel, (example, settings) in zip(panels, examples.items(), strict=True):
            lines = []
            for method, style in styles.items():
                curve = curves[(curves["example"] == example) & (curves["method"] == method)]
                low, high = ((curve["y"] + sign * 2 * curve["y_se"]).clip(0, 1) for sign in (-1, 1))
                panel.fill_between(curve["x"], low, high, color=style["color"], alpha=0.15, linewidth=0)
                lines += panel.plot(curve["x"], curve["y"], label=method, **style)
            facts = summary[summary["example"] == example].iloc[0]
            chance = [0, 1] if kind == "roc" else [facts["density"]] * 2
            lines += panel.plot([0, 1], chance, color=GREY, linewidth=0.7, zorder=1)
            panel.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
            panel.set_title(f"{example}: {settings['n_nodes']} nodes, {settings['n_points']} time points")
        note = f"Mean ± 2 standard errors over {facts['replicates']} simulated networks"
        figure.legend(lines, [*styles, "Chance"], loc="outside lower center", ncols=6, title=note)
    return figure


def draw_sensitivity(summary: pd.DataFrame) -> Figure:
    """RNS's margins: a panel for each other method and example, and a row for each setting."""
    examples, methods = summary.groupby("example", sort=False), summary["method"].unique()
    heights = [group["setting"].nunique() for _, group in examples]
    with house_style():
        size = max(2 + 2.1 * len(methods), 8), 1.5 + 0.27 * sum(heights)
        layout: dict[str, Any] = {"sharex": True, "sharey": "row", "height_ratios": heights}
        figure, grid = panel_grid(size, (len(examples), len(methods)), "Difference in AUROC", **layout)
        for panels, (example, results) in zip(grid, examples, strict=True):
            for panel, method in zip(panels, methods, strict=True):
                rows = results[results["method"] == method]
                for y, row in enumerate(rows.itertuples()):
                    style = _LARGE if row.large else _OTHER
                    panel.plot([row.low, row.high], [y, y], color=style["color"], linewidth=1)
                    panel.plot(row.margin, y, **style)
                panel.axvline(0, color="black", linewidth=0.7, zorder=1)
                panel.axvline(LARGE, **_GUIDE)
                panel.grid(axis="y", color=GRID, linewidth=0.5)
            labels = [f"{setting_in_words(row.setting)} ({row.rns_auroc:.2f})" for row in rows.itertuples()]
            panels[0].set_yticks(range(len(rows)), labels)
            panels[0].set_ylim(len(rows) - 0.5, -0.5)
            panels[0].set_ylabel(f"{example}, {rows['replicates'].iloc[0]} networks", fontweight="bold")
        for top, method in zip(grid[0], methods, strict=True):
            top.set_title(f"RNS minus\n{narrow(method)}")
        legend_below(figure, _KEYS, 3, _NOTE)
    return figure
