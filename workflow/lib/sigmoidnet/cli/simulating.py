"""A simulated series whose network is known, to try the other commands on."""

from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.cli.terminal import Listener
from sigmoidnet.io.atomic import check_writable, write_whole
from sigmoidnet.io.tables import delimited
from sigmoidnet.models.dynamics import model_bytes
from sigmoidnet.models.random_networks import observe, random_network

FILES = ("simulated_series.csv", "simulated_true_edges.tsv", "simulated_true_model.npz")
BURN_IN = 20.0
MAX_VALUES = 100_000_000


def simulate_files(folder: Path, n_nodes: int, n_points: int, seed: int, listener: Listener) -> None:
    if n_nodes * n_points > MAX_VALUES:
        raise ValueError(f"--nodes times --steps must be at most {MAX_VALUES:,}, not {n_nodes * n_points:,}.")
    series_file, edges_file, model_file = paths = [folder / name for name in FILES]
    check_writable(paths)
    listener.begin("Simulating")
    rng = np.random.default_rng(seed)
    model = random_network(n_nodes, rng)
    # The names say that the data are simulated, wherever they are shown later.
    model.nodes = tuple(f"sim{k + 1:0{len(str(n_nodes))}}" for k in range(n_nodes))
    series = pd.DataFrame(observe(model, n_points, rng, burn_in=BURN_IN), columns=model.nodes)
    series.insert(0, "time", np.arange(n_points))
    names, links = pd.Index(model.nodes), model.A.tocoo()
    edges = pd.DataFrame({"source": names[links.col], "target": names[links.row], "weight": links.data})

    listener.begin("Writing")
    write_whole(
        {series_file: delimited(series, ","), edges_file: delimited(edges), model_file: model_bytes(model)}
    )
    listener.say(f"Simulated data, from seed {seed}: {n_nodes:,} nodes, {n_points:,} time points.")
    listener.say(f"True edges: {len(edges):,}.")
    listener.wrote(paths)
