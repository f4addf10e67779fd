import os
import re
import subprocess
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from reports import EDGES, NAMES, given, group, many, render
from samples import chain
from sigmoidnet.estimators.held_out import MODEL, HeldOut, check_forecasts
from sigmoidnet.estimators.registry import METHODS, make_estimator
from sigmoidnet.models.linear import LinearModel
from sigmoidnet.models.stability import MEANINGS
from sigmoidnet.report import verdict
from sigmoidnet.series import as_series


def card(page):
    return re.search('<section id="verdict".*?</section>', page, re.DOTALL)[0]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gets_a_report(method):
    series = as_series(chain(200)[1])
    fit = make_estimator(method).fit(series)
    page = render(series, fit, held_out=check_forecasts(fit, series))
    weights = fit.model_.A.data
    assert f"{(weights > 0).sum()} activating and {(weights < 0).sum()} inhibiting." in card(page)
    assert "better than a simple rule" in card(page).lower()
    assert (fit.model_.stability().verdict in card(page).lower()) == (method not in ("sigmoidnet", "s3"))
    assert ("Leads only" in card(page)) == (method != "sigmoidnet")
    paragraph, *works = re.findall(
        "<p.*?>(.*)</p>", page[page.index("<blockquote") : page.index("</blockquote")]
    )
    cited = sorted(re.findall(r"(\w+)(?: et al\.| and \w+)?, (\d{4})", paragraph))
    assert cited == [re.match(r"(\w+).*?\((\d{4})", work).groups() for work in works] != []
    assert ('data-key="confidence"' in page) == (method == "sigmoidnet")
    assert ("required to be stable" in page) == (method in ("sigmoidnet", "s3"))


def test_it_says_when_no_edge_is_supported():
    weak = [(0, 1, 1.0, False, 0.1)]
    assert "too few or too noisy to support any edge" in render(*given(edges=weak))
    assert "too few or too noisy" not in render(*given(edges=weak, n_edges=0))
    assert "none is more likely true than false" in render(*given(edges=[(0, 1, 1.0, True, 0.1)], n_edges=1))
    assert "The data are few" in render(*given(n_points=18))
    assert "The data are few" not in render(*given())


def test_undirected_links_alone_are_a_finding():
    page = render(*given(edges=[(0, 1, 1.0, False, 0.5), (1, 0, 1.0, False, 0.5)]))
    assert "1 link found. The data do not show which node drives which." in page
    assert "too few or too noisy" not in page


@pytest.mark.parametrize(
    ("error", "se", "n_edges", "expected"),
    [
        (0.5, 0.01, 3, "Better than"),
        (0.95, 0.01, 3, "Slightly better"),
        (0.5, 0.4, 3, "Not clearly better"),
        (1.0, 0.0, 3, "No better"),
        (1.5, 0.01, 3, "Worse"),
        (0.5, 0.01, 0, "has no edges"),
        (float("inf"), float("nan"), 3, "diverged"),
    ],
)
def test_the_forecast_verdict_follows_the_evidence(error, se, n_edges, expected):
    errors = pd.DataFrame({1: {MODEL: error, "AR(1)": 1.0}})
    assert expected in verdict.on_forecasts(HeldOut(60, 20, errors, errors.T, "AR(1)", se, n_edges, [])).gist


def test_every_stability_verdict_has_plain_words():
    series, fit = given()
    fit.model_ = LinearModel(A=fit.model_.A, d=-1, c=0, nodes=series.nodes, step=1)
    assert "grows without limit" in render(series, fit)
    assert set(MEANINGS) < set(verdict.STABILITY)


def test_another_process_gives_the_same_bytes_without_matplotlib(repository):
    code = (
        "import sys; from reports import *; "
        "sys.stdout.buffer.write(render(*many(60, 500, 70), settings={'a': set(NAMES)}).encode()); "
        "assert not {'matplotlib', 'nilearn'} & set(sys.modules)"
    )
    path = os.pathsep.join([str(repository / "tests"), *sys.path])
    environment = {**os.environ, "PYTHONHASHSEED": "1", "PYTHONPATH": path}
    other = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, check=True)
    assert other.stdout == render(*many(60, 500, 70), settings={"a": set(NAMES)}).encode()


def test_a_huge_fit_gives_a_small_page_without_a_square_array():
    series, fit = many(20_000, 1_000_000, 50_000)
    tracemalloc.start()
    try:
        page = render(series, fit)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 20_000**2  # not even one byte a pair
    assert len(page.encode()) < 5e6
    assert "The best 40,000 of the network's 50,000 links" in page
    assert "1,000,000 ranked pairs" in page


@pytest.mark.parametrize("edges", [EDGES, [(0, 1, 1.0, False, 0.1)], [(0, 1, 1.0, True, 0.1)]])
def test_a_doubted_fit_says_why_first_and_counts_no_false_edges(edges):
    series, fit = given(edges=edges)
    fit.calibrated_, fit.doubts_ = False, ["Longer lags carry signal.", "The runs drift."]
    page = render(series, fit, warnings=["A node was set aside.", *fit.doubts_])
    first = re.search("<dd.*</dd>", card(page))[0]
    assert all(doubt in first and page.count(doubt) == 1 for doubt in fit.doubts_)
    assert "A node was set aside." in card(page)
    assert 'data-key="confidence"' not in page
    assert not re.search(
        r"expected to be false|too noisy|probability of the|Supported|\d \w+ found",
        page[page.index("<body") :],
    )


def test_any_warning_is_a_reservation_beside_the_count_of_false_edges():
    series, fit = given()
    held_out = HeldOut(60, 20, *[pd.DataFrame({1: {MODEL: 0.5, "AR(1)": 1.0}})] * 2, "AR(1)", 0.01, 5, [])
    plain, warned = (render(series, fit, held_out=held_out, warnings=texts) for texts in ([], ["Mind this."]))
    assert "3 edges found. Fewer than one is expected to be false." in card(plain)
    assert ">Supported<" in card(plain)
    assert ">Supported, with reservations<" in card(warned)
    assert "Mind this." in card(warned)
    assert "That network has 5 edges, where the one above has 3." in plain


def test_a_group_is_named_as_one():
    page = render(*group())
    assert "one network for 4 subjects" in card(page)
    assert "the same in every subject for 1 of 4 links" in card(page)
    assert "Hyvärinen" in page
    assert "Gibbs" not in page


def test_a_perturbation_is_named_with_its_end_nodes_and_runs():
    rng, runs = np.random.default_rng(0), np.zeros((4, 30, 6))
    pushes = np.zeros((4, 6))
    pushes[0, 1], pushes[2, 1], pushes[3, 4], pushes[1, 5] = 3, -3, 3, -3
    for t in range(1, 30):
        runs[:, t] = 0.5 * runs[:, t - 1] + pushes * (t <= 12) + rng.normal(size=(4, 6))
    series = as_series([pd.DataFrame(run, columns=list("abcdef")) for run in runs], 100 + 5 * np.arange(30))
    page = render(series, make_estimator("sigmoidnet").fit(series))
    assert "shifted until time 160 of a run" in card(page)
    assert re.findall(r"<dt>Run (\d)</dt><dd>(.*)</dd>", page) == [
        ("1", "b↑"),
        ("2", "f↓"),
        ("3", "b↓"),
        ("4", "e↑"),
    ]
    assert page.count(">Passed</td>") == 3


def test_coordinates_must_be_points():
    with pytest.raises(ValueError, match="'G1' must be x, y and z"):
        render(*given(), coordinates={"G1": (0, 0)})
    assert 'id="brain"' not in render(*given(), coordinates={"other": (0, 0, 0)})


@pytest.mark.parametrize(
    "prior",
    [
        [["G1", "G2", 0.25]],
        {("G1", "G2"): 0.25},
        pd.DataFrame({"probability": [0.25], "source": "G1", "target": "G2"}),
    ],
)
def test_a_prior_is_listed_link_by_link(prior):
    assert "<dt>prior</dt><dd>G1 → G2 (0.25)</dd>" in render(*given(prior=prior))
