"""How often selected edges are false, where no node has a regulator and where each has one."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.benchmark.answers import Record, estimator_answers, make_case, warm_up
from sigmoidnet.benchmark.scoring import SELECTION, judge_selection
from sigmoidnet.experiments.seeds import replicate_rng
from sigmoidnet.models.random_networks import SPREAD, STRENGTH, observe
from sigmoidnet.models.sigmoidal import Model

# As in the paper's examples. With one regulator a node, this decay always meets A3a.
DECAY, SIGMA, BURN_IN = 1.0, 0.5, 20.0
REGULATED = {"independent": False, "one_regulator": True}


def draw_network(n: int, regulated: bool, rng: np.random.Generator) -> Model:
    """The paper's distributions of parameters, with exactly one regulator a node or with none."""
    A, targets = np.zeros((n, n)), np.arange(n)
    if regulated:
        sources = (targets + rng.integers(1, n, n)) % n
        A[targets, sources] = rng.choice([-1, 1], n) * rng.normal(STRENGTH, SPREAD, n)
    l, u, c = rng.normal([[STRENGTH], [0.0], [0.0]], SPREAD, (3, n))
    return Model(A=A, u=u, l=l, d=DECAY, c=c, sigma=SIGMA)


def simulate_case(scenario: str, replicate: int, n_nodes: int, n_points: int) -> Record:
    rng = replicate_rng(f"error control/{scenario}", replicate)
    model = draw_network(n_nodes, REGULATED[scenario], rng)
    return make_case(observe(model, n_points, rng, burn_in=BURN_IN), None, model.A.toarray() != 0)


def run_scenarios(method: Mapping[str, Any], scenarios: Mapping[str, Mapping[str, int]]) -> pd.DataFrame:
    """A row for each run, or none if the method states no confidences."""
    rows = []
    for scenario, sizes in scenarios.items() if "confidence" in warm_up(method) else ():
        shape = sizes["n_nodes"], sizes["n_points"]
        cases = [simulate_case(scenario, k, *shape) for k in range(1, sizes["replicates"] + 1)]
        answers = estimator_answers(method, f"error control/{scenario}", cases)
        for replicate, (case, answer) in enumerate(zip(cases, answers, strict=True), 1):
            rows.append((scenario, *shape, replicate, *judge_selection(case, answer).values()))
    return pd.DataFrame(rows, columns=["scenario", "n_nodes", "n_points", "replicate", *SELECTION])
