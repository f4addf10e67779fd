"""Theorems 1, 2 and 4: whether the objective ever rises, and how long S³'s inner loop takes.

The theorems cover any data and any start. So each problem is tried in its own units and in mixed ones, from three
starts: no links, where the choice of links matters most; random links; and a fit, where no large fall is left to
hide a faulty step. RNS also meets one problem that is built against it, and is counted apart.
"""

from collections.abc import Callable
from functools import partial
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.estimators.rns import RNS
from sigmoidnet.estimators.s3 import S3
from sigmoidnet.experiments.seeds import replicate_rng
from sigmoidnet.models.random_networks import observe, random_network
from sigmoidnet.paper import printed

# Nodes, time points and burn-in of the smallest examples on which the paper runs RNS and S³.
EXAMPLE_1, EXAMPLE_4 = (10, 100, 20.0), (20, 20, 0.0)
UNITS, STARTS = ("same", "mixed"), ("empty", "random", "fitted")
ITERATIONS, S3_ITERATIONS = 50, 3  # each of S³'s holds up to two whole inner loops

Row = dict[str, Any]


class Case(NamedTuple):
    f: printed.Likelihood
    A: Floats
    u: Floats
    lam: Floats


def descent_trials(replicates: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each run of an algorithm, and one for each run of the printed inner loop."""
    runs, loops = [], []
    for units, start, replicate in product(UNITS, STARTS, range(1, replicates + 1)):
        keys = {"units": units, "start": start, "replicate": replicate}
        case = draw_case(EXAMPLE_1, replicate, units, start)
        rows = {kind: prototype_run(case, kind) for kind in ("soft", "hard", "hard-ridge")}
        rows["rns"], rows["rns_corrected"] = rns_run(case, corrected=False), rns_run(case, corrected=True)
        case = draw_case(EXAMPLE_4, replicate, units, start)
        rows["s3"], counts = s3_run(case, corrected=False)
        rows["s3_corrected"], _ = s3_run(case, corrected=True)
        if units == "same":  # in mixed units, rounding alone can change the count severalfold
            loops += [keys | row for row in counts]
        runs += [{"algorithm": algorithm, **keys, **row} for algorithm, row in rows.items()]
    for algorithm, corrected in (("rns", False), ("rns_corrected", True)):
        row = rns_run(ranking_counterexample(), corrected=corrected, m=1)
        runs.append({"algorithm": algorithm, "units": "mixed", "start": "built", "replicate": 1, **row})
    return pd.DataFrame(runs), pd.DataFrame(loops)


def ranking_counterexample() -> Case:
    """Node 0 drives node 1, and node 2 in units ten times smaller. The start holds the link to node 1.

    Node 2's small K gives it the larger entry of Ξ, so at m = 1 the printed step drops the link that matters.
    """
    rng = replicate_rng("theory/counterexample", 1)
    driver = rng.choice([-1.0, 1.0], 101)
    run = np.column_stack([driver[1:], driver[:-1], 0.1 * (driver[:-1] + 0.7)])
    A = np.zeros((3, 3))
    A[1, 0] = 0.5
    return Case(printed.Likelihood(run + rng.normal(0, 0.01, run.shape)), A, np.zeros(3), np.zeros((3, 3)))


def draw_case(example: tuple[int, int, float], replicate: int, units: str, start: str) -> Case:
    """The paper's simulation. With mixed units, each node is multiplied by 0.1 to 10."""
    n, n_points, burn_in = example
    rng = replicate_rng(f"theory/{n}", replicate)
    run = observe(random_network(n, rng), n_points, rng, burn_in=burn_in)
    scale = 10 ** (rng.uniform(-1, 1, n) * (units == "mixed"))
    f = printed.Likelihood(run * scale)
    # The paper's Λ = λ‖X[:, k]‖. At λ = 0.1 it is about the noise of a gradient at the true parameters.
    lam = np.tile(0.1 * 3 ** rng.uniform(-1, 1) * np.linalg.norm(f.X, axis=0), (n, 1))
    if start == "empty":
        return Case(f, np.zeros((n, n)), np.zeros(n), lam)
    if start == "fitted":
        fit = RNS(n).fit(run * scale) if example == EXAMPLE_1 else _s3_fit(run * scale, lam)
        return Case(f, fit.model_.A.toarray(), fit.model_.u, lam)
    links = printed.keep_largest(rng.standard_normal((n, n)), np.ones((n, 1)), n, corrected=False)
    return Case(f, links / scale, rng.normal(0, 0.1, n), lam)


def rises(case: Case, iterates: printed.Iterates, penalty: Callable[[Floats], float], iterations: int) -> Row:
    """The objective's largest relative rise over a whole iteration, and over step 4 alone."""
    f, A, u, _ = case
    before, after = [], []
    for new_A, new_u, ldc in islice(iterates, iterations):
        before.append(f.loss(A, u, ldc) + penalty(A))
        A, u = new_A, new_u
        after.append(f.loss(A, u, ldc) + penalty(A))
    return {
        "iterations": len(after),
        "rise": np.max(np.divide(after, before[:1] + after[:-1]) - 1, initial=0.0),
        "step_4_rise": np.max(np.divide(after, before) - 1, initial=0.0),
    }


def prototype_run(case: Case, kind: str) -> Row:
    iterates = printed.prototype(case.f, case.A, case.u, kind, case.lam)
    return rises(case, iterates, partial(printed.penalty, kind, lam=case.lam), ITERATIONS)


def rns_run(case: Case, *, corrected: bool, m: int = EXAMPLE_1[0]) -> Row:
    """Algorithm 1 at a fixed m. The default is about twice the true number of links."""
    iterates = printed.algorithm_1(case.f, case.A, case.u, lambda _: m, corrected=corrected)
    return rises(case, iterates, lambda A: printed.ETA * float((A**2).sum()) / 2, ITERATIONS)


def s3_run(case: Case, *, corrected: bool) -> tuple[Row, list[Row]]:
    """The run's rises, and the printed inner loop's step counts."""
    loops: list[Row] = []

    def report(tolerance: float, steps: int, converged: bool) -> None:
        iteration = len(loops) // len(printed.TOLERANCES) + 1
        loops.append({"iteration": iteration, "tolerance": tolerance, "steps": steps, "converged": converged})

    iterates = printed.s3(case.f, case.A, case.u, case.lam, report, corrected=corrected)
    return rises(case, iterates, partial(printed.penalty, "soft", lam=case.lam), S3_ITERATIONS), loops


def _s3_fit(run: Floats, lam: Floats) -> S3:
    """The estimator standardises, so Λ is converted to keep each node's balance of loss and penalty."""
    scale = run.std(axis=0)
    return S3(penalty_weight=1.0, link_weights=lam / np.outer(scale**2, scale)).fit(run)
