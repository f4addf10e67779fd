from math import comb

import pandas as pd
import pytest

from sigmoidnet.datasets.yeast import read_genes
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.table2 import compute as yeast


def test_hits_chance_spread_and_grid(repository):
    genes = read_genes(repository / "workflow/resources/yeast/genes.tsv")
    confirmed = read_tables(repository / "workflow/resources/yeast/confirmed.tsv")

    def pick(source):
        return pd.DataFrame({"source": source, "target": genes["gene"], "selected": genes["gene"] != source})

    starts = pd.concat(pick(source).assign(start=k) for k, source in enumerate(["SWI4", "HCM1", "SWI5"]))
    links = yeast.link_table(genes, confirmed, {"selected": pick("SWI4")}, starts)
    assert (len(links), links["confirmed"].sum()) == (95, 19)

    hits = yeast.hit_table(links, {"selected": "M"}, starts).set_index("method")
    assert hits["hits"].to_dict() == {
        "M": 11,
        "M, 3 random starts": 4,
        "RNS, as published": 17,
        "Chen et al. 2004": 14,
    }
    assert list(hits.loc["M, 3 random starts", ["hits_min", "hits_max"]]) == [1, 11]
    tail = sum(comb(19, k) * comb(76, 55 - k) for k in (17, 18, 19)) / comb(95, 55)
    assert list(hits.loc["RNS, as published", ["chance", "p_value"]]) == pytest.approx([11, tail])

    grid = yeast.grid_for_readers(links, genes).set_index("Gene")
    assert list(grid.index) == list(genes["gene"])
    assert list(grid.loc["CLN3"]) == ["(R P)", "(P)", "", "(P C)", "( )"]
    assert grid.loc["CDC20", "SWI4"] == "R"
