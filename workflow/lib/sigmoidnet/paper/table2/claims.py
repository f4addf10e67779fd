"""Table II: the confirmed yeast links that RNS finds."""

from collections.abc import Iterator

import pandas as pd

from sigmoidnet.paper.claims import NOT_RUN, Claim
from sigmoidnet.paper.table2.compute import PUBLISHED_EDGES

PAPER_HITS, CHEN_HITS, CONFIRMED = 17, 14, 19  # as Table II prints them
SIGNIFICANCE = 0.05
_NOTE = (
    "The same genes and measurements. The paper does not say how it filled the 8 gaps or where RNS started."
)


def yeast_claims(hits: pd.DataFrame, *, own_genes: bool) -> Iterator[Claim]:
    """The first two rows of `hits` are RNS and its random starts."""
    count = Claim(
        id="yeast_hits",
        claim="Table II: RNS finds most of the confirmed yeast links",
        paper=f"{PAPER_HITS} of {CONFIRMED}, among {PUBLISHED_EDGES} selected",
        rule=f"Reproduced if RNS finds at least {PAPER_HITS}. Partly if it beats chance at p < {SIGNIFICANCE}, "
        f"or a random start finds {PAPER_HITS}.",
        note=_NOTE,
    )
    rival = Claim(
        id="yeast_beats_chen",
        claim="Table II: RNS finds more than Chen et al. 2004",
        paper=f"{PAPER_HITS} against {CHEN_HITS}",
        rule=f"Reproduced if RNS finds more than {CHEN_HITS}. Partly if a random start does.",
        note=_NOTE,
    )
    fit, starts = hits.iloc[0], hits.iloc[1]
    if own_genes or fit["n_selected"] != PUBLISHED_EDGES:
        reason = f"The config does not select {PUBLISHED_EDGES} links among the paper's genes."
        yield from (count.skipped(reason), rival.skipped(reason))
        return
    found, best = fit["hits"], starts["hits_max"]
    spread = f"Random starts find {starts['hits_min']:g} to {best:g}, with a median of {starts['hits']}."
    yield count.judged(
        f"{found} of {fit['n_confirmed']}, where chance finds {fit['chance']:g} (p = {fit['p_value']:.2g}). {spread}",
        fully=found >= PAPER_HITS,
        partly=fit["p_value"] < SIGNIFICANCE or best >= PAPER_HITS,
        open_settings=True,
    )
    ours = f"{found} against {CHEN_HITS}. {spread}"
    yield rival.judged(ours, fully=found > CHEN_HITS, partly=best > CHEN_HITS, open_settings=True)


def verdict(hits: pd.DataFrame, *, own_genes: bool) -> str:
    count, _ = yeast_claims(hits, own_genes=own_genes)
    fit, starts = hits.iloc[0], hits.iloc[1]
    found = f"RNS finds {fit['hits']} of {fit['n_confirmed']} confirmed links"
    chance = f"chance finds {fit['chance']:.3g} (p = {fit['p_value']:.2g})"
    if count.verdict == NOT_RUN:
        return f"{count.ours} So this is no test of the paper: {found}, and {chance}."
    text = f"{count.headline}: {found}, where the paper has {PAPER_HITS}, Chen et al. have {CHEN_HITS}, and {chance}."
    spread = f"random starts find {starts['hits_min']:g} to {starts['hits_max']:g}"
    if fit["hits"] >= PAPER_HITS:
        return f"{text} For comparison, {spread}."
    if starts["hits_max"] >= PAPER_HITS:
        return f"{text} The paper does not say where RNS started, which could explain the gap: {spread}."
    return (
        f"{text} The gap is unexplained: the paper does not say how it filled missing values or where RNS started, "
        f"but our {spread}."
    )
