"""Judge answers against the true links, on all ordered pairs of distinct nodes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sigmoidnet.benchmark.answers import Record
from sigmoidnet.experiments.ranking import evaluate, off_diagonal

# Narrow near 0, where nearly all pairs of a sparse network lie.
BIN_EDGES = np.array([0, 0.01, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 0.99, 1])
SELECTION = ["selected", "false_share", "recall", "calibrated"]


def score(cases: Sequence[Record], answers: Sequence[Record]) -> pd.DataFrame:
    """A row for each answered replicate. Only a method that states confidences has its selection judged."""
    pairs = list(zip(cases[: len(answers)], answers, strict=True))
    areas, _ = evaluate((k, case["links"], answer["ranks"]) for k, (case, answer) in enumerate(pairs, 1))
    chosen = pd.DataFrame([judge_selection(*pair) for pair in pairs], columns=SELECTION)
    return areas.assign(seconds=[float(answer["seconds"]) for answer in answers]).join(chosen)


def judge_selection(case: Record, answer: Record) -> dict[str, float]:
    """An empty selection has a false share of 0, so that the mean share is the false discovery rate."""
    if "selected" not in answer:
        return dict.fromkeys(SELECTION, np.nan)
    truth, selected = off_diagonal(case["links"]), off_diagonal(answer["selected"])
    return {
        "selected": selected.sum(),
        "false_share": (selected & ~truth).sum() / max(selected.sum(), 1),
        "recall": selected[truth].mean() if truth.any() else np.nan,
        "calibrated": float(answer.get("calibrated", np.nan)),  # what the fit says of itself
    }


def count_confidences(cases: Sequence[Record], answers: Sequence[Record]) -> pd.DataFrame:
    """For each replicate and bin of confidence: its pairs, the links among them, and their summed confidence."""
    rows = []
    for replicate, (case, answer) in enumerate(zip(cases[: len(answers)], answers, strict=True), 1):
        if "confidence" in answer:
            truth, confidence = off_diagonal(case["links"]), off_diagonal(answer["confidence"])
            bins = np.digitize(confidence, BIN_EDGES[1:-1])
            for k in np.unique(bins):
                inside = bins == k
                counts = inside.sum(), truth[inside].sum(), confidence[inside].sum()
                rows.append((replicate, BIN_EDGES[k], BIN_EDGES[k + 1], *counts))
    return pd.DataFrame(rows, columns=["replicate", "bin_low", "bin_high", "pairs", "links", "expected"])
