"""Table II as the paper prints it: a grid of genes against regulators, with its marks."""

import pandas as pd

from sigmoidnet.io.latex import UNDERLINE
from sigmoidnet.paper.table2.compute import PAIR, PUBLISHED, as_grid

_MARKS = {
    (True, True): "⊠",
    (True, False): "□",
    (False, True): "×",
    (False, False): "",
}  # confirmed, selected


def marked_links(links: pd.DataFrame) -> pd.DataFrame:
    """The columns of `link_table` that the marks show. The published ones exist for the paper's genes only."""
    return links.filter([*PAIR, "confirmed", "selected", *PUBLISHED])


def paper_grid(links: pd.DataFrame, genes: pd.DataFrame) -> pd.DataFrame:
    def cell(link: pd.Series) -> str:
        if "hit_in_paper" not in link:
            return _MARKS[link["confirmed"], link["selected"]]
        ours, printed = (
            _MARKS[True, link[column]] + (UNDERLINE if link["hit_in_chen"] else "")
            for column in ("selected", "hit_in_paper")
        )
        return f"{ours} ({printed})" if link["confirmed"] else ""

    return as_grid(links, genes, cell).fillna("")


def caption(links: pd.DataFrame) -> str:
    text = (
        "Links from transcription factors (columns) to genes (rows) in the yeast cell cycle. "
        f"Our RNS selected {links['selected'].sum()} of the {len(links)} possible. "
        "A box, □, is a link with published evidence, and a cross, ×, one that RNS selected, so ⊠ is both."
    )
    if "hit_in_paper" not in links:
        return text
    return (
        f"{text} An underlined link was selected by Chen et al. 2004. Each cell has our mark, and the printed one in "
        "parentheses. As in the paper, only the links with evidence are marked."
    )
