"""Which links the overview draws, and where. Nodes sit in the cells of a grid, so no label hides another."""

from math import ceil, sqrt

import networkx as nx
import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

MAX_NODES = 130
MAX_HUB_NODES = 80
MAX_DRAWN_LINKS = 150
MAX_COLUMNS = 12
ASPECT = 1.3  # a screen is wider than it is high
CELLS_PER_NODE = 2.4  # the empty ones leave room for lines


def overview(links: pd.DataFrame) -> dict[str, object]:
    """Lay out as many links as stay readable. They are given by position, and a place is [node, column, row]."""
    pairs = links[["source", "target"]].to_numpy()
    degree = np.bincount(pairs.ravel())
    # The best links of a large network are mostly lone pairs. Its hubs say more about its shape.
    by_hubs = bool(np.count_nonzero(degree) > MAX_NODES)
    order = np.argsort(-degree[pairs].prod(axis=1), kind="stable") if by_hubs else np.arange(len(pairs))
    graph, drawn = nx.Graph(), []
    for k in order[:MAX_DRAWN_LINKS].tolist():
        if by_hubs and len(graph) >= MAX_HUB_NODES:
            break
        graph.add_edge(*pairs[k].tolist())
        drawn.append(k)
    groups = sorted(map(sorted, nx.connected_components(graph)), key=lambda group: (-len(group), group))
    width = min(MAX_COLUMNS, max(4, ceil(sqrt(ASPECT * len(graph)))))
    skyline, places = np.zeros(width), []
    for group in groups:
        cells, columns = _arrange(graph, group, width)
        heights = [skyline[left : left + columns].max() for left in range(width - columns + 1)]
        left, top = int(np.argmin(heights)), min(heights)
        skyline[left : left + columns] = top + cells[:, 1].max() + 1
        places += [[node, left + x, top + y] for node, (x, y) in zip(group, cells.tolist(), strict=True)]
    return {"links": drawn, "byHubs": by_hubs, "places": places}


def _arrange(graph: nx.Graph, group: list[int], width: int) -> tuple[np.ndarray, int]:
    """One connected group's cells, and the number of columns that they take."""
    part = nx.Graph()
    part.add_nodes_from(group)
    part.add_edges_from(graph.edges(group))
    if len(group) <= 3:
        order = list(nx.dfs_preorder_nodes(part, min(group, key=part.degree)))
        if not nx.cycle_basis(part):
            return np.array([[0, 1.25 * order.index(node)] for node in group]), 1
    columns = min(width, max(2, ceil(sqrt(ASPECT * len(group)))))
    rows = ceil(CELLS_PER_NODE * len(group) / columns)
    # Staggered rows put fewer nodes on the line between two others.
    cells = np.array([(x + y % 2 / 2, y) for y in range(rows) for x in range(columns - y % 2)])
    free = nx.kamada_kawai_layout(part)
    points = np.array([free[node] for node in group])
    # Halfway to ranks: this opens a crowded core, and keeps the shape.
    spread = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
    points = (spread + points.argsort(axis=0).argsort(axis=0) / max(len(group) - 1, 1)) / 2
    _, taken = linear_sum_assignment(cdist(points * cells.max(axis=0), cells, "sqeuclidean"))
    return cells[taken] - [0, cells[taken, 1].min()], columns
