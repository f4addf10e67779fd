"""SigSpar exactly as printed: unscaled data, no bound on l, and forecasts by the differential equation."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.paper import printed
from sigmoidnet.paper.table1.compute import Trial

PENALTIES = (0.1, 0.03, 0.01, 0.003)  # the λ of Λ = λ‖X[:, k]‖, from a nearly empty network to a dense one
TOLERANCE, MAX_ITERATIONS = 1e-5, 10_000  # a fit has converged once an iteration gains less than this share
STRIDE = 20  # iterations between looks at the objective
TUNED = "tuned"
CAPTION = (
    "SigSpar as printed, in the inferred setting: unscaled data, no bound on l, and one noisy path of the "
    "differential equation. Mean squared forecast error per node, with the worst replicate's in parentheses. "
    f"A fit has converged if an iteration gained less than {TOLERANCE:g} of the objective, within {MAX_ITERATIONS:,}."
)


def path_errors(trial: Trial) -> pd.DataFrame:
    """A row for each λ and horizon. `tuned` marks the λ with the least one-step error on the validation run."""
    rows, judge = [], printed.Likelihood(trial.validation)
    for penalty, model, converged in fits(trial.training):
        keys = {"replicate": trial.replicate, "penalty": penalty, "horizon": trial.horizons}
        facts = {"error": trial.error(trial.predict(model)[1]), "edges": model.A.nnz, "converged": converged}
        misfit = np.mean((judge.Y - model.drift(judge.X)) ** 2)
        rows.append(pd.DataFrame(keys | facts | {"misfit": misfit}))
    table = pd.concat(rows)
    misfits = table.pop("misfit")
    return table.assign(tuned=misfits == misfits.min())


def fits(run: Floats) -> Iterator[tuple[float, Model, bool]]:
    """Each λ starts from the fit before it, and the first from no links."""
    f, n = printed.Likelihood(run), run.shape[1]
    A: Floats = np.zeros((n, n))
    u: Floats = np.zeros(n)
    for penalty in PENALTIES:
        lam, before = np.tile(penalty * np.linalg.norm(f.X, axis=0), (n, 1)), np.inf
        iterates = printed.prototype(f, A, u, "soft", lam)
        for iterate in islice(iterates, 0, MAX_ITERATIONS, STRIDE):
            A, u, ldc = iterate
            objective = f.loss(A, u, ldc) + printed.penalty("soft", A, lam)
            if converged := before - objective < STRIDE * TOLERANCE * objective:
                break
            before = objective
        sigma = (f.Y - ldc.l * f.step_1(A, u) + ldc.d * f.X - ldc.c).std(axis=0)
        yield penalty, Model(A=A, u=u, **ldc._asdict(), sigma=sigma), converged


def summarise(errors: pd.DataFrame) -> pd.DataFrame:
    tuned = errors[errors["tuned"]].drop_duplicates(["example", "replicate", "horizon"]).assign(penalty=TUNED)
    groups = pd.concat([tuned, errors]).groupby(["example", "penalty", "horizon"], sort=False, as_index=False)
    means = {name: (name, "mean") for name in ("error", "edges", "converged")}
    return groups.agg(**means, worst=("error", "max"), replicates=("replicate", "size"))


def for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (example, penalty), group in summary.groupby(["example", "penalty"], sort=False):
        first = group.iloc[0]
        cells = {f"h = {row.horizon}": f"{row.error:.3g} ({row.worst:.3g})" for row in group.itertuples()}
        converged = f"{first['converged'] * first['replicates']:.0f} of {first['replicates']}"
        rows.append(
            {"Example": example, "λ": penalty, **cells, "Edges": first["edges"], "Converged": converged}
        )
    return pd.DataFrame(rows)
