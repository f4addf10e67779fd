import numpy as np
import pandas as pd

from sigmoidnet.paper.fig1.compute import stable_and_unstable
from sigmoidnet.paper.table1.compute import draw_trial, tuned_errors
from sigmoidnet.paper.table1.table import summarise

SIZES = {"n_nodes": 5, "n_points": 20, "n_validation_points": 30, "mean_regulators": 0.5}


def test_without_noise_the_true_model_forecasts_exactly():
    trial = draw_trial("Ex", 1, 0.1, [1, 5], sigma=0.0, **SIZES)
    errors = pd.concat(tuned_errors(trial, {})).groupby("method")["error"]
    assert errors.max()["True model"] < 1e-3 * errors.min()["Last value"]


def test_decays_share_their_network():
    fast, slow = (draw_trial("Ex", 1, decay, [1], sigma=0.5, **SIZES).truth for decay in (1.0, 0.1))
    np.testing.assert_array_equal(fast.A.toarray(), slow.A.toarray())


def test_a_method_that_takes_no_validation_series_is_fitted():
    trial = draw_trial("Ex", 1, 1.0, [1], sigma=0.5, **SIZES)
    rows = next(tuned_errors(trial, {"TSNI": {"estimator": "tsni", "settings": {}}}))
    assert np.isfinite(rows["error"]).all()


def test_a_diverged_forecast_is_counted_and_averaged():
    keys = {"example": "Ex", "method": "M", "horizon": 1, "replicate": [1, 2, 3, 4]}
    errors = pd.DataFrame({**keys, "error": [1, 2, 3, 394], "path_error": [1, 2, 3, np.nan]})
    row = summarise(errors, 100).iloc[0]
    assert list(row[["error", "error_median", "diverged"]]) == [100, 2.5, 0.25]
    assert list(row[["path_error", "path_error_median", "path_diverged"]]) == [np.inf, 2.5, 0.25]


def test_only_the_unstable_network_of_fig_1_violates_a3a_and_leaves_its_equilibrium():
    for model, unstable in zip(stable_and_unstable(10, 3, 0.5), (False, True), strict=True):
        spectrum = np.linalg.eigvals(model.l[:, None] * model.A.toarray() - 4 * np.diag(model.d))
        assert (spectrum.real.max() > 0) == unstable
        assert (abs(model.forecast(np.full(10, 0.01), [200])).max() > 0.1) == unstable
