import numpy as np
import pandas as pd
import pytest
from sklearn.covariance import LedoitWolf
from sklearn.metrics import average_precision_score

from brains import simulate_brains
from sigmoidnet import SigmoidNet
from sigmoidnet.solvers.bold.subject import Subject, standardised

pytestmark = pytest.mark.filterwarnings("ignore:.*skew does not show")


@pytest.fixture(scope="module")
def study():
    return simulate_brains(7, n_subjects=30)


def fitted(runs, **settings):
    return SigmoidNet(bold=True, stable=False, **settings).fit(runs)


def matrix(fit, column="confidence"):
    return (
        fit.edges_.pivot(index="target", columns="source", values=column).astype(float).fillna(0).to_numpy()
    )


def test_partial_correlations_are_scikit_learns(study):
    x = standardised(study[1][0], np.arange(300.0))
    x = (x - x.mean(axis=0)) / x.std(axis=0)
    precision = LedoitWolf().fit(x).precision_
    expected = np.eye(8) - precision / np.sqrt(np.outer(precision.diagonal(), precision.diagonal()))
    assert np.tanh(Subject.of(x).partial) == pytest.approx(expected, abs=1e-5)


def test_stated_variances_match_the_spread_over_repeats():
    links, runs = simulate_brains(0, n_subjects=60)
    # Regions of different subjects are unlinked, and as smooth and skewed as ever.
    mixed = [np.column_stack([runs[(first + k) % 60][:, k] for k in range(8)]) for first in range(60)]
    found = [Subject.of(standardised(run, np.arange(300.0))) for run in mixed]
    stated, seen = np.mean([s.contrast_variance for s in found]), np.mean([s.contrast**2 for s in found])
    assert stated == pytest.approx(seen, rel=0.25)
    found = [Subject.of(standardised(run, np.arange(300.0))) for run in runs]
    unlinked = ~(links | links.T | np.eye(8, dtype=bool))
    stated, seen = np.mean([s.partial_variance for s in found], 0), np.var([s.partial for s in found], 0)
    assert stated[unlinked].mean() == pytest.approx(seen[unlinked].mean(), rel=0.3)
    assert not fitted(mixed).edges_["selected"].any()


def test_one_subject_is_ranked_by_direction_and_more_are_never_worse(study):
    links, runs = study
    pairs = ~np.eye(8, dtype=bool)
    fits = [fitted(runs[:count]) for count in (1, 3, 10, 30)]
    precision = [average_precision_score(links[pairs], matrix(fit)[pairs]) for fit in fits]
    assert precision[0] > 0.75
    assert np.diff(precision).min() > -0.01
    assert np.array_equal(matrix(fits[-1], "selected") > 0, links)
    assert fits[-1].calibrated_


def test_both_halves_of_a_loop_outrank_the_unlinked_pairs():
    links, runs = simulate_brains(5, n_subjects=20, loops=2)
    fit = fitted(runs)
    assert matrix(fit)[links].min() > np.quantile(matrix(fit)[~links], 0.8)
    assert (matrix(fit, "selected")[~links] > 0).sum() <= 1
    assert (fit.edges_["link_confidence"] >= fit.edges_["confidence"] - 1e-12).all()


def test_levels_scales_drifts_and_orders_change_nothing(study):
    runs, rng = study[1][:4], np.random.default_rng(0)
    moved = [run * rng.uniform(1, 99, 8) + np.outer(np.arange(300), rng.normal(size=8)) + 1e3 for run in runs]
    shuffled = [pd.DataFrame(run)[[3, 1, 7, 0, 2, 6, 5, 4]] for run in moved[::-1]]
    assert matrix(fitted(shuffled)) == pytest.approx(matrix(fitted(runs)), abs=1e-4)


def test_one_subjects_link_is_not_the_groups(study):
    runs = study[1]
    odd = runs[0].copy()
    odd[:, 5] += 5 * odd[:, 1] * odd[:, 5].std() / odd[:, 1].std()
    assert matrix(fitted([odd]), "link_confidence")[5, 1] > 0.9
    assert matrix(fitted([odd, *runs[1:10]]), "link_confidence")[5, 1] < 0.2


def test_subject_effects_are_each_subjects_regression_with_gaps_for_absent_regions(study):
    runs = [run.copy() for run in study[1][:10]]
    runs[2][:, 3] = np.nan
    runs[4][50:60] = np.nan
    fit = fitted(runs)
    effects = fit.subject_effects_.query("selected")
    assert len(effects) == 10 * fit.edges_["selected"].sum() > 0
    lacking = (effects["subject"] == 3) & ((effects["source"] == 3) | (effects["target"] == 3))
    assert effects["effect"].isna().equals(lacking)
    [effect] = effects.query("subject == 1 and target == 2")["effect"]
    assert effect == pytest.approx(np.corrcoef(runs[0][:, 1], runs[0][:, 2])[0, 1], abs=0.03)


def test_prior_knowledge_settles_direction_but_is_doubted_against_the_skew(study):
    fit = fitted(study[1][:3], forbidden=[(1, 0)], required=[(5, 2)])
    edges = fit.edges_.set_index(["source", "target"])
    assert (1, 0) not in edges.index
    assert edges.loc[[(5, 2), (0, 1)], "selected"].all()
    assert fit.calibrated_
    with pytest.warns(UserWarning, match="which you ruled out: 0"):
        assert not fitted(study[1][:10], forbidden=[(0, 1)]).calibrated_


def test_without_skew_links_are_found_and_no_direction_is_selected(study):
    mixing = np.linalg.inv(np.eye(8) - 0.4 * study[0])
    runs = list(np.random.default_rng(1).normal(size=(10, 300, 8)) @ mixing.T)
    with pytest.warns(UserWarning, match="skew does not show who drives whom"):
        fit = fitted(runs)
    assert matrix(fit, "link_confidence")[study[0]].min() > 0.9
    assert not fit.edges_["selected"].any()
    effects = fit.subject_effects_
    assert (len(effects), effects["selected"].any()) == (10 * study[0].sum(), False)
    assert effects["effect"].min() > 0.1


def test_copies_are_a_doubt_and_short_runs_are_named(study):
    run = study[1][0]
    with pytest.warns(UserWarning, match="same series as another: 0, 8"):
        assert not fitted([np.column_stack([run, 2 * run[:, 0]])]).calibrated_
    with pytest.warns(UserWarning, match="Left out subject 2"):
        assert matrix(fitted([run, run[:12]])) == pytest.approx(matrix(fitted([run])))
    with pytest.raises(ValueError, match="at least 20 volumes"):
        fitted([run[:12]])
    with pytest.raises(ValueError, match="neither transform"):
        fitted([run], transform="log")


def test_a_signal_that_swamps_the_regions_is_a_doubt():
    rng = np.random.default_rng(2)
    runs = list(rng.normal(size=(20, 200, 12)) + 2 * rng.exponential(size=(20, 200, 1)))
    with pytest.warns(UserWarning, match="of all pairs seem linked"):
        assert not fitted(runs).calibrated_
