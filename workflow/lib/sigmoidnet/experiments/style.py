"""The look that all figures share, and saving them so that equal figures give equal bytes."""

import io
from collections.abc import Iterable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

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


def _line_style(position: int) -> dict[str, Any]:
    return {"color": COLOURS[position % len(COLOURS)], "linestyle": _DASHES[position % len(_DASHES)]}


def method_styles(labels: Iterable[str], *, markers: bool = False) -> dict[str, dict[str, Any]]:
    """A style for each label, as lines or as markers. The first that starts with SigmoidNet stands out."""
    labels = list(labels)
    lead = next((label for label in labels if label.startswith(_DEFAULT_METHOD)), None)
    styles: dict[str, dict[str, Any]] = {}
    for position, label in enumerate(label for label in labels if label != lead):
        mark = {"linestyle": "none", "marker": _MARKERS[position % len(_MARKERS)], "markersize": 4.5}
        styles[label] = _line_style(position) | (mark if markers else {})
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
