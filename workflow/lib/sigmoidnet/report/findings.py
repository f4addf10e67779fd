"""From a fit's ranking of pairs to the rows that a reader should see."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from sigmoidnet.arrays import Floats, Indices, Node
from sigmoidnet.estimators.stages import CLEAR_LINK
from sigmoidnet.links import Links
from sigmoidnet.models.scale import to_state
from sigmoidnet.models.sigmoidal import Model
from sigmoidnet.series import Series

OPEN_DIRECTION = 0.1  # the least confidence that keeps a direction in question
MAX_RUNNERS_UP = 200


@dataclass(frozen=True, eq=False)
class Findings:
    """`links` holds the selected edges, best first, and then the clear links whose direction is not.

    Both tables give nodes by position. Their columns are
    source, target, rank, sign, effect;
    kind : "required", "selected", "undirected" or "unselected";
    confidence : of an undirected link, that of an edge either way. It is NaN unless it is a probability;
    forward : of an undirected link, the share of that which goes to the likelier way, from source to target;
    agreeing, measured : in a group, the subjects whose own slope has the link's sign, and that have one.
    """

    nodes: tuple[Node, ...]
    links: pd.DataFrame
    runners_up: pd.DataFrame
    n_ranked: int
    has_confidence: bool
    calibrated: bool  # whether nothing speaks against reading confidences as probabilities
    doubts: list[str]  # what does
    bold: bool
    subject_slopes: Floats  # link × subject; no columns unless there is a group

    @classmethod
    def of(cls, fit: Any, series: Series | None = None) -> "Findings":
        """Without the series, a method that states no effects gets none."""
        nodes = fit.model_.nodes if series is None else series.nodes
        rows = _rows(fit, nodes)
        chosen, others = rows[rows["kind"] != "unselected"], rows[rows["kind"] == "unselected"]
        undirected = _undirected(rows)
        used = others["rank"].isin(np.concatenate([undirected["rank"], undirected.pop("rank_back")]))
        n_links = len(chosen) + len(undirected)
        runners_up = others[~used].head(min(MAX_RUNNERS_UP, max(10, n_links)))
        table = _with_effects(pd.concat([chosen, undirected, runners_up], ignore_index=True), fit, series)

        calibrated = bool(getattr(fit, "calibrated_", True))
        table["confidence"] = table["confidence"].where((table["kind"] != "required") & calibrated)
        bold = bool(fit.get_params().get("bold"))
        slopes: Floats = np.empty((n_links, 0))
        table["agreeing"] = table["measured"] = np.nan
        if bold and series is not None and len(series.runs) > 1:
            slopes = _subject_slopes(fit, table.iloc[:n_links], series)
            agreeing = np.sign(slopes) == table["sign"].to_numpy()[:n_links, None]
            table["agreeing"] = pd.Series(agreeing.sum(axis=1))
            table["measured"] = pd.Series(np.isfinite(slopes).sum(axis=1))
        return cls(
            nodes,
            table.iloc[:n_links],
            table.iloc[n_links:],
            len(rows),
            "confidence" in fit.edges_,
            calibrated,
            doubts_of(fit),
            bold,
            slopes,
        )

    @property
    def has_probabilities(self) -> bool:
        return self.has_confidence and self.calibrated

    def n_runs_used(self, series: Series) -> int:
        """A group leaves out a subject whose run is too short."""
        return int(np.isfinite(self.subject_slopes).any(axis=0).sum()) or len(series.runs)

    @property
    def sign_words(self) -> tuple[str, str]:
        """BOLD cannot tell excitation from inhibition."""
        return ("positive", "negative") if self.bold else ("activates", "inhibits")

    def of_kind(self, *kinds: str) -> pd.DataFrame:
        return self.links[self.links["kind"].isin(kinds)]


def doubts_of(fit: Any) -> list[str]:
    return list(dict.fromkeys(getattr(fit, "doubts_", ())))


def _subject_slopes(fit: Any, links: pd.DataFrame, series: Series) -> Floats:
    """Link × subject."""
    nodes = pd.Index(series.nodes)
    pairs = pd.MultiIndex.from_arrays([nodes[links["source"]], nodes[links["target"]]])
    wide = fit.subject_effects_.pivot(index=["source", "target"], columns="subject", values="effect")
    return np.asarray(wide.reindex(index=pairs, columns=range(1, len(series.runs) + 1)), float)


def _rows(fit: Any, nodes: tuple[Node, ...]) -> pd.DataFrame:
    edges, settings, index = fit.edges_, fit.get_params(), pd.Index(nodes)
    source, target = index.get_indexer(edges["source"]), index.get_indexer(edges["target"])
    if min(source.min(initial=0), target.min(initial=0)) < 0:
        raise ValueError("The fit names a node that is not in the series. Pass the series that was fitted.")
    known = Links.resolve(
        nodes, required=settings.get("required"), self_regulation=True, prior=settings.get("prior")
    )
    kind = np.where(edges["selected"], 1, 0)
    if known.n_required:
        kind[known.required_pairs[target, source]] = 2
    return edges.reindex(columns=["weight", "effect", "confidence", "link_confidence"]).assign(
        source=source,
        target=target,
        rank=np.arange(1, len(edges) + 1),
        kind=pd.Categorical.from_codes(kind, ["unselected", "selected", "required", "undirected"]),
    )


def _undirected(rows: pd.DataFrame) -> pd.DataFrame:
    """A lopsided pair is left out: a strict selection can miss an edge whose direction is not in doubt."""
    possible = rows[rows["confidence"] >= OPEN_DIRECTION]
    back = possible[["target", "source", "rank", "confidence"]].set_axis(
        ["source", "target", "rank_back", "reverse"], axis=1
    )
    pairs = possible[possible["kind"] == "unselected"].merge(back, "left", ["source", "target"])
    one_way, reverse = pairs["confidence"], pairs.pop("reverse")
    either = pairs["link_confidence"].fillna((one_way + reverse).clip(upper=1))
    reverse = reverse.fillna(either - one_way)  # a large fit does not list every pair
    leads = ~(pairs["rank_back"] < pairs["rank"])  # a selected reverse ranks higher too
    pairs = pairs.assign(kind="undirected", confidence=either, forward=one_way / (one_way + reverse))
    pairs = pairs[leads & (either >= CLEAR_LINK) & (reverse >= OPEN_DIRECTION)]
    # Ranks order the directions. Here the surest link comes first, and among the sure the strongest.
    return pairs.iloc[np.lexsort((-pairs["effect"].abs(), -pairs["confidence"].clip(upper=0.99)))]


def _with_effects(table: pd.DataFrame, fit: Any, series: Series | None) -> pd.DataFrame:
    """An effect is how many standard deviations the target moves in a typical step, for one of the source."""
    source, target, weight = (table[name].to_numpy() for name in ("source", "target", "weight"))
    model, effect, sign = fit.model_, table["effect"].to_numpy(float), np.sign(weight)
    if "effect" in fit.edges_:
        sign = np.sign(effect)
    else:
        if isinstance(model, Model):
            sign = np.where(model.l[target] < 0, -sign, sign)
        if series is not None and model.shift is None:
            scale = series.units().scale
            effect = weight * scale[source] / scale[target] * series.typical_step
            if isinstance(model, Model):
                effect = np.where(
                    table["kind"] == "unselected", 0, effect * _mean_slopes(model, series, target)
                )
    # Methods mark what they did not estimate with 0, or with a trace that carries a sign.
    return table.assign(sign=sign.astype(int), effect=np.where(abs(effect) > 1e-9, effect, np.nan))


def _mean_slopes(model: Model, series: Series, targets: Indices) -> Floats:
    """Of each target's response to its weighted input, over the observed states."""
    states = to_state(np.concatenate(series.filled().runs), model.shift, model.nodes)
    share = expit(model.A @ states.T + model.u[:, None])
    return (model.l * (share * (1 - share)).mean(axis=1))[targets]
