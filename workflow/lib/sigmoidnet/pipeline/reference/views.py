"""The manual's tables: compact views of the reference, by name, and the marked regions that hold them."""

import json
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from sigmoidnet.benchmark.summary import ALL, shown_names
from sigmoidnet.benchmark.tables import (
    brains_for_readers,
    error_control_for_readers,
    forecast_for_readers,
    selection_for_readers,
    with_error,
)
from sigmoidnet.io.tables import as_markdown, markdown_text, read_tables

# Each stands for the claims whose ids match.
_THEOREMS = {
    "Theorem 1: the prototype algorithm descends": "theorem1",
    "Theorems 2 and 4: RNS and S³ descend, as printed": r"theorem\d_printed",
    "Theorem 3: its eigenvalue condition, A3a, gives stability": "theorem3_a3a",
    "Theorems 2 to 4, with our corrected steps and our stronger condition": r"theorem\d_corrected",
}
_GENE_NETWORKS = "DREAM|IRMA|SOS"  # how their labels start; one table of all data sets would be too wide
# A marker has a line to itself, so that a page can mention one in a sentence.
_START = re.compile(r"^<!-- reference: *(?P<view>.*?) *-->$", re.MULTILINE)
_REGION = re.compile(rf"{_START.pattern}\n(?:.*\n)*?<!-- end -->$", re.MULTILINE)


def _theorem_verdicts(claims: pd.DataFrame) -> pd.DataFrame:
    verdicts = []
    for pattern in _THEOREMS.values():
        counts = claims.loc[claims["id"].str.fullmatch(pattern), "verdict"].value_counts()
        if counts.empty:
            raise ValueError(f"No claim's id matches {pattern}.")
        mixed = ", ".join(f"{verdict} in {count} of {counts.sum()}" for verdict, count in counts.items())
        verdicts.append(mixed if len(counts) > 1 else counts.index[0])
    return pd.DataFrame({"Claim": list(_THEOREMS), "Verdict": verdicts})


def _areas(summary: pd.DataFrame, measure: str) -> pd.DataFrame:
    return _by_method(summary, "example", summary.apply(with_error, axis=1, args=(measure,)))


def _benchmark(summary: pd.DataFrame, measure: str, *, genes: bool = False) -> pd.DataFrame:
    """A method that did not see all replicates of a data set has no cell there."""
    summary = summary[summary["dataset"].str.match(_GENE_NETWORKS) == genes]
    summary = _whole_datasets(summary).sort_values("rerun", ascending=False, kind="stable")
    named = summary.assign(method=shown_names(summary))
    return _by_method(named, "dataset", summary[measure].map("{:.2f}".format))


def _selection(summary: pd.DataFrame) -> pd.DataFrame:
    shown = selection_for_readers(_whole_datasets(summary))
    columns = ["Data set", "Selected", "False share", "Recall", "Calibrated"]
    return shown[columns].rename(columns={"Selected": "Edges selected"})


def _whole_datasets(summary: pd.DataFrame) -> pd.DataFrame:
    """The rows over all replicates, with NetSim pooled."""
    return summary[(summary["subset"] == ALL) & ~summary["dataset"].str.fullmatch(r"NetSim (\d|2–3)")]


def _fmri(summary: pd.DataFrame) -> pd.DataFrame:
    """One step ahead, at the lowest density."""
    summary = summary[(summary["horizon"] == 1) & ~(summary["density"] > summary["density"].min())]
    density = summary["density"].map(", density {:g}".format).where(summary["density"].notna(), "")
    named = summary.assign(method=summary["method"] + density, series=summary["series"].str.capitalize())
    return _by_method(named, "series", summary.apply(with_error, axis=1, args=("error",)))


def _by_method(summary: pd.DataFrame, across: str, cells: pd.Series) -> pd.DataFrame:
    wide = summary.assign(cell=cells).pivot(index="method", columns=across, values="cell")
    return wide.loc[summary["method"].unique(), summary[across].unique()].reset_index(names="Method")


# By name: the table that it reads, and what it makes of it.
VIEWS: dict[str, tuple[str, Callable[[pd.DataFrame], pd.DataFrame]]] = {
    "verdicts": ("claims", lambda claims: claims[["claim", "verdict"]].rename(columns=str.capitalize)),
    "theorem_verdicts": ("claims", _theorem_verdicts),
    "roc_auroc": ("roc", partial(_areas, measure="auroc")),
    "roc_inferred_auroc": ("roc_inferred", partial(_areas, measure="auroc")),
    "benchmark_aupr": ("benchmark", partial(_benchmark, measure="aupr")),
    "benchmark_genes_aupr": ("benchmark", partial(_benchmark, measure="aupr", genes=True)),
    "benchmark_forecast": ("benchmark_forecast", forecast_for_readers),
    "bold_groups": ("bold_groups", brains_for_readers),
    "bold_halves": ("bold_halves", brains_for_readers),
    "selection": ("selection", _selection),
    "error_control": ("error_control", error_control_for_readers),
    "fmri": ("fmri", _fmri),
}


def render(view: str, tables: Path) -> str:
    if view == "paper":  # a list, since its sentences are too long for a table
        verdicts = json.loads((tables.parent / "paper/verdicts.json").read_bytes())
        return "".join(f"- **{title}.** {markdown_text(text)}\n" for title, text in verdicts.items())
    if view not in VIEWS:
        raise ValueError(f"There is no view {view!r}. The views are paper, {', '.join(VIEWS)}.")
    name, condense = VIEWS[view]
    return as_markdown(condense(read_tables(tables / f"{name}.tsv")), "")


def stale_pages(root: Path, reference: Path) -> dict[Path, bytes]:
    """The up-to-date content of each page that lacks it."""
    stale = {}
    for page in [*root.glob("README.md"), *sorted(root.glob("docs/*.md"))]:
        text = page.read_text(encoding="utf-8")
        try:
            filled = _fill(text, reference / "tables")
        except (ValueError, FileNotFoundError) as error:
            raise ValueError(f"{page}: {error}") from None
        if filled != text:
            stale[page] = filled.encode()
    return stale


def _fill(text: str, tables: Path) -> str:
    def region(match: re.Match[str]) -> str:
        return f"<!-- reference: {match['view']} -->\n\n{render(match['view'], tables)}\n<!-- end -->"

    # Without this, a region that lacks its end would swallow the prose up to the next one's.
    if len(_START.findall(text)) != len(_REGION.findall(text)):
        raise ValueError("Each <!-- reference: VIEW --> needs its own <!-- end -->, on a line to itself.")
    return _REGION.sub(region, text)
