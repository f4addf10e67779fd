"""A panel with a row for each method, so that methods that tie cannot hide each other."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes


def draw_dots(
    panel: Axes, dots: pd.DataFrame, styles: Mapping[str, Mapping[str, Any]], *, named: bool
) -> None:
    """`styles` gives the rows, from the top. `dots` is indexed by label, with the columns value, se and text.

    Set the x limits first: a value beyond them is an arrowhead at the edge. Each text goes right of its row,
    in bold where the optional column `best` is true.
    """
    low, high = panel.get_xlim()
    for y, (label, style) in enumerate(styles.items()):
        if label not in dots.index:
            continue
        value, se, text = (dots[column][label] for column in ("value", "se", "text"))
        if value > high:
            value, style = high, {**style, "marker": 9, "markersize": 6}  # 9 is a caret that points right
        elif np.isfinite(se):
            panel.plot([value - se, value + se], [y, y], color=style["color"], linewidth=1)
        panel.plot(value, y, clip_on=False, **style)
        weight = "bold" if "best" in dots and dots["best"][label] else "normal"
        panel.annotate(
            text,
            (1, y),
            (6, 0),
            panel.get_yaxis_transform(),
            "offset points",
            va="center",
            fontsize=8,
            weight=weight,
        )
    panel.hlines(range(len(styles)), low, high, color="white", linewidth=0.8, zorder=0)
    panel.set_ylim(len(styles) - 0.4, -0.6)
    names = list(styles) if named else []
    panel.set_yticks(range(len(names)), names)
    panel.spines["left"].set_visible(False)
    panel.set_facecolor("#F4F4F4")
    panel.tick_params(axis="y", length=0)
    panel.tick_params(axis="x", labelsize=8)
