"""Table II as a picture: for each method, a grid of regulators against genes."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from sigmoidnet.experiments.style import GREY, GRID, house_style, legend_below, narrow, panel_grid

# In black and grey, since a colour would be read as a method or a sign.
_MARKS: dict[str, dict[str, Any]] = {
    "Confirmed and selected": {"ls": "", "marker": "s", "ms": 8, "color": "black"},
    "Confirmed but missed": {"ls": "", "marker": "s", "ms": 8, "color": "black", "mfc": "none"},
    "Selected, not confirmed": {"ls": "", "marker": "o", "ms": 3.5, "color": GREY},
}


def draw_link_grids(
    links: pd.DataFrame, hits: pd.DataFrame, genes: Sequence[str], labels: Mapping[str, str]
) -> Figure:
    """Draw a panel for each column of `links` that `labels` names."""
    regulators = list(links["source"].unique())
    across, down = links["source"].map(regulators.index), links["target"].map(list(genes).index)
    confirmed = links["confirmed"]
    footnote, drawn = "", set()
    with house_style():
        width = 0.8 + len(labels) * max(1.55, 0.25 * len(regulators))
        size = max(width, 7.5), 1.9 + 0.2 * len(genes)
        figure, [panels] = panel_grid(size, (1, len(labels)), "Regulator", "Target", sharey=True)
        for panel, (column, label) in zip(panels, labels.items(), strict=True):
            chosen = links[column]
            cells = [confirmed & chosen, confirmed & ~chosen, ~confirmed & chosen]
            for where, (name, mark) in zip(cells, _MARKS.items(), strict=True):
                panel.plot(across[where], down[where], **mark)
                if where.any():
                    drawn.add(name)
            row = hits[hits["method"] == label].iloc[0]
            if chosen.sum() < row["n_selected"]:
                label, footnote = f"{label} *", "  * The paper shows only its confirmed links."
            found = f"{row['hits']} of {row['n_confirmed']}, p = {row['p_value']:.2g}"
            panel.set_title(f"{narrow(label)}\n{found}", size=9)
            panel.set_xticks(range(len(regulators)), regulators, rotation=90)
            panel.set_xlim(-0.6, len(regulators) - 0.4)
            panel.grid(color=GRID)
        panels[0].set_yticks(range(len(genes)), genes)
        panels[0].set_ylim(len(genes) - 0.4, -0.6)
        first = hits.iloc[0]
        note = f"By chance, {first['n_selected']} of {len(links)} links hold {first['chance']:.3g} confirmed."
        legend_below(
            figure, {name: mark for name, mark in _MARKS.items() if name in drawn}, 3, note + footnote
        )
    return figure
