"""Sparse sigmoidal regression."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from sigmoidnet.checks import check_choice, check_number
from sigmoidnet.estimators.penalised import PenalisedEstimator
from sigmoidnet.solvers.penalties import KINDS, Penalty


@dataclass(eq=False, repr=False)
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

    penalty_weight: float | None = None
    _: KW_ONLY
    penalty: str = "soft"
    ridge: float = 0.1
    power: float = 0.5
    nonnegative_decay: bool = False

    def _decay_range(self) -> tuple[float, float]:
        return 0.0 if self.nonnegative_decay else -np.inf, np.inf

    def _penalty(self) -> Penalty:
        return Penalty(
            KINDS.index(check_choice("penalty", self.penalty, KINDS)),
            check_number("ridge", self.ridge, 0),
            check_number("power", self.power, 0, 1, strict=True),
        )
