"""Forecast error on fMRI, with a row for each method."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from sigmoidnet.experiments.dot_plot import draw_dots
from sigmoidnet.experiments.style import house_style, method_styles, panel_grid
from sigmoidnet.paper.table3.table import span

CEILING = 3  # times the worst error of the methods that take no density
_CHARACTERS_AN_INCH = 13


def draw_errors(summary: pd.DataFrame, title: str) -> Figure:
    """A row of panels for each kind of series, and a column for each horizon."""
    styles = method_styles(summary["method"].unique(), markers=True)
    shape = summary["series"].nunique(), summary["horizon"].nunique()
    with house_style():
        size = max(2 + 3 * shape[1], 7), 1 + (0.6 + 0.22 * len(styles)) * shape[0]
        figure, panels = panel_grid(size, shape, "Squared error per region", gridspec_kw={"wspace": 0.06})
        blocks = summary.groupby(["series", "horizon"], sort=False)
        for panel, ((series, horizon), block) in zip(panels.flat, blocks, strict=True):
            panel.set_xlim(0, _axis_end(summary[summary["horizon"] == horizon]))
            dots = block.sort_values("density").drop_duplicates("method").set_index("method")
            dots = dots.assign(value=dots["error"], se=dots["error_se"])
            dots["text"] = block.groupby("method")["error"].agg(span, digits=2)
            draw_dots(panel, dots, styles, named=panel in panels[:, 0])
            panel.set_title(f"{str(series).capitalize()}, {horizon} volume{'s' * (horizon != 1)} ahead")
        width = int(_CHARACTERS_AN_INCH * size[0])
        figure.suptitle(textwrap.fill(title, width), fontsize=10)
        figure.supxlabel(textwrap.fill(_note(summary), width))
    return figure


def _axis_end(rows: pd.DataFrame) -> float:
    """A fit that diverges must not squeeze the others together."""
    finite = rows[np.isfinite(rows["error"])]
    shown = finite[finite["error"] <= CEILING * finite["error"][finite["density"].isna()].max()]
    return 1.05 * float((shown["error"] + shown["error_se"].fillna(0)).max())


def _note(summary: pd.DataFrame) -> str:
    low, high = summary["density"].min(), summary["density"].max()
    mean = "the mean over subjects ± its standard error" if summary["subjects"].max() > 1 else "the error"
    note = f"Marks are {mean}, at density {low:g} for the methods that take one."
    return note + f" Numbers span the densities {low:g} to {high:g}." * bool(high > low)
