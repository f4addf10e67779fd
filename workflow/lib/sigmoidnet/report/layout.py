"""Where nodes go: in the cells of a grid, so that no label hides another, and along the sides of a matrix."""

from math import ceil, sqrt

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import reverse_cuthill_mckee, shortest_path
from scipy.spatial.distance import cdist, squareform

from sigmoidnet.arrays import Indices

# A graph is readable up to these sizes. Beyond them it shows a part, and the matrix shows all.
MAX_NODES, MAX_LINKS, LINKS_PER_NODE, FEW_LINKS = 130, 150, 1.6, 24
PART_LINKS = 60
MAX_CLUSTERED = 400
MAX_COLUMNS = 12
ASPECT = 1.3  # a screen is wider than it is high
CELLS_PER_NODE = 2.4  # the empty ones leave room for lines


def readable_part(links: pd.DataFrame) -> tuple[list[int], bool]:
    """The positions of the links that a graph can show, and whether they were chosen around hubs."""
    pairs = links[["source", "target"]].to_numpy()
    degree = np.bincount(pairs.ravel())
    n_nodes = np.count_nonzero(degree)
    if n_nodes > MAX_NODES:  # the best links are then mostly lone pairs, which say little about the shape
        return np.argsort(-degree[pairs].prod(axis=1), kind="stable")[:PART_LINKS].tolist(), True
    most = np.clip(LINKS_PER_NODE * n_nodes, FEW_LINKS, MAX_LINKS)
    return list(range(len(pairs) if len(pairs) <= most else int(min(most, PART_LINKS)))), False


def matrix_sides(links: pd.DataFrame) -> tuple[Indices, Indices]:
    """The sources and the targets, in one order that puts linked nodes together. An undirected end is both."""
    pairs = links[["source", "target"]].to_numpy()
    nodes, ends = np.unique(pairs, return_inverse=True)
    joined = sparse.csr_array((np.ones(len(pairs)), tuple(ends.T.astype(np.int32))), shape=(len(nodes),) * 2)
    if 2 < len(nodes) <= MAX_CLUSTERED:
        hops = shortest_path(joined, directed=False, unweighted=True).clip(max=len(nodes))
        nodes = nodes[leaves_list(linkage(squareform(hops), "average", optimal_ordering=True))]
    elif len(nodes):
        nodes = nodes[reverse_cuthill_mckee(joined)]
    pairs = np.concatenate([pairs, pairs[links["kind"] == "undirected", ::-1]])
    return nodes[np.isin(nodes, pairs[:, 0])], nodes[np.isin(nodes, pairs[:, 1])]


def grid_places(links: pd.DataFrame) -> list[list[float]]:
    """A [node, column, row] for each node of these links."""
    graph = nx.Graph()
    graph.add_edges_from(links[["source", "target"]].to_numpy().tolist())
    groups = sorted(map(sorted, nx.connected_components(graph)), key=lambda group: (-len(group), group))
    width = min(MAX_COLUMNS, max(4, ceil(sqrt(ASPECT * len(graph)))))
    skyline, places = np.zeros(width), []
    for group in groups:
        cells, columns = _arrange(graph, group, width)
        heights = [skyline[left : left + columns].max() for left in range(width - columns + 1)]
        left, top = int(np.argmin(heights)), min(heights)
        skyline[left : left + columns] = top + cells[:, 1].max() + 1
        places += [[node, left + x, top + y] for node, (x, y) in zip(group, cells.tolist(), strict=True)]
    return places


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
