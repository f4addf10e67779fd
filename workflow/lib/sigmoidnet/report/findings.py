"""From a fit's ranking of pairs to the rows that a reader should see."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from sigmoidnet.arrays import Floats
from sigmoidnet.links import Links
from sigmoidnet.models.scale import to_state
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series

CLEAR_LINK = 0.8  # the least confidence that two nodes are linked, either way, that makes a link
OPEN_DIRECTION = 0.1  # the least confidence that keeps a direction in question
MAX_LINKS = 40_000
MAX_RUNNERS_UP = 200


@dataclass(frozen=True, eq=False)
class Findings:
    """Both tables go best first, and give nodes by position.

    Their columns are source, target, kind, rank, sign, weight, effect, confidence, forward and reverse. `kind`
    is "required", "selected", "undirected" or "unselected". An undirected link points its likelier way; its
    confidence is that of a link either way, and `forward` and `reverse` are those of the two directions.
    """

    links: pd.DataFrame
    runners_up: pd.DataFrame
    n_ranked: int
    has_confidence: bool
    calibrated: bool  # whether confidences may be read as probabilities
    doubts: list[str]  # why not

    @classmethod
    def of(cls, fit: Any, series: Series) -> "Findings":
        rows = _rows(fit, series)
        has_confidence = "confidence" in fit.edges_
        chosen, others = rows[rows["selected"]], rows[~rows["selected"]]
        undirected = _undirected(rows)
        used = others["rank"].isin(np.concatenate([undirected["rank"], undirected["rank_back"]]))
        runners_up = others[~used].head(min(MAX_RUNNERS_UP, max(10, len(chosen) + len(undirected))))
        links = pd.concat([chosen, undirected.drop(columns="rank_back")])
        if has_confidence:
            # Among the sure, edges come before links of unclear direction.
            links = links.iloc[np.argsort(-links["confidence"].clip(upper=0.99).to_numpy(), kind="stable")]
        table = _with_effects(pd.concat([links, runners_up], ignore_index=True), fit, series)
        calibrated = bool(getattr(fit, "calibrated_", True))
        return cls(
            table.iloc[: len(links)],
            table.iloc[len(links) :],
            len(rows),
            has_confidence,
            calibrated,
            doubts_of(fit),
        )

    def of_kind(self, *kinds: str) -> pd.DataFrame:
        return self.links[self.links["kind"].isin(kinds)]


def doubts_of(fit: Any) -> list[str]:
    return list(dict.fromkeys(getattr(fit, "doubts_", ())))


def on_log_scale(model: Any) -> bool:
    return getattr(model, "shift", None) is not None


def _rows(fit: Any, series: Series) -> pd.DataFrame:
    edges, nodes = fit.edges_, pd.Index(series.nodes)
    source, target = nodes.get_indexer(edges["source"]), nodes.get_indexer(edges["target"])
    if min(source.min(initial=0), target.min(initial=0)) < 0:
        raise ValueError("The fit names a node that is not in the series. Pass the series that was fitted.")
    rows = pd.DataFrame(
        {
            "source": source,
            "target": target,
            "rank": np.arange(1, len(edges) + 1),
            "selected": edges["selected"].to_numpy(),
            "weight": edges["weight"].to_numpy(),
            "confidence": edges["confidence"].to_numpy() if "confidence" in edges else np.nan,
            "link_confidence": edges["link_confidence"].to_numpy() if "link_confidence" in edges else np.nan,
            "forward": np.nan,
            "reverse": np.nan,
            "required": False,
        }
    )
    settings = fit.get_params()
    known = Links.resolve(
        series.nodes, required=settings.get("required"), self_regulation=True, prior=settings.get("prior")
    )
    if known.n_required:
        rows["required"] = known.required_pairs[target, source]
    return rows


def _undirected(rows: pd.DataFrame) -> pd.DataFrame:
    """A lopsided pair is left out: a strict selection can miss an edge whose direction is not in doubt."""
    possible = rows[rows["confidence"] >= OPEN_DIRECTION]
    back = possible[["target", "source", "rank", "confidence"]].set_axis(
        ["source", "target", "rank_back", "reverse"], axis=1
    )
    pairs = possible[~possible["selected"]].drop(columns="reverse").merge(back, "left", ["source", "target"])
    pairs["forward"] = pairs["confidence"]
    pairs["confidence"] = pairs["link_confidence"].fillna((pairs["forward"] + pairs["reverse"]).clip(upper=1))
    # A large fit does not list every pair, so the reverse may have no row.
    pairs["reverse"] = pairs["reverse"].fillna(pairs["confidence"] - pairs["forward"])
    leads = ~(pairs["rank_back"] < pairs["rank"])  # a selected reverse ranks higher too
    return pairs[leads & (pairs["confidence"] >= CLEAR_LINK) & (pairs["reverse"] >= OPEN_DIRECTION)]


def _with_effects(table: pd.DataFrame, fit: Any, series: Series) -> pd.DataFrame:
    """An effect is how many standard deviations the target moves in a typical step, for one of the source.

    An undirected link is not in the model, so it gets the correlation of its two nodes' changes instead.
    """
    source, target, weight = (table[name].to_numpy() for name in ("source", "target", "weight"))
    model, scale, undirected = fit.model_, series.units().scale, table["reverse"].notna()
    effect, sign = weight * scale[source] / scale[target] * series.typical_step, np.sign(weight)
    if "effect" in fit.edges_:
        effect = fit.edges_["effect"].to_numpy(float)[table["rank"] - 1]
        sign = np.where(abs(effect) > 0, np.sign(effect), sign)
    elif on_log_scale(model):  # slopes at the raw values would be wrong
        effect = np.full(len(table), np.nan)
    elif isinstance(model, Model):
        slope = _mean_slopes(model, series)[target]
        effect = np.where(table["selected"], effect * slope, np.nan)
        sign = np.where(slope < 0, -sign, sign)
    else:
        effect = np.where(weight == 0, np.nan, effect)
    if undirected.any():
        effect[undirected] = _change_correlations(series, source[undirected], target[undirected])
    kind = np.select(
        [undirected, ~table["selected"], table["required"]],
        ["undirected", "unselected", "required"],
        "selected",
    )
    table = table.assign(kind=kind, sign=sign.astype(int), effect=effect)
    # A weight of 0 means that the method estimated none.
    return table.assign(weight=np.where(undirected | (weight == 0), np.nan, weight))


def _mean_slopes(model: Model, series: Series) -> Floats:
    """Of each node's response to its weighted input, over the observed states."""
    states = to_state(np.concatenate(series.filled().runs), model.shift, model.nodes)
    share = expit(model.A @ states.T + model.u[:, None])
    return model.l * (share * (1 - share)).mean(axis=1)


def _change_correlations(series: Series, first: np.ndarray, second: np.ndarray) -> Floats:
    steps = series.transitions()
    changes = ((steps.end - steps.start) / np.sqrt(steps.step)[:, None]).T.copy()
    changes -= changes.mean(axis=1, keepdims=True)
    length = np.linalg.norm(changes, axis=1, keepdims=True)
    changes /= np.where(length > 0, length, np.nan)
    return np.array([changes[i] @ changes[j] for i, j in zip(first, second, strict=True)])
