import csv
import io
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from sigmoidnet.io.tables import delimited, escape, read_tables, unescape, write_table

FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =A1", "\t=A1", "\r=A1", "-1+2", "＝A1", "'=A1"]


def rows(table, separator="\t"):
    text = b"".join(delimited(table, separator)).decode()
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


@pytest.mark.parametrize("separator", ["\t", ","])
def test_formulas_become_text_and_numbers_stay_numbers(separator):
    table = pd.DataFrame({"=name": FORMULAS, "weight": -1.5e-7, "count": -3, "plain": "HLA-A, 5'"})
    header, *body = rows(table, separator)
    assert header[0] == "'=name"
    assert body == [[f"'{name}", "-1.5e-07", "-3", "HLA-A, 5'"] for name in FORMULAS]


def test_a_formula_after_another_separator_stays_in_its_cell():
    assert b"".join(delimited(pd.DataFrame({"a": ["x,=1", "x; @y"]}))) == b'a\n"x,=1"\n"x; @y"\n'


def test_any_text_comes_back():
    rng = np.random.default_rng(0)
    texts = ["".join(rng.choice(list("'=-+@1a \t\r\n\","), rng.integers(1, 5))) for _ in range(2000)]
    assert [unescape(escape(text)) for text in texts] == texts
    assert [unescape(cell) for (cell,) in rows(pd.DataFrame({"a": texts}))[1:]] == texts


def test_the_workflows_tables_are_escaped_and_read_back(tmp_path):
    table = pd.DataFrame({"source": [*FORMULAS, "-1"], "@gene": -0.5})
    write_table(table, [tmp_path / "t.tsv"])
    assert (tmp_path / "t.tsv").read_text().startswith("source\t'@gene\n'=1+1\t-0.5\n")
    pd.testing.assert_frame_equal(read_tables(tmp_path / "t.tsv"), table)


def test_a_long_table_is_never_held_as_text(monkeypatch):
    monkeypatch.setattr("sigmoidnet.io.tables.CELLS_AT_ONCE", 1000)
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(20_000, 3)))
    tracemalloc.start()
    size = sum(map(len, delimited(table)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 3
    np.testing.assert_allclose(np.array(rows(table)[1:], float), table, rtol=1e-9)
