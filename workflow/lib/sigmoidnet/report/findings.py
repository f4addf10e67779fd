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

CLEAR_LINK = 0.9  # the least sum of two opposite confidences that makes a link
OPEN_DIRECTION = 0.1  # the least confidence that keeps a direction in question
MAX_LINKS = 40_000
MAX_RUNNERS_UP = 200


@dataclass(frozen=True, eq=False)
class Findings:
    """Both tables go best first, and give nodes by position.

    Their columns are source, target, kind, rank, sign, weight, effect, confidence and reverse. `kind` is
    "required", "selected", "undirected" or "unselected". An undirected link points its likelier way; its
    confidence is the sum over both directions, and `reverse` is the other direction's part.
    """

    links: pd.DataFrame
    runners_up: pd.DataFrame
    n_ranked: int
    has_confidence: bool

    @classmethod
    def of(cls, fit: Any, series: Series) -> "Findings":
        rows = _rows(fit, series)
        has_confidence = "confidence" in fit.edges_
        chosen, others = rows[rows["selected"]], rows[~rows["selected"]]
        undirected = _undirected(others)
        used = others["rank"].isin(np.concatenate([undirected["rank"], undirected["rank_back"]]))
        runners_up = others[~used].head(min(MAX_RUNNERS_UP, max(10, len(chosen) + len(undirected))))
        links = pd.concat([chosen, undirected.drop(columns="rank_back")])
        if has_confidence:
            # A sum can pass 1, which must not put a link ahead of a sure edge.
            links = links.iloc[np.argsort(-links["confidence"].clip(upper=0.99).to_numpy(), kind="stable")]
        table = _with_effects(pd.concat([links, runners_up], ignore_index=True), fit.model_, series)
        return cls(table.iloc[: len(links)], table.iloc[len(links) :], len(rows), has_confidence)

    def of_kind(self, *kinds: str) -> pd.DataFrame:
        return self.links[self.links["kind"].isin(kinds)]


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


def _undirected(others: pd.DataFrame) -> pd.DataFrame:
    possible = others[others["confidence"] >= OPEN_DIRECTION]
    back = possible[["target", "source", "rank", "confidence"]].set_axis(
        ["source", "target", "rank_back", "reverse"], axis=1
    )
    pairs = possible.drop(columns="reverse").merge(back, on=["source", "target"])
    pairs["confidence"] += pairs["reverse"]
    return pairs[(pairs["rank"] < pairs["rank_back"]) & (pairs["confidence"] >= CLEAR_LINK)]


def _with_effects(table: pd.DataFrame, model: Any, series: Series) -> pd.DataFrame:
    """An effect is how many standard deviations the target moves in a typical step, for one of the source.

    An undirected link is not in the model, so it gets the correlation of its two nodes' changes instead.
    """
    source, target, weight = (table[name].to_numpy() for name in ("source", "target", "weight"))
    scale, undirected = series.units().scale, table["reverse"].notna()
    effect, sign = weight * scale[source] / scale[target] * series.typical_step, np.sign(weight)
    if isinstance(model, Model):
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
