import numpy as np
import pandas as pd
import pytest

from reports import EDGES, given, group
from samples import chain
from sigmoidnet.estimators.registry import make_estimator
from sigmoidnet.report.findings import Findings
from sigmoidnet.series import as_series


def findings_of(**changes):
    series, fit = given(**changes)
    return Findings.of(fit, series)


def test_a_clear_link_of_unclear_direction_is_one_row():
    findings = findings_of()
    (link,) = findings.of_kind("undirected").itertuples()
    assert (link.source, link.target) == (3, 4)
    assert (link.confidence, link.forward) == pytest.approx((0.95, 0.55 / 0.95))
    assert findings.runners_up["rank"].tolist() == [5, 7]


@pytest.mark.parametrize(("selected", "forward", "back"), [(True, 0.6, 0.4), (False, 0.89, 0.05)])
def test_a_selected_or_lopsided_pair_keeps_its_direction(selected, forward, back):
    findings = findings_of(edges=[(0, 1, 1.0, selected, forward), (1, 0, 1.0, False, back)])
    assert findings.of_kind("undirected").empty


def test_the_two_directions_of_a_loop_never_add_up_to_more_than_the_link():
    findings = findings_of(edges=[EDGES[0], (3, 4, 1.0, False, 0.75), (4, 3, 1.0, False, 0.5)])
    assert findings.links[["kind", "confidence"]].to_numpy().tolist() == [
        ["selected", 0.99],
        ["undirected", 1],
    ]
    assert findings.links["forward"].iloc[1] == pytest.approx(0.6)


def test_required_edges_are_not_passed_off_as_findings():
    assert findings_of(required=[("G10", "G2")]).links["kind"].tolist() == [
        "selected",
        "required",
        "selected",
        "undirected",
    ]


@pytest.mark.parametrize("method", ["rns", "qtis"])
def test_effects_match_finite_differences_in_any_units(method):
    effects = []
    for scale, step in [(np.ones(4), 1), (np.array([1e3, 1e-2, 7, 1]), 30)]:
        x = chain(200)[1] * scale
        series = as_series(pd.DataFrame(x, columns=list("abcd")), step * np.arange(len(x)))
        fit = make_estimator(method, n_edges=2).fit(series)
        links = Findings.of(fit, series).links.sort_values("source")
        for link in links.itertuples():
            nudge = 1e-6 * x.std(axis=0) * (np.arange(4) == link.source)
            change = fit.model_.forecast(x + nudge, [step]) - fit.model_.forecast(x, [step])
            expected = change[:, 0, link.target].mean() / x[:, link.target].std() / 1e-6
            assert link.effect == pytest.approx(expected, rel=1e-4)
        assert links["sign"].tolist() == [1, -1]
        effects.append(links["effect"].to_numpy())
    np.testing.assert_allclose(*effects, rtol=1e-3)


def test_a_fit_of_other_nodes_is_refused():
    with pytest.raises(ValueError, match="not in the series"):
        Findings.of(given()[1], as_series(np.eye(7)))


def test_a_prior_of_one_counts_as_required():
    findings = findings_of(prior={("G10", "G2"): 1, ("G1", "G10"): 0.9})
    assert findings.of_kind("required")["rank"].tolist() == [2]


def test_the_fits_own_effects_and_link_confidences_are_used():
    series, fit = given()
    fit.edges_["effect"] = [0.1, -0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    fit.edges_["link_confidence"] = [0.99, 0.92, 0.8, 0.79, 0.81, 0.79, 0.81]
    findings = Findings.of(fit, series)
    assert findings.of_kind("selected")["effect"].tolist() == [0.1, -0.2, 0.3]
    assert findings.runners_up["effect"].tolist() == [0.4, 0.6]
    (link,) = findings.of_kind("undirected").itertuples()
    assert (link.source, link.confidence, link.effect) == (2, 0.81, 0.5)


@pytest.mark.parametrize(("confidence", "n_links"), [(0.45, 1), (0.9, 0)])
def test_a_link_whose_reverse_is_not_listed(confidence, n_links):
    series, fit = given(edges=[(0, 1, 1.0, False, confidence)])
    fit.edges_["link_confidence"] = 0.9
    assert len(Findings.of(fit, series).of_kind("undirected")) == n_links


def test_no_slope_is_taken_at_raw_values_on_a_log_scale():
    series, fit = given()
    object.__setattr__(fit.model_, "shift", np.ones(7))
    assert Findings.of(fit, series).of_kind("selected")["effect"].isna().all()


def test_each_subject_is_counted_for_or_against_a_link():
    series, fit = group()
    findings = Findings.of(fit, series)
    assert findings.links[["agreeing", "measured"]].to_numpy().tolist() == [[4, 4], [3, 4], [2, 3], [3, 4]]
    np.testing.assert_allclose(findings.subject_slopes[1], [-0.3, -0.2, 0.1, -0.4])
