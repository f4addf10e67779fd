import warnings

import numpy as np
import pytest
from sklearn.base import BaseEstimator

from reports import render
from samples import awkward, chain
from sigmoidnet import QTIS
from sigmoidnet.estimators.held_out import MODEL, check_forecasts
from sigmoidnet.estimators.yardsticks import yardsticks
from sigmoidnet.models.linear import LinearModel
from sigmoidnet.series import as_series


class Exploding(BaseEstimator):
    def fit(self, series):
        warnings.warn("A warning of the refit.", stacklevel=1)
        self.model_ = LinearModel(A=1e300 * (1 - np.eye(len(series.nodes))), d=1, c=0, step=0.25)
        return self


def test_errors_agree_with_plain_formulas():
    x = chain(101)[1] * [1, 100, 0.01, 1]
    estimator = QTIS(n_edges=2)
    result = check_forecasts(estimator, as_series(x))
    early, late = x[:76], x[75:]
    model = QTIS(n_edges=2).fit(early).model_
    slope, constant = np.transpose([np.polyfit(early[:-1, k], early[1:, k], 1) for k in range(4)])
    for h in (1, 3, 5):
        forecasts = {
            MODEL: model.forecast(late[:-h], [h])[:, 0],
            "Training mean": early.mean(axis=0),
            "Last value": late[:-h],
            "AR(1)": slope**h * late[:-h] + constant * sum(slope**k for k in range(h)),
        }
        for label, forecast in forecasts.items():
            expected = np.mean((forecast - late[h:]) ** 2 / early.var(axis=0))
            assert result.errors.loc[label, h] == pytest.approx(expected)
    assert (result.n_training, result.n_held_out, result.n_edges) == (75, 25, 2)
    assert not hasattr(estimator, "model_")


def test_no_forecast_crosses_runs_or_scores_a_gap():
    runs = [run + 10 * k for k, run in enumerate(np.split(chain(48)[1], 8))]
    runs[-1][2, 1] = np.nan
    result = check_forecasts(QTIS(n_edges=2), as_series(runs))
    squares = np.concatenate([np.diff(run, axis=0) ** 2 for run in runs[6:]])
    expected = np.nanmean(squares, axis=0) / np.concatenate(runs[:6]).var(axis=0)
    np.testing.assert_allclose(result.node_errors["Last value"], expected)
    assert list(result.errors) == [1, 3]


def test_a_gap_in_a_regulator_is_not_filled_from_the_future():
    x = chain(101)[1]
    x[90, 0] = np.nan
    changed = x.copy()
    changed[91, 0] += 5
    first, second = (
        {e.node: e for e in check_forecasts(QTIS(n_edges=2), as_series(values)).examples}[1].forecasts[MODEL]
        for values in (x, changed)
    )
    assert np.flatnonzero(first != second).tolist() == [92 - 76]


@pytest.mark.parametrize("seed", range(3))
def test_awkward_data_give_finite_errors(seed):
    runs, times = awkward(seed)
    runs[0][:, 2], runs[1][:10, 2] = 3.0, 3.0  # flat in training, so it has no scale
    runs[0][:, 3], runs[1][:10, 3] = np.nan, np.nan
    result = check_forecasts(QTIS(), as_series(runs, times))
    assert np.isfinite(result.errors).all(axis=None)
    assert list(result.node_errors.index) == [0, 1, 4, 5]


def test_autoregression_recovers_a_decay_from_uneven_steps():
    rng = np.random.default_rng(0)
    steps, x = rng.choice([0.2, 1, 6], 4000), [0.0]
    for kept in 0.6**steps:
        x.append(kept * x[-1] + np.sqrt(1 - kept**2) * rng.normal())
    simple = yardsticks(as_series(np.array(x)[:, None] + 5, np.cumsum([0, *steps])))
    start, times = np.array([[7.0]]), np.array([0.2, 1, 6])
    np.testing.assert_allclose(simple["AR(1)"].forecast(start, times).ravel(), 5 + 2 * 0.6**times, atol=0.06)
    np.testing.assert_allclose(simple["Training mean"].forecast(start, times), np.mean(x) + 5)


@pytest.mark.filterwarnings("error")
def test_divergence_is_reported_and_nothing_warns():
    series = as_series(chain(40)[1])
    result = check_forecasts(Exploding(), series)
    assert (result.errors.loc[MODEL] == np.inf).all()
    assert np.isfinite(result.errors.drop(MODEL)).all(axis=None)
    assert "They diverged." in render(series, QTIS().fit(series), held_out=result)


def test_too_few_data_give_no_result():
    x = chain(13)[1]
    assert check_forecasts(QTIS(), as_series(x[:12])) is None
    assert check_forecasts(QTIS(), as_series(x)).n_held_out == 3
    x[:10, 0] = 0
    assert check_forecasts(QTIS(regulators=[0]), as_series(x)) is None


def test_a_fitted_estimator_is_tested_at_the_size_of_its_network():
    x = chain(101)[1]
    x[76:, 3] += 30 * np.sin(x[75:-1, 0])  # edges that only the late part has
    fit = QTIS().fit(x)
    chosen = fit.edges_[fit.edges_["selected"]]
    assert check_forecasts(QTIS(), as_series(x)).n_edges != len(chosen)
    result = check_forecasts(fit, as_series(x))
    early = QTIS(n_edges=len(chosen)).fit(x[:76]).model_.A.toarray()
    assert result.n_edges == len(chosen)
    assert result.n_shared == (early[chosen["target"], chosen["source"]] * chosen["weight"] > 0).sum()
