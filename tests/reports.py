"""Fits with chosen edges, so that tests of the report know what it must show."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import sparse

from sigmoidnet import Model
from sigmoidnet.report import render_report
from sigmoidnet.series import as_series

COLUMNS = ["source", "target", "weight", "selected", "confidence"]
EDGES = [
    (0, 1, 2.0, True, 0.99),
    (1, 2, -10.0, True, 0.92),
    (0, 5, 0.5, True, 0.8),
    (3, 4, 1.0, False, 0.55),  # a clear link, with the next but one
    (2, 5, 1.0, False, 0.45),  # an unclear link, with the last
    (4, 3, 1.0, False, 0.4),
    (5, 2, 1.0, False, 0.2),
]
NAMES = ["G1", "G10", "G2", "left", "right", "SWI4", "alone"]


@dataclass
class Given:
    edges_: pd.DataFrame
    model_: Model
    parameters: dict = field(default_factory=dict)

    def get_params(self):
        return self.parameters


def given(names=NAMES, edges=EDGES, n_points=40, **parameters):
    """A series and a fit. `edges` gives nodes by position."""
    n, table = len(names), pd.DataFrame(edges, columns=COLUMNS)
    series = as_series(pd.DataFrame(np.random.default_rng(0).normal(size=(n_points, n)), columns=names))
    chosen = table[table["selected"]]
    A = sparse.csr_array((chosen["weight"], (chosen["target"], chosen["source"])), shape=(n, n))
    model = Model(A=A, u=0, l=1, d=1, c=0, nodes=names, step=1)
    labels = pd.Index(names)
    table = table.assign(source=labels[table["source"]], target=labels[table["target"]])
    return series, Given(table, model, parameters)


def group():
    """Four subjects. The third differs on the second edge and on the undirected link, and one lacks an edge."""
    series, fit = given(n_points=160, bold=True)
    runs = np.split(series.runs[0].copy(), 4)
    effects = [[0.5, 0.4, 0.6, 0.3], [-0.3, -0.2, 0.1, -0.4], [0.2, np.nan, -0.1, 0.3], [1, 1, -1, 1]]
    table = fit.edges_[["source", "target"]][:4].assign(subject=[[1, 2, 3, 4]] * 4, effect=effects)
    fit.subject_effects_ = table.explode(["subject", "effect"]).infer_objects()
    return as_series([pd.DataFrame(run, columns=NAMES) for run in runs]), fit


def many(n_nodes, n_rows, n_selected):
    rng = np.random.default_rng(0)
    source, shift = np.divmod(rng.choice(n_nodes * (n_nodes - 1), n_rows, replace=False), n_nodes - 1)
    selected = np.arange(n_rows) < n_selected
    confidence = np.linspace(1, 0.9, n_rows) * np.where(selected, 1, 0.3)
    values = source, (source + 1 + shift) % n_nodes, rng.normal(size=n_rows), selected, confidence
    return given([f"gene{k}" for k in range(n_nodes)], dict(zip(COLUMNS, values, strict=True)))


def render(series, fit, **changes):
    defaults = {"title": "Test", "held_out": None, "reading": [], "warnings": [], "settings": {}}
    return render_report(series=series, fit=fit, **{**defaults, "time_unit": None, **changes})
