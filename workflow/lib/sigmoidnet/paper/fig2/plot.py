"""Fig. 2 and its precision–recall twin: a panel for each example and a line for each method."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from sigmoidnet.experiments.style import GREY, house_style, method_styles

_AXES = {"roc": ("False positive rate", "True positive rate"), "pr": ("Recall", "Precision")}


def draw_curves(
    kind: str, curves: pd.DataFrame, summary: pd.DataFrame, examples: Mapping[str, Mapping[str, Any]]
) -> Figure:
    """Draw the mean "roc" or "pr" curves, each in a band of two standard errors either side."""
    curves = curves[curves["curve"] == kind]
    styles = method_styles(curves["method"].unique())
    with house_style():
        figure = Figure(figsize=(max(3.1 * len(examples), 7), 3.9))
        panels = figure.subplots(1, len(examples), sharey=True, squeeze=False)[0]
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
            panel.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), xlabel=_AXES[kind][0])
            panel.set_title(f"{example}: {settings['n_nodes']} nodes, {settings['n_points']} time points")
        panels[0].set_ylabel(_AXES[kind][1])
        note = f"Mean ± 2 standard errors over {facts['replicates']} simulated networks"
        figure.legend(lines, [*styles, "Chance"], loc="outside lower center", ncols=6, title=note)
    return figure
