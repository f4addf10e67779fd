import re
from importlib.resources import files

import pytest

from sigmoidnet.experiments.style import ACTIVATES, INHIBITS, method_styles
from sigmoidnet.report import plots

METHODS = ["RNS", "QTIS", "TSNI", "S3", "SigSpar", "SigmoidNet (not in the paper)", "Lasso", "PCMCI"]
each_kind = pytest.mark.parametrize(("markers", "shape"), [(False, "linestyle"), (True, "marker")])


@pytest.mark.parametrize("markers", [False, True])
def test_a_method_looks_the_same_in_any_company(markers):
    together = method_styles(["Mine", "TSNI (rank 3)", *METHODS, "TSNI (plain)"], markers=markers)
    for label in [*METHODS, "TSNI (plain)"]:
        assert method_styles([label], markers=markers) == {label: together[label]}


@each_kind
def test_variants_share_a_colour_and_differ_in_shape(markers, shape):
    styles = method_styles(
        ["TSNI (rank 3)", "TSNI", "TSNI (plain)", "TSNI (tuned)"], markers=markers
    ).values()
    assert len({style["color"] for style in styles}) == 1
    assert len({style[shape] for style in styles}) == 4


@each_kind
def test_unknown_labels_take_no_methods_colour(markers, shape):
    own = ["RNSX", *"abcdef"]
    styles = method_styles([*own, *METHODS], markers=markers)
    assert list(styles) == [*own, *METHODS]
    assert len({style["color"] for style in styles.values()}) == len(styles)
    assert len({styles[label][shape] for label in own}) == len(own)


def test_the_report_colours_signs_as_the_figures_do():
    script = (files("sigmoidnet.report") / "assets/figure.js").read_text(encoding="utf-8")
    colours = dict(re.findall(r'(up|down): "(#\w+)', script))
    assert colours == {"up": ACTIVATES.lower(), "down": INHIBITS.lower()}
    assert (plots.COLOURS[1], plots.COLOURS[-1]) == (colours["up"], colours["down"])
