"""The benchmark's accuracy and time: a column for each block of replicates, and a mark for each method."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sigmoidnet.benchmark.summary import BOTH, DEVELOPMENT, HELD_OUT, shown_names
from sigmoidnet.experiments.style import GREY, house_style, method_styles

_MEASURES = {"auroc": "AUROC", "aupr": "Average precision", "seconds": "CPU seconds a fit"}
_USES = {DEVELOPMENT: DEVELOPMENT, HELD_OUT: HELD_OUT, BOTH: "dev. + held out"}
_HALF_COLUMN = 0.48  # the marks of a column stay just clear of the next
_BELOW_CHANCE = 0.48  # the AUROC axis always shows 0.5
_LEGEND_INCHES = 1.8  # room for a method's name
_NOTE = (
    "Mean ± standard error. Within a column, all methods saw the same replicates, except those not rerun.\n"
    "A slow method appears only in the columns whose replicates it covers."
)


def draw_benchmark(summary: pd.DataFrame) -> Figure:
    # The development part of a mixed data set is left to the table.
    shown = summary[summary["subset"] != DEVELOPMENT]
    blocks = [block for _, block in shown.groupby(["dataset", "subset"], sort=False)]
    names = shown_names(shown)
    styles = method_styles(names[shown["rerun"]].unique(), markers=True)
    for k, name in enumerate(names[~shown["rerun"]].unique()):
        styles[name] = {"color": GREY, "marker": "osD^"[k % 4], "ms": 5, "fillstyle": "none", "ls": "none"}
    shifts = dict(zip(styles, np.linspace(-_HALF_COLUMN, _HALF_COLUMN, len(styles) + 2)[1:], strict=False))
    with house_style():
        figure = Figure(figsize=(max(1 + 0.95 * len(blocks), 7.5), 8.5))
        panels = figure.subplots(len(_MEASURES), sharex=True)
        for panel, (measure, label) in zip(panels, _MEASURES.items(), strict=True):
            for column, block in enumerate(blocks):
                for name, (_, row) in zip(shown_names(block), block.iterrows(), strict=True):
                    _draw_mark(panel, column + shifts[name], row, measure, styles[name])
                if column % 2:
                    panel.axvspan(column - 0.5, column + 0.5, color="#F0F0F0", linewidth=0, zorder=0)
            panel.set(ylabel=label, xlim=(-0.5, len(blocks) - 0.5))
            panel.tick_params(axis="x", length=0)
            panel.grid(axis="y", color="#DDDDDD", linewidth=0.5)
        panels[0].set_ylim(min(_BELOW_CHANCE, panels[0].get_ylim()[0]), 1.02)
        panels[1].set_ylim(0, 1.03)
        panels[2].set_yscale("log")
        panels[2].yaxis.set_major_formatter("{x:g}")
        panels[2].set_xticks(range(len(blocks)), map(_heading, blocks), fontsize=7.5)
        panels[0].tick_params(labeltop=True, axis="x", labelsize=7.5)
        marks = [Line2D([], [], **style) for style in styles.values()]
        ncols = min(6, int(figure.get_figwidth() / _LEGEND_INCHES))
        legend = figure.legend(marks, list(styles), loc="outside lower center", ncols=ncols, title=_NOTE)
        legend.get_title().set_multialignment("center")
    return figure


def _draw_mark(panel: Axes, x: float, row: pd.Series, measure: str, style: dict[str, Any]) -> None:
    error = row.get(f"{measure}_se")
    panel.errorbar(x, row[measure], None if pd.isna(error) else error, elinewidth=0.7, **style)


def _heading(block: pd.DataFrame) -> str:
    row = block.iloc[0]
    return f"{str(row['dataset']).replace(' size ', '-')}\nno. {row['replicates']}\n{_USES[row['use']]}"
