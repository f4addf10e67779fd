"""The look that all figures share, and saving them so that equal figures give equal bytes."""

import io
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import setp
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from sigmoidnet.checks import check_choice
from sigmoidnet.io.atomic import write_whole

# Okabe and Ito's palette and then three of Tol's muted colours, all made for colour-blind readers.
# Dashes and markers do the same job in grey. Black is kept for the default method.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#882255", "#999933", "#332288")
_DASHES = ("-", "--", "-.", ":", (0, (8, 2)), (0, (4, 1, 1, 1, 1, 1)), (0, (2, 3)), (0, (8, 1.5, 2, 1.5)))
_MARKERS = "os^vDP<>Xp"
_DEFAULT_METHOD = "SigmoidNet"
GREY, GRID = "#777777", "#EEEEEE"
_NARROW_TITLE = 20  # characters that fit above the narrowest panel

_SETTINGS: dict[Any, Any] = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "figure.constrained_layout.use": True,
    "figure.labelsize": 9,
    "font.size": 9,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
    "text.parse_math": False,  # a name with a $ in it is still a name
}
_UNDATED: dict[str, dict[str, None]] = {".pdf": {"CreationDate": None}, ".png": {}}


def house_style() -> AbstractContextManager[None]:
    """Draw inside this context. It overrides the user's matplotlibrc."""
    return matplotlib.style.context(["default", _SETTINGS])


def panel_grid(
    size: tuple[float, float], shape: tuple[int, int], xlabel: str = "", ylabel: str = "", **layout: Any
) -> tuple[Figure, Any]:
    """A figure and its rows of panels. Only the outer panels have the labels."""
    figure = Figure(figsize=size)
    panels = figure.subplots(*shape, squeeze=False, **layout)
    setp(panels[-1], xlabel=xlabel)
    setp(panels[:, 0], ylabel=ylabel)
    return figure, panels


def legend_below(figure: Figure, styles: Mapping[str, Mapping[str, Any]], ncols: int, note: str) -> Legend:
    keys = [Line2D([], [], **style) for style in styles.values()]
    return figure.legend(keys, list(styles), loc="outside lower center", ncols=ncols, title=note)


def method_styles(labels: Iterable[str], *, markers: bool = False) -> dict[str, dict[str, Any]]:
    """A style for each label, as lines or as markers. The first that starts with SigmoidNet stands out."""
    labels = list(labels)
    lead = next((label for label in labels if label.startswith(_DEFAULT_METHOD)), None)
    styles: dict[str, dict[str, Any]] = {}
    for position, label in enumerate(label for label in labels if label != lead):
        mark = {"linestyle": "none", "marker": _MARKERS[position % len(_MARKERS)], "markersize": 4.5}
        line: dict[str, Any] = {"linestyle": _DASHES[position % len(_DASHES)]}
        styles[label] = {"color": COLOURS[position % len(COLOURS)]} | (mark if markers else line)
    if lead is not None:
        mark = {"linestyle": "none", "marker": "*", "markersize": 10, "zorder": 3}
        line = {"linestyle": "-", "linewidth": 2.4, "zorder": 1.9}  # beneath, or it would hide those that tie
        styles[lead] = {"color": "black"} | (mark if markers else line)
    return {label: styles[label] for label in labels}


def narrow(label: str) -> str:
    """For the title of a narrow panel: a long remark in brackets gets a line of its own."""
    return label.replace(" (", "\n(", 1) if len(label) > _NARROW_TITLE else label


def save_figure(figure: Figure, paths: Iterable[str | Path]) -> None:
    """Write each path as PDF or PNG, by its suffix."""
    contents = {}
    with house_style():
        for path in map(Path, paths):
            suffix = check_choice(f"The suffix of {path}", path.suffix, _UNDATED)
            buffer = io.BytesIO()
            figure.savefig(buffer, format=suffix[1:], metadata=_UNDATED[suffix])
            contents[path] = buffer.getvalue()
    write_whole(contents)
