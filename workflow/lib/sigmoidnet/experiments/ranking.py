"""How well a ranking of node pairs recovers the true links: ROC and precision–recall."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from sklearn.metrics import auc, precision_recall_curve, roc_curve

from sigmoidnet.arrays import Flags, Floats

# Finer near 0, where a large sparse network's curve does most of its rising.
FALSE_POSITIVE_RATES = np.union1d(np.linspace(0, 1, 101), np.geomspace(1e-4, 0.009, 20))
RECALLS = np.linspace(0, 1, 101).clip(1e-9)  # precision means nothing until a link is found


def evaluate(rankings: Iterable[tuple[int, Flags, np.ndarray]]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Score (replicate, true links, ranks) triples on the off-diagonal pairs.

    Returns each replicate's areas, and the mean curves with their standard errors.
    """
    scores, rocs, precisions = [], [], []
    for replicate, links, ranks in rankings:
        truth, rank = off_diagonal(links), off_diagonal(ranks).astype(float)
        if truth.all() or not truth.any():
            raise ValueError(f"Replicate {replicate} needs both linked and unlinked pairs to be scored.")
        false_rate, true_rate, _ = roc_curve(truth, rank)
        precision, recall = (values[-2::-1] for values in precision_recall_curve(truth, rank)[:2])
        average_precision = np.diff(recall, prepend=0) @ precision
        scores.append((replicate, auc(false_rate, true_rate), average_precision, truth.mean()))
        rocs.append(np.interp(FALSE_POSITIVE_RATES, false_rate, true_rate))
        # The step function whose area is the average precision. Straight lines would flatter it.
        precisions.append(precision[np.searchsorted(recall, RECALLS)])
    curves = [_mean_curve("roc", FALSE_POSITIVE_RATES, rocs), _mean_curve("pr", RECALLS, precisions)]
    return pd.DataFrame(scores, columns=["replicate", "auroc", "aupr", "density"]), pd.concat(curves)


def off_diagonal(matrix: np.ndarray) -> np.ndarray:
    return matrix[~np.eye(len(matrix), dtype=bool)]


def _mean_curve(name: str, grid: Floats, curves: list[Floats]) -> pd.DataFrame:
    values = pd.DataFrame(curves)
    return pd.DataFrame({"curve": name, "x": grid, "y": values.mean(), "y_se": values.sem()})
