"""Stable-sparse sigmoidal network learning."""

from collections import deque
from dataclasses import KW_ONLY, dataclass

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.checks import check_choice
from sigmoidnet.estimators.euler import EulerSetup
from sigmoidnet.estimators.penalised import PenalisedEstimator, Solver
from sigmoidnet.estimators.rns import COOLING, RNS
from sigmoidnet.series import Series
from sigmoidnet.solvers.contraction import ContractionConstraint
from sigmoidnet.solvers.penalties import SOFT, Penalty
from sigmoidnet.solvers.regression import SigmoidalRegression
from sigmoidnet.solvers.rns import Screening
from sigmoidnet.solvers.s3 import Constraint, StableProblem
from sigmoidnet.solvers.spectral import SpectralConstraint

MARGIN = 1e-3  # ε, per typical step: the guarantees need strict inequalities


@dataclass(eq=False, repr=False)
class S3(PenalisedEstimator):
    """S³: ℓ1-penalised sigmoidal regression whose model is certified by ``Model.stability`` (the paper's §IV).

    Minimises SigSpar's ℓ1 objective under l ≥ 0, ε ≤ d Δt ≤ 2 − ε and a stability constraint.

    Parameters
    ----------
    n_edges : screen with RNS to this many edges first, and fit on those. None fits on all allowed links.
    penalty_weight : λ. None tunes it; see `fit`.
    constraint : "a3b" is the paper's sym(LA) ≺ 4D, in the units of the data. It gives one locally stable
        equilibrium. "contraction" is l_i ‖a_i‖₁ < 4 d_i on standardised data, with d Δt ≤ 1,
        which gives global stability.

    The other parameters, and the attributes, are those of SigSpar.

    References
    ----------
    She, He and Wu, "Learning Topology and Dynamics of Large Recurrent Neural Networks", §IV.

    Examples
    --------
    >>> from sigmoidnet import Model, S3
    >>> truth = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5)
    >>> fit = S3(constraint="contraction").fit(truth.simulate([0, 0], range(300), seed=0))
    >>> fit.model_.stability().contracting
    True
    """

    n_edges: int | None = None
    _: KW_ONLY
    constraint: str = "a3b"

    def _decay_range(self) -> tuple[float, float]:
        # A map that overshoots, with d Δt > 1, does not inherit contraction from its drift.
        fastest = {"a3b": 2 - MARGIN, "contraction": 1.0}
        return MARGIN, fastest[check_choice("constraint", self.constraint, fastest)]

    def _penalty(self) -> Penalty:
        return Penalty(SOFT)

    def _weights(self, setup: EulerSetup, series: Series) -> Floats:
        weights = super()._weights(setup, series)
        if self.n_edges is None:
            return weights
        # Only RNS's support is needed, so cooling stops at m and the weights are not converged.
        screening = Screening(setup.regression(series), np.isfinite(weights), setup.masks()[1], RNS.ridge)
        m = min(setup.links.check_edge_count(self.n_edges), int(screening.allowed.sum()))
        [step] = deque(screening.cool(screening.linear_start(), m, COOLING), maxlen=1)
        return np.where(step.support, weights, np.inf)

    def _solver(self, setup: EulerSetup, regression: SigmoidalRegression, *, tuning: bool) -> Solver:
        constraint: Constraint = ContractionConstraint(MARGIN)
        if self.constraint == "a3b":
            # The violation whose repair, by faster decay, would cost a typical node `tol`.
            accuracy = 4 * np.sqrt(
                2 * self.tol * np.median(regression.noise(regression.empty) / regression.counts)
            )
            constraint = SpectralConstraint(
                setup.units.scale, setup.sources, MARGIN, np.clip(accuracy, 1e-5, 1e-2)
            )
        return lambda problem, start: StableProblem(problem, constraint, tuning).solve(start, self.max_iter)
