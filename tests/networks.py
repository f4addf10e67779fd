"""Simulated networks for SigmoidNet's tests, and how a fit is scored against them."""

import warnings

import numpy as np
from scipy.signal import lfilter

from sigmoidnet import Model, SigmoidNet
from sigmoidnet.models.random_networks import observe, random_network


def network(seed, n=20, n_points=700, step=1.0):
    """The true model and one run of it. A node has one regulator on average."""
    rng = np.random.default_rng(seed)
    truth = random_network(n, rng, mean_regulators=1)
    return truth, observe(truth, n_points, rng, step=step, burn_in=5)


def wired(A, n_points, *, seed=0, step=1.0, d=1.0, sigma=0.5):
    truth = Model(A=np.array(A, float), u=0, l=2, d=d, c=-1, sigma=sigma)
    return truth, observe(truth, n_points, np.random.default_rng(seed), step=step, burn_in=10)


def independent(rng, n_points, n, kept=0.5):
    return lfilter([1], [1, -kept], rng.standard_normal((n_points, n)), axis=0)


def fit_quietly(x, times=None, **settings):
    """Caveats are let pass; NumPy's warnings and values that are not finite are failures."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        warnings.simplefilter("error", RuntimeWarning)
        fit = SigmoidNet(**settings).fit(x, times)
    assert np.isfinite(fit.edges_[["weight", "score", "confidence"]]).all(axis=None)
    assert fit.model_.A.nnz == fit.edges_.selected.sum()
    return fit


def matrix(fit, column):
    """Target × source, for nodes named 0, 1, 2, …."""
    values = np.zeros(fit.model_.A.shape)
    values[fit.edges_.target, fit.edges_.source] = fit.edges_[column]
    return values


def false_share_and_recall(results):
    """Pooled over pairs of a true model and a fit. Nodes added after the model's are left out."""
    n_true = n_selected = n_right = 0
    for truth, fit in results:
        true, n = truth.A.toarray() != 0, len(truth.nodes)
        chosen = matrix(fit, "selected")[:n, :n] > 0
        n_true, n_selected, n_right = (
            n_true + true.sum(),
            n_selected + chosen.sum(),
            n_right + (true & chosen).sum(),
        )
    return 1 - n_right / max(n_selected, 1), n_right / n_true
