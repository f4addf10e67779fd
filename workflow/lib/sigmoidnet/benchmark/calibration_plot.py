"""Stated confidence against the share of true links: a panel for each family of data."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from sigmoidnet.benchmark.summary import ALL
from sigmoidnet.benchmark.tables import NO_CONFIDENCE
from sigmoidnet.experiments.style import GREY, house_style, method_styles

_MARKS: dict[str, Any] = {"marker": "o", "ms": 4, "elinewidth": 0.8}
_LIMITS = -0.03, 1.03  # so that marks at 0 and 1 are whole
_NOTE = "Pairs of nodes, binned by confidence. Bars are 95 % binomial intervals."


def draw_calibration(calibration: pd.DataFrame) -> Figure:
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
                lines[method] = panel.errorbar(
                    bins["confidence"], bins["share"], bars, **_MARKS, **styles[method]
                )
            [diagonal] = panel.plot([0, 1], [0, 1], color=GREY, linewidth=0.7, zorder=1)
            panel.set(xlim=_LIMITS, ylim=_LIMITS, xlabel="Stated confidence", aspect="equal")
            panel.set_title(family if subset == ALL else f"{family}, {subset}")
        panels[0].set_ylabel("Share that are true links")
        labels = [*lines, "Perfect calibration"]
        figure.legend([*lines.values(), diagonal], labels, loc="outside lower center", ncols=4, title=_NOTE)
    return figure
