"""What the paper's sigmoidal estimators share: from the caller's units to a regression, and back."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Flags, Floats, Indices
from sigmoidnet.checks import check_number
from sigmoidnet.estimators.base import NetworkEstimator, edge_table
from sigmoidnet.links import Links
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series, Units
from sigmoidnet.solvers.regression import Iterate, SigmoidalRegression


@dataclass(eq=False, repr=False, kw_only=True)
class EulerEstimator(NetworkEstimator):
    self_regulation: bool = False
    amplitude_ridge: float = 1e-4
    intercept_ridge: float = 1e-2
    tol: float = 1e-2
    max_iter: int = 1000


@dataclass(frozen=True, eq=False)
class EulerSetup:
    """Ridges and penalties act on standardised data, so that no unit of the caller's changes the ranking."""

    links: Links
    units: Units
    eta_l: float
    eta_c: float
    max_l: float = np.inf
    decay_range: tuple[float, float] = (-np.inf, np.inf)

    def __post_init__(self) -> None:
        check_number("amplitude_ridge", self.eta_l, 0)
        check_number("intercept_ridge", self.eta_c, 0)

    @property
    def sources(self) -> Indices:
        return np.flatnonzero(self.links.sources)

    def masks(self) -> tuple[Flags, Flags]:
        """The allowed and the required links, target × regulator."""
        return self.narrow(self.links.allowed()), self.narrow(self.links.required())

    def narrow(self, square: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(square[:, self.sources])

    def widen(self, narrow: np.ndarray) -> np.ndarray:
        square = np.zeros((len(narrow), len(narrow)), narrow.dtype)
        square[:, self.sources] = narrow
        return square

    def regression(self, series: Series) -> SigmoidalRegression:
        transitions = series.in_units(self.units).transitions()
        return SigmoidalRegression(
            transitions, self.sources, self.eta_l, self.eta_c, self.max_l, self.decay_range
        )

    def model(self, series: Series, regression: SigmoidalRegression, iterate: Iterate) -> Model:
        """The fitted one-step map, in the caller's units."""
        offset, scale, time = self.units.offset, self.units.scale, self.units.time
        A = self.widen(iterate.A) / scale
        A[:, series.flat] = A[iterate.l == 0] = 0.0
        d = iterate.d / time
        return Model(
            A=A,
            u=iterate.u - A @ offset,
            l=iterate.l * scale / time,
            d=d,
            c=iterate.c * scale / time + d * offset,
            sigma=np.sqrt(regression.errors(iterate) / regression.counts / time) * scale,
            nodes=series.nodes,
            step=time,
        )

    def results(
        self, series: Series, regression: SigmoidalRegression, iterate: Iterate, score: Floats
    ) -> tuple[Model, pd.DataFrame]:
        model = self.model(series, regression, iterate)
        A = model.A.toarray()
        return model, edge_table(series.nodes, self.links.allowed(), A, self.widen(score), A != 0)
