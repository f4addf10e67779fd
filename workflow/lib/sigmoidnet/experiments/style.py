"""The look that all figures share, and saving them so that equal figures give equal bytes."""

import io
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from itertools import cycle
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
# Dashes and markers do the same job in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#882255", "#999933", "#332288")
ACTIVATES, INHIBITS = COLOURS[:2]  # report.css has the same two
GREY, GRID = "#777777", "#EEEEEE"
_DASHES = (":", (0, (4, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (2, 3)), (0, (8, 1.5, 2, 1.5)), "-.", "--", "-")
_MARKERS = "<>phH8dX"
_DEFAULT_METHOD = "SigmoidNet"
# Colour, dash and marker, by the name that a label starts with.
_METHODS: dict[str, tuple[str, Any, str]] = {
    _DEFAULT_METHOD: ("black", "-", "*"),
    "RNS": (COLOURS[1], "-", "o"),
    "QTIS": (COLOURS[0], "--", "s"),
    "TSNI": (COLOURS[2], "-.", "^"),
    "S3": (COLOURS[6], "-", "D"),
    "SigSpar": (COLOURS[4], "--", "v"),
    "Lasso": (COLOURS[5], (0, (8, 2)), "P"),
    "Partial correlation": (COLOURS[7], (0, (2, 3)), "X"),
    "PCMCI": (COLOURS[3], (0, (8, 1.5, 2, 1.5)), "p"),
    # Yardsticks are no methods, and so are grey.
    "AR(1)": (GREY, "--", "o"),
    "Last value": (GREY, ":", "s"),
    "Training mean": (GREY, "-.", "D"),
    "True model": (GREY, "-", "P"),
}
_SPARE_COLOURS = (COLOURS[8], "#44AA99", "#8C510A", "#AA4499", "#117733", "#CC6677", "#6699CC", "#665500")
_MAIN_FORMS, _PAPER_FORMS = ("", "(tuned)", "(not in the paper)"), ("(plain)", "(as printed)")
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
    """A style for each label, as lines or as markers. A known method has the same colour in every figure.

    A variant, such as "TSNI (plain)", has its method's colour, with another dash or another, hollow, marker.
    """
    labels = list(labels)
    families: dict[str, dict[str, str]] = {}
    for label in labels:
        name = label.replace("³", "3")
        method = next(
            (known for known in _METHODS if f"{name} ".startswith((f"{known} ", f"{known},"))), name
        )
        families.setdefault(method, {})[label] = name.removeprefix(method).strip()
    spare = zip(cycle(_SPARE_COLOURS), cycle(_DASHES), cycle(_MARKERS[1:]))
    styles = {}
    for method, remarks in families.items():
        colour, dash, marker = _METHODS.get(method) or next(spare)
        main = next((label for label in remarks if remarks[label] in _MAIN_FORMS), None)
        # The paper's form comes first, so that it looks the same whichever other variants are drawn.
        variants = sorted(remarks.keys() - {main}, key=lambda v: (remarks[v] not in _PAPER_FORMS, v))
        others = cycle(d for d in _DASHES if d != dash), cycle(m for m in _MARKERS if m != marker)
        forms = [] if main is None else [(main, dash, marker)]
        for label, line, mark in [*forms, *zip(variants, *others, strict=False)]:
            style: dict[str, Any] = {"color": colour, "linestyle": "none" if markers else line}
            if markers:
                style |= {"marker": mark, "markersize": 4.5, "fillstyle": "full" if label == main else "none"}
            if method == _DEFAULT_METHOD and label == main:
                # Its line lies beneath, or it would hide those that tie.
                style |= {"markersize": 10, "zorder": 3} if markers else {"linewidth": 2.4, "zorder": 1.9}
            styles[label] = style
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
