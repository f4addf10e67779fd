"""QTIS, the sparse linear baseline."""

from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.checks import check_integer, check_number
from sigmoidnet.estimators.linear import LinearEstimator
from sigmoidnet.series import Series, Units
from sigmoidnet.solvers.linear import LinearRegression, top_links
from sigmoidnet.solvers.qtis import QuantileThresholding


@dataclass(eq=False, repr=False)
class QTIS(LinearEstimator):
    """Least squares for a linear one-step map with at most `n_edges` links.

    Each node has its decay and constant for free. One cooling run ranks all links.

    Parameters
    ----------
    n_edges : the number of edges in the model. None picks it by the extended BIC.
    regulators : the nodes that may be sources. None allows all.
    forbidden, required : (source, target) pairs that must not, or must, be edges.
    cooling : how fast the number of links falls while they are ranked. Smaller is slower.
    max_iter : the most iterations at `n_edges`, after cooling.
    plain : True centres the nodes and starts from a map of zeros, as QTIS was published. False also scales each
        node to variance 1, and starts from its own AR(1) fit.

    Attributes
    ----------
    edges_ : every allowed link, best first. The score is how long it survived the cooling.
    model_ : the linear map over the typical time step. Nodes that never change have no edges.

    References
    ----------
    He, She and Wu, Journal of Machine Learning Research 14, 2013.

    Examples
    --------
    >>> from sigmoidnet import Model, QTIS
    >>> truth = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5)
    >>> fit = QTIS(n_edges=1).fit(truth.simulate([0, 0], range(300), seed=0))
    >>> fit.edges_.loc[0, ["source", "target"]].tolist()
    [0, 1]
    """

    n_edges: int | None = None
    _: KW_ONLY
    cooling: float = 0.25
    max_iter: int = 100
    plain: bool = False

    def _units(self, series: Series) -> Units:
        if self.plain not in (True, False):
            raise ValueError(f"plain must be True or False, not {self.plain!r}.")
        units = series.units()
        if not self.plain:
            return units
        # One factor for all nodes changes no link, and keeps the constant from setting the step length.
        common = np.sqrt(np.mean((units.scale * ~series.flat) ** 2))
        return replace(units, scale=np.full_like(units.scale, common))

    def _solve(
        self, series: Series, allowed: Flags, required: Flags, n_edges: int | None
    ) -> tuple[Floats, Floats, Floats]:
        cooling = check_number("cooling", self.cooling, 0, strict=True)
        max_iter = check_integer("max_iter", self.max_iter, 1)
        regression = LinearRegression.of(series)
        screening = QuantileThresholding(regression, allowed, required)
        score, weight = screening.rank(cooling, from_zero=self.plain)
        if n_edges is None:
            n_edges = regression.best_count(score, allowed, required)
        coefficients, settled = screening.settle(top_links(score, allowed, required, n_edges), max_iter)
        if not settled:
            self._warn_unconverged(max_iter)
        return coefficients, score, weight
