import pytest

from sigmoidnet.experiments.style import method_styles


@pytest.mark.parametrize(("markers", "shape"), [(False, "linestyle"), (True, "marker")])
def test_methods_differ_in_colour_and_in_shape_and_sigmoidnet_moves_none(markers, shape):
    others = method_styles("abcdefgh", markers=markers)
    styles = method_styles(["a", "SigmoidNet (ours)", *"bcdefgh"], markers=markers)
    assert len({style["color"] for style in styles.values()}) == 9
    assert len({style[shape] for style in others.values()}) == 8
    assert styles.pop("SigmoidNet (ours)")["color"] == "black"
    assert styles == others
