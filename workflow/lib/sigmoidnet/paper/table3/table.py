"""Table III: errors averaged over subjects, beside the figures that the paper prints."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sigmoidnet.datasets.fmri_folder import AS_GIVEN, BAND_PASSED

_COLUMNS = ["method", "density", "error", "error_se", "horizon", "series", "edges", "stability", "subjects"]


def summarise(errors: pd.DataFrame) -> pd.DataFrame:
    """Average over subjects. A method that takes no density has none, and one subject has no standard error."""
    rows = []
    for (series, horizon), block in errors.groupby(["series", "horizon"]):
        for (method, density), group in block.groupby(["method", "density"], sort=False, dropna=False):
            values, verdicts = group["error"], group["stability"].value_counts().sort_index()
            se = values.sem() if np.isfinite(values).all() else np.inf
            tally = ", ".join(f"{verdict} ({count})" for verdict, count in verdicts.items())
            edges = group["edges"].mean()
            rows.append((method, density, values.mean(), se, horizon, series, edges, tally, len(group)))
    return pd.DataFrame(rows, columns=_COLUMNS)


def describe(errors: pd.DataFrame, label: str, pipeline: str) -> str:
    """The data that were actually used."""
    low, high, count = errors["regions"].min(), errors["regions"].max(), errors["subject"].nunique()
    regions = low if low == high else f"{low} to {high}"
    return f"{label}: {pipeline}, {regions} regions, {count} subject{'s' * (count != 1)}"


def caption(errors: pd.DataFrame, data: str, n_training: int, n_test: int) -> str:
    kinds = set(errors["series"])
    counts = errors.groupby("series")["subject"].nunique()
    sentences = [
        f"{data} ({', '.join(errors['subject'].unique())}).",
        *(
            f"The {kind} series cover only {n} of them."
            for kind, n in counts.items()
            if n < errors["subject"].nunique()
        ),
        f"Squared forecast error per region over {n_test} test volumes, each forecast from h volumes earlier, "
        f"after scaling and fitting on the first {n_training}: mean ± standard error over subjects.",
        "Columns give the density, the cap on the number of edges divided by the square of the number of regions. "
        "A method that takes no density repeats across them. Edges is the mean number that survive, "
        "and Stability counts the subjects with each verdict.",
    ]
    if kinds & {BAND_PASSED, AS_GIVEN}:
        sentences.append(
            "A band-pass filter mixes later volumes into earlier ones and makes each region predictable from "
            "its own past, so skill on filtered series says little about the network."
        )
    if AS_GIVEN in kinds:
        sentences.append("These files do not record whether they were filtered.")
    sentences.append("Rows marked Paper are its printed Table III, from its own 10 subjects and 954 regions.")
    return " ".join(sentences)


def for_readers(summary: pd.DataFrame, printed: pd.DataFrame, densities: Sequence[float]) -> pd.DataFrame:
    """A column for each density, as in the paper, whose own rows come last."""
    rows = []

    def add(series: str, measure: str, results: pd.DataFrame, cells: Sequence[str]) -> None:
        for method, group in results.assign(cell=cells).groupby("method", sort=False):
            row = {"Series": series, "Measure": measure, "Method": method}
            for density, cell in zip(group["density"], group["cell"], strict=True):
                row |= {f"{column:g}": cell for column in (densities if np.isnan(density) else [density])}
            rows.append(row)

    for series, results in summary.groupby("series", sort=False):
        for horizon, block in results.groupby("horizon"):
            add(series, f"Error, h = {horizon}", block, list(map(_cell, block["error"], block["error_se"])))
        fits = block.dropna(subset="edges")
        add(series, "Edges", fits, [f"{edges:.0f}" for edges in fits["edges"]])
        add(series, "Stability", fits, list(fits["stability"]))
    quoted = printed[printed["density"].isin(densities)]
    add("Paper", "Error", quoted, [f"{error:.3f}" for error in quoted["error"]])
    return pd.DataFrame(rows)


def span(errors: pd.Series, digits: int = 3) -> str:
    """The least and the greatest, or one number if they read the same."""
    ends = (f"{end:.{digits}f}" if end < 1000 else f"{end:.2e}" for end in (errors.min(), errors.max()))
    return " to ".join(dict.fromkeys(ends))


def _cell(mean: float, se: float) -> str:
    style = ".3f" if mean < 1000 else ".2e"
    return f"{mean:{style}}" + (f" ± {se:{style}}" if np.isfinite(se) else "")
