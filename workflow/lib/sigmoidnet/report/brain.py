"""nilearn's glass brain as plain paths, on which the page draws edges that can be clicked."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sigmoidnet.arrays import Node

Coordinates = Mapping[Any, Sequence[float]]
# Each view looks along one axis of MNI space, and shows the other two.
PLANES = {"x": (1, 2), "y": (0, 2), "z": (0, 1)}
COMMANDS = {1: "M", 2: "L", 3: "Q", 4: "C"}  # Matplotlib's codes, in SVG


def glass_brain(coordinates: Coordinates, nodes: tuple[Node, ...]) -> dict[str, Any] | None:
    """Return None if no node has a place. Names are matched as text."""
    known = {str(name): np.asarray(place, float) for name, place in coordinates.items()}
    for name, place in known.items():
        if place.shape != (3,):
            raise ValueError(f"The coordinates of {name!r} must be x, y and z, in millimetres.")
    found = (known.get(str(node), np.full(3, np.nan)) for node in nodes)
    places = [place.round(1).tolist() if np.isfinite(place).all() else None for place in found]
    return {"places": places, "views": _views()} if any(places) else None


def _views() -> list[dict[str, Any]]:
    # These take seconds to import, and only a report with an atlas needs them.
    from matplotlib.figure import Figure
    from nilearn.plotting import plot_glass_brain

    figure = Figure()
    brain = plot_glass_brain(None, figure=figure, axes=figure.add_subplot(), colorbar=False, annotate=False)
    views = []
    for direction, plane in PLANES.items():
        axes = brain.axes[direction].ax
        paths = [
            (patch.get_transform() - axes.transData).transform_path(patch.get_path())
            for patch in axes.patches
        ]
        points = np.concatenate([path.vertices for path in paths])
        outline = "".join(
            COMMANDS[code] + " ".join(f"{value:.1f}" for value in vertices)
            for path in paths
            for vertices, code in path.iter_segments(simplify=False)
            if code in COMMANDS
        )
        low, high = np.floor(points.min(axis=0)).tolist(), np.ceil(points.max(axis=0)).tolist()
        views.append({"plane": plane, "outline": outline, "low": low, "high": high})
    return views
