"""Every release must load the files in data/. Never write them again: add new ones for a new format."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit

from sigmoidnet import Model
from sigmoidnet.models.model_file import FORMAT_VERSION

A = np.array([[0, -1.5, 0], [0, 0, 0], [0.25, 2, 0]])
D, C, X = np.array([1, 0.5, 0.75]), np.array([0.1, -0.2, 0.3]), np.array([1.0, -2.0, 0.5])


@pytest.fixture
def stored(repository):
    def load(kind, version=1):
        model = Model.load(repository / f"tests/data/format{version}_{kind}.npz")
        assert_array_equal(model.A.toarray(), A)
        assert_array_equal([model.d, model.c, model.sigma], [D, C, [0.5, 0.25, 0.125]])
        return model

    return load


def test_sigmoidal_map_of_format_1(stored):
    model = stored("sigmoidal")
    assert (model.nodes, model.step) == (("SWI4", "α-1", "7"), 0.5)
    drift = [2, 1, 3] * expit(A @ X + [0.5, 0, -1]) - D * X + C
    assert_allclose(model.forecast(X, [0.5])[0], X + 0.5 * drift)


def test_linear_flow_of_format_1(stored):
    model = stored("linear")
    assert (model.nodes, model.step) == ((0, 1, 2), None)
    assert_allclose(model.drift(X), A @ X - D * X + C)


def test_log_scale_map_of_format_2(stored):
    model = stored("sigmoidal", 2)
    assert_array_equal(model.shift, [0, np.nan, 1.5])
    state = np.array([np.log(X[0]), X[1], np.log(X[2] + 1.5)])
    assert_allclose(model.drift(X), [2, 1, 3] * expit(A @ state + [0.5, 0, -1]) - D * state + C)


def test_the_current_format_has_a_sample(repository):
    with np.load(repository / f"tests/data/format{FORMAT_VERSION}_sigmoidal.npz") as archive:
        assert archive["format_version"] == FORMAT_VERSION
