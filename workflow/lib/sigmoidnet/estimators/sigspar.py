"""Sparse sigmoidal regression."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from sigmoidnet.arrays import Node
from sigmoidnet.checks import check_choice, check_number
from sigmoidnet.estimators.euler import EulerSetup
from sigmoidnet.estimators.penalised import MAX_AMPLITUDE, PenalisedEstimator
from sigmoidnet.links import Links, Pairs
from sigmoidnet.series import Series
from sigmoidnet.solvers.penalties import KINDS, Penalty


class SigSpar(PenalisedEstimator):
    """Sparse sigmoidal regression, with no stability constraint (the paper's §III-A).

    Minimises ½ Σ Δt (Δx/Δt − drift)² + Σ P(a; λ) + ½η_l‖l‖² + ½η_c‖c + l/2‖² on standardised data.

    Parameters
    ----------
    penalty_weight : λ. None tunes it; see `fit`.
    penalty : "soft" (ℓ1), "hard" (ℓ0), "hard-ridge", "elastic-net", "scad" or "lp".
    link_weights : target × source factors of λ, as an array or a DataFrame labelled by node.
    ridge : the η of "hard-ridge" and "elastic-net".
    power : the p of "lp", between 0 and 1.
    nonnegative_decay : fit under d ≥ 0.

    The other parameters, and the attributes, are those of RNS. `penalty_weight_` is the λ used.

    References
    ----------
    She, He and Wu, "Learning Topology and Dynamics of Large Recurrent Neural Networks", §III-A.

    Examples
    --------
    >>> from sigmoidnet import Model, SigSpar
    >>> truth = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5)
    >>> fit = SigSpar(penalty="scad").fit(truth.simulate([0, 0], range(300), seed=0))
    >>> fit.edges_.loc[0, ["source", "target"]].tolist()
    [0, 1]
    """

    def __init__(
        self,
        penalty_weight: float | None = None,
        *,
        penalty: str = "soft",
        link_weights: Any = None,
        regulators: Iterable[Node] | None = None,
        forbidden: Pairs | None = None,
        required: Pairs | None = None,
        self_regulation: bool = False,
        ridge: float = 0.1,
        power: float = 0.5,
        nonnegative_decay: bool = False,
        amplitude_ridge: float = 1e-4,
        intercept_ridge: float = 1e-2,
        tol: float = 1e-2,
        max_iter: int = 1000,
    ) -> None:
        self.penalty_weight = penalty_weight
        self.penalty = penalty
        self.link_weights = link_weights
        self.regulators = regulators
        self.forbidden = forbidden
        self.required = required
        self.self_regulation = self_regulation
        self.ridge = ridge
        self.power = power
        self.nonnegative_decay = nonnegative_decay
        self.amplitude_ridge = amplitude_ridge
        self.intercept_ridge = intercept_ridge
        self.tol = tol
        self.max_iter = max_iter

    def _setup(self, series: Series, links: Links) -> EulerSetup:
        decay_range = (0.0 if self.nonnegative_decay else -np.inf, np.inf)
        return EulerSetup(
            links, series.units(), self.amplitude_ridge, self.intercept_ridge, MAX_AMPLITUDE, decay_range
        )

    def _penalty(self) -> Penalty:
        return Penalty(
            KINDS[check_choice("penalty", self.penalty, KINDS)],
            check_number("ridge", self.ridge, 0),
            check_number("power", self.power, 0, 1, strict=True),
        )
