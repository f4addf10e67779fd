"""Table I: forecast errors averaged over replicates, beside the figures that the paper prints."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

_KINDS = {"": "Mean", "path_": "One path"}


def caption(threshold: float) -> str:
    return (
        "Squared forecast error per node, h steps after the training series: mean ± standard error (median) "
        f"over replicates. A forecast has diverged if its error is above {threshold:g} or not finite; it stays "
        "in every average. Last value and Training mean have no noise, so their two errors are equal. "
        "Rows marked Paper are its printed Table I, whose decay rate is not stated."
    )


def summarise(errors: pd.DataFrame, threshold: float) -> pd.DataFrame:
    """Average over replicates. `diverged` is a share, and an infinite error makes the mean infinite."""
    keys = [name for name in errors.columns if name not in ("replicate", "error", "path_error")]
    rows = []
    for key, group in errors.groupby(keys, sort=False):
        row = dict(zip(keys, key, strict=True))
        for kind in _KINDS:
            values = group[f"{kind}error"].fillna(np.inf).to_numpy()
            with np.errstate(all="ignore"):
                mean, spread = values.mean(), values.std(ddof=1) / np.sqrt(len(values))
            row[f"{kind}error"] = mean
            row[f"{kind}error_se"] = spread if np.isfinite(mean) else np.inf
            row[f"{kind}error_median"] = np.median(values)
            row[f"{kind}diverged"] = (values > threshold).mean()
        rows.append({**row, "replicates": len(group)})
    table, first = pd.DataFrame(rows), ["example", "method", "horizon", "error", "error_se"]
    return table[first + [name for name in table.columns if name not in first]]


def for_readers(summary: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """A column for each horizon, as in the paper. Each example ends with the paper's own rows."""
    rows = []
    for example, results in summary.groupby("example", sort=False):
        for kind, name in _KINDS.items():
            for (decay, method), group in results.groupby(["decay", "method"], sort=False):
                cells = {f"h = {row['horizon']}": _cell(row, kind) for _, row in group.iterrows()}
                rows.append({"Example": example, "Forecast": name, "Decay": decay, "Method": method, **cells})
        quoted = printed[(printed["example"] == example) & printed["horizon"].isin(results["horizon"])]
        for method, group in quoted.groupby("method", sort=False):
            cells = {f"h = {row.horizon}": f"{row.path_error:g}" for row in group.itertuples()}
            rows.append({"Example": example, "Forecast": "One path", "Method": f"Paper: {method}", **cells})
    return pd.DataFrame(rows)


def _cell(row: pd.Series, kind: str) -> str:
    mean, se, median, share = (row[kind + name] for name in ("error", "error_se", "error_median", "diverged"))
    return f"{mean:.3g} ± {se:.2g} ({median:.3g})" + (f", {share:.0%} diverged" if share else "")


def beside_the_paper(
    summaries: Mapping[str, pd.DataFrame],
    decays: Mapping[str, float],
    labels: Mapping[str, str],
    printed: pd.DataFrame,
) -> pd.DataFrame:
    """The paper's two methods by its own measure, one noisy path. The first two mappings are keyed by setting."""
    names = {labels[name.lower()]: name for name in printed["method"].unique() if name.lower() in labels}
    parts = [rows[rows["decay"] == decays[key]].assign(setting=key) for key, rows in summaries.items()]
    ours = pd.concat(parts)
    ours = ours[ours["method"].isin(names)].replace({"method": names})
    ours = ours.assign(error=ours["path_error"], error_se=ours["path_error_se"]).drop(columns="path_error")
    keys = ["example", "method", "horizon"]
    table = ours.merge(printed.rename(columns={"path_error": "paper"}), how="left", on=keys)
    return table[["setting", *keys, "error", "paper", "error_se", "decay", "replicates"]]


def in_the_papers_shape(table: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (setting, example, method), group in table.groupby(["setting", "example", "method"], sort=False):
        cells = {
            f"h = {row.horizon}": f"{row.error:.2f}"
            + ("" if pd.isna(row.paper) else f" ({_as_printed(row.paper)})")
            for row in group.itertuples()
        }
        rows.append({"Setting": setting, "Example": example, "Method": method, **cells})
    return pd.DataFrame(rows, columns=None if rows else ["Setting", "Example", "Method"])


def _as_printed(error: float) -> str:
    return f"{error:.2f}" if error < 1000 else f"{error:,.0f}"


def paper_caption(table: pd.DataFrame) -> str:
    decays = " and ".join(
        f"{row.decay:g} in the {row.setting}" for row in table.drop_duplicates("setting").itertuples()
    )
    return (
        "Forecast error h steps ahead on simulated networks: ours, and the paper's in parentheses. Each is the "
        f"squared error per node of one noisy path, averaged over {table['replicates'].max()} networks. "
        f"The decay is {decays} setting."
    )
