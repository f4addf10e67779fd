"""The page as a reader uses it, in headless Chromium."""

import itertools
import shutil

import pytest
from playwright.sync_api import sync_playwright

from reports import NAMES, given, many, render
from sigmoidnet import QTIS
from sigmoidnet.estimators.held_out import check_forecasts

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
ODD_NAMES = [
    "</script><b>bold</b>",
    "<!--<script>",
    "\"'><i>&amp; {{ 7 * 7 }}",
    "遺伝子 β-катенин גן 🧬",
    "long" * 500,
    "__proto__",
    "</title></svg>\\u0041",
]


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def show(browser, tmp_path):
    """Open a page. The test fails if it logs anything, or asks for anything but itself."""
    page, path, events = browser.new_page(offline=True), tmp_path / "report.html", []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(str(error)))
    page.on("request", lambda request: events.append(request.url))

    def open_page(html, width=1200):
        path.write_text(html, encoding="utf-8")
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert events == [path.as_uri()]


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def column(page, key):
    place = page.locator(f"th[data-key={key}]").evaluate("cell => cell.cellIndex") + 1
    return texts(page, f"#edge-table td:nth-child({place})")


def test_the_table_sorts(show):
    page = show(render(*given()))
    assert column(page, "status") == [
        *["Selected", "Direction unclear", "Selected", "Selected"],
        *["Not selected"] * 2,
    ]
    page.click("th[data-key=weight]")
    assert column(page, "weight") == ["2.00", "1.00", "1.00", "0.500", "−10.0", "–"]
    page.click("th[data-key=weight]")
    assert column(page, "weight") == ["−10.0", "0.500", "1.00", "1.00", "2.00", "–"]
    page.click("th[data-key=sourceName]")
    assert column(page, "sourceName") == ["G1", "G1", "G2", "G10", "left", "SWI4"]


def test_the_table_searches(show):
    page = show(render(*given()))
    page.fill("#edge-search", " swi")
    assert column(page, "rank") == ["3", "5", "7"]
    page.select_option("#edge-kind", "unselected")
    assert column(page, "rank") == ["5", "7"]
    assert page.text_content("#edge-count") == "Showing 2 of 2 rows"
    page.fill("#edge-search", ".*")
    assert column(page, "rank") == []


def test_signs_have_shapes_and_heads_point_at_targets(show):
    page = show(render(*given()))
    up, down = (page.locator(f"#canvas .selected.{sign} .head").first for sign in ("up", "down"))
    assert up.get_attribute("d") != down.get_attribute("d")
    assert page.locator("#canvas .undirected .line").count() == 1
    assert page.locator("#canvas .undirected .head").count() == 0
    head = down.bounding_box()
    source, target = (
        page.locator(f"#canvas text:text-is('{name}')").bounding_box() for name in ("G10", "G2")
    )
    to_source, to_target = (abs(complex(b["x"] - head["x"], b["y"] - head["y"])) for b in (source, target))
    assert to_target < to_source


def test_a_node_shows_its_neighbourhood(show):
    page = show(render(*given()))
    node = page.locator("#canvas .node", has_text="G10")
    node.hover()
    assert sorted(texts(page, "#canvas .node.near text")) == ["G1", "G10", "G2"]
    node.click()
    assert page.text_content("#caption").startswith("G10: 1 regulator, 1 target.")
    assert column(page, "rank") == ["1", "2"]
    page.fill("#node-search", "g1")
    page.press("#node-search", "Enter")
    assert page.text_content("#caption").startswith("G1: 0 regulators, 2 targets.")
    page.fill("#node-search", "LEF")
    assert "1 link of unclear direction" in page.text_content("#caption")
    page.fill("#node-search", "alone")
    assert texts(page, "#canvas .node text") == ["alone"]
    page.click("#back")
    assert sorted(texts(page, "#canvas .node text")) == sorted(NAMES[:-1])
    assert len(column(page, "rank")) == 6


def test_odd_names_stay_text_and_fit_a_phone(show):
    series, fit = given(ODD_NAMES)
    held_out = check_forecasts(QTIS(n_edges=20), series)
    text = " ".join(ODD_NAMES)
    everywhere = {"reading": [text], "warnings": [text], "settings": {text: text}, "time_unit": text}
    page = show(render(series, fit, title=text + "\udcff", held_out=held_out, **everywhere), width=360)
    assert page.text_content("h1") == text + "?"
    assert texts(page, "#warnings li") == [text]
    assert set(column(page, "sourceName") + column(page, "targetName")) == set(ODD_NAMES[:-1])
    assert set(texts(page, "#canvas .node title")) == set(ODD_NAMES[:-1])
    assert texts(page, ".charts bdi") == [example.node for example in held_out.examples]
    for name in ODD_NAMES:
        page.fill("#node-search", name)
        assert page.text_content("#caption").startswith(f"{name}: ")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("b").count() == 0
    assert page.locator("script").count() == 2


def test_a_thousand_nodes_stay_readable(show):
    series, fit = many(1000, 5000, 2000)
    page = show(render(series, fit))
    boxes = page.eval_on_selector_all(
        "#canvas rect", "all => all.map(r => r.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 50
    for a, b in itertools.combinations(boxes, 2):
        assert (
            a["right"] < b["left"]
            or b["right"] < a["left"]
            or a["bottom"] < b["top"]
            or b["bottom"] < a["top"]
        )
    assert "of 2,000 links" in page.text_content("#caption")
    assert page.text_content("#edge-count") == "Showing 20 of 2,200 rows"
    page.click("#more")
    assert len(column(page, "rank")) == 120
    page.click("th[data-key=weight]")  # sorts all rows, not only those on show
    assert float(column(page, "weight")[0]) == pytest.approx(fit.edges_["weight"][:2200].max(), abs=0.01)


def test_an_empty_result_shows_only_candidates(show):
    page = show(render(*given(edges=[(0, 1, 1.0, False, 0.1)])))
    assert page.locator("#network").count() == 0
    assert column(page, "status") == ["Not selected"]


def test_a_self_link_without_confidence_is_drawn(show):
    series, fit = given(edges=[(0, 0, 1.0, True, 1.0)])
    del fit.edges_["confidence"]
    page = show(render(series, fit))
    assert texts(page, "#canvas .link title") == ["G1 activates G1"]
    assert column(page, "weight") == ["1.00"]
