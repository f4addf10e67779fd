import subprocess
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.special import expit
from scipy.stats import norm

from sigmoidnet import Model
from sigmoidnet.models.linear import LinearModel


def chain(**changes):
    """a drives b, and b drives nothing."""
    return Model(
        **{"A": [[0, 0], [2, 0]], "u": 0.3, "l": 1.5, "d": [1, 0.5], "c": -0.2, "nodes": ["a", "b"]} | changes
    )


def test_drift_reads_a_as_target_by_source():
    assert_allclose(chain().drift([1, 4]), [1.5 * expit(0.3) - 1.2, 1.5 * expit(2.3) - 2.2])


def test_sparse_input_is_copied_without_stored_zeros():
    given = sparse.csr_matrix(([0.0, 2.0], ([0, 1], [1, 0])))
    model = chain(A=given)
    assert isinstance(model.A, sparse.csr_array)
    assert (model.A.nnz, given.nnz) == (1, 2)


def test_text():
    assert repr(chain(step=2)) == "Model(2 nodes, 1 edges, steps of 2)"
    assert chain().equations().splitlines()[1] == "dx[b]/dt = 1.5 sigmoid(2 x[a] + 0.3) - 0.5 x[b] - 0.2"
    linear = LinearModel(A=[[0, -3], [0, 0]], d=0, c=0, step=2)
    assert linear.equations() == "Δx[0]/2 = -3 x[1]\nΔx[1]/2 = 0"


def test_flow_matches_variation_of_constants():
    rest = 1.5 * expit(0.3) - 0.2

    def a(t):
        return rest + (2 - rest) * np.exp(-t)

    def b(t):
        return quad(lambda s: np.exp((s - t) / 2) * (1.5 * expit(2 * a(s) + 0.3) - 0.2), 0, t)[0] - np.exp(
            -t / 2
        )

    times = [3, 0, 0.25, 3, 10]
    assert_allclose(chain().forecast([2, -1], times), [[a(t), b(t)] for t in times], rtol=1e-8)
    assert_array_equal(chain().forecast([2, -1], [0]), [[2, -1]])


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_linear_flow_matches_the_matrix_exponential_in_any_unit(unit):
    A, x0 = np.array([[0, 2], [-1, 0]]), np.array([1, 0]) * unit
    expected = [expm((A - 0.1 * np.eye(2)) * t) @ x0 for t in (1, 7)]
    assert_allclose(LinearModel(A=A, d=0.1, c=0).forecast(x0, [1, 7]), expected, rtol=1e-7)


def test_map_takes_whole_steps_and_interpolates():
    model = LinearModel(A=[[0]], d=0.5 / 1.96, c=0, step=1.96)
    assert_allclose(model.forecast([8], 1.96 * np.array([0, 1, 1.25, 3]))[:, 0], [8, 4, 3.5, 1])


def test_map_takes_no_extra_step_for_rounding():
    model = chain(step=0.1, sigma=1)
    assert_array_equal(model.simulate([0, 0], [3 * 0.1], seed=0), model.simulate([0, 0], [0.3], seed=0))


@pytest.mark.parametrize("step", [None, 0.5])
def test_several_starts_and_named_starts(step):
    model = chain(step=step)
    each = np.array([model.forecast(start, [1, 2, 3]) for start in ([1, 2], [3, 4])])
    assert_allclose(model.forecast(pd.DataFrame({"b": [2, 4], "a": [1, 3]}), [1, 2, 3]), each, rtol=1e-8)
    assert_allclose(model.forecast(pd.Series({"b": 2, "a": 1}), [1, 2, 3]), each[0])


@pytest.mark.parametrize("step", [None, 1])
def test_divergence_warns_once_and_spares_other_starts(step):
    model = LinearModel(A=[[0]], d=-3, c=0, step=step)
    with pytest.warns(RuntimeWarning, match="diverges: by time 900") as caught:
        states = model.forecast([[1], [0]], [1, 900])
    assert len(caught) == 1
    assert np.isfinite(states[:, :, 0]).tolist() == [[True, False], [True, True]]


def test_interval_matches_the_gaussian_quantiles():
    model = LinearModel(A=[[0]], d=1, c=0, sigma=2)
    mean, lower, upper = model.forecast([3], [0, 1], interval=0.9, n_paths=20_000, seed=0)
    half = norm.ppf(0.95) * 2 * np.sqrt((1 - np.exp(-np.array([[0], [2]]))) / 2)
    assert_allclose([lower, upper], [mean - half, mean + half], atol=0.07)


def test_large_network_stays_sparse(tmp_path):
    chain().simulate([0, 0], [1])  # compile before memory is traced
    n = 20_000
    tracemalloc.start()
    Model(A=sparse.eye_array(n, k=1), u=0, l=1, d=1, c=0, sigma=1).save(tmp_path / "model")
    Model.load(tmp_path / "model").forecast(np.zeros(n), [1], interval=0.5, n_paths=2, seed=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < n * n / 4


def test_importing_the_model_does_not_import_numba():
    code = "import sys, sigmoidnet.models.sigmoidal; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"A": [[0, 1]]}, "square"),
        ({"A": [[0, np.nan], [0, 0]]}, "A must be finite"),
        ({"A": sparse.csr_array([[0, 1j], [0, 0]])}, "real numbers"),
        ({"u": [1, 2, 3]}, "u must be one number"),
        ({"d": [1, np.inf]}, "inf for the node 'b'"),
        ({"l": "high"}, "l must hold real numbers"),
        ({"sigma": -1}, "negative"),
        ({"step": 0}, "step must be"),
        ({"nodes": ["a"]}, "1 names"),
        ({"nodes": ["a", "a"]}, "more than once"),
    ],
)
def test_bad_parameters(changes, message):
    with pytest.raises(ValueError, match=message):
        chain(**changes)


@pytest.mark.parametrize(
    ("x0", "times", "message"),
    [
        ([1, 2, 3], [1], "x0 must have shape"),
        ([1, np.nan], [1], "nan for the node 'b'"),
        (pd.Series({"a": 1, "z": 2}), [1], "no value for the node 'b'"),
        ([1, 2], [-1], "not negative"),
        ([1, 2], 5, "list of numbers"),
        ([1, 2], [1e15], "model's unit"),
    ],
)
def test_bad_forecast_input(x0, times, message):
    with pytest.raises(ValueError, match=message):
        chain(step=1).forecast(x0, times)
