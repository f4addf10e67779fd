import re
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest

from sigmoidnet.paper.item import Item
from sigmoidnet.paper.page import text
from sigmoidnet.paper.page.graph import draw_rule_graph

NAME = "<b>{{ 7 * 7 }}</b> [a](b) | c"


@pytest.fixture
def pages(repository):
    def pages(items, **changes):
        content = {
            "sections": text.sections(items, [Path("paper/table2.tex")]),
            "supplement": text.supplement_links([Path("results/tables/yeast_hits.md")]),
            "assumed": text.setting_in_words(
                [{"sigma": 0.5, "decay": d, "burn_in": 0} for d in (1.0, 0.4, 1)]
            ),
            "inferred": None,
            "departures": [],
        } | changes
        folder = repository / "workflow/resources/page"
        return (
            text.as_html((folder / "index.html.jinja").read_text("utf-8"), **content),
            text.as_readme((folder / "README.md.jinja").read_text("utf-8"), **content),
        )

    return pages


def test_the_items_come_in_the_papers_order_and_notices_only_when_due(pages):
    items = {name: Item(f"Verdict {name}.", "") for name in ("table3", "table2", "fig2", "table1", "fig1")}
    notices = ("not at the paper's sizes", "no evidence", "claims.download_fmri")
    for page in pages(items):
        assert re.findall(r"Verdict (\w+)", page) == ["fig1", "fig2", "table1", "table2", "table3"]
        assert "noise σ 0.5, decay 0.4 or 1, burn-in 0" in page
        assert "../tables/yeast_hits.md" in page
        assert not any(notice in page for notice in notices)
    del items["table3"]
    for page in pages(items, inferred="decay 0.1", departures=["Ex.1 is small"]):
        assert all(notice in page for notice in notices)


def test_text_stays_text_and_marks_keep_their_underline(pages):
    item = Item(NAME, NAME, [[NAME, "SWI4"], [NAME, "⊠\u0332"]])
    html, readme = pages({"table2": item}, departures=[NAME])
    assert html.count("&lt;b&gt;{{ 7 * 7 }}&lt;/b&gt;") == 5
    assert readme.count(r"\<b\>{{ 7 \* 7 }}\</b\> \[a\](b) \| c") == 5
    assert "<td><u>⊠</u></td>" in html
    assert "| <ins>⊠</ins>" in readme


def test_the_rule_graph_runs_left_to_right_without_overlaps_or_implied_arrows():
    needs = [("a", "b"), ("b", "c"), ("a", "c"), ("other", "c"), ("a", "d"), ("a", "e")]
    svg = ElementTree.fromstring(draw_rule_graph(needs, ["c"]))
    at = {label.text: (float(label.get("x")), float(label.get("y"))) for label in svg.findall("{*}text")}
    assert at.keys() == {"a", "b", "c", "d", "e", "other"}
    assert all(at[before][0] < at[after][0] for before, after in needs)
    assert all(p[0] != q[0] or abs(p[1] - q[1]) > 22 for p, q in combinations(at.values(), 2))
    assert len(svg.findall("{*}path")) == len(needs) - 1
