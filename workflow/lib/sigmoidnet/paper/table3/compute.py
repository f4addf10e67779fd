"""Table III: forecast errors on one subject's run, which is scaled using nothing of its test part."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sigmoidnet.estimators.yardsticks import NodeMap, yardsticks
from sigmoidnet.experiments.fitting import seeded_estimator
from sigmoidnet.links import Links
from sigmoidnet.models.dynamics import Dynamics
from sigmoidnet.series import as_series

MIN_REGIONS = 3


def standardise(run: pd.DataFrame, name: str, n_training: int, n_test: int) -> pd.DataFrame:
    """The training and test volumes as z-scores of the training part, without the regions that are flat in it."""
    if len(run) < n_training + n_test:
        raise ValueError(
            f"{name} has {len(run)} volumes, but the split needs {n_training} + {n_test}. "
            "Leave it out with fmri.subjects, or lower fmri.n_training or fmri.n_test."
        )
    run = run.iloc[: n_training + n_test].fillna(0.0)  # readers give NaN only for a wholly empty region
    training = as_series(run.iloc[:n_training])
    if training.flat.any():
        names = ", ".join(map(str, run.columns[training.flat]))
        warnings.warn(f"{name}: dropped the regions that are flat in training: {names}.", stacklevel=2)
    if (~training.flat).sum() < MIN_REGIONS:
        raise ValueError(f"{name} has fewer than {MIN_REGIONS} regions that vary.")
    units = training.units()
    return ((run - units.offset) / units.scale).loc[:, ~training.flat]


@dataclass(frozen=True)
class Split:
    """Every horizon is scored on the same test volumes, each forecast from the volume h steps before it."""

    run: pd.DataFrame
    n_training: int
    horizons: Sequence[int]

    @property
    def training(self) -> pd.DataFrame:
        return self.run.iloc[: self.n_training]

    def errors(self, model: Dynamics | NodeMap) -> pd.DataFrame:
        """The mean squared error at each horizon. NaN becomes inf, which no average skips."""
        values = self.run.to_numpy()
        errors = []
        for h in self.horizons:
            predicted = model.forecast(values[self.n_training - h : -h], [h])[:, 0]
            with np.errstate(all="ignore"):
                errors.append(np.mean((predicted - values[self.n_training :]) ** 2))
        return pd.DataFrame({"horizon": self.horizons, "error": np.where(np.isnan(errors), np.inf, errors)})


def evaluate(
    split: Split,
    methods: Mapping[str, Mapping[str, Any]],
    densities: Mapping[str, Sequence[float | None]],
    seed: int,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Errors of every fit and yardstick, and the first fit's edges. Both mappings are keyed by label."""
    parts, edges = [], None
    for label, method in methods.items():
        for density in densities[label]:
            fit = _fit(split.training, method, density, seed)
            stability = fit.model_.stability()
            facts = {"edges": fit.edges_["selected"].sum(), "stability": stability.verdict}
            facts["a3b"] = getattr(stability, "a3b", None)  # a linear model has no such condition
            parts.append(split.errors(fit.model_).assign(method=label, density=density or np.nan, **facts))
            if edges is None:
                edges = fit.edges_.loc[fit.edges_["selected"], ["source", "target", "weight"]]
    simple = yardsticks(as_series(split.training))
    parts += [split.errors(model).assign(method=label) for label, model in simple.items()]
    errors = pd.concat(parts).assign(regions=split.run.shape[1])
    return errors[["method", "density", "horizon", "error", "edges", "stability", "a3b", "regions"]], edges


def _fit(training: pd.DataFrame, method: Mapping[str, Any], density: float | None, seed: int) -> Any:
    estimator = seeded_estimator(method, seed=seed)
    if density is not None:
        prior = estimator.regulators, estimator.forbidden, estimator.required, estimator.self_regulation
        allowed = Links.resolve(tuple(training.columns), *prior).n_allowed
        estimator.set_params(n_edges=min(round(density * training.shape[1] ** 2), allowed))
    return estimator.fit(training)
