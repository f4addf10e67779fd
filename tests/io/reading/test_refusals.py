"""Every refusal names the file, the place, the offending text and the remedy."""

import gzip
import re
import tracemalloc

import numpy as np
import pytest

from lab_files import TIMES, VALUES, assert_holds, changed, long, save, text, transposed, wide
from sigmoidnet.io.reading import read_series
from sigmoidnet.io.reading.files import LIMITS

CLEAN = text(wide())
CLOCK = [f"0{hour}:30" for hour in range(6)]
COUNTS = "time\ta\tb\n" + "".join(f"{k}\t{k * k + 5}\t1,{k}00\n" for k in range(6))

REFUSED = {
    "duplicate column": (changed(wide(), 0, 3, "SWI4"), "line 1, column 4", "'SWI4'", "own name"),
    "duplicate row": (changed(transposed(), 3, 0, "SWI4"), "line 4", "'SWI4'", "line 2", "own name"),
    "duplicate date": (transposed(nodes=["1-Mar", "A", "1-Mar"]), "line 4", "'1-Mar'", "MARCH1"),
    "unnamed column": (changed(wide(), 0, 2, ""), "line 1, column 3", "no name"),
    "lost heading": ([wide()[0][:3], *wide()[1:]], "line 2 has 4 cells", "3 columns"),
    "text": (changed(wide(), 3, 1, "low"), "line 4, column 2 ('SWI4')", "'low'", "NA"),
    "text in the first row": (changed(changed(wide(), 1, 1, "x"), 1, 2, "y"), "line 2", "'x'"),
    "text, genes in rows": (changed(transposed(), 1, 2, "<0.1"), "line 2, column 3", "'<0.1'"),
    "text, long": (changed(long(), 5, 2, "n.d."), "line 6, column 3", "'n.d.'"),
    "text in the first row, long": (
        [
            [run, *row]
            for run, row in zip(["run", *"a" * 18], changed(long(CLOCK), 1, 2, "ca. 1"), strict=True)
        ],
        "line 2, column 4",
        "'ca. 1'",
    ),
    "means and deviations": (
        transposed([f"t{time}_{kind}" for time in (0, 5, 10) for kind in ("mean", "sd")]),
        "column 3",
        "'t0_sd'",
        "--columns",
    ),
    "markers, not times": (wide("uvwxyz", "", nodes=["CD4", "CD8", "CD28"]), "--orientation"),
    "spreadsheet error": (changed(wide(), 2, 3, "#DIV/0!"), "line 3", "'#DIV/0!'"),
    "underscore": (changed(wide(), 2, 3, "1_0"), "line 3", "'1_0'"),
    "infinity": (changed(wide(), 2, 2, "-Inf"), "line 3, column 3", "'-Inf' is infinite"),
    "overflow": (changed(wide(), 2, 2, "1e999"), "line 3", "'1e999' is infinite"),
    "two decimal marks": (
        text(changed(wide(), 4, 1, "0,9"), ";"),
        "line 5",
        "'0,9'",
        "'1.5'",
        "one decimal mark",
    ),
    "thousands or decimals": (COUNTS, "line 2, column 3", "'1,000'", "no thousands separators"),
    "empty": ("", "is empty"),
    "blank": ("\n , ,\n# nothing\n", "is empty"),
    "header only": (wide()[:1], "no numbers", "cut short"),
    "cut in a line": (CLEAN[:-9], "line 7", "cut short"),
    "cut in a name": (text(transposed()) + "CL", "line 5", "'CL'", "cut short"),
    "cut gzip": (gzip.compress(CLEAN.encode())[:-12], "cut short"),
    "cut UTF-16": (CLEAN.encode("utf-16")[:-1], "cut short"),
    "zeros at the end": (CLEAN + "\0" * 50, "line 8", "binary"),
    "short row": (CLEAN.replace("1.1,", ""), "line 4 has 3 cells", "4 columns"),
    "long row": (CLEAN.replace("1.1,", "1,1,"), "line 4 has 5 cells"),
    "open quote": (changed(transposed(), 2, 0, '"NA'), "line 3", "never closed"),
    "stray quotes": (transposed(nodes=['"a', 'b"', "c"]), "line 2", "never closed"),
    "too few points": (wide()[:4], "too few time points: 3", "at least 4 steps"),
    "one node": ([row[:2] for row in wide()], "only one node", "'SWI4'"),
    "all flat": (wide(values=0 * VALUES), "no node changes"),
    "repeated time": (wide([0, 10, 20, 20, 30, 40]), "line 5", "'20'", "line 4", "--run-column"),
    "mistyped time": (wide([0, 10, 20, 10, 40, 50]), "line 5", "'10'", "--run-column"),
    "unnamed replicates": (wide([0, 0, 10, 10, 20, 20]), "line 3", "'0'", "--run-column"),
    "repeated measurement": ([*long(), long()[3]], "line 20", "'20'", "--run-column"),
    "missing time": (changed(wide(), 3, 0, ""), "line 4", "time is missing"),
    "totals": ([*wide(), ["Total", 1, 2, 3]], "line 8", "'Total'", "--time-column"),
    "typo in a time": (changed(wide(), 3, 0, "2O"), "line 4", "'2O'"),
    "time with no unit": (wide([0, 15, 30, "1h", "2h", "3h"]), "line 3", "'15'", "unit"),
    "date with no year": (wide([f"{day}-Mar" for day in range(1, 7)]), "line 2", "'1-Mar'"),
    "impossible date": (wide([f"2023-02-{day}" for day in range(24, 30)]), "line 7", "'2023-02-29'"),
    "shuffled over midnight": (
        wide(["23:00", "22:00", "01:00", "00:00", "03:00", "02:00"]),
        "'22:00'",
        "date",
    ),
    "two time columns": ([[row[0], *row] for row in wide()], "line 1, column 2", "--time-column"),
    "two value columns": (
        [[*row, k / 7 if k else "level"] for k, row in enumerate(long())],
        "'level'",
        "--columns",
    ),
    "orientation": (wide("uvwxyz", ""), "line 1", "'SWI4'", "'u'", "--orientation nodes-in-rows"),
    "numbers both ways": (wide(range(6), "", nodes=range(3)), "--orientation"),
    "web page": ("<html><table>", "web page", "CSV"),
}


@pytest.mark.parametrize("case", REFUSED.values(), ids=REFUSED)
def test_refused(tmp_path, case):
    content, *parts = case
    path = save(tmp_path, content)
    with pytest.raises(ValueError, match=re.escape(str(path))) as refusal:
        read_series(path)
    assert [part for part in parts if part not in str(refusal.value)] == [], str(refusal.value)


def test_orientation_settles_it(tmp_path):
    with pytest.warns(UserWarning, match="give no times"):
        series = read_series(save(tmp_path, transposed("uvwxyz", "")), orientation="nodes-in-rows")
    assert_holds(series, times=[range(6)])
    assert_holds(
        read_series(save(tmp_path, wide("uvwxyz", "")), orientation="nodes-in-columns"), times=[range(6)]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dt": 0}, "--dt must be"),
        ({"dt": 3}, "its own times, 10 apart"),
        ({"orientation": "rows"}, "--orientation must be"),
        ({"date_order": "dmy"}, "--date-order must be"),
        ({"time_column": "tme"}, "Did you mean 'time'.*--time-column"),
        ({"run_column": 9}, "--run-column"),
        ({"columns": ["beta*"]}, r"'beta\*'.*--columns"),
        ({"nodes": ["SWI5"]}, "Did you mean 'SWI4'.*--nodes"),
        ({"nodes": []}, "--nodes is empty"),
    ],
)
def test_bad_options(tmp_path, options, message):
    with pytest.raises(ValueError, match=message):
        read_series(save(tmp_path, wide()), **options)


def test_bad_sets_of_files(tmp_path):
    first = save(tmp_path, wide())
    for other, message in [
        (save(tmp_path, changed(wide(), 0, 1, "Swi4"), "b.csv"), r"b\.csv lacks 'SWI4'.*'Swi4'.*--nodes"),
        (save(tmp_path, [row[1:] for row in wide()], "c.csv"), r"c\.csv has no times.*--dt"),
        (first, "given twice"),
        (tmp_path / "absent.csv", "does not exist"),
        (tmp_path, "is a folder"),
    ]:
        with pytest.raises(ValueError, match=message):
            read_series([first, other])


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (transposed(nodes=["2-Sep", "A", "B"]), "dates.*'2-Sep'.*SEPT2"),
        (wide(nodes=["A", "Mar-01", "B"]), "'Mar-01'"),
        (transposed(nodes=["A", "45537", "B"]), "'45537'"),
        (transposed(nodes=["A", "B", "Total"]), "'Total' was read as a node"),
        (changed(wide(), 2, 1, -999), "-999 in node 'SWI4'"),
        (text(wide(values=VALUES // 1 + 0.25))[:-2], "line 7 ends in '7.2'"),
        (
            wide([0, 1, 2] * 2, values=np.c_[VALUES[:, :2], [0, 0, 0, 5, 5, 5]]),
            "'Café' changes only from run to run",
        ),
        (long()[:-1], "no row for 1 pair"),
        (wide([0, 10, 20, 5, 15, 25]), "sorted into one run"),
        (wide(TIMES, "x"), "only rises.*--time-column 1"),
        (text([row[1:] for row in wide()]).replace("\n0.9", "\n,,\n0.9"), "line 6 follows an empty line"),
        (COUNTS.replace("\t", ";"), "'1,000' may mark decimals or thousands, and was read as 1"),
    ],
)
def test_doubts_are_warnings(tmp_path, content, warning):
    with pytest.warns(UserWarning, match=warning):
        read_series(save(tmp_path, content))


def test_the_limits_leave_room():
    assert LIMITS["columns"] >= 10 * 60_000
    assert LIMITS["rows"] >= 10 * 100_000
    assert LIMITS["cells"] >= 60_000 * 1000


@pytest.mark.parametrize(
    ("block", "what"), [(b"1,2\n", "rows"), (b"1," * 999 + b"1\n", "cells"), (b"1", "characters in one line")]
)
def test_a_gzip_bomb_is_refused_before_memory_is_spent(tmp_path, monkeypatch, block, what):
    monkeypatch.setitem(LIMITS, "cells", 20_000_000)
    member = gzip.compress(block * (4_000_000 // len(block)))
    path = save(tmp_path, member * 14, "bomb.csv.gz")
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=f"limit of [\\d,]+ {what}"):
            read_series(path)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()
