"""The table beside Fig. 2: areas under the curves, averaged over replicates."""

import pandas as pd

CAPTION = (
    "Recovery of simulated networks: area under the ROC curve (AUROC) and average precision (AUPR), as mean "
    "± standard error over replicates. Guessing gives an AUROC of 0.5 and an AUPR near the density, the "
    "share of node pairs that are links."
)


def summarise(scores: pd.DataFrame) -> pd.DataFrame:
    return scores.groupby(["example", "method"], sort=False, as_index=False).agg(
        auroc=("auroc", "mean"),
        auroc_se=("auroc", "sem"),
        aupr=("aupr", "mean"),
        aupr_se=("aupr", "sem"),
        density=("density", "mean"),
        replicates=("replicate", "size"),
    )


def for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Example": row.example,
            "Method": row.method,
            "AUROC": f"{row.auroc:.3f} ± {row.auroc_se:.3f}",
            "AUPR": f"{row.aupr:.3f} ± {row.aupr_se:.3f}",
            "Density": f"{row.density:.4f}",
            "Replicates": row.replicates,
        }
        for row in summary.itertuples()
    )
