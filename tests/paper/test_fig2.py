import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu
from sklearn.metrics import average_precision_score

from sigmoidnet.experiments.fitting import rank_matrix
from sigmoidnet.experiments.ranking import evaluate
from sigmoidnet.paper.fig2.table import summarise

CHAIN = np.eye(4, k=-1, dtype=bool)  # 0 → 1 → 2 → 3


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
