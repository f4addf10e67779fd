import matplotlib
import pandas as pd

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.paper.fig2.plot import draw_curves
from sigmoidnet.paper.table2.plot import draw_link_grids

LABEL = r"_odd $\nomacro$"


def curve_figure():
    names = {"example": "e", "method": LABEL}
    curves = pd.DataFrame({**names, "curve": "roc", "x": [0, 1], "y": [0.5, 1], "y_se": [0.125, 0]})
    summary = pd.DataFrame([{**names, "density": 0.1, "replicates": 2}])
    return draw_curves("roc", curves, summary, {"e": {"n_nodes": 3, "n_points": 9}})


def test_a_curve_has_its_band_and_its_label():
    figure = curve_figure()
    band = figure.axes[0].collections[0].get_paths()[0].vertices
    assert set(band[band[:, 0] == 0, 1]) == {0.25, 0.75}
    assert [text.get_text() for text in figure.legends[0].texts] == [LABEL, "Chance"]


def test_bytes_depend_on_neither_the_date_nor_the_users_style(tmp_path, monkeypatch):
    for name, size in (("a", 8), ("b", 20)):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(size))
        with matplotlib.rc_context({"lines.linewidth": size}):
            save_figure(curve_figure(), [tmp_path / f"{name}.pdf", tmp_path / f"{name}.png"])
    for suffix in ("pdf", "png"):
        assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


def test_each_link_gets_its_mark_in_its_cell():
    links = pd.DataFrame(
        [("A", "B", True, True), ("A", "C", False, True), ("B", "A", True, False), ("B", "C", False, False)],
        columns=["source", "target", "selected", "confirmed"],
    )
    hits = pd.DataFrame(
        [{"method": "M", "n_selected": 2, "hits": 1, "n_confirmed": 2, "chance": 1.0, "p_value": 0.8}]
    )
    panel = draw_link_grids(links, hits, ["A", "B", "C"], {"selected": "M"}).axes[0]
    assert [line.get_xydata().tolist() for line in panel.lines] == [[[0, 1]], [[0, 2]], [[1, 0]]]
