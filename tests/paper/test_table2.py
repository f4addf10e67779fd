import re
from math import comb

import pandas as pd
import pytest

from sigmoidnet.datasets.yeast import read_genes
from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table2 import compute as yeast
from sigmoidnet.paper.table2 import table
from sigmoidnet.paper.table2.claims import verdict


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


def test_the_papers_marks_survive_in_every_format(repository, tmp_path):
    genes = read_genes(repository / "workflow/resources/yeast/genes.tsv")
    links = table.marked_links(read_tables(repository / "results/reference/tables/yeast.tsv"))
    links["selected"] = links["source"] != "SWI5"
    grid = table.paper_grid(links, genes)
    write_table(links, [tmp_path / "t.md", tmp_path / "t.tex"], shown=grid)
    lines = (tmp_path / "t.md").read_text("utf-8").splitlines()[2:]
    rows = {
        gene: cells for gene, *cells in ([cell.strip() for cell in line[1:-1].split("|")] for line in lines)
    }
    assert list(rows) == list(genes["gene"])
    assert rows["CLN3"] == ["⊠ (⊠)", "⊠ (⊠)", "", "<ins>□</ins> (<ins>⊠</ins>)", "⊠ (□)"]
    assert rows["CDC20"] == [""] * 5
    latex = (tmp_path / "t.tex").read_text("ascii")
    assert (latex.count(r"\underline"), latex.count(r"\fbox{")) == (2 * 14, 2 * 19)

    own = table.paper_grid(links.drop(columns=list(yeast.PUBLISHED)), genes).set_index("Gene")
    assert list(own.loc["CLN3"]) == ["⊠", "⊠", "×", "□", "⊠"]


@pytest.mark.parametrize(
    ("found", "best", "selected", "words"),
    [
        (17, 15, 55, "^Reproduced: RNS finds 17 of 19"),
        (15, 17, 55, "^Partly reproduced.*could explain the gap"),
        (12, 15, 55, "^Not reproduced.*unexplained"),
        (17, 17, 70, "no test of the paper"),
    ],
)
def test_the_verdict_follows_the_hits(found, best, selected, words):
    row = {
        "method": "RNS",
        "n_selected": selected,
        "hits": found,
        "n_confirmed": 19,
        "chance": 11,
        "p_value": 0.4,
    }
    hits = pd.DataFrame([row, row | {"hits_min": 10, "hits_max": best}])
    assert re.search(words, verdict(hits, own_genes=False))
