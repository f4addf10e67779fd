"""What the linear baselines share: standardised data in, and results in the caller's units out."""

from dataclasses import replace

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.estimators.base import NetworkEstimator, edge_table
from sigmoidnet.links import Links
from sigmoidnet.models.linear import LinearModel
from sigmoidnet.series import Series, Units
from sigmoidnet.solvers.linear import LinearRegression


class LinearEstimator(NetworkEstimator):
    """A subclass solves the standardised problem in ``_solve``."""

    n_edges: int | None
    model_: LinearModel

    def _solve(
        self, series: Series, allowed: Flags, required: Flags, n_edges: int | None
    ) -> tuple[Floats, Floats, Floats]:
        """Return the model's coefficients as in ``LinearRegression``, and a score and a weight for every link."""
        raise NotImplementedError

    def _units(self, series: Series) -> Units:
        return series.units()

    def _fit(self, series: Series, links: Links) -> None:
        n_edges = None if self.n_edges is None else links.check_edge_count(self.n_edges)
        units, moving = self._units(series), ~series.flat
        allowed = links.allowed()
        usable = allowed & moving & moving[:, None]
        if not usable.any():
            raise ValueError(
                "Every allowed link touches a node that never changes, so there is nothing to fit."
            )
        standard = series.in_units(units)
        standard = replace(standard, runs=tuple(run * moving for run in standard.runs))  # no rounding noise
        count = None if n_edges is None else min(n_edges, int(usable.sum()))
        coefficients, score, weight = self._solve(standard, usable, links.required() & usable, count)

        fitted = coefficients[:, :-1] * usable
        selected = fitted != 0
        regression = LinearRegression.of(standard)
        freedom = np.maximum(regression.observed.sum(axis=0) - selected.sum(axis=1) - 2, 1)
        sigma = (
            np.sqrt(regression.squared_errors(coefficients).sum(axis=0) / freedom / units.time) * units.scale
        )

        to_units = units.scale[:, None] / units.scale / units.time
        A, d = fitted * to_units, -coefficients.diagonal() / units.time
        c = coefficients[:, -1] * units.scale / units.time + d * units.offset - A @ units.offset
        self.model_ = LinearModel(A=A, d=d, c=c, sigma=sigma, nodes=series.nodes, step=units.time)
        weight = np.where(selected, A, weight * usable * to_units)
        self.edges_ = edge_table(series.nodes, allowed, weight, score * usable, selected)
