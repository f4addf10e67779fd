import numpy as np
import pandas as pd
import pytest

from sigmoidnet.datasets.yeast import read_alpha_series, read_genes

TABLE = "\talpha\talpha7\talpha0\telu0\nY1\t\t0.5\t-1.25\t9\nY2\t\t\t2\t9\nY3\t\t3\t3\t9\n"
ORFS = {"B": "Y2", "A": "Y1"}


@pytest.fixture
def shipped(repository):
    folder = repository / "workflow/resources/yeast"
    orfs = read_genes(folder / "genes.tsv").set_index("gene")["orf"].to_dict()
    return orfs, read_alpha_series(folder / "expression.tsv", orfs)


def test_numbers_in_a_remark_do_not_hide_the_delimiter_of_a_gene_list(tmp_path):
    (tmp_path / "t").write_text("gene\torf\tregulator\tnote\nA\ty1\tTrue\tphases 1, 2 and 3\n")
    assert read_genes(tmp_path / "t").to_numpy().tolist() == [["A", "Y1", True]]


def test_the_shipped_series_keeps_its_gaps(shipped):
    _, series = shipped
    assert series.shape == (18, 20)
    assert list(series.index) == list(range(0, 120, 7))
    assert series.isna().sum().sum() == 8


def test_the_shipped_series_equals_the_original(shipped, data_dir):
    orfs, series = shipped
    pd.testing.assert_frame_equal(read_alpha_series(data_dir / "spellman/combined.txt", orfs), series)


@pytest.mark.parametrize(
    "content",
    [
        TABLE.encode(),
        TABLE.replace("\t9\n", "\n").encode(),
        TABLE.encode("utf-16"),
        TABLE.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        TABLE.replace("\t", ";").replace(".", ",").encode(),
        ("A title\n" + TABLE.replace("\t", " , ")).encode(),
    ],
)
def test_genes_come_in_the_order_asked_and_times_in_their_own(tmp_path, content):
    (tmp_path / "t").write_bytes(content)
    series = read_alpha_series(tmp_path / "t", ORFS)
    assert (list(series.columns), list(series.index)) == (["B", "A"], [0, 7])
    np.testing.assert_array_equal(series, [[2, -1.25], [np.nan, 0.5]])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TABLE, "", "is empty"),
        ("alpha", "beta", "no columns alpha0"),
        ("elu0", "alpha0", "two columns"),
        ("Y2", "Y4", r"no row for B \(Y2\)"),
        ("Y3", "Y1", "line 4: .*'Y1' is used twice"),
        ("0.5", "high", "line 2, .*alpha7.*'high'"),
        ("0.5", "inf", "is infinite"),
        ("\t-1.25\t9", "", "line 2 has 3 cells"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, old, new, message):
    (tmp_path / "t").write_text(TABLE.replace(old, new))
    with pytest.raises(ValueError, match=message):
        read_alpha_series(tmp_path / "t", ORFS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gene,orf\nA,Y1", "no column 'regulator'"),
        ("gene,orf,regulator\nA,Y1,maybe", "line 2"),
        ("gene,orf,regulator\nA,Y1,True\nB,y1,False", "'Y1' twice"),
        ("gene,orf,regulator\nA,Y1,False", "no regulator"),
    ],
)
def test_a_bad_gene_list_is_refused(tmp_path, text, message):
    (tmp_path / "t").write_text(text)
    with pytest.raises(ValueError, match=message):
        read_genes(tmp_path / "t")
