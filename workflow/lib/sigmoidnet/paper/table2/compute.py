"""Table II: which of the confirmed yeast links each method finds, and how that compares with chance."""

from collections.abc import Callable, Mapping

import pandas as pd
from scipy.stats import hypergeom

from sigmoidnet.arrays import Flags

PAIR = ["source", "target"]
# The paper prints these two methods' choices for the confirmed links only. Each chose 55 links.
PUBLISHED = {"hit_in_paper": "RNS, as published", "hit_in_chen": "Chen et al. 2004"}
PUBLISHED_EDGES = 55

GRID_CAPTION = (
    "Links from transcription factors (columns) to genes (rows) in the yeast cell cycle. Parentheses: "
    "a confirmed link. R: selected by our RNS. P and C: selected in the paper and by Chen et al. 2004, "
    "which is known for confirmed links only."
)
HITS_CAPTION = (
    "Confirmed yeast links among those selected. Chance is the mean for a random choice of as many links, "
    "and p is the hypergeometric probability that such a choice does at least as well. For random starts, "
    "the hits and p are those of the median start, with the range of hits in parentheses."
)


def link_table(
    genes: pd.DataFrame, confirmed: pd.DataFrame, fits: Mapping[str, pd.DataFrame], starts: pd.DataFrame
) -> pd.DataFrame:
    """One row for each candidate link, with a column of flags for each of `fits`, named by its key."""
    regulators = genes["gene"][genes["regulator"]]
    pairs = [(source, target) for source in regulators for target in genes["gene"] if source != target]
    table = pd.DataFrame(index=pd.MultiIndex.from_tuples(pairs, names=PAIR))
    for column, edges in fits.items():
        table[column] = _among(table.index, edges[edges["selected"]])
    table.insert(1, "confirmed", _among(table.index, confirmed))
    table["start_share"] = starts.groupby(PAIR)["selected"].mean()
    for column in confirmed.columns.intersection(list(PUBLISHED)):
        table[column] = _among(table.index, confirmed[confirmed[column]])
    return table.reset_index()


def hit_table(links: pd.DataFrame, labels: Mapping[str, str], starts: pd.DataFrame) -> pd.DataFrame:
    """Count hits for each labelled column of `links`, the random starts, and the published methods."""
    confirmed = links[links["confirmed"]]

    def row(method: str, selected: int, hits: int) -> dict[str, object]:
        return {
            "method": method,
            "n_selected": selected,
            "hits": hits,
            "n_confirmed": len(confirmed),
            "chance": selected * len(confirmed) / len(links),
            "p_value": hypergeom.sf(hits - 1, len(links), len(confirmed), selected) if hits else 1.0,
        }

    rows = [row(label, links[column].sum(), confirmed[column].sum()) for column, label in labels.items()]
    found = starts["selected"] & _among(pd.MultiIndex.from_frame(starts[PAIR]), confirmed)
    by_start = starts.assign(hits=found).groupby("start")[["selected", "hits"]].sum().sort_values("hits")
    median = by_start.iloc[(len(by_start) - 1) // 2]
    spread = {"hits_min": by_start["hits"].min(), "hits_max": by_start["hits"].max()}
    rows.insert(1, row(f"{labels['selected']}, {len(by_start)} random starts", *median) | spread)
    rows += [
        row(label, PUBLISHED_EDGES, links[key].sum()) for key, label in PUBLISHED.items() if key in links
    ]
    return pd.DataFrame(rows).astype({"hits_min": "Int64", "hits_max": "Int64"})


def grid_for_readers(links: pd.DataFrame, genes: pd.DataFrame) -> pd.DataFrame:
    letters = {"selected": "R", "hit_in_paper": "P", "hit_in_chen": "C"}

    def cell(link: pd.Series) -> str:
        marks = " ".join(letter for column, letter in letters.items() if link.get(column, False))
        return f"({marks or ' '})" if link["confirmed"] else marks

    return as_grid(links, genes, cell)


def as_grid(links: pd.DataFrame, genes: pd.DataFrame, cell: Callable[[pd.Series], str]) -> pd.DataFrame:
    """The paper's shape: a row for each gene and a column for each regulator."""
    grid = links.assign(cell=links.apply(cell, axis=1)).pivot(index="target", columns="source", values="cell")
    return grid.reindex(index=genes["gene"], columns=links["source"].unique()).reset_index(names="Gene")


def hits_for_readers(hits: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Method": row.method,
            "Selected": row.n_selected,
            "Hits": f"{row.hits} of {row.n_confirmed}"
            + ("" if pd.isna(row.hits_min) else f" ({row.hits_min} to {row.hits_max})"),
            "Chance": f"{row.chance:.1f}",
            "p": f"{row.p_value:.2g}",
        }
        for row in hits.itertuples()
    )


def _among(pairs: pd.MultiIndex, links: pd.DataFrame) -> Flags:
    return pairs.isin(list(zip(links["source"], links["target"], strict=True)))
