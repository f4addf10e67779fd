import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from sigmoidnet.io.tables import as_text
from sigmoidnet.paper.table3.claims import fmri_claims
from sigmoidnet.paper.table3.compute import Split, evaluate, standardise
from sigmoidnet.paper.table3.paper import as_printed, beside_printed, verdict
from sigmoidnet.paper.table3.plot import draw_errors
from sigmoidnet.paper.table3.table import caption, describe, for_readers, summarise

RUN = pd.DataFrame(
    lfilter([1], [1, -0.7], np.random.default_rng(0).normal(size=(4, 60))).T, columns=list("abcd")
)
TSNI = {"estimator": "tsni", "settings": {"n_components": 3}}


def evaluated(run):
    split = Split(standardise(run, "run", 40, 20), 40, [1, 5])
    return evaluate(split, {"Capped": TSNI, "Once": TSNI}, {"Capped": [0.5, 1.0], "Once": [None]}, seed=0)


def test_flat_and_empty_regions_are_dropped_by_name():
    run = RUN.assign(b=np.r_[np.ones(40), np.arange(20)], e=np.nan)
    with pytest.warns(UserWarning, match="flat in training: b, e"):
        scaled = standardise(run, "run", 40, 10)
    kept = RUN[["a", "c", "d"]]
    pd.testing.assert_frame_equal(scaled, (kept[:50] - kept[:40].mean()) / kept[:40].std(ddof=0))


def test_the_test_part_changes_no_fit():
    other = RUN.copy()
    other.iloc[40:] *= -50
    (errors, edges), (other_errors, other_edges) = evaluated(RUN), evaluated(other)
    pd.testing.assert_frame_equal(edges, other_edges)
    assert (other_errors["error"] > errors["error"]).all()


@pytest.mark.parametrize("h", [1, 5])
def test_yardsticks_agree_with_plain_formulas(h):
    errors = evaluated(RUN)[0].query("horizon == @h").set_index("method")["error"]
    z = standardise(RUN, "run", 40, 20).to_numpy()
    slope, constant = np.array([np.polyfit(x[:39], x[1:40], 1) for x in z.T]).T
    predicted = z[40 - h : 60 - h]
    assert errors["Training mean"] == pytest.approx(np.mean(z[40:] ** 2))
    assert errors["Last value"] == pytest.approx(np.mean((z[40:] - predicted) ** 2))
    for _ in range(h):
        predicted = slope * predicted + constant
    assert errors["AR(1)"] == pytest.approx(np.mean((z[40:] - predicted) ** 2))


def test_density_sets_the_edges_up_to_the_allowed_count():
    fits = evaluated(RUN)[0].query("horizon == 1 and method == 'Capped'")
    assert list(fits["edges"]) == [8, 12]


def test_the_table_and_figure_average_subjects_and_keep_a_divergence():
    one = evaluated(RUN)[0].assign(subject="01", series="unfiltered", error=1.0)
    two = one.assign(subject="02", error=np.where(one["density"] == 1, np.inf, 3.0), regions=3)
    errors = pd.concat([one, two], ignore_index=True)
    summary = summarise(errors)
    printed = pd.DataFrame({"method": "S3", "density": [0.5, 0.6], "error": 0.194})
    shown = for_readers(summary, printed, [0.5, 1.0]).set_index(["Measure", "Method"])[["0.5", "1"]]
    assert list(shown.loc["Error, h = 1", "Capped"]) == ["2.000 ± 1.000", "inf"]
    assert list(shown.loc["Error, h = 5", "Once"]) == ["2.000 ± 1.000"] * 2
    assert shown.loc["Error", "S3"]["0.5"] == "0.194"
    text = caption(errors, describe(errors, "Mine", "Athena series"), 40, 20)
    assert text.startswith("Mine: Athena series, 3 to 4 regions, 2 subjects (01, 02).")
    panel = draw_errors(summary, "Mine").axes[0]
    assert [label.get_text() for label in panel.get_yticklabels()][:2] == ["Capped", "Once"]
    assert [line.get_xydata().tolist() for line in panel.lines[:2]] == [[[1, 0], [3, 0]], [[2, 0]]]
    assert [text.get_text() for text in panel.texts[:2]] == ["2.00 to inf", "2.00"]
    diverged = draw_errors(summary[summary["density"] != 0.5], "Mine").axes[0]
    assert diverged.lines[0].get_xydata().tolist() == [[diverged.get_xlim()[1], 0]]


LABELS = {"s3": "S3", "tsni": "TSNI", "tsni_plain": "Plain"}
PRINTED = pd.DataFrame({"method": ["TSNI", "S3"], "density": 0.5, "error": [0.981, 0.194]})
DATA = {"label": "Mine", "pipeline": "series"}


def study(tuned=0.3, plain=1.0, alone=0.3):
    """Three subjects, on whom S3 errs 0.3. Every error is ten times as large at the second horizon."""
    fits = [(m, d, e) for m, e in [("S3", 0.3), ("TSNI", tuned), ("Plain", plain)] for d in (0.5, 0.75)]
    rows = [
        (subject, method, density, horizon, error * factor * horizon)
        for subject, factor in zip("abc", (0.9, 1, 1.1), strict=True)
        for method, density, error in [*fits, ("AR(1)", np.nan, alone)]
        for horizon in (1, 10)
    ]
    table = pd.DataFrame(rows, columns=["subject", "method", "density", "horizon", "error"])
    return table.assign(series="unfiltered", regions=116)


def test_the_papers_table_has_a_column_for_each_density_and_the_printed_rows():
    table = beside_printed(study(tuned=0.4), PRINTED, LABELS)
    assert list(table.loc[table["density"] == 0.5, "paper"]) == [0.981, 0.981, 0.194]
    assert as_text(as_printed(table, PRINTED)) == [
        ["Data", "Method", "m/n² = 0.5", "0.75"],
        ["Paper", "TSNI", "0.981", ""],
        ["Paper", "S3", "0.194", ""],
        ["Ours, unfiltered", "TSNI (plain)", "1.000", "1.000"],
        ["Ours, unfiltered", "TSNI (tuned)", "0.400", "0.400"],
        ["Ours, unfiltered", "S3", "0.300", "0.300"],
    ]


def test_each_form_of_the_baseline_has_its_own_claim():
    claims = {c.id: (c.baseline, c.verdict) for c in fmri_claims(study(), PRINTED, LABELS, DATA)}
    assert claims["fmri_s3_beats_tsni"] == ("tuned", "not reproduced")
    assert claims["fmri_s3_beats_tsni_plain"] == ("plain", "reproduced")


def test_the_verdict_follows_the_results():
    text = verdict(study(), PRINTED, LABELS, DATA)
    assert "appears against plain TSNI and does not appear against tuned TSNI" in text
    assert "116 regions, 3 subjects), which are not the paper's 954" in text
    assert "own past" in text
    text = verdict(study(tuned=0.9, alone=0.9), PRINTED, LABELS, DATA)
    assert "appears against tuned TSNI" in text
    assert "own past" not in text
    assert "one subject" in verdict(study().query("subject == 'a'"), PRINTED, LABELS, DATA)


@pytest.mark.parametrize(
    ("labels", "horizon", "lacking"), [({"mine": "Plain"}, 1, "s3"), (LABELS, 10, "h = 1")]
)
def test_without_the_papers_methods_or_horizon_only_its_rows_remain(labels, horizon, lacking):
    errors = study().query("horizon == @horizon")
    assert list(as_printed(beside_printed(errors, PRINTED, labels), PRINTED)["Data"]) == ["Paper"] * 2
    assert f"leaves out {lacking}" in verdict(errors, PRINTED, labels, DATA)
