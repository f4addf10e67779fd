"""How often selected edges are false, in simulations of the model and in negative controls."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.benchmark.answers import Record, estimator_answers, make_case, warm_up
from sigmoidnet.benchmark.scoring import SELECTION, judge_selection
from sigmoidnet.experiments.seeds import replicate_rng
from sigmoidnet.models.random_networks import SPREAD, STRENGTH, observe
from sigmoidnet.models.sigmoidal import Model

# As in the paper's examples. With one regulator a node, this decay always meets A3a.
DECAY, SIGMA, BURN_IN = 1.0, 0.5, 20.0
DRIVE_DECAY = 0.1  # a slow drive strays far, and so moves all nodes together
READINGS, READING_NOISE = 3, 0.3  # the noise is in standard deviations of the node


def draw_network(n: int, regulated: bool, rng: np.random.Generator) -> Model:
    """The paper's distributions of parameters, with exactly one regulator a node or with none."""
    A, targets = np.zeros((n, n)), np.arange(n)
    if regulated:
        sources = (targets + rng.integers(1, n, n)) % n
        A[targets, sources] = rng.choice([-1, 1], n) * rng.normal(STRENGTH, SPREAD, n)
    l, u, c = rng.normal([[STRENGTH], [0.0], [0.0]], SPREAD, (3, n))
    return Model(A=A, u=u, l=l, d=DECAY, c=c, sigma=SIGMA)


def driven_run(n_nodes: int, n_points: int, rng: np.random.Generator) -> Floats:
    """A run of a network in which each node has one regulator, and all have another that is not recorded."""
    seen = draw_network(n_nodes, True, rng)
    A = np.pad(seen.A.toarray(), (0, 1))
    A[:-1, -1] = rng.choice([-1, 1], n_nodes) * rng.normal(STRENGTH, SPREAD, n_nodes)
    # The drive's constant cancels its production, so that it wanders about 0.
    drive = {"u": 0.0, "l": STRENGTH, "d": DRIVE_DECAY, "c": -STRENGTH / 2}
    parameters: dict[str, Any] = {
        name: np.append(getattr(seen, name), value) for name, value in drive.items()
    }
    return observe(Model(A=A, sigma=SIGMA, **parameters), n_points, rng, burn_in=BURN_IN)[:, :-1]


def _one_run(n_nodes: int, n_points: int, rng: np.random.Generator, *, regulated: bool) -> Record:
    model = draw_network(n_nodes, regulated, rng)
    return make_case(observe(model, n_points, rng, burn_in=BURN_IN), None, model.A.toarray() != 0)


def _shuffled_rows(n_nodes: int, n_points: int, rng: np.random.Generator) -> Record:
    """The nodes still move together, but no row says anything of the next. So every edge is false."""
    rows = rng.permutation(driven_run(n_nodes, n_points, rng))
    return make_case(rows, None, np.zeros((n_nodes, n_nodes), bool))


def _shared_trajectory(n_nodes: int, n_points: int, rng: np.random.Generator) -> Record:
    """Noisy readings of one run of unconnected nodes, which repeat each chance correlation."""
    case = _one_run(n_nodes, n_points, rng, regulated=False)
    run = case["values"]
    readings = rng.normal(run, READING_NOISE * run.std(axis=0), (READINGS, *run.shape))
    return make_case(list(readings), None, case["links"])


SCENARIOS: dict[str, Callable[[int, int, np.random.Generator], Record]] = {
    "independent": partial(_one_run, regulated=False),
    "one_regulator": partial(_one_run, regulated=True),
    "shuffled_rows": _shuffled_rows,
    "shared_trajectory": _shared_trajectory,
}


def simulate_case(scenario: str, replicate: int, n_nodes: int, n_points: int) -> Record:
    return SCENARIOS[scenario](n_nodes, n_points, replicate_rng(f"error control/{scenario}", replicate))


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
