"""What both linear baselines promise."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sigmoidnet import QTIS, TSNI, Model
from sigmoidnet.models.linear import LinearModel

pytestmark = [pytest.mark.parametrize("method", [QTIS, TSNI]), pytest.mark.filterwarnings("error")]
NODES = list("abcde")
EDGES = {("a", "b"): 0.8, ("b", "c"): -0.7, ("e", "c"): 0.6}
A = np.array([[EDGES.get((source, target), 0) for source in NODES] for target in NODES])


def observe(n_points, seed=0):
    truth = LinearModel(A=A, d=0.6, c=1, sigma=0.5, step=1)
    return pd.DataFrame(truth.simulate(np.zeros(5), np.arange(n_points), seed), columns=NODES)


def selected(fit):
    """The selected edges, which must be exactly the model's."""
    rows = fit.edges_[fit.edges_.selected]
    table = dict(zip(zip(rows.source, rows.target, strict=True), rows.weight, strict=True))
    matrix, nodes = fit.model_.A.tocoo(), fit.model_.nodes
    assert table == {(nodes[j], nodes[i]): a for i, j, a in zip(*matrix.coords, matrix.data, strict=True)}
    return table


def test_defaults_recover_an_asymmetric_network(method, tmp_path):
    fit = method().fit(observe(2000))
    assert selected(fit) == pytest.approx(EDGES, abs=0.06)
    assert len(fit.edges_) == 20
    fit.model_.save(tmp_path / "model")
    model = Model.load(tmp_path / "model")
    assert_allclose([model.d, model.c / 2, model.sigma], np.tile([[0.6], [0.5], [0.5]], 5), atol=0.08)


def test_all_links_give_the_least_squares_autoregression(method):
    x = observe(60).to_numpy()
    fit = method(20, **({"n_components": 5} if method is TSNI else {})).fit(x, 2.5 * np.arange(60))
    design = np.column_stack([x[:-1], np.ones(59)])
    expected = design @ np.linalg.lstsq(design, x[1:])[0]
    assert_allclose(fit.model_.forecast(x[:-1], [2.5])[:, 0], expected, atol=1e-8)


def test_units_and_order_do_not_matter(method):
    x, scale = observe(80), pd.Series([1e-9, 1, 1e7, 3, 0.01], NODES)
    plain, changed = method().fit(x), method().fit(((x + 50) * scale).iloc[:, ::-1], 9 + 60 * np.arange(80))
    columns = ["source", "target", "score", "selected"]
    pd.testing.assert_frame_equal(plain.edges_[columns], changed.edges_[columns])
    forecast = changed.model_.forecast((x.iloc[-1] + 50) * scale, [180])[0, ::-1] / scale - 50
    assert_allclose(forecast, plain.model_.forecast(x.iloc[-1], [3])[0], atol=1e-8)
    assert_allclose(changed.model_.sigma[::-1] * np.sqrt(60) / scale, plain.model_.sigma)


def test_runs_with_uneven_steps_and_gaps(method):
    rng, truth = np.random.default_rng(0), LinearModel(A=A, d=0.6, c=1, sigma=0.5)
    times = [np.cumsum(rng.uniform(0.1, 0.4, size)) for size in (900, 2, 700)]
    runs = [pd.DataFrame(truth.simulate(np.zeros(5), clock, rng), columns=NODES) for clock in times]
    edges = selected(method(3).fit([run.mask(rng.random(run.shape) < 0.05) for run in runs], times))
    assert edges == pytest.approx(EDGES, abs=0.25)


def test_prior_knowledge(method):
    fit = method(2, regulators=["a", "b", "d"], forbidden=[("a", "b")], required=[("d", "a")]).fit(
        observe(500)
    )
    assert set(selected(fit)) == {("d", "a"), ("b", "c")}
    assert len(fit.edges_) == 11
    assert ("d", "a") in selected(method(required=[("d", "a")]).fit(observe(500)))


def test_a_flat_node_has_no_edges_and_stays_put(method):
    x = observe(50).assign(d=0.3)
    fit = method(20).fit(x)
    assert len(selected(fit)) == 12
    assert_array_equal(fit.model_.forecast(x.iloc[0], [5])[:, 3], 0.3)
    with pytest.raises(ValueError, match="never changes"):
        method().fit(np.ones((9, 3)))


@pytest.mark.parametrize("n_edges", [None, 0, 7, 500])
@pytest.mark.parametrize("n_points", [5, 12])
def test_more_nodes_than_time_points(method, n_edges, n_points):
    x = np.random.default_rng(0).standard_normal((n_points, 30))
    fit = method(n_edges).fit(x)
    assert len(selected(fit)) == n_edges if n_edges is not None else len(selected(fit)) < 30
    assert np.isfinite(fit.model_.forecast(x[-1], [1])).all()


@pytest.mark.parametrize("kind", ["changes late", "twin", "alternates", "never seen twice in a row"])
def test_an_awkward_node_leaves_the_fit_finite(method, kind):
    x, t = observe(40), np.arange(40)
    x["f"] = {"changes late": t > 37, "twin": x.a, "alternates": (-1) ** t}.get(kind, x.d.where(t % 2 == 0))
    fit = method(3).fit(x)
    assert np.isfinite(fit.edges_[["weight", "score"]].to_numpy()).all()
    assert 0 < len(selected(fit)) <= 3


@pytest.mark.parametrize("n_edges", [-1, 21, 1.5])
def test_impossible_edge_count(method, n_edges):
    with pytest.raises(ValueError, match="n_edges"):
        method(n_edges).fit(observe(10))
