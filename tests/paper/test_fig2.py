import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.stats import mannwhitneyu
from sklearn.metrics import average_precision_score

from sigmoidnet.experiments.fitting import rank_matrix
from sigmoidnet.experiments.ranking import evaluate
from sigmoidnet.paper.fig2.claims import topology_claims
from sigmoidnet.paper.fig2.compute import simulate_batch
from sigmoidnet.paper.fig2.plot import draw_paper_figure
from sigmoidnet.paper.fig2.table import summarise
from sigmoidnet.paper.fig2.verdict import paper_item
from sigmoidnet.pipeline.topology import topology_cases

CHAIN = np.eye(4, k=-1, dtype=bool)  # 0 → 1 → 2 → 3
LABELS = {key: key.upper() for key in ("rns", "qtis", "qtis_plain", "tsni", "tsni_rank3")}


def test_areas_and_curves_agree_with_independent_formulas_under_ties():
    rng = np.random.default_rng(0)
    links = rng.random((30, 30)) < 0.1
    ranks = rng.integers(0, 8, links.shape) + 3 * links
    scores, curves = evaluate([(1, links, ranks)])
    pairs = ~np.eye(30, dtype=bool)
    true, false = ranks[pairs & links], ranks[pairs & ~links]
    auroc = mannwhitneyu(true, false).statistic / (len(true) * len(false))
    aupr = average_precision_score(links[pairs], ranks[pairs])
    assert list(scores.loc[0, ["auroc", "aupr"]]) == pytest.approx([auroc, aupr])
    for name, area in (("roc", auroc), ("pr", aupr)):
        curve = curves[curves["curve"] == name]
        assert np.trapezoid(curve["y"], curve["x"]) == pytest.approx(area, abs=0.01)


def test_direction_counts_and_the_diagonal_does_not():
    edges = pd.DataFrame({"source": [0, 1, 2, 3, 0], "target": [1, 2, 3, 3, 2], "score": [5, 4, 4, 9, -1]})
    ranks = rank_matrix(edges, 4)
    scores, _ = evaluate([(1, CHAIN, ranks), (2, CHAIN.T, ranks)])
    assert scores["auroc"][0] == 1
    assert scores["auroc"][1] < 0.5


def test_means_and_standard_errors_are_over_replicates():
    scores, curves = evaluate([(1, CHAIN, 1 * CHAIN), (2, CHAIN, np.zeros((4, 4)))])
    row = summarise(scores.assign(example="e", method="m")).iloc[0]
    assert [row.auroc, row.auroc_se, row.aupr, row.aupr_se] == pytest.approx([0.75, 0.25, 0.625, 0.375])
    roc = curves[curves["curve"] == "roc"]
    np.testing.assert_allclose(roc["y"], (1 + roc["x"]) / 2)
    np.testing.assert_allclose(roc["y_se"], (1 - roc["x"]) / 2, atol=1e-12)


def test_what_cannot_be_scored_is_refused():
    with pytest.raises(ValueError, match="Replicate 7"):
        evaluate([(7, np.zeros_like(CHAIN), CHAIN)])
    with pytest.raises(ValueError, match="no score"):
        rank_matrix(pd.DataFrame({"source": [0], "target": [1], "score": [np.nan]}), 2)


def results(leads):
    """Scores and gaps on Ex.1. RNS leads by `leads`, by setting and method, and ties with the rest."""
    scores, gaps = [], []
    for setting in ("assumed", "inferred"):
        for method, label in LABELS.items():
            lead = leads.get((setting, method), 0)
            scores += [(setting, label, k, 0.8 + k / 100 - lead) for k in range(4)]
            gaps += [(setting, method, 0.5, lead, lead - 0.01, lead + 0.01)] * (method != "rns")
    scores = pd.DataFrame(scores, columns=["setting", "method", "replicate", "auroc"])
    gaps = pd.DataFrame(gaps, columns=["setting", "method", "false_positive_rate", "gap", "low", "high"])
    return scores.assign(example="Ex.1"), gaps.assign(example="Ex.1")


def test_a_lead_counts_only_for_its_own_setting_and_baseline():
    claims = list(topology_claims(*results({("inferred", "tsni_rank3"): 0.2}), LABELS))
    assert len({claim.id for claim in claims}) == len({claim.claim for claim in claims}) == 48
    assert [(c.id, c.setting, c.baseline) for c in claims if c.verdict == "reproduced"] == [
        (f"ex1_{kind}_tsni_plain_inferred", "inferred", "plain") for kind in ("margin", "everywhere")
    ]


def test_claims_of_a_setting_that_is_left_out_are_not_run():
    scores, gaps = (table[table["setting"] == "assumed"] for table in results({}))
    reasons = {claim.ours for claim in topology_claims(scores, gaps, LABELS) if claim.setting == "inferred"}
    assert reasons == {"The config leaves out the inferred setting."}


@pytest.mark.parametrize(
    ("leads", "words"),
    [
        ({}, "does not appear, and its curve is everywhere above the baseline's in 0 of 8"),
        ({("assumed", "qtis_plain"): 0.2}, "in 1 of 8 comparisons, only against plain baselines"),
        ({("inferred", "qtis"): 0.2}, "in 1 of 8 comparisons, and"),
        (
            {("inferred", "qtis"): 0.2},
            "+0.00 to +0.20 over tuned baselines (large in 1 of 2) in the inferred",
        ),
    ],
)
def test_the_verdict_follows_the_results(leads, words):
    assert words in paper_item(*results(leads), LABELS).verdict


def test_there_is_no_verdict_without_a_comparison():
    scores, gaps = results({})
    assert paper_item(scores, gaps.iloc[:0], LABELS).verdict.startswith("Not judged")


def test_each_panel_shows_its_own_settings_curves_and_areas():
    scores, _ = results({("inferred", "qtis_plain"): 0.2})
    curves = scores.assign(curve="roc", x=scores["replicate"] / 4, y=scores["auroc"])
    values = {"n_nodes": 10, "n_points": 100, "sigma": 0.5, "decay": 1, "burn_in": 0}
    simulations = {(setting, "Ex.1"): values for setting in ("assumed", "inferred")}
    panels = draw_paper_figure(curves, scores, simulations, LABELS).axes
    assumed, inferred = ({line.get_label(): line for line in panel.lines} for panel in panels)
    plain, tuned = inferred["0.615  QTIS, plain"], inferred["0.815  QTIS, tuned"]
    assert [assumed["0.815  QTIS, plain"].get_ydata()[0], plain.get_ydata()[0]] == pytest.approx([0.8, 0.6])
    assert plain.get_color() == tuned.get_color() != inferred["0.815  RNS"].get_color()
    assert plain.get_linestyle() != tuned.get_linestyle()


def test_the_inferred_setting_has_its_own_values_networks_and_methods(repository):
    config = yaml.safe_load((repository / "config/config.yaml").read_bytes())
    cases = {name: case for name, case in topology_cases(config).items() if case.example == "Ex.1"}
    assumed, inferred = cases.values()
    assert cases["Ex.1"].simulation == config["topology"]["examples"]["Ex.1"]
    assert inferred.simulation == assumed.simulation | config["inferred"] != assumed.simulation
    assert assumed.labels.keys() - inferred.labels.keys() == {"sigmoidnet"}
    links = [simulate_batch(name, [1], **case.simulation)["links"] for name, case in cases.items()]
    assert not np.array_equal(*links)
    assert list(topology_cases(config | {"inferred": None})) == ["Ex.1", "Ex.2", "Ex.3"]
