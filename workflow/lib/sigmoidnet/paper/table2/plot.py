"""Table II as a picture: for each method, a grid of regulators against genes."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sigmoidnet.experiments.style import COLOURS, GREY, GRID, house_style, narrow

_MARKS: dict[str, dict[str, Any]] = {
    "Confirmed and selected": {"marker": "s", "markersize": 8, "color": COLOURS[0]},
    "Confirmed but missed": {"marker": "s", "markersize": 8, "color": COLOURS[1], "markerfacecolor": "none"},
    "Selected, not confirmed": {"marker": "o", "markersize": 3.5, "color": GREY},
}


def draw_link_grids(
    links: pd.DataFrame, hits: pd.DataFrame, genes: Sequence[str], labels: Mapping[str, str]
) -> Figure:
    """Draw a panel for each column of `links` that `labels` names."""
    regulators = list(links["source"].unique())
    across, down = links["source"].map(regulators.index), links["target"].map(list(genes).index)
    confirmed = links["confirmed"]
    footnote = ""
    with house_style():
        width = 0.8 + len(labels) * max(1.55, 0.25 * len(regulators))
        figure = Figure(figsize=(max(width, 7.5), 1.9 + 0.2 * len(genes)))
        panels = figure.subplots(1, len(labels), sharey=True, squeeze=False)[0]
        for panel, (column, label) in zip(panels, labels.items(), strict=True):
            chosen = links[column]
            cells = [confirmed & chosen, confirmed & ~chosen, ~confirmed & chosen]
            for where, mark in zip(cells, _MARKS.values(), strict=True):
                panel.plot(across[where], down[where], linestyle="", **mark)
            row = hits[hits["method"] == label].iloc[0]
            name = label
            if chosen.sum() < row["n_selected"]:
                name, footnote = f"{label} *", "  * The paper shows only its confirmed links."
            panel.set_title(
                f"{narrow(name)}\n{row['hits']} of {row['n_confirmed']}, p = {row['p_value']:.2g}", size=9
            )
            panel.set_xticks(range(len(regulators)), regulators, rotation=90)
            panel.set(xlim=(-0.6, len(regulators) - 0.4), xlabel="Regulator")
            panel.grid(color=GRID)
        panels[0].set_yticks(range(len(genes)), genes)
        panels[0].set(ylim=(len(genes) - 0.4, -0.6), ylabel="Target")
        first = hits.iloc[0]
        note = f"By chance, {first['n_selected']} of {len(links)} links hold {first['chance']:.3g} confirmed."
        keys = [Line2D([], [], linestyle="", **mark) for mark in _MARKS.values()]
        figure.legend(keys, list(_MARKS), loc="outside lower center", ncols=3, title=note + footnote)
    return figure
