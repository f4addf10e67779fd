import numpy as np
import pytest
from sklearn.exceptions import ConvergenceWarning

from samples import assert_descends, awkward, chain, selected
from sigmoidnet import RNS, S3, Model, SigSpar
from sigmoidnet.models.random_networks import observe, random_network


def a3b_excess(model):
    effects = model.l[:, None] * model.A.toarray()
    return np.linalg.eigvalsh((effects + effects.T) / 2 - 4 * np.diag(model.d))[-1]


def assert_feasible(model):
    assert a3b_excess(model) < 0
    assert (model.l >= 0).all()
    assert (model.d > 0).all()
    assert (model.d * model.step < 2).all()


def toggle_switch(seed=0):
    """Two nodes that excite each other strongly enough to violate A3b, and a third that follows."""
    A = np.array([[0, 4.0, 0], [4.0, 0, 0], [2.0, 0, 0]])
    truth = Model(A=A, u=0, l=2, d=1, c=-1, sigma=0.8)
    assert a3b_excess(truth) > 1
    times = 0.3 * np.arange(2000)
    return truth.simulate(np.zeros(3), times, seed=seed), times


@pytest.mark.parametrize("seed", range(20))
def test_descends_and_stays_feasible_on_awkward_data(seed):
    runs, times = awkward(seed)
    fit = S3(penalty_weight=0.3 * 3 ** (seed % 4)).fit(runs, times)
    assert_descends(fit.objective_)
    assert_feasible(fit.model_)
    assert fit.model_.stability().a3b
    assert fit.model_.stability().bounded
    assert 0 < fit.model_.A.nnz == fit.edges_.selected.sum()
    assert seed % 4 < 3 or fit.model_.A.nnz < 25


@pytest.mark.parametrize("seed", range(10))
def test_contraction_option_is_certified(seed):
    fit = S3(penalty_weight=0.5, constraint="contraction").fit(*awkward(seed))
    model = fit.model_
    assert_descends(fit.objective_)
    assert model.A.nnz > 0
    assert abs(np.linalg.eigvals((model.l / model.d)[:, None] * abs(model.A.toarray()))).max() < 4
    assert model.stability().verdict == "globally stable"


def test_an_active_constraint_keeps_the_network():
    x, times = toggle_switch()
    assert a3b_excess(SigSpar(0.1).fit(x, times).model_) > 0.5
    fit = S3(penalty_weight=0.1).fit(x, times)
    assert_feasible(fit.model_)
    assert a3b_excess(fit.model_) > -0.1
    assert {(0, 1), (1, 0), (0, 2)} <= selected(fit)
    assert fit.objective_[-1] < 0.95 * S3(penalty_weight=1e9).fit(x, times).objective_[-1]


def test_an_inactive_constraint_costs_nothing():
    x = observe(random_network(8, rng := np.random.default_rng(0)), 300, rng)
    stable, free = S3(penalty_weight=50.0).fit(x), SigSpar(50.0).fit(x)
    assert free.model_.A.nnz > 0
    np.testing.assert_allclose(stable.model_.A.toarray(), free.model_.A.toarray())


@pytest.mark.parametrize("max_iter", [1, 2])
def test_stopping_early_warns_and_is_still_feasible(max_iter):
    with pytest.warns(ConvergenceWarning):
        fit = S3(penalty_weight=0.1, max_iter=max_iter, tol=0.0).fit(*toggle_switch())
    assert_feasible(fit.model_)


@pytest.mark.parametrize("factor", [1.2, -1.2])
def test_explosive_data_still_give_a_bounded_map(factor):
    x = factor ** np.arange(25)[:, None] + np.random.default_rng(0).normal(0, 0.1, (25, 3))
    assert_feasible(S3().fit(x).model_)


def test_screening_limits_the_support():
    _, x = chain()
    assert selected(S3(2, penalty_weight=0.01).fit(x)) == selected(RNS(2).fit(x))
    assert selected(S3(3, regulators=[1, 3], required=[(3, 0)]).fit(x)) >= {(1, 2), (3, 0)}


def test_tuned_fit_on_example_3_keeps_true_edges_and_few_others():
    truth = random_network(100, rng := np.random.default_rng(0))
    edges = S3().fit(observe(truth, 1000, rng, burn_in=20)).edges_
    is_edge = truth.A.toarray()[edges.target, edges.source] != 0
    assert edges.selected[is_edge].mean() >= 0.7
    assert edges.selected[~is_edge].mean() < 0.1


def test_unknown_constraint_is_named():
    with pytest.raises(ValueError, match="constraint must be one of"):
        S3(constraint="a3a").fit(chain(20)[1])
