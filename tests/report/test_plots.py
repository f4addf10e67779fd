import io

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from reports import NAMES, given, many
from sigmoidnet import Model, SigmoidNet, plot_forecast, plot_matrix, plot_network


@pytest.fixture
def ax():
    ax = Figure().add_subplot()
    yield ax
    ax.figure.savefig(io.BytesIO(), format="svg")  # most faults show only when it is drawn


def keys(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_arrows_run_from_source_to_target(ax):
    names = [r"$\\broken{$", *NAMES[1:]]
    assert plot_network(given(names)[1], ax=ax) is ax
    ends = [(arrow.patchA, arrow.patchB) for arrow in ax.patches]
    name = {text.get_bbox_patch(): text.get_text() for text in ax.texts}
    assert [(name[a], name[b]) for a, b in ends] == [
        (names[a], names[b]) for a, b in [(0, 1), (1, 2), (0, 5), (3, 4)]
    ]
    assert [type(arrow.get_arrowstyle()).__name__ for arrow in ax.patches] == [
        "CurveFilledB",
        "BarAB",
        "CurveFilledB",
        "Curve",
    ]
    assert keys(ax) == ["activates", "inhibits", "move together, direction unclear"]


def test_a_dense_network_says_what_it_leaves_out(ax):
    plot_network(many(15, 200, 80)[1], ax=ax)
    assert ax.get_title().startswith(f"{len(ax.patches)} of 80 links")


def test_the_matrix_has_every_edge_in_its_place(ax):
    _, fit = many(15, 200, 80)
    plot_matrix(fit, ax=ax)
    rows, columns = ([label.get_text() for label in axis.get_ticklabels()] for axis in (ax.yaxis, ax.xaxis))
    cells = [[rows[int(y)], columns[int(x)]] for x, y in ax.collections[0].get_offsets()]
    assert cells == fit.edges_[["source", "target"]][:80].to_numpy().tolist()


def test_the_matrix_gathers_linked_nodes(ax):
    plot_matrix(
        given(
            list(range(12)),
            [(a, b, 1.0, True, 1.0) for a in range(12) for b in range(a % 3, 12, 3) if a != b],
        )[1],
        ax=ax,
    )
    x, y = ax.collections[0].get_offsets().T
    assert (x // 4 == y // 4).all()
    assert keys(ax) == ["activates"]


@pytest.mark.parametrize("plot", [plot_network, plot_matrix])
def test_no_edge_and_no_fit(plot, ax):
    plot(given(edges=[(0, 1, 1.0, False, 0.1)])[1], ax=ax)
    assert [text.get_text() for text in ax.texts] == ["No edge was selected"]
    with pytest.raises(ValueError, match="fitted estimator"):
        plot(SigmoidNet(), ax=ax)


def test_the_forecast_continues_the_named_node(ax):
    model = Model(A=np.zeros((2, 2)), u=0, l=0, d=0.25, c=0, sigma=0.1, nodes=["a", "b"], step=2)
    x = pd.DataFrame({"b": [1.0, 3, 8], "a": [0.0, 1, 2]})
    plot_forecast(model, x, [10, 12, 14], node="b", horizon=3, ax=ax)
    np.testing.assert_allclose(ax.lines[1].get_xydata(), [[14, 8], [16, 4], [18, 2], [20, 1]])
    assert keys(ax) == ["measured", "forecast", "90% of simulated paths"]
    with pytest.raises(ValueError, match="no node 'c'"):
        plot_forecast(model, x, node="c", ax=ax)
    with pytest.raises(ValueError, match="gap in 'a'"):
        plot_forecast(model, x.replace(2, np.nan), node="b", ax=ax)
