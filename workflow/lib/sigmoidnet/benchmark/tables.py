"""The benchmark's tables as their readers see them, with their captions."""

import pandas as pd

from sigmoidnet.benchmark.held_out_run import HORIZONS
from sigmoidnet.benchmark.summary import shown_names

_DIGITS, _QUOTED_DIGITS = 3, 2  # decimals; a figure that was not rerun is known less exactly
NO_CONFIDENCE = "No method in this run states confidences."
NO_FORECAST = "This run lacks the method or the data sets of benchmark.forecast."
_BLOCKS = (
    "Within one data set and subset, all methods that were run saw the same replicates. Use says whether those "
    "served in developing our methods or were held out. Data are simulated unless they are marked as real."
)
_FALSE_SHARE = "The false share of an empty selection is 0, so its mean estimates the false discovery rate."
_CALIBRATED = (
    "Calibrated is the share of fits that passed the method's own checks; all fits count in the rest."
)
SELECTION_CAPTION = (
    "Edges selected by the methods that state confidences: their number, the share of them that are false, and "
    f"the share of true links found, as mean ± standard error over replicates. {_FALSE_SHARE} "
    f"{_CALIBRATED} {_BLOCKS}"
)
CALIBRATION_CAPTION = (
    "Ordered pairs of nodes, binned by stated confidence. For a calibrated method, the share that are true links "
    "equals the mean confidence. The exact 95 % binomial intervals treat pairs as independent, which pairs of "
    "one network are not, so they are too narrow."
)
ERROR_CONTROL_CAPTION = (
    "Selected edges in simulated networks where no node has a regulator, and where each has exactly one. In the two "
    "negative controls every edge is false: shuffled rows are those of a strongly correlated network in random "
    "order, and a shared trajectory is one run of unconnected nodes, read three times with noise. Any edge "
    "is the share of runs that select at least one, with its exact 95 % interval. The other columns give the "
    f"mean ± standard error over runs. {_FALSE_SHARE} {_CALIBRATED}"
)
FORECAST_CAPTION = (
    "Forecasts of each replicate's last run, from a fit to its other runs: the squared error over that of an "
    "autoregression of each node on itself, as mean ± standard error over replicates. Below 1, the network "
    f"helps. {_BLOCKS}"
)


def benchmark_caption(summary: pd.DataFrame) -> str:
    sentences = [
        "Recovery of directed links from time series: area under the ROC curve (AUROC) and average "
        "precision (AUPR) as mean ± standard error over replicates, and mean CPU seconds a fit.",
        _BLOCKS,
        "A method with fewer replicates appears only in the subsets that it covers, such as the first few.",
    ]
    quoted = summary[~summary["rerun"]]
    for (method, source), rows in quoted.groupby(["method", "source"], sort=False):
        sentences.append(f"{method} on {', '.join(rows['dataset'])} was not rerun: {source}.")
    return " ".join(sentences)


def benchmark_for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            **_block(row),
            "Method": row["method"],
            "AUROC": with_error(row, "auroc", _DIGITS if row["rerun"] else _QUOTED_DIGITS),
            "AUPR": with_error(row, "aupr", _DIGITS if row["rerun"] else _QUOTED_DIGITS),
            "Seconds": _seconds(row["seconds"]),
            "Count": row["count"],
        }
        for _, row in summary.assign(method=shown_names(summary)).iterrows()
    )


def selection_for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {**_block(row), "Method": row["method"], **_selection(row), "Count": row["count"]}
        for _, row in summary.iterrows()
    )


def calibration_for_readers(calibration: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Data": row["family"],
            "Subset": row["subset"],
            "Method": row["method"],
            "Bin": f"{row['bin_low']:g}–{row['bin_high']:g}",
            "Mean confidence": f"{row['confidence']:.3f}",
            "True share": _share(row, "share", 3),
            "Pairs": row["pairs"],
        }
        for _, row in calibration.iterrows()
    )


def error_control_for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Scenario": f"{row['scenario'].replace('_', ' ')}, n = {row['n_nodes']}, T = {row['n_points']}",
            "Method": row["method"],
            "Any edge": _share(row, "any_edge", 2),
            **_selection(row),
            "Runs": row["count"],
        }
        for _, row in summary.iterrows()
    )


def forecast_for_readers(summary: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            **_block(row),
            "Method": row["method"],
            **{f"{steps}-step error": with_error(row, name, 2) for name, steps in HORIZONS.items()},
        }
        for _, row in summary.iterrows()
    )


def brains_for_readers(table: pd.DataFrame) -> pd.DataFrame:
    shown = table.map(lambda cell: cell if isinstance(cell, str | int) else f"{cell:.2f}".replace("nan", ""))
    names = {"dataset": "Data set", "aupr": "Average precision"}
    return shown.rename(columns=lambda name: names.get(name, name.replace("_", " ").capitalize()))


def _block(row: pd.Series) -> dict[str, str]:
    return {name: row[name.lower().replace(" ", "")] for name in ("Data set", "Subset", "Replicates", "Use")}


def _selection(row: pd.Series) -> dict[str, str]:
    shares = {"False share": with_error(row, "false_share"), "Recall": with_error(row, "recall")}
    calibrated = "" if pd.isna(row["calibrated"]) else f"{row['calibrated']:.2f}"
    return {"Selected": f"{row['selected']:.1f}", **shares, "Calibrated": calibrated}


def with_error(row: pd.Series, name: str, digits: int = _DIGITS) -> str:
    return " ± ".join(f"{value:.{digits}f}" for value in row[[name, f"{name}_se"]].dropna())


def _seconds(value: float) -> str:
    return "" if pd.isna(value) else f"{value:{'.2g' if value < 10 else '.0f'}}"


def _share(row: pd.Series, name: str, digits: int) -> str:
    share, low, high = (f"{row[name + end]:.{digits}f}" for end in ("", "_low", "_high"))
    return f"{share} ({low}–{high})"
