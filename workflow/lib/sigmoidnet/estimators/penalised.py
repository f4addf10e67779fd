"""What SigSpar and S³ share: a penalty whose weight λ is fixed, or tuned along a warm-started path."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats
from sigmoidnet.checks import check_integer, check_number
from sigmoidnet.estimators.euler import EulerEstimator, EulerSetup
from sigmoidnet.links import Links
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series, as_series
from sigmoidnet.solvers.penalties import HARD, HARD_RIDGE, Penalty
from sigmoidnet.solvers.regression import Iterate, SigmoidalRegression
from sigmoidnet.solvers.sigspar import PenalisedProblem, Solution, penalty_path

# A penalty on A can be dodged by shrinking A and raising l, so l needs a bound. This one lets a node's input
# move it by 8 standard deviations in one step.
MAX_AMPLITUDE = 8.0
PATIENCE = 3  # the path ends after this many values of λ that are worse than the best

Solver = Callable[[PenalisedProblem, Iterate], Solution]


@dataclass(eq=False, repr=False, kw_only=True)
class PenalisedEstimator(EulerEstimator):
    penalty_weight: float | None = None
    link_weights: Any = None

    def fit(self, x: Any, times: Any = None, *, validation: Any = None, validation_times: Any = None) -> Self:
        """Learn the network from `x` at `times`.

        Unless `penalty_weight` fixes λ, it is tuned on `validation`, given in the same forms as `x`. Without
        one, it is tuned on the latest quarter of `x`, and the network is then fitted to all of `x`.
        """
        series, links = self._inputs(x, times)
        check_number("tol", self.tol, 0)
        check_integer("max_iter", self.max_iter, 1)
        setup = self._setup(series, links)
        regression, weights = setup.regression(series), self._weights(setup, series)
        start = regression.empty
        if self.penalty_weight is not None:
            lam = check_number("penalty_weight", self.penalty_weight, 0)
        elif validation is not None:
            held_out = as_series(validation, validation_times).in_order_of(series.nodes)
            lam, start = self._tune(setup, regression, weights, held_out)
        else:
            early, late = series.hold_out()
            lam, _ = self._tune(setup, setup.regression(early), self._weights(setup, early), late)
            if self._penalty().kind not in (HARD, HARD_RIDGE):
                # λ stands against gradients, whose noise grows as the root of the number of transitions.
                lam *= (series.n_transitions / early.n_transitions) ** 0.5
        solution = self._solver(setup, regression, tuning=False)(
            self._problem(regression, weights, lam), start
        )
        if not solution.converged:
            self._warn_unconverged(self.max_iter)
        self.penalty_weight_ = lam
        self.objective_ = np.array(solution.objective)
        self.model_, self.edges_ = setup.results(
            series, regression, solution.iterate, _scores(regression, solution.iterate)
        )
        return self

    def _models_along_path(self, x: Any) -> Iterator[Model]:
        """The model at every λ of the path, for studies of what tuning avoids."""
        series, links = self._inputs(x, None)
        setup = self._setup(series, links)
        regression = setup.regression(series)
        for _, iterate in self._path(setup, regression, self._weights(setup, series)):
            yield setup.model(series, regression, iterate)

    def _setup(self, series: Series, links: Links) -> EulerSetup:
        ridges = self.amplitude_ridge, self.intercept_ridge
        return EulerSetup(links, series.units(), *ridges, MAX_AMPLITUDE, self._decay_range())

    def _decay_range(self) -> tuple[float, float]:
        raise NotImplementedError

    def _penalty(self) -> Penalty:
        raise NotImplementedError

    def _solver(self, setup: EulerSetup, regression: SigmoidalRegression, *, tuning: bool) -> Solver:
        return lambda problem, start: problem.solve(start, self.max_iter)

    def _weights(self, setup: EulerSetup, series: Series) -> Floats:
        """Each link's share of λ: 0 if it is required, and infinite if it is ruled out."""
        allowed, required = setup.masks()
        given = (
            1.0 if self.link_weights is None else setup.narrow(_checked_weights(self.link_weights, series))
        )
        return np.where(required, 0.0, np.where(allowed, given, np.inf))

    def _problem(self, regression: SigmoidalRegression, weights: Floats, lam: float) -> PenalisedProblem:
        scaled = np.multiply(weights, lam, out=weights.copy(), where=np.isfinite(weights))
        return PenalisedProblem(regression, self._penalty(), scaled, self.tol)

    def _path(
        self, setup: EulerSetup, regression: SigmoidalRegression, weights: Floats
    ) -> Iterator[tuple[float, Iterate]]:
        iterate, solve = regression.empty, self._solver(setup, regression, tuning=True)
        for lam in penalty_path(regression, self._penalty(), weights):
            iterate = solve(self._problem(regression, weights, lam), iterate).iterate
            yield float(lam), iterate

    def _tune(
        self, setup: EulerSetup, regression: SigmoidalRegression, weights: Floats, held_out: Series
    ) -> tuple[float, Iterate]:
        judge, best, lowest, worse = setup.regression(held_out), None, np.inf, 0
        for lam, iterate in self._path(setup, regression, weights):
            error = judge.errors(iterate).sum()
            if best is None or error < lowest:
                best, lowest, worse = (lam, iterate), error, 0
            elif error > lowest and (worse := worse + 1) == PATIENCE:
                break
        assert best is not None
        return best


def _checked_weights(weights: Any, series: Series) -> Floats:
    if isinstance(weights, pd.DataFrame):
        weights = weights.reindex(index=series.nodes, columns=series.nodes)
    matrix, n = np.asarray(weights, dtype=float), len(series.nodes)
    if matrix.shape != (n, n):
        raise ValueError(f"link_weights must be target × source, {n} × {n}, but has shape {matrix.shape}.")
    if not (matrix >= 0).all():
        raise ValueError("link_weights must give every pair of nodes a weight of 0 or more.")
    return matrix


def _scores(regression: SigmoidalRegression, iterate: Iterate) -> Floats:
    """An edge scores its standardised effect. Other links score below 0, by how strongly the data pull on them."""
    gradient, _ = regression.gradient(iterate)
    pull = np.abs(gradient) / np.sqrt(iterate.curvature * regression.noise(iterate))[:, None]
    effect = np.abs(iterate.A) * np.sqrt(iterate.curvature / regression.counts)[:, None]
    return np.where(iterate.A != 0, effect, -1 / (1 + pull))
