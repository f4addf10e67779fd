"""The strongest directed edges of a brain network, on a glass brain."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from nilearn.plotting import plot_glass_brain

from sigmoidnet.checks import check_integer
from sigmoidnet.experiments.style import ACTIVATES, GREY, INHIBITS, house_style
from sigmoidnet.io.images import centres as region_centres

# Each view looks along one axis of MNI space and shows the other two.
_VIEWS = {"x": ["y", "z"], "y": ["x", "z"], "z": ["x", "y"]}
_WIDEST = 1.8  # points, for the strongest edge
_BEND = "arc3,rad=0.15"  # parts an edge from its reverse
_ARROW: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 8, "shrinkA": 1, "shrinkB": 1, "zorder": 4}


def draw_connectome(edges: pd.DataFrame, atlas: str | Path, title: str, *, strongest: int = 30) -> Figure:
    """Draw an arrow from source to target for the largest weights between different regions.

    `edges` has the columns source, target and weight. Regions are labels of the atlas, which is in MNI
    space, written as "2001" or as Athena's "Mean_2001".
    """
    centres = region_centres(atlas).rename(index=str)
    labels = edges[["source", "target"]].map(lambda name: str(name).strip().removeprefix("Mean_"))
    links = labels.assign(weight=edges["weight"])
    if unknown := sorted({*links["source"], *links["target"]} - set(centres.index)):
        raise ValueError(f"The atlas {atlas} has no region {unknown[0]!r}. Give the atlas of these series.")
    links = links[(links["source"] != links["target"]) & (links["weight"] != 0)]
    links = links.assign(strength=links["weight"].abs().astype(float))
    shown = links.nlargest(check_integer("strongest", strongest, 1), "strength")
    linked = centres[centres.index.isin([*shown["source"], *shown["target"]])]

    with house_style():
        figure = Figure(figsize=(9, 3.9))
        figure.set_layout_engine("none")  # nilearn places the views itself
        figure.suptitle(title)
        frame = figure.add_axes((0.01, 0.14, 0.98, 0.78))
        brain = plot_glass_brain(None, figure=figure, axes=frame, colorbar=False, alpha=0.25)
        for view, plane in _VIEWS.items():
            axes, points = brain.axes[view].ax, linked[plane]
            axes.scatter(*points.to_numpy().T, s=9, color=GREY, linewidths=0, zorder=3)
            for source, target, weight in shown[["source", "target", "weight"]].to_numpy()[::-1]:
                ends = tuple(points.loc[source]), tuple(points.loc[target])
                width = _WIDEST * (abs(weight) / shown["strength"].max())
                colour = ACTIVATES if weight > 0 else INHIBITS
                axes.add_patch(
                    FancyArrowPatch(*ends, color=colour, lw=width, connectionstyle=_BEND, **_ARROW)
                )
        _add_legend(figure, shown["weight"], len(links))
    return figure


def _add_legend(figure: Figure, weights: pd.Series, total: int) -> None:
    if weights.empty:
        figure.text(0.5, 0.04, "No edges between regions", ha="center")
        return
    strengths = weights.abs()
    signs = ("positive weight", ACTIVATES, weights > 0), ("negative weight", INHIBITS, weights < 0)
    figure.legend(
        handles=[
            Line2D([], [], color=colour, lw=_WIDEST, label=name) for name, colour, has in signs if has.any()
        ],
        title=f"The {len(strengths)} strongest of {total:,} edges, from source to target. "
        f"Width shows the weight's size, {strengths.min():.2g} to {strengths.max():.2g}.",
        loc="lower center",
        ncols=2,
    )
