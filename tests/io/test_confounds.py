import pytest
from numpy.testing import assert_array_equal

from sigmoidnet.io.confounds import read_confounds
from sigmoidnet.io.reading.messages import Log


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "regressors.csv"
    path.write_bytes(text.encode(encoding))
    return read_confounds(path, 3, Log())[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "csf\twm\n1\t2\n3\t4\n5\t6\n",
        "csf,white matter\r\n1,2\r\n3,4\r\n5,6\r\n\r\n",
        "csf,wm,\n1,2,\n3,4,\n5,6,\n",
        "csf;wm\n\n1;2\n3;4\n5;6",
        "csf;wm\n1,0;2\n3;4\n5;6",
        "  1.0e+00  2\n  3  4\n  5  6\n",
    ],
)
def test_layouts(tmp_path, text, encoding):
    assert_array_equal(read(tmp_path, text, encoding), [[1, 2], [3, 4], [5, 6]])


@pytest.mark.parametrize(
    ("row", "filled"), [("\t", [3, 4]), ("", [3, 4]), ("1\tn/a", [1, 4]), ("\t2", [3, 2])]
)
def test_gaps_in_the_first_volume_shift_nothing(tmp_path, row, filled):
    assert_array_equal(read(tmp_path, f"a\tb\n{row}\n3\t4\n5\t6\n"), [filled, [3, 4], [5, 6]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n3,4\n", "2 rows of values, but the image has 3"),
        ("a,b\n\n1,2\n\n3,4\n", "2 rows of values"),
        ("a,b\n1,2\n,\n3,4\n", "2 rows of values"),
        ("a\n1\n2\n3\n4\n", "4 rows of values"),
        ("a,b\n", "0 rows of values"),
        ("a,b\n1,2\n3,n/a\n5,6\n", "line 3, column 2 .*'n/a' is a gap"),
        ("a,b\n1,inf\n3,4\n5,6\n", "line 2, column 2 .*'inf' is infinite"),
        ("a;b\n1,5;2\n3.5;4\n5;6\n", "line 3, column 1 .*'3.5' does not fit"),
        ("a,b\n1,2\n3,4\n5", "line 4 has 1 cell"),
        ("a,b\n#DIV/0!,2\n3,4\n5,6\n", "2 rows of values"),
        ("", "empty"),
    ],
)
def test_bad_tables_are_refused(tmp_path, text, message):
    with pytest.raises(ValueError, match=f"regressors.csv.*{message}"):
        read(tmp_path, text)
