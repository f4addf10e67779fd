import numpy as np
import pandas as pd
import pytest
from sklearn.exceptions import ConvergenceWarning

from samples import assert_descends, awkward, chain, regression_of, selected
from sigmoidnet import SigSpar
from sigmoidnet.solvers.penalties import KINDS, SOFT, Penalty
from sigmoidnet.solvers.sigspar import PenalisedProblem, penalty_path


@pytest.mark.parametrize("penalty", KINDS)
def test_tuned_fit_ranks_the_true_edges_first(penalty):
    fit = SigSpar(penalty=penalty).fit(chain()[1])
    best = fit.edges_.head(2).sort_values("source")
    assert best[["source", "target", "selected"]].to_numpy().tolist() == [[0, 1, True], [1, 2, True]]
    assert np.sign(best.weight).tolist() == [1, -1]


@pytest.mark.parametrize("penalty", KINDS)
@pytest.mark.parametrize("seed", range(5))
def test_descends(penalty, seed):
    fit = SigSpar(0.5 + seed / 2, penalty=penalty).fit(*awkward(seed))
    assert_descends(fit.objective_)
    assert 0 < fit.model_.A.nnz == fit.edges_.selected.sum()


def test_l1_solution_meets_the_optimality_conditions():
    regression = regression_of(*awkward(3), max_l=8.0)
    lam = np.where(np.eye(6, dtype=bool), np.inf, 15.0)
    fit = PenalisedProblem(regression, Penalty(SOFT), lam, 1e-10).solve(regression.empty, 1000).iterate
    gradient, bias_gradient = regression.gradient(fit)
    assert 0 < np.count_nonzero(fit.A) < 30
    np.testing.assert_allclose(gradient[fit.A != 0], -15 * np.sign(fit.A[fit.A != 0]), atol=1e-2)
    np.testing.assert_allclose(bias_gradient[fit.l > 0], 0, atol=1e-2)
    assert (np.abs(gradient) <= lam + 1e-2).all()


@pytest.mark.parametrize("kind", range(len(KINDS)))
def test_path_climbs_out_of_the_empty_network(kind):
    regression, weights = (
        regression_of(chain(200)[1], max_l=8.0),
        np.where(np.eye(4, dtype=bool), np.inf, 1.0),
    )
    fit, sizes = regression.empty, []
    for lam in penalty_path(regression, Penalty(kind), weights):
        fit = PenalisedProblem(regression, Penalty(kind), lam * weights, 1e-2).solve(fit, 100).iterate
        sizes.append(np.count_nonzero(fit.A))
    assert sizes[0] <= 2
    assert sizes[-1] >= 9


def test_link_weights_and_required_links():
    truth, x = chain()
    weights = pd.DataFrame(1.0, truth.nodes, truth.nodes)
    weights.loc["b", "a"] = 1e3
    fit = SigSpar(200.0, link_weights=weights.iloc[::-1], required=[("d", "a")])
    assert selected(fit.fit(pd.DataFrame(x, columns=truth.nodes))) == {("b", "c"), ("d", "a")}


def test_the_validation_series_decides_the_penalty():
    _, x = chain(200)
    noise = np.random.default_rng(0).normal(x.mean(axis=0), 0.1, (500, 4))
    alike, unlike = (SigSpar().fit(x, validation=other) for other in (chain(500, seed=1)[1], noise))
    assert alike.penalty_weight_ < unlike.penalty_weight_ / 3


def test_nonnegative_decay():
    growth = 1.1 ** np.arange(30)[:, None] + np.random.default_rng(0).normal(0, 0.01, (30, 2))
    assert (SigSpar(1e6).fit(growth).model_.d < 0).all()
    assert (SigSpar(1e6, nonnegative_decay=True).fit(growth).model_.d == 0).all()


def test_warns_at_the_iteration_limit():
    with pytest.warns(ConvergenceWarning, match="max_iter=1"):
        SigSpar(0.1, max_iter=1).fit(*awkward(0))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"penalty": "l2"}, "penalty must be one of"),
        ({"penalty_weight": -1}, "penalty_weight"),
        ({"penalty": "lp", "power": 1}, "power"),
        ({"link_weights": np.ones(3)}, "4 × 4"),
        ({"link_weights": -np.ones((4, 4))}, "0 or more"),
    ],
)
def test_impossible_settings_name_the_cause(settings, cause):
    with pytest.raises(ValueError, match=cause):
        SigSpar(**settings).fit(chain(20)[1])
