import numpy as np
import pandas as pd
import pytest

from sigmoidnet.datasets.regional import read_athena

TEXT = (
    "File\tSub-brick\tMean_2001  \tMean_9170  \nrun.nii.gz\t0[?]\t1.5\t-2.25\nrun.nii.gz\t1[?]\t0.125\t3.0\n"
)


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode(),
        b"mean_2001,Mean_9170\n1.5,-2.25\n0.125,3\n",
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("\t", ";").replace(".", ",").encode(),
    ],
)
def test_regions_keep_their_names_and_values(tmp_path, content):
    (path := tmp_path / "run.1D").write_bytes(content)
    assert read_athena(path).to_dict("list") == {"Mean_2001": [1.5, 0.125], "Mean_9170": [-2.25, 3.0]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TEXT[:-7], "line 3 has 3 cells"),
        (TEXT.replace("1[?]", "2[?]"), "line 3: Sub-brick .* out of sequence"),
        (TEXT.replace("0.125", "nan"), "'Mean_2001' has no value at time point 2"),
        (TEXT.replace("0.125", "0,125"), "line 3.*'0,125' does not fit the decimal point"),
        (TEXT.replace("9170", "2001"), "'Mean_2001' is used twice"),
        (TEXT.splitlines()[0], "holds no numbers"),
        ("0.1 0.2 0.3\n", "no column matches 'Mean_"),
    ],
)
def test_a_damaged_file_is_refused_by_name(tmp_path, text, message):
    (path := tmp_path / "run.1D").write_text(text)
    with pytest.raises(ValueError, match=rf"run\.1D.*{message}"):
        read_athena(path)


def test_a_real_file_agrees_with_pandas(data_dir):
    path = min(data_dir.glob("adhd200/**/*.1D"))
    run = read_athena(path)
    assert run.shape == (257, 116)
    np.testing.assert_allclose(run, pd.read_csv(path, sep="\t").iloc[:, 2:])
