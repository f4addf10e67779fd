import tracemalloc

import numpy as np
import pytest
from scipy import sparse

from sigmoidnet import Model
from sigmoidnet.models import spectra
from sigmoidnet.models.linear import LinearModel


def draw(seed, n=12, step=None, scale=1.0):
    rng = np.random.default_rng(seed)
    A = rng.uniform(0.3, 3) * rng.standard_normal((n, n)) * (rng.random((n, n)) < 3 / n)
    l, u, c = rng.standard_normal((3, n))
    l[0] = 0
    return Model(A=A / scale, u=u, l=l * scale, d=rng.uniform(0.3, 1.7, n), c=c * scale, step=step)


def margins(report):
    return [report.a3a_margin, report.a3b_margin, report.contraction_margin]


@pytest.mark.parametrize("seed", range(20))
def test_certificates_match_dense_computation(seed):
    model = draw(seed)
    report, LA, d = model.stability(), model.l[:, None] * model.A.toarray(), model.d
    symmetric = (LA + LA.T) / 2
    expected = [
        -np.linalg.eigvals(LA - np.diag(4 * d)).real.max(),
        1 - np.linalg.eigvals(symmetric / d).real.max() / 4,
        1 - np.abs(np.linalg.eigvals(np.abs(LA) / d)).max() / 4,
    ]
    assert margins(report) == pytest.approx(expected, abs=1e-7)
    assert report.a3b is bool(np.linalg.eigvalsh(symmetric - np.diag(4 * d)).max() < 0)
    x, h = report.equilibrium, 1e-5 * np.eye(len(d))
    assert model.drift(x) == pytest.approx(0, abs=1e-8)
    numerical = np.linalg.eigvals((model.drift(x + h) - model.drift(x - h)) / 2e-5)
    assert report.jacobian_spectrum.real == pytest.approx(np.sort(numerical.real)[::-1], abs=1e-5)


@pytest.mark.parametrize("max_dense", [1000, 20])
def test_neither_units_nor_the_sparse_solvers_change_the_answer(monkeypatch, max_dense):
    scale = 10 ** np.random.default_rng(0).uniform(-8, 8, 200)
    dense = draw(1, 200).stability()
    expected, equilibrium = margins(dense), dense.equilibrium
    monkeypatch.setattr(spectra, "MAX_DENSE_NODES", max_dense)
    assert margins(draw(1, 200).stability()) == pytest.approx(expected, abs=1e-5)
    rescaled = draw(1, 200, scale=scale).stability()
    assert margins(rescaled)[::2] == pytest.approx(expected[::2], abs=1e-5)
    assert rescaled.equilibrium / scale == pytest.approx(equilibrium, abs=1e-6)


def test_a3a_allows_two_attractors():
    model = Model(A=[[0, 6, -4], [6, 0, 0], [6, 0, 0]], u=[-3, -3, -30], l=1, d=1, c=0)
    ends = model.forecast([[0, 0, 0], [1, 1, 0]], [100])[:, 0, 0]
    assert ends == pytest.approx([0.071, 0.929], abs=1e-3)
    report = model.stability()
    assert (report.a3a, report.a3b, report.contracting) == (True, False, False)
    assert report.verdict == "bounded only"
    assert "stable" not in str(report)


@pytest.mark.parametrize("step", [None, 1.0])
def test_contracting_models_bring_any_two_starts_together(step):
    models = [draw(seed, step=step) for seed in range(20)]
    certified = [model for model in models if model.stability().verdict == "globally stable"]
    assert 3 <= len(certified) < len(models)
    for model in certified:
        ends = model.forecast(np.random.default_rng(0).normal(0, 30, (2, 12)), [500])[:, 0]
        assert ends == pytest.approx(np.tile(model.stability().equilibrium, (2, 1)), abs=1e-4)


def test_a_map_can_oscillate_though_its_drift_contracts():
    model = Model(A=[[-4]], u=0, l=1, d=1.5, c=-0.5, step=1)
    report = model.stability()
    assert report.contracting
    assert report.a3b
    assert report.verdict == "bounded only"
    assert "spectral radius 1.5" in str(report)
    assert np.ptp(model.forecast([0.01], [200, 201])) > 1


def test_a3b_without_contraction_is_local():
    assert Model(A=[[0, 9], [-9, 0]], u=0, l=1, d=1, c=0).stability().verdict == "locally stable"


@pytest.mark.parametrize(
    ("d", "step", "bounded"),
    [(1, None, True), (0, None, False), (-1, 1, False), (2, 1, False), (2, 0.9, True)],
)
def test_without_edges_decay_decides(d, step, bounded):
    shared = {"A": np.zeros((2, 2)), "d": [1, d], "c": 1, "step": step}
    for report in Model(u=0, l=1, **shared).stability(), LinearModel(**shared).stability():
        assert report.bounded is bounded
        assert str(report).startswith("Globally stable") is bounded


@pytest.mark.parametrize(("step", "verdict"), [(None, "globally stable"), (1, "diverges")])
def test_the_linear_verdict_is_what_paths_do(step, verdict):
    model = LinearModel(A=[[0, 2], [-2, 0]], d=1, c=1, step=step)
    report = model.stability()
    assert report.verdict == verdict
    assert np.allclose(model.forecast([1, 1], [40])[0], report.equilibrium, atol=1e-4) is report.bounded


def test_a_large_sparse_model_needs_no_dense_matrix():
    n, rng = 20_000, np.random.default_rng(0)
    A = sparse.csr_array((rng.normal(0, 0.5, 2 * n), tuple(rng.integers(n, size=(2, 2 * n)))), shape=(n, n))
    model = Model(A=A, u=0, l=1, d=1, c=0)
    tracemalloc.start()
    report = model.stability()
    answers = report.verdict, report.a3b, model.drift(report.equilibrium)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert answers == ("globally stable", True, pytest.approx(0, abs=1e-8))
    assert peak < n * n / 4
