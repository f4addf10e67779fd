import os
import re
import subprocess
import sys
import tracemalloc

import pandas as pd
import pytest

from reports import EDGES, NAMES, given, many, render
from samples import chain
from sigmoidnet.estimators.held_out import MODEL, HeldOut, check_forecasts
from sigmoidnet.estimators.registry import METHODS, make_estimator
from sigmoidnet.models.linear import LinearModel
from sigmoidnet.models.stability import MEANINGS
from sigmoidnet.report import wording
from sigmoidnet.series import as_series


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gets_a_report(method):
    series = as_series(chain(200)[1])
    fit = make_estimator(method).fit(series)
    page = render(series, fit, held_out=check_forecasts(fit, series))
    weights = fit.model_.A.data
    assert f"selected: {(weights > 0).sum()} activating, {(weights < 0).sum()} inhibiting." in page
    assert "better than a simple rule" in page
    assert f"Stability: {fit.model_.stability().verdict}." in page
    assert ('data-key="confidence"' in page) == (method == "sigmoidnet")
    assert ("required to be stable" in page) == (method in ("sigmoidnet", "s3"))


def test_it_says_when_no_edge_is_supported():
    weak = [(0, 1, 1.0, False, 0.1)]
    assert "too few or too noisy to support any edge" in render(*given(edges=weak))
    assert "too few or too noisy" not in render(*given(edges=weak, n_edges=0))
    assert "to support any of them" in render(*given(edges=[(0, 1, 1.0, True, 0.1)], n_edges=1))
    assert "The data are few" in render(*given(n_points=18))
    assert "The data are few" not in render(*given())


@pytest.mark.parametrize(
    ("edges", "keys"),
    [
        ([(0, 1, -1.0, True, 0.99)], ["inhibits"]),
        ([(0, 1, 1.0, True, 0.99), (1, 2, -1.0, True, 0.99)], ["activates", "inhibits"]),
        ([(0, 1, 1.0, False, 0.5), (1, 0, 1.0, False, 0.5)], ["move"]),
    ],
)
def test_the_legend_has_only_the_signs_that_are_drawn(edges, keys):
    assert re.findall(r"</svg> (activates|inhibits|move)", render(*given(edges=edges))) == keys


def test_undirected_links_alone_are_a_finding():
    page = render(*given(edges=[(0, 1, 1.0, False, 0.5), (1, 0, 1.0, False, 0.5)]))
    assert "1 link is clear, but its direction is not." in page
    assert "too few or too noisy" not in page


@pytest.mark.parametrize(
    ("error", "se", "n_edges", "expected"),
    [
        (0.5, 0.01, 3, "are better than"),
        (0.95, 0.01, 3, "slightly better"),
        (0.5, 0.4, 3, "not clearly better"),
        (1.0, 0.0, 3, "no better"),
        (1.5, 0.01, 3, "worse"),
        (0.5, 0.01, 0, "no support"),
        (float("inf"), float("nan"), 3, "diverged"),
    ],
)
def test_the_forecast_verdict_follows_the_evidence(error, se, n_edges, expected):
    errors = pd.DataFrame({1: {MODEL: error, "AR(1)": 1.0}})
    assert (
        expected in wording.on_forecasts(HeldOut(60, 20, errors, errors.T, "AR(1)", se, n_edges, [])).headline
    )


def test_every_stability_verdict_has_plain_words():
    series, fit = given()
    fit.model_ = LinearModel(A=fit.model_.A, d=-1, c=0, nodes=series.nodes, step=1)
    assert "grows without limit" in render(series, fit)
    assert set(MEANINGS) < set(wording.STABILITY)


def test_another_process_gives_the_same_bytes(repository):
    code = (
        "import sys; from reports import *; "
        "sys.stdout.buffer.write(render(*many(60, 500, 70), settings={'a': set(NAMES)}).encode())"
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
    assert len(page.encode()) < 4e6
    assert "the best 40,000 of the network's 50,000 links" in page
    assert "1,000,000 ranked pairs" in page


@pytest.mark.parametrize("edges", [EDGES, [(0, 1, 1.0, False, 0.1)], [(0, 1, 1.0, True, 0.1)]])
def test_a_doubted_fit_says_why_first_and_counts_no_false_edges(edges):
    series, fit = given(edges=edges)
    fit.calibrated_, fit.doubts_ = False, ["Longer lags carry signal.", "The runs drift."]
    page = render(series, fit, warnings=["A node was set aside.", *fit.doubts_])
    first = re.search("<li.*</li>", page)[0]
    assert all(doubt in first and page.count(doubt) == 1 for doubt in fit.doubts_)
    assert "1 warning<" in page
    assert not re.search(
        r"(is|are|than) false|too noisy|probability of|(is|are) clear|not support|to doubt", page
    )


def test_a_calibrated_fit_counts_its_false_edges():
    page = render(*given())
    assert "fewer than one is false" in page
    assert "no reason to doubt" in page
    assert "its own checks" not in page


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
