"""The rule graph as SVG, in columns from left to right (Sugiyama, Tagawa and Toda's layered layout)."""

from collections.abc import Collection, Iterable, Iterator
from html import escape
from itertools import pairwise

import networkx as nx
import numpy as np
from scipy.optimize import isotonic_regression

_FONT, _LETTER, _PADDING, _HEIGHT, _GAP = 12, 7.3, 6, 22, 38  # pixels
_BOX_ROOM, _LINE_ROOM = 32, 12  # the height that a rule, and an arrow that passes by, take in a column
_SWEEPS = 12

# A rule and its column. An arrow that passes a column has a place there too, named by both of its ends.
Place = tuple[tuple[str, ...], int]


def draw_rule_graph(needs: Iterable[tuple[str, str]], marked: Collection[str]) -> str:
    """`needs` holds pairs of a rule and one that reads its output. Arrows that others imply are left out."""
    rules = nx.transitive_reduction(nx.DiGraph(sorted(needs)))
    depth = {rule: k for k, level in enumerate(nx.topological_generations(rules)) for rule in level}
    routes = [
        [((a,), depth[a]), *(((a, b), k) for k in range(depth[a] + 1, depth[b])), ((b,), depth[b])]
        for a, b in sorted(rules.edges)
    ]
    y = _heights(nx.Graph([step for route in routes for step in pairwise(route)]))
    widths = np.zeros(max(depth.values()) + 1)
    for rule, k in depth.items():
        widths[k] = max(widths[k], _LETTER * len(rule) + 2 * _PADDING)
    right = np.cumsum(widths + _GAP) - _GAP + 1
    left = right - widths

    def arrows() -> Iterator[str]:
        for route in routes:
            path = f"M{right[route[0][1]]:.0f} {y[route[0]]:.0f}"
            for a, b in pairwise(route):
                bend, end = left[b[1]] - _GAP / 2 - 3, left[b[1]] - 6
                path += f"H{right[a[1]]:.0f}C{bend:.0f} {y[a]:.0f} {bend:.0f} {y[b]:.0f} {end:.0f} {y[b]:.0f}"
            yield f'<path d="{path}h6" fill="none" stroke="#777" marker-end="url(#tip)"/>'

    def boxes() -> Iterator[str]:
        for rule, k in sorted(depth.items()):
            middle = y[(rule,), k]
            fill, ink = ("#222", "#fff") if rule in marked else ("#f2f2f2", "#222")
            yield (
                f'<rect x="{left[k]:.0f}" y="{middle - _HEIGHT / 2:.0f}" width="{widths[k]:.0f}" '
                f'height="{_HEIGHT}" rx="4" fill="{fill}" stroke="#777"/>'
                f'<text x="{left[k] + _PADDING:.0f}" y="{middle + _FONT / 3:.0f}" fill="{ink}">{escape(rule)}</text>'
            )

    size = f'width="{right[-1] + 2:.0f}" height="{max(y.values()) + _HEIGHT:.0f}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="monospace" font-size="{_FONT}">',
        '<marker id="tip" markerWidth="6" markerHeight="6" refX="6" refY="3" orient="auto">',
        '<path d="M0 0L6 3L0 6z" fill="#777"/></marker>',
        f'<rect {size} fill="#fff"/>',
        *arrows(),
        *boxes(),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _heights(places: nx.Graph) -> dict[Place, float]:
    """Sweep to and fro, moving each place as near to its neighbours' mean as the others in its column allow."""
    columns = [[place for place in places if place[1] == k] for k in sorted({k for _, k in places})]
    y = {place: float(_BOX_ROOM * row) for column in columns for row, place in enumerate(column)}
    for sweep in range(_SWEEPS + 1):
        direction = -1 if sweep % 2 else 1
        for column in columns[::direction]:
            wanted = {
                place: np.mean([y[by] for by in places[place] if by[1] == place[1] - direction] or [y[place]])
                for place in column
            }
            column.sort(key=wanted.__getitem__)
            room = np.array([_BOX_ROOM if len(names) == 1 else _LINE_ROOM for names, _ in column])
            stacked = room.cumsum() - room / 2
            shifts = isotonic_regression([wanted[place] for place in column] - stacked).x
            y.update(zip(column, stacked + shifts, strict=True))
    top = min(y.values()) - _HEIGHT
    return {place: height - top for place, height in y.items()}
