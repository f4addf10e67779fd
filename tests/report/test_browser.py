"""The page as a reader uses it, in headless Chromium."""

import itertools
import re
import shutil
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from reports import NAMES, given, group, many, render
from sigmoidnet import QTIS, Model
from sigmoidnet.estimators.held_out import check_forecasts
from sigmoidnet.series import as_series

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


def saved(page, figure):
    with page.expect_download() as download:
        page.locator(f"{figure} .save").dispatch_event("click")
    assert download.value.suggested_filename.endswith(".svg")
    return ElementTree.parse(download.value.path()).getroot()


def centre(locator):
    box = locator.bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def vertices(page, selector):
    """Of paths made of straight lines, as x and y on the screen, with y upward."""
    paths = page.eval_on_selector_all(selector, "all => all.map(path => path.getAttribute('d'))")
    return np.array(re.findall(r"[ML]([-\d.]+) ([-\d.]+)", "".join(paths)), float).T * [[1], [-1]]


def test_the_table_sorts_and_shows_no_effect_as_zero(show):
    series, fit = given()
    fit.edges_["effect"] = [2, -0.0004, 0.5, 0.1, 1e-12, 0.1, 0.03]
    page = show(render(series, fit))
    assert column(page, "status") == [*["Selected"] * 3, "Direction unclear", *["Not selected"] * 2]
    page.click("th[data-key=effect]")
    assert column(page, "effect") == ["2.0", "0.50", "0.10", "0.030", "−0.00040", "–"]
    page.click("th[data-key=effect]")
    assert column(page, "effect") == ["−0.00040", "0.030", "0.10", "0.50", "2.0", "–"]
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
    up, down = (page.locator(f"#canvas .marks .selected.{sign} .head").first for sign in ("up", "down"))
    assert up.get_attribute("d") != down.get_attribute("d")
    assert page.locator("#canvas .marks .undirected .line").count() == 1
    assert page.locator("#canvas .marks .undirected .head").count() == 0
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
    assert page.text_content("#canvas figcaption").startswith("G10: 1 source, 1 target.")
    assert column(page, "rank") == ["1", "2"]
    page.fill("#node-search", "g1")
    page.press("#node-search", "Enter")
    assert page.text_content("#canvas figcaption").startswith("G1: 0 sources, 2 targets.")
    page.fill("#node-search", "LEF")
    assert "1 link of unclear direction" in page.text_content("#canvas figcaption")
    page.fill("#node-search", "alone")
    assert texts(page, "#canvas .node text") == ["alone"]
    page.click("#views >> text=Graph")
    assert sorted(texts(page, "#canvas .node text")) == sorted(NAMES[:-1])
    assert len(column(page, "rank")) == 6


def test_odd_names_stay_text_and_fit_a_phone(show):
    series, fit = given(ODD_NAMES)
    held_out = check_forecasts(QTIS(n_edges=20), series)
    text = " ".join(ODD_NAMES)
    everywhere = {"reading": [text], "warnings": [text], "settings": {text: text}, "time_unit": text}
    page = show(render(series, fit, title=text + "\udcff", held_out=held_out, **everywhere), width=360)
    assert page.text_content("h1") == text + "?"
    assert text in texts(page, "#verdict dd")
    assert set(column(page, "sourceName") + column(page, "targetName")) == set(ODD_NAMES[:-1])
    assert set(texts(page, "#canvas .node title")) == set(ODD_NAMES[:-1])
    assert page.locator("#examples svg").count() == len(held_out.examples)
    page.click("#edge-table td")
    assert page.text_content("#edge-claim") == f"{ODD_NAMES[0]} activates {ODD_NAMES[1]}"
    page.click("#views >> text=Matrix")
    assert set(ODD_NAMES[:-1]) <= set(saved(page, "#canvas").itertext())
    for name in ODD_NAMES:
        page.fill("#node-search", name)
        assert page.text_content("#canvas figcaption").startswith(f"{name}: ")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.locator("b").count() == 0
    assert page.locator("script").count() == 2


def test_a_thousand_nodes_stay_readable(show):
    series, fit = many(1000, 5000, 2000)
    page = show(render(series, fit))
    assert vertices(page, "#canvas .marks .cells").shape == (2, 2000)
    assert page.text_content("#canvas figcaption").startswith("The whole network: 2,000 edges.")
    page.click("#views >> text=Graph")
    boxes = page.eval_on_selector_all(
        "#canvas rect", "all => all.map(r => r.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 30
    for a, b in itertools.combinations(boxes, 2):
        assert (
            a["right"] < b["left"]
            or b["right"] < a["left"]
            or a["bottom"] < b["top"]
            or b["bottom"] < a["top"]
        )
    assert "60 of the network's 2,000 edges" in page.text_content("#canvas figcaption")
    assert page.text_content("#edge-count") == "Showing 15 of 2,200 rows"
    page.click("#more")
    assert len(column(page, "rank")) == 115
    page.click("th[data-key=rank]", click_count=2)  # sorts all rows, not only those on show
    assert column(page, "rank")[0] == "2,200"


def test_an_empty_result_shows_only_candidates(show):
    page = show(render(*given(edges=[(0, 1, 1.0, False, 0.1)])))
    assert page.locator("#network").count() == 0
    assert column(page, "status") == ["Not selected"]


def test_a_self_link_without_confidence_is_drawn(show):
    series, fit = given(edges=[(0, 0, 1.0, True, 1.0)])
    del fit.edges_["confidence"]
    page = show(render(series, fit))
    assert texts(page, "#canvas .link title") == ["G1 activates G1"]
    assert page.locator("th[data-key=confidence]").count() == 0


@pytest.mark.parametrize(
    ("edges", "keys"),
    [
        ([(0, 1, -1.0, True, 0.99)], ["inhibits"]),
        ([(0, 1, 1.0, False, 0.5), (1, 0, 1.0, False, 0.5)], ["move together, direction unclear"]),
        (
            [(0, 1, 1.0, True, 0.99), (1, 2, -1.0, True, 0.6)],
            ["activates", "inhibits", "confidence 0.9 or more", "confidence below 0.7"],
        ),
    ],
)
def test_a_key_explains_only_what_is_drawn(show, edges, keys):
    page = show(render(*given(edges=edges)))
    assert texts(page, ".key text") == keys
    page.click("#views >> text=Matrix")
    assert texts(page, ".key text") == keys
    page.fill("#node-search", "alone")
    assert texts(page, ".key text") == []


def test_a_dense_network_is_a_matrix_whose_cells_lead_to_their_edges(show):
    series, fit = many(15, 200, 80)
    page = show(render(series, fit))
    assert page.text_content("#views [aria-pressed=true]") == "Matrix"
    assert vertices(page, "#canvas .marks .cells").shape == (2, 80)
    page.locator("#canvas .cover").scroll_into_view_if_needed()
    source, target, weight = fit.edges_.loc[79, ["source", "target", "weight"]]
    row = centre(page.locator(f"#canvas text[text-anchor=end]:text-is('{source}')"))
    heading = centre(page.locator(f"#canvas text[text-anchor=start]:text-is('{target}')"))
    page.mouse.click(heading.real, row.imag)
    assert (
        page.text_content("#edge-claim") == f"{source} {'activates' if weight > 0 else 'inhibits'} {target}"
    )


def test_a_click_on_an_edge_shows_its_series_and_response(show):
    _, fit = given(NAMES[:2], [(0, 1, -3.0, True, 0.99)])
    fit.model_ = Model(A=fit.model_.A, u=0, l=2, d=0.7, c=-1, sigma=[1, 0], nodes=NAMES[:2], step=1)
    x = fit.model_.simulate([0, 0], range(80), seed=0)
    page = show(render(as_series(x).in_order_of(tuple(NAMES[:2])), fit))
    page.locator("#canvas .marks .link .head").click(force=True)
    assert page.text_content("#edge-claim") == "G1 inhibits G10"
    lines = vertices(page, "#edge .series path[stroke-linejoin]")[1].reshape(2, -1)
    assert np.corrcoef(lines, x.T).diagonal(2) == pytest.approx([1, 1], abs=1e-3)
    # With no noise in the target, each step lies on the sigmoid.
    dots, curve = vertices(page, "#edge .dots"), vertices(page, "#edge .response path.response")
    assert np.corrcoef(dots[1], x[1:, 1] - 0.3 * x[:-1, 1])[0, 1] > 0.995
    np.testing.assert_allclose(np.interp(dots[0], *curve), dots[1], atol=3)
    assert saved(page, "#edge figure.response").tag == "{http://www.w3.org/2000/svg}svg"
    page.keyboard.press("Escape")
    assert page.is_hidden("#edge")


@pytest.mark.parametrize("n_nodes", [5, 30])
def test_the_input_shows_runs_and_gaps(show, n_nodes):
    series, fit = many(n_nodes, 10, 2)
    first, second = np.split(series.runs[0].copy(), [10])
    second[15, 0] = np.nan
    page = show(render(as_series([first, second]).in_order_of(series.nodes), fit))
    assert "gap" in texts(page, "#series .key text")
    assert "The data have 1 gap." in page.text_content("#series figcaption")
    middle = centre(page.locator("#series .marks > text:text-is('2')"))
    assert centre(page.locator("#series .gaps")).real == pytest.approx(middle.real, abs=20)


def test_a_group_shows_its_subjects_and_a_brain(show):
    places = {"G1": (-40, -60, 10), "G10": (40, 30, 40), "left": (-30, 0, 0), "right": (30, 0, 0)}
    page = show(render(*group(), coordinates=places))
    assert column(page, "agreeing") == ["4 of 4", "3 of 4", "2 of 3", "3 of 4", "–", "–"]
    assert "2 links cannot be drawn" in page.text_content("#brain figcaption")
    assert texts(page, "#brain .key text") == ["positive", "move together, direction unclear"]
    above = page.locator("#brain .outline").last.bounding_box()
    back_left, front_right = (
        centre(page.locator(f"#brain .node:has(title:text-is('{n}'))").last) for n in NAMES[:2]
    )
    assert above["x"] < back_left.real < above["x"] + above["width"] / 2 < front_right.real
    assert above["y"] < front_right.imag < back_left.imag < above["y"] + above["height"]
    page.click("#edge-table tbody tr:nth-child(2)")
    assert "in 3 of 4 subjects" in page.text_content("#edge .subjects")
    assert vertices(page, "#edge .subjects path[stroke='#0072b2']").shape == (2, 1)
