"""Table I: forecast errors on simulated networks, after tuning and along the λ path."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils.validation import has_fit_parameter

from sigmoidnet.arrays import Floats
from sigmoidnet.experiments.fitting import seeded_estimator
from sigmoidnet.experiments.seeds import replicate_rng, replicate_seed
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.models.random_networks import observe, random_network
from sigmoidnet.models.sigmoidal import Model

TRUE_MODEL = "True model"
Methods = Mapping[str, Mapping[str, Any]]  # label -> estimator and settings


@dataclass(frozen=True)
class Trial:
    """One replicate. `future` continues `training` at each horizon; `validation` is a separate run."""

    replicate: int
    truth: Model
    training: Floats
    validation: Floats
    horizons: Sequence[int]
    future: Floats
    seed: int

    def error(self, predicted: Floats) -> Floats:
        """FE at each horizon. NaN becomes inf, which no average skips."""
        with np.errstate(all="ignore"):
            errors = np.mean((predicted - self.future) ** 2, axis=-1)
        return np.where(np.isfinite(errors), errors, np.inf)

    def predict(self, model: Dynamics) -> tuple[Floats, Floats]:
        """The mean forecast and one noisy path, from the last training point."""
        start = self.training[-1]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The .* diverges", RuntimeWarning)  # the table counts these
            return model.forecast(start, self.horizons), model.simulate(start, self.horizons, seed=self.seed)


def draw_trial(
    stream: str,
    replicate: int,
    decay: float,
    horizons: Sequence[int],
    *,
    n_points: int,
    n_validation_points: int,
    burn_in: float = 0.0,
    **network: Any,
) -> Trial:
    """`stream` names the seeds. The decay has no say in them, so all decays share their networks and starts."""
    rng = replicate_rng(stream, replicate)
    truth = random_network(rng=rng, decay=decay, **network)
    run = observe(truth, n_points + max(horizons), rng, burn_in=burn_in)
    rng = replicate_rng(f"{stream}/validation", replicate)
    validation = observe(truth, n_validation_points, rng, burn_in=burn_in)
    future = run[n_points - 1 + np.array(horizons)]
    seed = replicate_seed(f"{stream}/fit", replicate)
    return Trial(replicate, truth, run[:n_points], validation, horizons, future, seed)


def tuned_errors(trial: Trial, methods: Methods) -> Iterator[pd.DataFrame]:
    """Errors of each method and then of the yardsticks, a row for each horizon."""
    for label, method in methods.items():
        estimator = seeded_estimator(method, seed=trial.seed)
        tuning = {"validation": trial.validation} if has_fit_parameter(estimator, "validation") else {}
        yield _rows(trial, label, *trial.predict(estimator.fit(trial.training, **tuning).model_))
    for label, level in (("Last value", trial.training[-1]), ("Training mean", trial.training.mean(axis=0))):
        yield _rows(trial, label, level, level)
    yield _rows(trial, TRUE_MODEL, *trial.predict(trial.truth))


def penalty_errors(trial: Trial, methods: Methods, n_penalties: int) -> Iterator[pd.DataFrame]:
    """Errors at the first values of λ, counted from the largest, for the methods that have a path."""
    for label, method in methods.items():
        if path := getattr(seeded_estimator(method, seed=trial.seed), "_models_along_path", None):
            for position, model in enumerate(islice(path(trial.training), n_penalties), start=1):
                yield _rows(trial, label, *trial.predict(model)).assign(position=position)


def _rows(trial: Trial, label: str, mean: Floats, path: Floats) -> pd.DataFrame:
    keys = {"method": label, "replicate": trial.replicate, "horizon": trial.horizons}
    return pd.DataFrame({**keys, "error": trial.error(mean), "path_error": trial.error(path)})
