"""TSNI, the low-rank linear baseline."""

from dataclasses import KW_ONLY, dataclass

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.checks import check_integer
from sigmoidnet.estimators.linear import LinearEstimator
from sigmoidnet.series import Series
from sigmoidnet.solvers import tsni
from sigmoidnet.solvers.linear import LinearRegression, top_links


@dataclass(eq=False, repr=False)
class TSNI(LinearEstimator):
    """A linear fit on principal components, reconstructed after Bansal, Della Gatta and di Bernardo (2006).

    Nodes are standardised. The model keeps the top links, and by default refits each node's decay, its constant
    and one factor on its links. Prior knowledge limits which links are kept, not the low-rank fit.

    Parameters
    ----------
    n_edges : the number of edges in the model. None picks it by the extended BIC.
    n_components : the rank, used without smoothing and capped at the data's own. None picks both rank and
        smoothing by the model's error on the last quarter of the time points.
    refit : False keeps the thresholded low-rank map as it is, with no free decay. The ranking is the same
        at a given rank.
    regulators : the nodes that may be sources. None allows all.
    forbidden, required : (source, target) pairs that must not, or must, be edges.

    Attributes
    ----------
    edges_ : every allowed link, best first. The score is its standardised size in continuous time.
    model_ : the linear map over the typical time step. Nodes that never change have no edges.
    n_components_, smoothing_ : the rank and the spline penalty that were used.

    References
    ----------
    Bansal, Della Gatta and di Bernardo, Bioinformatics 22, 2006.

    Examples
    --------
    >>> from sigmoidnet import Model, TSNI
    >>> truth = Model(A=[[0, 0], [3, 0]], u=0, l=2, d=1, c=-1, sigma=0.5)
    >>> fit = TSNI(n_edges=1, n_components=2).fit(truth.simulate([0, 0], range(300), seed=0))
    >>> fit.edges_.loc[0, ["source", "target"]].tolist()
    [0, 1]
    """

    n_edges: int | None = None
    _: KW_ONLY
    n_components: int | None = None
    refit: bool = True

    def _solve(
        self, series: Series, allowed: Flags, required: Flags, n_edges: int | None
    ) -> tuple[Floats, Floats, Floats]:
        if self.n_components is None:
            smoothing, rank = tsni.choose(series, allowed, required, n_edges, refit=self.refit)
        else:
            smoothing, rank = 0.0, check_integer("n_components", self.n_components, 1, len(series.nodes))
        components, regression = tsni.Components(series, smoothing), LinearRegression.of(series)
        self.n_components_, self.smoothing_ = min(rank, components.max_rank), smoothing
        weight, score = components.network(self.n_components_)
        if n_edges is None:
            n_edges = regression.best_count(score, allowed, required)
        kept = top_links(score, allowed, required, n_edges)
        if self.refit:
            return tsni.recalibrate(regression, weight * kept), score, weight
        return components.pruned(weight, kept), score, weight
