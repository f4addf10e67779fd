"""Recurrent network screening."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
from scipy.special import gammaln

from sigmoidnet.arrays import Floats
from sigmoidnet.checks import check_choice, check_integer, check_number
from sigmoidnet.estimators.euler import EulerEstimator, EulerSetup
from sigmoidnet.links import Links
from sigmoidnet.series import Series
from sigmoidnet.solvers.rns import Screening, Step

COOLING = 0.05


@dataclass(eq=False, repr=False)
class RNS(EulerEstimator):
    """Recurrent network screening: the sigmoidal network with at most `n_edges` edges (the paper's Algorithm 1).

    Minimises ½ Σ Δt (Δx/Δt − drift)² + ½η‖A‖² + ½η_l‖l‖² + ½η_c‖c + l/2‖² on standardised data.
    The edge budget cools from every allowed link down to none, and a link's score is how long it survives.

    Parameters
    ----------
    n_edges : the number of edges, required ones included. None picks it by the extended BIC.
    cooling : the rate α of the schedule; the paper's is 0.01. None holds `n_edges` from the first iteration.
    regulators : the only nodes that may be sources.
    forbidden, required : lists of (source, target).
    self_regulation : whether a node may be its own source, beyond its decay.
    ridge, amplitude_ridge, intercept_ridge : η, η_l and η_c.
    init : "linear" starts from a ridge regression; "random" draws a start from `random_state`.
    tol : stop when an iteration gains less than this log-likelihood per node.
    max_iter : the most iterations after cooling.

    Attributes
    ----------
    edges_ : DataFrame of source, target, weight, score and selected, best first.
    model_ : the fitted one-step map, a Model.
    objective_ : the objective after each iteration. It never rises once the budget has stopped falling.

    References
    ----------
    She, He and Wu, "Learning Topology and Dynamics of Large Recurrent Neural Networks", §III-B.

    Examples
    --------
    >>> from sigmoidnet import Model, RNS
    >>> truth = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5)
    >>> fit = RNS(n_edges=1).fit(truth.simulate([0, 0], range(300), seed=0))
    >>> fit.edges_.loc[0, ["source", "target"]].tolist()
    [0, 1]
    """

    n_edges: int | None = None
    _: KW_ONLY
    cooling: float | None = COOLING
    ridge: float = 1e-3
    init: str = "linear"
    random_state: int | None = None

    def _fit(self, series: Series, links: Links) -> None:
        m = None if self.n_edges is None else links.check_edge_count(self.n_edges)
        tol, max_iter = check_number("tol", self.tol, 0), check_integer("max_iter", self.max_iter, 1)
        setup = EulerSetup(links, series.units(), self.amplitude_ridge, self.intercept_ridge)
        screening = Screening(setup.regression(series), *setup.masks(), check_number("ridge", self.ridge, 0))
        if check_choice("init", self.init, ("linear", "random")) == "linear":
            step = screening.linear_start()
        else:
            step = screening.random_start(np.random.default_rng(self.random_state))

        if self.cooling is not None:
            rate = check_number("cooling", self.cooling, 0, strict=True)
            step, score, trace = _cool(screening, step, rate, links.n_required, m)
        elif m is None:
            raise ValueError("cooling=None holds the number of edges fixed, so it needs n_edges.")
        else:
            step = next(screening.descend(step, [m]))
            score, trace = None, [screening.objective(step.iterate)]
        step, solution = screening.settle(step, int(step.support.sum()), tol, max_iter)
        if not solution.converged:
            self._warn_unconverged(max_iter)

        score = _squashed(step.merit) if score is None else score
        # Links can still swap after cooling; the ones that stay rank first.
        score = score + step.support * np.ceil(score[~step.support].max(initial=0.0))
        self.objective_ = np.array(trace + solution.objective)
        self.model_, self.edges_ = setup.results(series, screening.regression, solution.iterate, score)


def _cool(
    screening: Screening, step: Step, rate: float, n_required: int, m: int | None
) -> tuple[Step, Floats, list[float]]:
    """Run the whole schedule. Return the step at m, each link's survival time, and the objectives up to m."""
    survival, trace = np.zeros(step.support.shape), list[float]()
    chosen, lowest, length, alive = step, np.inf, 0, step.support
    for current in screening.cool(step, n_required, rate, stop_at=m):
        dropped, alive = np.flatnonzero(alive > current.support), current.support
        survival.flat[dropped] = len(trace) + _squashed(current.merit.flat[dropped])
        trace.append(screening.objective(current.iterate))
        size = int(np.count_nonzero(alive))
        criterion = _extended_bic(screening, current, size, n_required) if m is None else abs(size - m)
        if criterion <= lowest:
            chosen, lowest, length = current, criterion, len(trace)
    survival[alive] = len(trace) + 1
    return chosen, survival, trace[:length]


def _squashed(merit: Floats) -> Floats:
    """Merits in order within [0, 1], to rank links that leave at the same step."""
    return np.arctan(np.maximum(merit, 0.0)) / (np.pi / 2)


def _extended_bic(screening: Screening, step: Step, m: int, n_required: int) -> float:
    counts, n_links = screening.regression.counts, np.count_nonzero(screening.allowed)
    if m > max(counts.sum() / 4, n_required):  # near interpolation the likelihood grows without limit
        return np.inf
    choices = gammaln(n_links + 1) - gammaln(m + 1) - gammaln(n_links - m + 1)
    return float(
        counts @ np.log(screening.regression.noise(step.iterate)) + m * np.log(counts.mean()) + 2 * choices
    )
