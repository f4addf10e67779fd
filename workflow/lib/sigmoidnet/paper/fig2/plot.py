"""Fig. 2, its precision–recall twin, and RNS's margins in other settings."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from sigmoidnet.experiments.style import (
    COLOURS,
    GREY,
    GRID,
    house_style,
    legend_below,
    method_styles,
    narrow,
    panel_grid,
)
from sigmoidnet.paper.claims import PLAIN, TUNED
from sigmoidnet.paper.fig2.table import BASELINES, LARGE, setting_in_words

_AXES = {"roc": ("False positive rate", "True positive rate"), "pr": ("Recall", "Precision")}
_FORMS = {TUNED: "-", PLAIN: ":"}
_AREAS_LEGEND: dict[str, Any] = {
    "loc": "lower right",
    "alignment": "left",
    "borderaxespad": 0.1,
    "labelspacing": 0.25,
}
_LARGE: dict[str, Any] = {"linestyle": "", "marker": "D", "markersize": 5, "color": COLOURS[1]}
_OTHER: dict[str, Any] = {"linestyle": "", "marker": "o", "ms": 4, "color": COLOURS[0], "mfc": "white"}
_GUIDE: dict[str, Any] = {"linestyle": "--", "linewidth": 0.8, "color": GREY, "zorder": 1}
_BAR = f"Our bar for large: {LARGE:g}, or less near an AUROC of 1"
_KEYS = {"Large margin for RNS": _LARGE, "No large margin": _OTHER, _BAR: _GUIDE}
_NOTE = "Paired means with 95 % intervals, on simulated networks. RNS's own AUROC follows each setting."


def draw_paper_figure(
    curves: pd.DataFrame,
    scores: pd.DataFrame,
    simulations: Mapping[tuple[str, str], Mapping[str, Any]],
    labels: Mapping[str, str],
) -> Figure:
    """The paper's methods and panels, with a row for each setting. `simulations` is by setting and example."""
    settings, examples = (list(dict.fromkeys(names)) for names in zip(*simulations, strict=True))
    areas = scores.groupby(["setting", "example", "method"])["auroc"].mean().to_dict()
    styles = _paper_styles()
    with house_style():
        figure = Figure(figsize=(max(3.3 * len(examples), 5.5), 3.6 * len(settings)))
        for row, setting in zip(figure.subfigures(len(settings), squeeze=False)[:, 0], settings, strict=True):
            panels = row.subplots(1, len(examples), squeeze=False, sharey=True)[0]
            for panel, example in zip(panels, examples, strict=True):
                roc = curves[
                    (curves["curve"] == "roc")
                    & (curves["setting"] == setting)
                    & (curves["example"] == example)
                ]
                panel.plot([0, 1], [0, 1], color=GREY, linewidth=0.5, zorder=1)
                for method, (name, style) in styles.items():
                    if (area := areas.get((setting, example, labels.get(method)))) is not None:
                        curve = roc[roc["method"] == labels[method]]
                        panel.plot(curve["x"], curve["y"], label=f"{area:.3f}  {name}", **style)
                if panel.get_legend_handles_labels()[0]:
                    panel.legend(title="AUROC", **_AREAS_LEGEND)
                title = _title(example, simulations[setting, example])
                panel.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), xlabel=_AXES["roc"][0], title=title)
            panels[0].set_ylabel(_AXES["roc"][1])
            shared = _shared_values([simulations[setting, example] for example in examples])
            row.suptitle(f"{setting.capitalize()} setting{shared}", fontweight="bold")
    return figure


def _paper_styles() -> dict[str, tuple[str, dict[str, Any]]]:
    """A name and a line for each method's key. RNS is wide and lies beneath, or it would hide those that tie."""
    colours = {name: style["color"] for name, style in method_styles(["RNS", "QTIS", "TSNI"]).items()}
    styles = {"rns": ("RNS", {"color": colours["RNS"], "linewidth": 3.2})}
    for method, (name, form) in sorted(BASELINES.items()):
        styles[method] = (
            f"{name}, {form}",
            {"color": colours[name], "linewidth": 1.4, "linestyle": _FORMS[form]},
        )
    return styles


def _shared_values(simulations: list[Mapping[str, Any]]) -> str:
    """Those that make a setting, unless a config varies them by example."""
    texts = {": σ {sigma:g}, decay {decay:g}, burn-in {burn_in:g}".format(**values) for values in simulations}
    return texts.pop() if len(texts) == 1 else ""


def _title(example: str, simulation: Mapping[str, Any]) -> str:
    return f"{example}: {simulation['n_nodes']} nodes, {simulation['n_points']} time points"


def draw_curves(
    kind: str, curves: pd.DataFrame, summary: pd.DataFrame, examples: Mapping[str, Mapping[str, Any]]
) -> Figure:
    """A panel of mean "roc" or "pr" curves for each example, in bands of two standard errors either side."""
    curves = curves[curves["curve"] == kind]
    styles = method_styles(curves["method"].unique())
    with house_style():
        size = max(3.1 * len(examples), 7), 3.9
        figure, [panels] = panel_grid(size, (1, len(examples)), *_AXES[kind], sharey=True)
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
            panel.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
            panel.set_title(_title(example, settings))
        note = f"Mean ± 2 standard errors over {facts['replicates']} simulated networks"
        figure.legend(lines, [*styles, "Chance"], loc="outside lower center", ncols=4, title=note)
    return figure


def draw_sensitivity(summary: pd.DataFrame) -> Figure:
    """RNS's margins: a panel for each other method and example, and a row for each setting."""
    examples, methods = summary.groupby("example", sort=False), summary["method"].unique()
    heights = [group["setting"].nunique() for _, group in examples]
    with house_style():
        size = max(2 + 2.1 * len(methods), 8), 1.5 + 0.27 * sum(heights)
        layout: dict[str, Any] = {"sharex": True, "sharey": "row", "height_ratios": heights}
        figure, grid = panel_grid(size, (len(examples), len(methods)), "Difference in AUROC", **layout)
        for panels, (example, results) in zip(grid, examples, strict=True):
            for panel, method in zip(panels, methods, strict=True):
                rows = results[results["method"] == method]
                for y, row in enumerate(rows.itertuples()):
                    style = _LARGE if row.large else _OTHER
                    panel.plot([row.low, row.high], [y, y], color=style["color"], linewidth=1)
                    panel.plot(row.margin, y, **style)
                panel.axvline(0, color="black", linewidth=0.7, zorder=1)
                panel.axvline(LARGE, **_GUIDE)
                panel.grid(axis="y", color=GRID, linewidth=0.5)
            labels = [f"{setting_in_words(row.setting)} ({row.rns_auroc:.2f})" for row in rows.itertuples()]
            panels[0].set_yticks(range(len(rows)), labels)
            panels[0].set_ylim(len(rows) - 0.5, -0.5)
            panels[0].set_ylabel(f"{example}, {rows['replicates'].iloc[0]} networks", fontweight="bold")
        for top, method in zip(grid[0], methods, strict=True):
            top.set_title(f"RNS minus\n{narrow(method)}")
        legend_below(figure, _KEYS, 3, _NOTE)
    return figure
