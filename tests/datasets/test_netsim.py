import numpy as np
import pytest
from scipy.io import savemat

from sigmoidnet.datasets.regional import read_netsim

GOOD = {"ts": np.arange(12.0).reshape(6, 2), "net": np.array([[[-1, 0.4], [0, -1]], [[-1, 0], [0.3, -1]]])}


def test_subjects_are_unstacked_and_links_are_target_by_source(tmp_path):
    savemat(tmp_path / "sim.mat", GOOD)
    runs, links = read_netsim(tmp_path / "sim.mat")
    assert runs[1].tolist() == [[6, 7], [8, 9], [10, 11]]
    assert np.argwhere(links).tolist() == [[0, 1, 0], [1, 0, 1]]


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"ts": GOOD["ts"]}, "no variable 'net'.*It holds 'ts'"),
        (GOOD | {"ts": "text"}, "'ts' must be a full array"),
        (GOOD | {"ts": GOOD["ts"] * np.nan}, "only finite numbers"),
        (GOOD | {"net": GOOD["net"][0]}, "'net' must be a full array"),
        (GOOD | {"ts": GOOD["ts"][:5]}, "same length for each subject"),
        (GOOD | {"ts": np.ones((6, 3))}, "agree on the nodes"),
    ],
)
def test_wrong_contents_are_refused(tmp_path, variables, message):
    savemat(tmp_path / "sim.mat", variables)
    with pytest.raises(ValueError, match=message):
        read_netsim(tmp_path / "sim.mat")


@pytest.mark.parametrize("kept", [0, 60, 200])
def test_a_file_cut_short_is_refused(tmp_path, kept):
    savemat(path := tmp_path / "sim.mat", GOOD)
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(ValueError, match="cut short" if kept else "empty"):
        read_netsim(path)


def test_the_published_ring(data_dir):
    runs, links = read_netsim(data_dir / "netsim/sim1.mat")
    assert runs.shape == (50, 200, 5)
    assert np.argwhere(links[0].T).tolist() == [[0, 1], [0, 4], [1, 2], [2, 3], [3, 4]]
