"""Compact Markdown tables for the manual, by name. Each is made from a folder of result tables."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from sigmoidnet.benchmark.summary import ALL, shown_names
from sigmoidnet.benchmark.tables import error_control_for_readers
from sigmoidnet.io.tables import as_markdown, read_tables

# Each stands for the claims whose ids match.
_MAIN_CLAIMS = {
    "Fig. 2: RNS beats TSNI by a large margin": r"ex\d_margin_tsni",
    "Fig. 2: RNS beats QTIS by a large margin": r"ex\d_margin_qtis",
    "Table I: SigSpar's forecasts blow up": r"ex\d_sigspar_blows_up",
    "Table I: S³ forecasts far ahead better than SigSpar": r"ex\d_s3_beats_sigspar",
    "Table II: RNS finds 17 of 19 confirmed yeast links": "yeast_hits",
    "Table III: on ADHD-200, S³'s error is much lower than TSNI's": "fmri_s3_beats_tsni",
    "Table III: S³'s error hardly depends on the edge budget": "fmri_s3_flat",
    "Theorem 1: the prototype algorithm descends": "theorem1",
    "Theorems 2 and 4: RNS and S³ descend, as printed": r"theorem\d_printed",
    "Theorem 3: its eigenvalue condition, A3a, gives stability": "theorem3_a3a",
    "Theorems 2 to 4, with our corrected steps and our stronger condition": r"theorem\d_corrected",
}


def _verdicts(tables: Path) -> pd.DataFrame:
    return read_tables(tables / "claims.tsv")[["claim", "verdict"]].rename(columns=str.capitalize)


def _main_verdicts(tables: Path) -> pd.DataFrame:
    claims, verdicts = read_tables(tables / "claims.tsv"), []
    for pattern in _MAIN_CLAIMS.values():
        counts = claims.loc[claims["id"].str.fullmatch(pattern), "verdict"].value_counts()
        if counts.empty:
            raise ValueError(f"No claim's id matches {pattern}.")
        mixed = ", ".join(f"{verdict} in {count} of {counts.sum()}" for verdict, count in counts.items())
        verdicts.append(mixed if len(counts) > 1 else counts.index[0])
    return pd.DataFrame({"Claim": list(_MAIN_CLAIMS), "Verdict": verdicts})


def _areas(tables: Path, measure: str) -> pd.DataFrame:
    summary = read_tables(tables / "roc.tsv")
    return _by_method(summary, "example", _with_error(summary, measure))


def _benchmark(tables: Path, measure: str) -> pd.DataFrame:
    """A method that did not see all replicates of a data set has no cell there."""
    summary = _whole_datasets(tables / "benchmark.tsv").sort_values("rerun", ascending=False, kind="stable")
    named = summary.assign(method=shown_names(summary))
    return _by_method(named, "dataset", summary[measure].map("{:.2f}".format))


def _selection(tables: Path) -> pd.DataFrame:
    summary = _whole_datasets(tables / "selection.tsv")
    return pd.DataFrame(
        {
            "Data set": summary["dataset"],
            "Edges selected": summary["selected"].map("{:.1f}".format),
            "False share": _with_error(summary, "false_share"),
            "Recall": _with_error(summary, "recall"),
        }
    )


def _whole_datasets(path: Path) -> pd.DataFrame:
    """The rows over all replicates, with NetSim pooled."""
    summary = read_tables(path)
    return summary[(summary["subset"] == ALL) & ~summary["dataset"].str.fullmatch(r"NetSim (\d|2–3)")]


def _error_control(tables: Path) -> pd.DataFrame:
    return error_control_for_readers(read_tables(tables / "error_control.tsv"))


def _fmri(tables: Path) -> pd.DataFrame:
    """One step ahead, at the lowest density."""
    summary = read_tables(tables / "fmri.tsv")
    summary = summary[(summary["horizon"] == 1) & ~(summary["density"] > summary["density"].min())]
    density = summary["density"].map(", density {:g}".format).where(summary["density"].notna(), "")
    named = summary.assign(method=summary["method"] + density, series=summary["series"].str.capitalize())
    return _by_method(named, "series", _with_error(summary, "error"))


def _with_error(summary: pd.DataFrame, measure: str) -> pd.Series:
    values = summary[[measure, f"{measure}_se"]]
    return values.apply(lambda row: " ± ".join(f"{value:.3f}" for value in row.dropna()), axis=1)


def _by_method(summary: pd.DataFrame, across: str, cells: pd.Series) -> pd.DataFrame:
    wide = summary.assign(cell=cells).pivot(index="method", columns=across, values="cell")
    return wide.loc[summary["method"].unique(), summary[across].unique()].reset_index(names="Method")


VIEWS: dict[str, Callable[[Path], pd.DataFrame]] = {
    "verdicts": _verdicts,
    "main_verdicts": _main_verdicts,
    "roc_auroc": partial(_areas, measure="auroc"),
    "roc_aupr": partial(_areas, measure="aupr"),
    "benchmark_auroc": partial(_benchmark, measure="auroc"),
    "benchmark_aupr": partial(_benchmark, measure="aupr"),
    "selection": _selection,
    "error_control": _error_control,
    "fmri": _fmri,
}


def render(view: str, tables: Path) -> str:
    if view not in VIEWS:
        raise ValueError(f"There is no view {view!r}. The views are {', '.join(VIEWS)}.")
    return as_markdown(VIEWS[view](tables), "")
