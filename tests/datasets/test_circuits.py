import numpy as np
import pytest
from scipy.io import savemat

from sigmoidnet.benchmark.answers import make_case
from sigmoidnet.benchmark.datasets import DATASETS
from sigmoidnet.datasets.circuits import known_links, read_irma, read_sos


def test_links_are_target_by_source():
    assert known_links({"a": ["b"], "b": []}).tolist() == [[False, False], [True, False]]


def test_each_cycle_of_irma_halves_the_expression(tmp_path):
    savemat(tmp_path / "irma.mat", {"a1": np.tile([[1.0], [3.0]], 5), "a2": np.ones((5, 2))})
    assert read_irma(tmp_path / "irma.mat", ["a1"])[0][:, 0].tolist() == [1 / 2, 1 / 8]
    with pytest.raises(ValueError, match="'a2' has 2 columns"):
        read_irma(tmp_path / "irma.mat", ["a2"])


@pytest.mark.parametrize(("first", "kept"), [(0, [6, 12]), (1, [0, 6, 12])])
def test_sos_loses_its_first_point_only_if_that_is_all_zeros(tmp_path, first, kept):
    activity = np.random.default_rng(0).random((2, 8, 3)) * [first, 1, 1]
    savemat(tmp_path / "sos.mat", {"sosPromoterAct": activity, "time": [0, 6, 12]})
    runs, times = read_sos(tmp_path / "sos.mat")
    assert times[1].tolist() == kept
    np.testing.assert_equal(runs[1][-1], activity[1, :, -1])
    savemat(tmp_path / "sos.mat", {"sosPromoterAct": activity, "time": [0, 6]})
    with pytest.raises(ValueError, match="8 genes × 2 times"):
        read_sos(tmp_path / "sos.mat")


@pytest.mark.parametrize(
    ("key", "expected"), [("irma", [(62, 5, 5, 8), (80, 5, 4, 8)]), ("sos", [(196, 8, 4, 7)])]
)
def test_the_published_points_genes_runs_and_links(data_dir, key, expected):
    dataset = DATASETS[key]
    paths = [data_dir / name for name in dataset.files(dataset.replicates)]
    cases = [make_case(*replicate) for replicate in dataset.read(paths)]
    assert [(*c["values"].shape, len(c["starts"]) + 1, c["links"].sum()) for c in cases] == expected
