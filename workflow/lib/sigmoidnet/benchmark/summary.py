"""Means and shares over replicates. Within a block of means, every method has seen the very same replicates."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import binomtest

ALL, DEVELOPMENT, HELD_OUT, BOTH = "all", "development", "held out", "both"
Plan = Mapping[str, Mapping[str, Any]]


def annotate(rows: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """Turn data sets' keys into labels, and add each row's family and use."""
    facts = pd.DataFrame(plan).T.loc[rows["dataset"]].set_index(rows.index)
    use = np.where(rows["replicate"] <= facts["development"], DEVELOPMENT, HELD_OUT)
    return rows.assign(dataset=facts["label"], family=facts["family"], use=use).pipe(_calibrated_last)


def summarise(scores: pd.DataFrame, plan: Plan, errors: list[str], plain: list[str]) -> pd.DataFrame:
    """Average annotated scores. The measures in `errors` get standard errors, and those in `plain` do not."""
    parts = {entry["label"]: entry["part"] for entry in plan.values()}
    rows = []
    for family, members in scores.groupby("family", sort=False):
        blocks = [
            (dataset, subset, block)
            for dataset, group in members.groupby("dataset", sort=False)
            for subset, block in _subsets(group)
        ]
        for dataset, subset, block in [*blocks, *_pools(family, members, parts)]:
            for method, group in _complete(block).groupby("method", sort=False):
                # Each data set of a pool has the same weight.
                sets, row = group.groupby("dataset"), {"dataset": dataset, "subset": subset, "method": method}
                for name in errors:
                    spread = np.sqrt((sets[name].sem() ** 2).sum(skipna=False)) / sets.ngroups
                    row |= {name: sets[name].mean().mean(), f"{name}_se": spread}
                row |= {name: sets[name].mean().mean() for name in plain}
                use = group["use"].iloc[0] if group["use"].nunique() == 1 else BOTH
                rows.append(row | {"count": len(group), "replicates": _span(group["replicate"]), "use": use})
    measures = [column for name in errors for column in (name, f"{name}_se")] + plain
    columns = ["dataset", "subset", "method", *measures, "count", "replicates", "use"]
    return _calibrated_last(pd.DataFrame(rows, columns=columns))


def add_quoted(summary: pd.DataFrame, quoted: pd.DataFrame, examples: Mapping[str, Any]) -> pd.DataFrame:
    """Put figures that were not rerun at the end of their block, if that block is the problem that they solved."""
    blocks = []
    for (dataset, subset), block in summary.groupby(["dataset", "subset"], sort=False):
        blocks.append(block.assign(rerun=True, source=None))
        for row in quoted[(quoted["dataset"] == dataset) & (subset == ALL)].to_dict("records"):
            if pd.isna(simulation := row.pop("simulation")):
                alike, replicates = row["count"] == block["count"].iloc[0], block["replicates"].iloc[0]
            else:
                alike, replicates = json.loads(simulation) == examples.get(dataset), "other draws"
            if alike:
                facts = {"subset": ALL, "replicates": replicates, "use": block["use"].iloc[0], "rerun": False}
                blocks.append(pd.DataFrame([row | facts]))
    return pd.concat(blocks, ignore_index=True)


def shown_names(summary: pd.DataFrame) -> pd.Series:
    return summary["method"].where(summary["rerun"], summary["method"] + " (not rerun)")


def calibrate(counts: pd.DataFrame) -> pd.DataFrame:
    """Pool annotated bin counts within each family, and again within its held-out part."""
    rows = []
    for (family, method), group in counts.groupby(["family", "method"], sort=False):
        subsets = {ALL: group}
        if group["use"].nunique() > 1:
            subsets[HELD_OUT] = group[group["use"] == HELD_OUT]
        for subset, block in subsets.items():
            sums = block.groupby(["bin_low", "bin_high"])[["pairs", "links", "expected"]].sum()
            for bounds, pairs, links, expected in sums.itertuples():
                shares = _share_with_interval(links, pairs)
                rows.append((family, subset, method, *bounds, expected / pairs, *shares, pairs, links))
    keys = ["family", "subset", "method", "bin_low", "bin_high"]
    measures = ["confidence", "share", "share_low", "share_high", "pairs", "links"]
    return pd.DataFrame(rows, columns=keys + measures)


def summarise_error_control(runs: pd.DataFrame) -> pd.DataFrame:
    keys, rows = ["scenario", "n_nodes", "n_points", "method"], []
    for key, group in runs.groupby(keys):
        any_edge = _share_with_interval((group["selected"] > 0).sum(), len(group))
        means = group[["false_share", "recall"]].astype(float).agg(["mean", "sem"]).T.to_numpy().ravel()
        calibrated = group["calibrated"].astype(float).mean()
        rows.append((*key, *any_edge, *means, group["selected"].mean(), len(group), calibrated))
    shares = ["any_edge", "any_edge_low", "any_edge_high"]
    means = ["false_share", "false_share_se", "recall", "recall_se", "selected"]
    return pd.DataFrame(rows, columns=[*keys, *shares, *means, "count", "calibrated"])


def _calibrated_last(table: pd.DataFrame) -> pd.DataFrame:
    """Scripts may read the other columns by their position."""
    return table[sorted(table.columns, key=lambda name: name == "calibrated")]


def _share_with_interval(hits: int, trials: int) -> tuple[float, float, float]:
    """The share and its exact (Clopper–Pearson) 95 % interval."""
    interval = binomtest(int(hits), int(trials)).proportion_ci()
    return hits / trials, interval.low, interval.high


def _subsets(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    yield ALL, rows
    if rows["use"].nunique() > 1:
        yield from rows.groupby("use", sort=False)
    for count in sorted(set(rows.groupby("method").size()), reverse=True)[1:]:
        yield f"first {count}", rows[rows["replicate"] <= count]


def _pools(
    family: str, rows: pd.DataFrame, parts: Mapping[str, int | None]
) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """The numbered parts of a family together, and then its held-out parts."""
    numbered = rows[rows["dataset"].map(parts).notna()]
    held_out = numbered[numbered["use"] == HELD_OUT]
    for pool in [numbered, held_out] if len(held_out) < len(numbered) else [numbered]:
        if pool["dataset"].nunique() > 1:
            name = f"{family} {_span(pool['dataset'].map(parts))}"
            yield name, ALL, pool
            fewest = pool.groupby(["dataset", "method"]).size().min()
            if fewest < pool["replicate"].max():
                yield name, f"first {fewest}", pool[pool["replicate"] <= fewest]


def _complete(block: pd.DataFrame) -> pd.DataFrame:
    """Only the methods that were run on every replicate of the block."""
    size = len(block.drop_duplicates(["dataset", "replicate"]))
    return block[block.groupby("method")["replicate"].transform("size") == size]


def _span(numbers: pd.Series) -> str:
    distinct = sorted(set(map(int, numbers)))
    if len(distinct) > 1 and distinct[-1] - distinct[0] == len(distinct) - 1:
        return f"{distinct[0]}–{distinct[-1]}"
    return ", ".join(map(str, distinct))
