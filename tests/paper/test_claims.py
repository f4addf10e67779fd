"""Made-up results that move each rule through its verdicts."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.stats import ttest_rel

from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.claims import interval
from sigmoidnet.paper.fig1.claims import trajectories_claim
from sigmoidnet.paper.fig2.claims import topology_claims
from sigmoidnet.paper.fig2.table import curve_gaps, sensitivity_for_readers, summarise_sensitivity
from sigmoidnet.paper.sizes import setting_departures
from sigmoidnet.paper.table1.claims import forecast_claims
from sigmoidnet.paper.table2.claims import yeast_claims
from sigmoidnet.paper.table3.claims import fmri_claims
from sigmoidnet.paper.theorems.claims import descent_claims, stability_claims

YES, PARTLY, NO, NOT_RUN = "reproduced", "partly", "not reproduced", "not run"
# Replicates differ far more than methods do, so only a paired comparison can tell those apart.
SHARED, JITTER = np.linspace(-1, 1, 10), np.tile([1e-3, -1e-3], 5)


def verdicts(claims, *ids):
    found = {claim.id: claim.verdict for claim in claims}
    return tuple(found[name] for name in ids)


def areas(rns, qtis, spread=0.2):
    values = {"Ours": rns + spread * SHARED + JITTER, "Theirs": qtis + spread * SHARED}
    table = pd.DataFrame(values).assign(example="Ex.1", setting="assumed", replicate=range(10))
    return table.melt(["example", "setting", "replicate"], var_name="method", value_name="auroc")


def topology(scores, gaps=(0.1,), labels=None):
    curve = pd.DataFrame({"example": "Ex.1", "method": "qtis", "false_positive_rate": 0.5, "gap": gaps})
    curve = curve.assign(setting="assumed", low=curve["gap"] - 0.02, high=curve["gap"] + 0.02)
    return list(topology_claims(scores, curve, labels or {"rns": "Ours", "qtis": "Theirs"}))


def test_the_interval_is_the_paired_t_interval():
    a, b = np.random.default_rng(0).normal(size=(2, 7))
    assert interval(pd.Series(a - b))[1:] == pytest.approx(ttest_rel(a, b).confidence_interval())


@pytest.mark.parametrize(
    ("rns", "qtis", "spread", "verdict"),
    [(0.76, 0.7, 0.2, YES), (0.71, 0.7, 0.2, PARTLY), (0.995, 0.98, 0, YES), (0.7001, 0.7, 0.2, NO)],
)
def test_margin(rns, qtis, spread, verdict):
    scores = areas(rns, qtis, spread)
    [claim] = [claim for claim in topology(scores) if claim.id == "ex1_margin_qtis"]
    assert claim.verdict == verdict
    assert ("under our settings" in claim.ours) == (verdict == NO)
    summary = summarise_sensitivity(scores.assign(setting="burn_in_0"), "Ours")
    assert summary[["margin", "large"]].to_numpy().tolist() == [[pytest.approx(rns - qtis), verdict == YES]]
    shown = sensitivity_for_readers(summary).iloc[0]
    assert (shown["Setting"], "large" in shown["Over Theirs"]) == ("burn-in 0", verdict == YES)


@pytest.mark.parametrize(
    ("gaps", "verdict"),
    [
        ([0.1, 0, 0], YES),
        ([0.1, 0.01, -0.01], PARTLY),
        ([0.1, -0.01, -0.01], NO),
        ([0.1, 0.01, -0.05], NO),
        ([0.01, 0, 0], NO),
    ],
)
def test_everywhere(gaps, verdict):
    assert verdicts(topology(areas(0.8, 0.7), gaps), "ex1_everywhere_qtis") == (verdict,)


def test_a_perfect_ranking_leads_a_blind_one_by_the_rest_of_the_square():
    links = np.tile(np.eye(4, k=1, dtype=bool), (3, 1, 1))
    gaps = curve_gaps(links, {"qtis": np.ones(links.shape), "rns": links})
    np.testing.assert_allclose(gaps["gap"], 1 - gaps["false_positive_rate"])
    assert len(gaps) > 100
    assert curve_gaps(links, {"qtis": links}).empty


def test_a_missing_example_or_method_is_not_run():
    assert verdicts(topology(areas(0.8, 0.7)), "ex2_margin_qtis", "ex1_everywhere_tsni") == (NOT_RUN,) * 2
    assert {claim.verdict for claim in topology(areas(0.8, 0.7), labels={"qtis": "Theirs"})} == {NOT_RUN}


@pytest.mark.parametrize(
    ("s3", "sigspar", "last", "expected"),
    [
        ((1, 5), (1e3, np.inf), 20, (YES, YES, YES)),
        ((0.1, 5), (0.1, 1e3), 20, (PARTLY, PARTLY, PARTLY)),
        ((5, 5), (5, 4), 20, (NO, NO, NO)),
        ((1, 1), None, 20, (NOT_RUN, NOT_RUN, YES)),
        ((1, 1), (1e3, 1e3), 15, (NOT_RUN,) * 3),
    ],
)
def test_forecasts(repository, s3, sigspar, last, expected):
    """Each method's errors are the paper's for S³, times a factor for each decay."""
    printed = read_tables(repository / "workflow/resources/forecast/printed.tsv")
    paper = printed.query("example == 'Ex.4' and method == 'S3' and horizon <= @last")
    factors = {"S3": s3, "True model": (1, 1)} | ({"SigSpar": sigspar} if sigspar else {})
    errors = pd.concat(
        paper.assign(method=method, decay=decay, replicate=k, path_error=paper["path_error"] * factor * noise)
        for method, pair in factors.items()
        for decay, factor in zip((1, 0.1), pair, strict=True)
        for k, noise in enumerate(1 + SHARED / 2 + JITTER * (method == "S3"))
    )
    claims = list(forecast_claims(errors, printed, {name.lower(): name for name in factors if "S" in name}))
    assert verdicts(claims, "ex4_sigspar_blows_up", "ex4_s3_beats_sigspar", "ex4_s3_errors") == expected
    assert verdicts(claims, "ex5_s3_errors") == (NOT_RUN,)
    claims = list(forecast_claims(errors, printed, {"s3": "S3"}, "inferred"))
    assert verdicts(claims, "ex4_s3_errors_inferred") == (NOT_RUN if last < 20 else "no evidence",)


@pytest.mark.parametrize(
    ("hits", "p", "best", "selected", "expected"),
    [
        (17, 0.001, 12, 55, (YES, YES)),
        (15, 0.03, 12, 55, (PARTLY, YES)),
        (14, 0.1, 17, 55, (PARTLY, PARTLY)),
        (14, 0.1, 14, 55, (NO, NO)),
        (19, 1, 19, 95, (NOT_RUN, NOT_RUN)),
    ],
)
def test_yeast(hits, p, best, selected, expected):
    table = pd.DataFrame({"hits": [hits, 11], "hits_min": 9, "hits_max": best, "p_value": p})
    table = table.assign(n_selected=selected, n_confirmed=19, chance=11.0)
    assert verdicts(yeast_claims(table, own_genes=False), "yeast_hits", "yeast_beats_chen") == expected
    assert {claim.verdict for claim in yeast_claims(table, own_genes=True)} == {NOT_RUN}


@pytest.mark.parametrize(
    ("s3", "n_subjects", "expected"),
    [
        ([(0.2, 0.2), (0.4, 0.41)], 10, (YES, YES)),
        ([(0.2, 0.2), (0.8, 0.9)], 10, (PARTLY, PARTLY)),
        ([(0.9, 1.0), (1.1, 1.3)], 10, (NO, NO)),
        ([(0.2,), (0.2,)], 10, (YES, NOT_RUN)),
        ([(0.2, 0.2), (0.2, 0.2)], 1, (NOT_RUN, YES)),
    ],
)
def test_fmri(repository, s3, n_subjects, expected):
    """S³'s errors by kind of series and density. TSNI's are 1."""
    printed = read_tables(repository / "workflow/resources/fmri/printed.tsv")
    rows = [
        (series, density, k, method, error * (1 + SHARED[k] / 2) + JITTER[k] * (method == "S3"))
        for series, errors in zip(("band-passed", "unfiltered"), s3, strict=True)
        for (density, ours), k in product(enumerate(errors), range(n_subjects))
        for method, error in (("S3", ours), ("TSNI", 1))
    ]
    table = pd.DataFrame(rows, columns=["series", "density", "subject", "method", "error"])
    table, data = table.assign(horizon=1, regions=116), {"label": "Made up", "pipeline": "series"}
    labels = {"s3": "S3", "tsni": "TSNI"}
    claims = list(fmri_claims(table, printed, labels, data))
    assert verdicts(claims, "fmri_s3_beats_tsni", "fmri_s3_flat") == expected
    assert all("116 regions" in claim.note and "954 regions" in claim.note for claim in claims)
    for errors, methods in ((None, labels), (table, {"tsni": "TSNI"}), (table.assign(horizon=5), labels)):
        assert {claim.verdict for claim in fmri_claims(errors, printed, methods, data)} == {NOT_RUN}


@pytest.mark.parametrize(
    ("rise", "step_4_rise", "steps", "verdict"),
    [(1e-13, 0, (9, 100), YES), (0, 0.01, (9, 101), PARTLY), (0.01, 0.01, (101, 900), NO)],
)
def test_descent(rise, step_4_rise, steps, verdict):
    runs = pd.DataFrame({"algorithm": ["soft", "rns_corrected", "s3", "s3_corrected", "rns", "rns"]})
    runs = runs.assign(units="same", start="random", iterations=3, rise=0.0, step_4_rise=0.0)
    runs.loc[5, ["rise", "step_4_rise"]] = rise, step_4_rise
    loops = pd.DataFrame({"units": "same", "tolerance": [1e-4, 1e-6], "steps": steps, "converged": True})
    claims = descent_claims(runs, loops)
    assert verdicts(claims, "theorem2_printed", "inner_loop", "theorem2_corrected") == (verdict, verdict, YES)


@pytest.mark.parametrize(
    ("spread", "growth", "ends", "expected"),
    [
        (0, 1, (0, 1), (YES,) * 5),
        (0, 2, (0, 0), (YES, YES, YES, PARTLY, PARTLY)),
        (1, 1, (1, 0), (NO,) * 5),
    ],
)
def test_stability(spread, growth, ends, expected):
    networks = pd.DataFrame({"family": ["counterexample", "a3b", "contraction", "skew", "a3a"]})
    networks = networks.assign(a3a=True, spread=[spread] * 4 + [0], growth=growth)
    figure = pd.DataFrame({"network": ["stable", "unstable"], "a3a": [True, False], "final_spread": ends})
    ids = "theorem3_a3a", "theorem3_corrected", "skew_symmetry", "theorem3_a3b", "fig1"
    assert verdicts([*stability_claims(networks), trajectories_claim(figure)], *ids) == expected


def test_the_default_config_has_the_papers_sizes(repository):
    config = yaml.safe_load((repository / "config/config.yaml").read_bytes())
    assert not list(setting_departures(config, with_fmri=True))
    config["fmri"]["subjects"] = ["01"]
    assert list(setting_departures(config, with_fmri=True)) == ["fmri has subjects 1 for 10"]
    assert not list(setting_departures(config, with_fmri=False))
