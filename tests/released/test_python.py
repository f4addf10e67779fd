"""The released names of `sigmoidnet`, and the members of what they return."""

import inspect

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from sklearn.base import clone

import sigmoidnet
from sigmoidnet import Model, read_series


class Released:
    """Signatures only. Nothing calls these."""

    def SigmoidNet(
        *, fdr=0.1, n_edges=None, regulators=None, forbidden=None, required=None, stable=True, random_state=0
    ): ...
    def RNS(
        n_edges=None,
        *,
        cooling=0.05,
        regulators=None,
        forbidden=None,
        required=None,
        self_regulation=False,
        ridge=0.001,
        amplitude_ridge=0.0001,
        intercept_ridge=0.01,
        init="linear",
        random_state=None,
        tol=0.01,
        max_iter=1000,
    ): ...
    def S3(
        n_edges=None,
        *,
        penalty_weight=None,
        constraint="a3b",
        link_weights=None,
        regulators=None,
        forbidden=None,
        required=None,
        self_regulation=False,
        amplitude_ridge=0.0001,
        intercept_ridge=0.01,
        tol=0.01,
        max_iter=1000,
    ): ...
    def SigSpar(
        penalty_weight=None,
        *,
        penalty="soft",
        link_weights=None,
        regulators=None,
        forbidden=None,
        required=None,
        self_regulation=False,
        ridge=0.1,
        power=0.5,
        nonnegative_decay=False,
        amplitude_ridge=0.0001,
        intercept_ridge=0.01,
        tol=0.01,
        max_iter=1000,
    ): ...
    def QTIS(n_edges=None, *, regulators=None, forbidden=None, required=None, cooling=0.25, max_iter=100): ...
    def TSNI(n_edges=None, *, n_components=None, regulators=None, forbidden=None, required=None): ...
    def Model(*, A, u, l, d, c, sigma=0.0, nodes=None, step=None): ...
    def read_series(
        path_or_paths,
        *,
        dt=None,
        orientation=None,
        date_order=None,
        time_column=None,
        run_column=None,
        columns=None,
        nodes=None,
        sheet=None,
        variable=None,
    ): ...


SIGNATURES = {name: stub for name, stub in vars(Released).items() if inspect.isfunction(stub)}
FITTED = {
    "SigmoidNet": {"trust_": float},
    "RNS": {"objective_": np.ndarray},
    "S3": {"objective_": np.ndarray, "penalty_weight_": float},
    "SigSpar": {"objective_": np.ndarray, "penalty_weight_": float},
    "QTIS": {},
    "TSNI": {"n_components_": int, "smoothing_": float},
}
EDGES = ["source", "target", "weight", "score", "selected"]
VECTORS = {"sigmoidal": ["u", "l", "d", "c", "sigma"], "linear": ["d", "c", "sigma"]}


def assert_accepts(function, released):
    """Every call that fits `released` must mean the same to `function`."""
    now, then = inspect.signature(function).parameters, inspect.signature(released).parameters
    for position, (name, old) in enumerate(then.items()):
        assert name in now
        assert now[name].kind in (old.kind, old.POSITIONAL_OR_KEYWORD), name
        if old.kind is old.POSITIONAL_OR_KEYWORD:
            assert list(now).index(name) == position, name
        if old.default is not old.empty:
            assert now[name].default == old.default, name
    for new in (now[name] for name in now if name not in then):
        assert new.default is not new.empty or new.kind in (new.VAR_POSITIONAL, new.VAR_KEYWORD), new.name


def assert_model(model, kind, folder):
    assert_accepts(model.drift, lambda x: ...)
    assert_accepts(model.forecast, lambda x0, times, *, interval=None, n_paths=500, seed=None: ...)
    assert_accepts(model.simulate, lambda x0, times, seed=None, n_paths=None: ...)
    assert_accepts(model.save, lambda path: ...)
    assert isinstance(model, Model) or kind == "linear"
    assert sparse.issparse(model.A)
    assert model.A.shape == (3, 3)
    x0 = np.zeros(3)
    assert model.drift(x0).shape == (3,)
    assert isinstance(model.equations(), str)
    assert model.forecast(x0, [1, 2]).shape == (2, 3)
    assert model.forecast([x0] * 4, [1, 2]).shape == (4, 2, 3)
    mean, lower, upper = bounds = model.forecast(x0, [1, 2], interval=0.9, n_paths=20, seed=0)
    assert_array_equal([bounds.mean, bounds.lower, bounds.upper], [mean, lower, upper])
    assert model.simulate(x0, [0, 1], 0).shape == (2, 3)
    assert model.simulate(x0, [0, 1], 0, 4).shape == (4, 2, 3)

    report = model.stability()
    conditions = {"bounded": "bounded_margin"}
    if kind == "sigmoidal":
        conditions |= {"a3a": "a3a_margin", "a3b": "a3b_margin", "contracting": "contraction_margin"}
    for holds, margin in conditions.items():
        assert getattr(report, holds) == (getattr(report, margin) > 0)
    for state in (report.equilibrium, report.jacobian_spectrum):
        assert state is None or state.shape == (3,)
    assert report.verdict in str(report).lower()

    model.save(folder / "model.npz")
    again = Model.load(folder / "model.npz")
    assert (again.nodes, again.step) == (model.nodes, model.step)
    assert_array_equal(again.A.toarray(), model.A.toarray())
    for name in VECTORS[kind]:
        assert getattr(model, name).shape == (3,)
        assert_array_equal(getattr(again, name), getattr(model, name))
    with np.load(folder / "model.npz", allow_pickle=False) as archive:
        arrays = {"format_version", "kind", "nodes", "A_data", "A_indices", "A_indptr", "step"}
        assert {*arrays, *VECTORS[kind]} <= set(archive)


def test_version():
    assert isinstance(sigmoidnet.__version__, str)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signature(name):
    assert name in sigmoidnet.__all__
    assert_accepts(getattr(sigmoidnet, name), SIGNATURES[name])


@pytest.mark.parametrize("name", FITTED)
def test_estimator(name, table, tmp_path):
    defaults = {key: value.default for key, value in inspect.signature(SIGNATURES[name]).parameters.items()}
    estimator = getattr(sigmoidnet, name)(**defaults)
    assert {key: getattr(estimator, key) for key in defaults} == defaults
    assert defaults.items() <= clone(estimator).get_params(deep=True).items()
    assert estimator.self_regulation is False
    if name in ("S3", "SigSpar"):
        assert_accepts(estimator.fit, lambda x, times=None, *, validation=None, validation_times=None: ...)
    else:
        assert_accepts(estimator.fit, lambda x, times=None: ...)

    estimator.set_params(regulators=["a", "b"], forbidden=[("b", "a")], required=[("a", "b")])
    assert estimator.fit(table) is estimator
    columns = [*EDGES, "confidence"] if name == "SigmoidNet" else EDGES
    assert list(estimator.edges_.columns[: len(columns)]) == columns
    assert estimator.edges_["selected"].dtype == bool
    selected = estimator.edges_.set_index(["source", "target"])["selected"]
    assert set(selected.index) == {("a", "b"), ("a", "c"), ("b", "c")}
    assert selected["a", "b"]
    for attribute, kind in FITTED[name].items():
        assert isinstance(getattr(estimator, attribute), kind)
    assert (estimator.model_.nodes, estimator.model_.step) == (("a", "b", "c"), 1)
    assert_model(estimator.model_, "linear" if name in ("QTIS", "TSNI") else "sigmoidal", tmp_path)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("SigmoidNet", {"n_edges": 2, "stable": False, "random_state": None}),
        ("RNS", {"n_edges": 2, "init": "random", "random_state": 0, "cooling": None}),
        ("S3", {"penalty_weight": 1.0, "constraint": "contraction", "link_weights": np.ones((3, 3))}),
        *(
            ("SigSpar", {"penalty_weight": 1.0, "penalty": penalty, "nonnegative_decay": True})
            for penalty in ("soft", "hard", "hard-ridge", "elastic-net", "scad", "lp")
        ),
        ("TSNI", {"n_components": 2}),
    ],
)
def test_choices_on_runs_of_arrays(name, settings, table):
    runs = [table.to_numpy()[:30], table.to_numpy()[30:]]
    fit = getattr(sigmoidnet, name)(**settings).fit(runs, [2.0 * np.arange(30)] * 2)
    assert (fit.model_.nodes, fit.model_.step) == ((0, 1, 2), 2)


@pytest.mark.parametrize("name", ["S3", "SigSpar"])
def test_validation(name, table):
    fit = getattr(sigmoidnet, name)().fit(table[:40], validation=table[40:], validation_times=range(20))
    assert fit.penalty_weight_ >= 0


@pytest.mark.parametrize("name", FITTED)
def test_bad_input_is_a_value_error(name, table):
    with pytest.raises(ValueError, match="absent"):
        getattr(sigmoidnet, name)(regulators=["absent"]).fit(table)


def test_series(table, tmp_path):
    table.to_csv(tmp_path / "x.csv")
    series = read_series(tmp_path / "x.csv")
    assert (series.nodes, series.n_transitions, series.typical_step) == (("a", "b", "c"), 59, 1)
    assert_allclose(series.runs, [table])
    assert_allclose(series.times, [table.index])
    assert_allclose(series.means, table.mean())
    assert not series.flat.any()
    assert_allclose(series.filled().runs, series.runs)
    assert_accepts(series.hold_out, lambda share: ...)
    assert_accepts(series.in_order_of, lambda nodes: ...)
    assert_accepts(series.in_units, lambda units: ...)
    assert [part.n_transitions for part in series.hold_out(0.25)] == [44, 15]
    assert series.in_order_of(("c", "a", "b")).nodes == ("c", "a", "b")
    units, pairs = series.units(), series.transitions()
    assert_allclose(series.in_units(units).runs, [(table.to_numpy() - units.offset) / units.scale])
    assert units.time == 1
    assert pairs.start.shape == pairs.end.shape == pairs.observed.shape == (59, 3)
    assert pairs.step.shape == (59,)
    assert sigmoidnet.SigmoidNet().fit(series).model_.nodes == series.nodes


def test_a_model_made_by_hand(tmp_path):
    assert_accepts(Model.load, lambda path: ...)
    model = Model(A=np.eye(3, k=1), u=0, l=1, d=1, c=0, sigma=0.5, nodes=["a", "b", "c"])
    assert model.step is None
    assert_allclose(model.drift([0, 0, 0]), 0.5)
    assert_model(model, "sigmoidal", tmp_path)


@pytest.mark.parametrize(
    ("kind", "nodes", "step"), [("sigmoidal", ("SWI4", "α-1", "7"), 0.5), ("linear", (0, 1, 2), None)]
)
def test_format_1(repository, tmp_path, kind, nodes, step):
    path = repository / f"tests/data/format1_{kind}.npz"
    model = Model.load(path)
    assert (model.nodes, model.step, model.stability().verdict) == (nodes, step, "globally stable")
    with np.load(path) as stored:
        A = sparse.csr_array((stored["A_data"], stored["A_indices"], stored["A_indptr"]), shape=(3, 3))
        assert_array_equal(model.A.toarray(), A.toarray())
        for name in VECTORS[kind]:
            assert_array_equal(getattr(model, name), stored[name])
    assert_model(model, kind, tmp_path)
