import numpy as np
import pytest
from scipy.io import savemat

from sigmoidnet.datasets.regional import read_niak

VALUES = np.array([[1, np.nan, 3], [4, np.nan, 6]], dtype="float32")


def test_regions_are_numbered_from_one_and_an_empty_one_keeps_its_place(tmp_path):
    savemat(path := tmp_path / "run.mat", {"tseries": VALUES})
    run = read_niak(path)
    assert list(run.columns) == ["1", "2", "3"]
    np.testing.assert_array_equal(run, VALUES)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"ts": VALUES}, "no variable 'tseries'. It holds 'ts'"),
        ({"tseries": "text"}, "full array of numbers, time × region"),
        ({"tseries": np.ones((2, 2, 2))}, "full array of numbers, time × region"),
        ({"tseries": VALUES * 1j}, "complex numbers"),
        ({"tseries": [[1, 2], [np.nan, 3]]}, "region 1 has no finite value in volume 2"),
    ],
)
def test_wrong_contents_are_refused(tmp_path, variables, message):
    savemat(path := tmp_path / "run.mat", variables)
    with pytest.raises(ValueError, match=message):
        read_niak(path)


@pytest.mark.parametrize("compressed", [False, True])
def test_a_file_cut_anywhere_is_refused_by_name(tmp_path, compressed):
    savemat(path := tmp_path / "run.mat", {"tseries": VALUES}, do_compression=compressed)
    whole = path.read_bytes()
    for length in range(len(whole) - 8):
        path.write_bytes(whole[:length])
        with pytest.raises(ValueError, match=r"run\.mat"):
            read_niak(path)
