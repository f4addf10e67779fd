import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from sigmoidnet.paper.table3.compute import Split, evaluate, standardise
from sigmoidnet.paper.table3.plot import draw_density_errors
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
    panel = draw_density_errors(summary, "Mine").axes[0]
    assert panel.lines[0].get_xydata().tolist() == [[0.5, 2], [1, 6]]
