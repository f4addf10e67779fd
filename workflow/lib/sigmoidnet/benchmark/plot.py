"""The benchmark's figures."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sigmoidnet.benchmark.summary import ALL, BOTH, DEVELOPMENT, HELD_OUT, shown_names
from sigmoidnet.benchmark.tables import NO_CONFIDENCE
from sigmoidnet.experiments.style import GREY, house_style, legend_below, method_styles

_MEASURES = {"auroc": "AUROC", "aupr": "Average precision", "seconds": "CPU seconds a fit"}
_USES = {DEVELOPMENT: DEVELOPMENT, HELD_OUT: HELD_OUT, BOTH: "dev. + held out"}
_HALF_COLUMN = 0.48  # the marks of a column stay just clear of the next
_BELOW_CHANCE = 0.48  # the AUROC axis always shows 0.5
_LEGEND_INCHES = 1.8  # room for a method's name
_NOTE = (
    "Mean ± standard error. Within a column, all methods saw the same replicates, except those not rerun.\n"
    "A slow method appears only in the columns whose replicates it covers."
)
_MARKS: dict[str, Any] = {"marker": "o", "ms": 4, "elinewidth": 0.8}
_LIMITS = -0.03, 1.03  # so that marks at 0 and 1 are whole
_BINS_NOTE = "Pairs of nodes, binned by confidence. Bars are 95 % binomial intervals."


def draw_benchmark(summary: pd.DataFrame) -> Figure:
    """Accuracy and time: a column for each block of replicates, and a mark for each method."""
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
                    error = None if pd.isna(se := row.get(f"{measure}_se")) else se
                    panel.errorbar(column + shifts[name], row[measure], error, elinewidth=0.7, **styles[name])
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
        ncols = min(6, int(figure.get_figwidth() / _LEGEND_INCHES))
        legend_below(figure, styles, ncols, _NOTE).get_title().set_multialignment("center")
    return figure


def _heading(block: pd.DataFrame) -> str:
    row = block.iloc[0]
    return f"{str(row['dataset']).replace(' size ', '-')}\nno. {row['replicates']}\n{_USES[row['use']]}"


def draw_calibration(calibration: pd.DataFrame) -> Figure:
    """Stated confidence against the share of true links: a panel for each family of data."""
    families = calibration.groupby(["family", "subset"], sort=False)
    styles = method_styles(calibration["method"].unique())
    with house_style():
        figure = Figure(figsize=(max(2.5 * families.ngroups, 5.5), 3.5))
        if calibration.empty:
            figure.text(0.5, 0.5, NO_CONFIDENCE, ha="center")
            return figure
        panels = figure.subplots(1, families.ngroups, sharey=True, squeeze=False)[0]
        lines = {}
        for panel, ((family, subset), rows) in zip(panels, families, strict=True):
            for method, bins in rows.groupby("method", sort=False):
                bars = bins["share"] - bins["share_low"], bins["share_high"] - bins["share"]
                style = _MARKS | styles[method]
                lines[method] = panel.errorbar(bins["confidence"], bins["share"], bars, **style)
            [diagonal] = panel.plot([0, 1], [0, 1], color=GREY, linewidth=0.7, zorder=1)
            panel.set(xlim=_LIMITS, ylim=_LIMITS, xlabel="Stated confidence", aspect="equal")
            panel.set_title(family if subset == ALL else f"{family}, {subset}")
        panels[0].set_ylabel("Share that are true links")
        keys, labels = [*lines.values(), diagonal], [*lines, "Perfect calibration"]
        figure.legend(keys, labels, loc="outside lower center", ncols=4, title=_BINS_NOTE)
    return figure
