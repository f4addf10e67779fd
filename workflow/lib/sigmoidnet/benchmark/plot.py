"""The benchmark's figures."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from sigmoidnet.benchmark.summary import ALL, BOTH, DEVELOPMENT, HELD_OUT, shown_names
from sigmoidnet.benchmark.tables import NO_CONFIDENCE
from sigmoidnet.experiments.dot_plot import draw_dots
from sigmoidnet.experiments.style import GREY, house_style, method_styles

_MEASURES = {
    "aupr": "Average precision (higher is better)",
    "auroc": "AUROC (higher is better; chance is 0.5)",
    "seconds": "CPU seconds a fit (lower is better)",
}
_USES = {DEVELOPMENT: DEVELOPMENT, HELD_OUT: HELD_OUT, BOTH: "dev. + held out"}
_MOST_COLUMNS, _MOST_FAMILIES = 7, 5  # in a row of each figure
_BELOW_CHANCE = 0.45  # the AUROC axis always shows 0.5
_MARKS: dict[str, Any] = {"marker": "o", "ms": 4, "elinewidth": 0.8}
_LIMITS = -0.03, 1.03  # so that marks at 0 and 1 are whole
_BINS_NOTE = "Pairs of nodes, binned by confidence. Bars are 95 % binomial intervals."


def draw_benchmark(summary: pd.DataFrame) -> Figure:
    """Accuracy and time: for each measure, a panel for each block of replicates and a row for each method."""
    # The development part of a mixed data set is left to the table.
    shown = summary[summary["subset"] != DEVELOPMENT]
    shown = shown.set_index(shown_names(shown).rename("name"))
    blocks = [block for _, block in shown.groupby(["dataset", "subset"], sort=False)]
    styles = method_styles(shown.index[shown["rerun"]].unique(), markers=True)
    for name in shown.index[~shown["rerun"]]:
        styles[name] = {"color": GREY, "marker": "o", "ms": 4.5, "fillstyle": "none", "ls": "none"}
    n_rows = math.ceil(len(blocks) / _MOST_COLUMNS)
    n_columns = math.ceil(len(blocks) / n_rows)
    with house_style():
        height = 0.7 + len(_MEASURES) * (0.4 + n_rows * (0.65 + 0.145 * len(styles)))
        figure = Figure(figsize=(max(2 + 1.6 * n_columns, 7), height))
        parts = figure.subfigures(len(_MEASURES), squeeze=False, hspace=0.03)[:, 0]
        for part, (measure, title) in zip(parts, _MEASURES.items(), strict=True):
            part.suptitle(title, x=0.005, ha="left", fontsize=12, fontweight="bold")
            grid = part.add_gridspec(n_rows, n_columns, wspace=0.1)
            for k, block in enumerate(blocks):
                panel = part.add_subplot(grid[k])
                _set_scale(panel, measure, shown[measure])
                text = block[measure].map(_seconds if measure == "seconds" else "{:.2f}".format)
                dots = block.assign(value=block[measure], se=block.get(f"{measure}_se", np.nan), text=text)
                best = block[measure].argmin() if measure == "seconds" else block[measure].argmax()
                dots["best"] = text == text.iloc[best]
                draw_dots(panel, dots, styles, named=k % n_columns == 0)
                panel.set_title(_heading(block), loc="left", fontsize=8)
        figure.supxlabel(_note(shown, gaps=any(len(block) < len(styles) for block in blocks)))
    return figure


def _set_scale(panel: Axes, measure: str, values: pd.Series) -> None:
    """The same in every panel of a measure."""
    if measure == "seconds":
        timed = values[values > 0]
        panel.set(xscale="log", xlim=(timed.min() / 2, timed.max() * 2))
        panel.xaxis.set_major_locator(LogLocator(100 if timed.max() > 100 * timed.min() else 10))
        panel.xaxis.set_major_formatter("{x:g}")
        panel.minorticks_off()
    else:
        low = min(_BELOW_CHANCE, values.min() - 0.05) if measure == "auroc" else 0
        panel.set_xticks(ticks := [0, 0.5, 1] if low <= 0 else [0.5, 0.75, 1], map("{:g}".format, ticks))
        panel.set_xlim(low, 1)


def _seconds(seconds: float) -> str:
    return "" if np.isnan(seconds) else f"{seconds:.{0 if seconds >= 10 else 2 if seconds >= 0.1 else 3}f}"


def _heading(block: pd.DataFrame) -> str:
    row = block.iloc[0]
    return f"{row['dataset']}\nno. {row['replicates']}, {_USES[row['use']]}"


def _note(shown: pd.DataFrame, *, gaps: bool) -> str:
    mean = "Mean ± standard error" if shown["aupr_se"].notna().any() else "Mean"
    exception = "" if shown["rerun"].all() else ", except those not rerun"
    note = f"{mean}; the best is bold.\nWithin a panel, all methods saw the same replicates{exception}."
    return note + "\nA row is empty where the method was not run on those replicates." * gaps


def draw_calibration(calibration: pd.DataFrame) -> Figure:
    """Stated confidence against the share of true links: a panel for each family of data."""
    families = calibration.groupby(["family", "subset"], sort=False)
    styles = method_styles(calibration["method"].unique())
    n_rows = max(math.ceil(families.ngroups / _MOST_FAMILIES), 1)
    n_columns = math.ceil(families.ngroups / n_rows)
    with house_style():
        figure = Figure(figsize=(max(2.5 * n_columns, 5.5), 0.7 + 2.8 * n_rows))
        if calibration.empty:
            figure.text(0.5, 0.5, NO_CONFIDENCE, ha="center")
            return figure
        grid = figure.subplots(n_rows, n_columns, sharey=True, squeeze=False)
        panels = grid.ravel()[: families.ngroups]
        for spare in grid.ravel()[families.ngroups :]:
            spare.remove()
        lines = {}
        for panel, ((family, subset), rows) in zip(panels, families, strict=True):
            for method, bins in rows.groupby("method", sort=False):
                bars = bins["share"] - bins["share_low"], bins["share_high"] - bins["share"]
                style = _MARKS | styles[method]
                lines[method] = panel.errorbar(bins["confidence"], bins["share"], bars, **style)
            [diagonal] = panel.plot([0, 1], [0, 1], color=GREY, linewidth=0.7, zorder=1)
            panel.set(xlim=_LIMITS, ylim=_LIMITS, xlabel="Stated confidence", aspect="equal")
            panel.set_title(family if subset == ALL else f"{family}, {subset}")
        for panel in grid[:, 0]:
            panel.set_ylabel("Share that are true links")
        keys, labels = [*lines.values(), diagonal], [*lines, "Perfect calibration"]
        figure.legend(keys, labels, loc="outside lower center", ncols=4, title=_BINS_NOTE)
    return figure
