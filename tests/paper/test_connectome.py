import nibabel
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import FancyArrowPatch

from sigmoidnet.experiments.style import INHIBITS, save_figure
from sigmoidnet.paper.table3.connectome import draw_connectome


@pytest.fixture
def atlas(tmp_path):
    labels = np.zeros((3, 3, 3), dtype=np.int16)
    labels[0, 0, 0], labels[2, 1, 0], labels[1, 2, 2] = 7, 2001, 30
    nibabel.save(nibabel.Nifti1Image(labels, np.diag([-20, 10, 5, 1])), tmp_path / "atlas.nii")
    return tmp_path / "atlas.nii"


def table(*rows):
    return pd.DataFrame(rows, columns=["source", "target", "weight"])


def test_the_strongest_edge_runs_from_source_to_target(tmp_path, atlas):
    edges = table(("7", "7", 9), ("7", "30", 1), ("Mean_2001  ", "30", -2))
    figure = draw_connectome(edges, atlas, "$a_$", strongest=1)
    arrows = figure.findobj(FancyArrowPatch)
    assert {tuple(arrow._posA_posB) for arrow in arrows} == {
        ((10, 0), (20, 10)),
        ((-40, 0), (-20, 10)),
        ((-40, 10), (-20, 20)),
    }
    assert {to_hex(arrow.get_edgecolor()).upper() for arrow in arrows} == {INHIBITS}
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["negative weight"]
    assert "1 strongest of 2 edges" in figure.legends[0].get_title().get_text()
    save_figure(figure, [tmp_path / "connectome.pdf"])


def test_no_edges_is_said_in_the_picture(atlas):
    assert "No edges between regions" in [
        text.get_text() for text in draw_connectome(table(), atlas, "").texts
    ]


def test_a_region_outside_the_atlas_is_refused(atlas):
    with pytest.raises(ValueError, match="no region '8'"):
        draw_connectome(table(("7", "8", 1)), atlas, "")
