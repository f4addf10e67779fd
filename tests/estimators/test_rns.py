import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import roc_auc_score

from samples import assert_descends, awkward, chain, selected
from sigmoidnet import RNS, Model, SigSpar
from sigmoidnet.models.random_networks import observe, random_network
from sigmoidnet.paper.printed import rns_survival


def test_finds_direction_sign_and_count_with_no_settings():
    truth, x = chain()
    fit = clone(RNS()).fit(pd.DataFrame(x, columns=truth.nodes))
    assert selected(fit) == {("a", "b"), ("b", "c")}
    np.testing.assert_array_equal(np.sign(fit.model_.A.toarray()), np.sign(truth.A.toarray()))
    assert len(fit.edges_) == 12
    assert fit.edges_.score.is_monotonic_decreasing


@pytest.mark.parametrize("seed", range(25))
def test_descends_within_the_edge_bound(seed):
    m = 1 + seed
    fit = RNS(m, cooling=None, init=("linear", "random")[seed % 2], random_state=seed).fit(*awkward(seed))
    assert_descends(fit.objective_)
    assert fit.model_.A.nnz == fit.edges_.selected.sum() == m
    assert (fit.model_.l >= 0).all()


def test_recovers_every_parameter_from_long_fine_data():
    A = np.array([[0, 0, -2.5], [3.0, 0, 0], [0, 2.0, 0]])
    truth = Model(
        A=A, u=[0.5, -0.4, 0.3], l=[3, 2.5, 3.5], d=[1, 0.7, 1.3], c=[-1.5, -1, -2], sigma=[1.3, 1, 1.5]
    )
    times = 0.02 * np.arange(400_000)
    model = RNS(3, cooling=None).fit(truth.simulate(np.zeros(3), times, seed=0), times).model_
    np.testing.assert_allclose(model.A.toarray(), A, rtol=0.1)
    for name, tolerance in {"u": 0.15, "l": 0.2, "d": 0.05, "c": 0.15, "sigma": 0.03}.items():
        np.testing.assert_allclose(getattr(model, name), getattr(truth, name), atol=tolerance, err_msg=name)


def test_ranks_as_well_as_the_printed_algorithm():
    pairs, ours, printed = ~np.eye(20, dtype=bool), [], []
    for seed in range(8):
        rng = np.random.default_rng(seed)
        truth = random_network(20, rng)
        x, is_edge = observe(truth, 400, rng, burn_in=20), truth.A.toarray() != 0
        edges = RNS().fit(x).edges_
        ours.append(roc_auc_score(is_edge[edges.target, edges.source], edges.score))
        printed.append(roc_auc_score(is_edge[pairs], rns_survival(x)[pairs]))
    assert np.mean(printed) > 0.8
    assert np.mean(ours) > np.mean(printed) - 0.02


def test_units_change_neither_the_edges_nor_the_forecast():
    _, x = chain()
    scale, offset = np.array([1e-4, 1, 1e5, 3]), np.array([1.0, -50, 0, 2])
    plain, scaled = RNS(2).fit(x), RNS(2).fit(x * scale + offset, 60 * np.arange(len(x)))
    pd.testing.assert_frame_equal(plain.edges_[["source", "target"]], scaled.edges_[["source", "target"]])
    forecast = scaled.model_.forecast(x[-1] * scale + offset, [60, 180])
    np.testing.assert_allclose((forecast - offset) / scale, plain.model_.forecast(x[-1], [1, 3]), atol=1e-3)


def test_obeys_prior_knowledge():
    _, x = chain()
    fit = RNS(3, regulators=[0, 1, 3], forbidden=[(0, 1)], required=[(3, 0)]).fit(x)
    assert {(3, 0), (1, 2)} < selected(fit)
    assert len(fit.edges_) == 8
    assert fit.model_.A[1, 0] == 0
    assert fit.model_.A[:, [2]].nnz == 0


def test_self_regulation_is_found_only_when_allowed():
    switch = Model(A=np.diag([8.0, 0]), u=0, l=2, d=1, c=-1, sigma=0.6, step=1.0)
    x = switch.simulate(np.zeros(2), np.arange(2000), seed=0)
    assert selected(RNS(1, self_regulation=True).fit(x)) == {(0, 0)}
    assert selected(SigSpar(4.0, penalty="hard", self_regulation=True).fit(x)) == {(0, 0)}
    assert RNS(1).fit(x).model_.A.diagonal().tolist() == [0, 0]


def test_a_flat_node_takes_no_part():
    _, x = chain()
    fit = RNS(2).fit(np.column_stack([x, np.full(len(x), 0.1)]))
    assert selected(fit) == {(0, 1), (1, 2)}
    assert fit.model_.forecast([0, 0, 0, 0, 0.1], [5])[0, 4] == pytest.approx(0.1)


def test_warns_at_the_iteration_limit():
    with pytest.warns(ConvergenceWarning, match="max_iter=1"):
        RNS(10, cooling=None, max_iter=1).fit(*awkward(0))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"n_edges": 13}, "only 12 links"),
        ({"n_edges": 1.5}, "whole number"),
        ({"n_edges": 0, "required": [(0, 1)]}, "required"),
        ({"cooling": None}, "needs n_edges"),
        ({"cooling": 0}, "cooling must be"),
        ({"ridge": -1}, "ridge must be"),
        ({"init": "zero"}, "init must be"),
    ],
)
def test_impossible_settings_name_the_cause(settings, cause):
    with pytest.raises(ValueError, match=cause):
        RNS(**settings).fit(chain(20)[1])
