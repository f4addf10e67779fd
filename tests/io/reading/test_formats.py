"""Excel, NumPy and MATLAB files, and the real data sets."""

import datetime
import gzip
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat, savemat

from lab_files import NODES, TIMES, VALUES, assert_holds, changed, save, save_xlsx, transposed, wide, xls
from sigmoidnet.datasets.dream4 import read_timeseries
from sigmoidnet.datasets.yeast import read_alpha_series
from sigmoidnet.io.reading import read_series
from sigmoidnet.io.reading.files import LIMITS

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

START = datetime.datetime(2024, 2, 28, 23, 30)
MOMENTS = [START + datetime.timedelta(minutes=time) for time in TIMES]
WITH_GAP = np.where(VALUES == 1.7, np.nan, VALUES)


@pytest.mark.parametrize("layout", [wide, transposed])
@pytest.mark.parametrize("times", [TIMES, MOMENTS, [m.time() for m in MOMENTS], [m - START for m in MOMENTS]])
def test_xlsx(tmp_path, layout, times):
    rows = [["Plate 7"], [], *([None, *row] for row in layout(times))]
    assert_holds(read_series(save_xlsx(tmp_path, data=rows)))


def test_xlsx_gzipped(tmp_path):
    packed = gzip.compress(save_xlsx(tmp_path, data=wide()).read_bytes())
    assert_holds(read_series(save(tmp_path, packed, "data.xlsx.gz")))


def test_xlsx_errors_and_formulas(tmp_path):
    assert_holds(read_series(save_xlsx(tmp_path, data=changed(wide(), 2, 1, "#N/A"))), [WITH_GAP])
    with pytest.raises(ValueError, match=r"sheet 'data', row 3, column 2.*'#REF!'"):
        read_series(save_xlsx(tmp_path, data=changed(wide(), 2, 1, "#REF!")))
    path = save_xlsx(tmp_path, data=changed(wide(), 2, 1, "=B2+0.2"))
    with pytest.raises(ValueError, match=r"cell B3.*'=B2\+0.2' has no saved result"):
        read_series(path)
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "calculated.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"<v />", b"<v>1.7</v>").replace(b"<v></v>", b"<v>1.7</v>")
            )
    assert_holds(read_series(tmp_path / "calculated.xlsx"))


def test_a_gene_that_became_a_date_cell(tmp_path):
    with pytest.warns(UserWarning, match="'2024-09-02'.*SEPT2"):
        read_series(save_xlsx(tmp_path, data=changed(transposed(), 1, 0, datetime.date(2024, 9, 2))))


def test_bad_workbooks(tmp_path, monkeypatch):
    path = save_xlsx(tmp_path, a=wide(), b=changed(wide(), 0, 1, "CLN3"))
    with pytest.raises(ValueError, match=r"sheet 'b' lacks 'SWI4'.*--sheet"):
        read_series(path)
    with pytest.raises(ValueError, match="--sheet one of 'a', 'b'"):
        read_series(path, sheet="c")
    for whole in (path.read_bytes(), xls(wide())):
        with pytest.raises(ValueError, match="cut short"):
            read_series(save(tmp_path, whole[:1700], "cut.xlsx"))
    monkeypatch.setitem(LIMITS, "bytes", path.stat().st_size + 1)
    with pytest.raises(ValueError, match="too large"):
        read_series(path)


def test_xls(tmp_path):
    rows = wide([("date", 45000 + time / 1440) for time in TIMES])
    assert_holds(read_series(save(tmp_path, xls(changed(rows, 2, 1, ("error", 0x2A))), "a.xls")), [WITH_GAP])
    with pytest.raises(ValueError, match=r"row 3.*'#DIV/0!'"):
        read_series(save(tmp_path, xls(changed(rows, 2, 1, ("error", 0x07))), "a.xls"))


def test_npy(tmp_path):
    np.save(path := tmp_path / "a.npy", WITH_GAP)
    for each in (path, save(tmp_path, gzip.compress(path.read_bytes()), "a.npy.gz")):
        assert_holds(read_series(each, dt=2), [WITH_GAP], [range(0, 12, 2)], "123")
    np.save(path, VALUES.T)
    assert_holds(read_series(path, orientation="nodes-in-rows"), times=[range(6)], nodes="123")
    np.save(path, np.random.default_rng(0).random((6, 9)))
    with pytest.warns(UserWarning, match="6 time points of 9 nodes.*--orientation"):
        read_series(path)


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (VALUES.astype(object), "pickled"),
        (VALUES + 1j, "complex"),
        (np.ones((2, 6, 3)), r"shape \(2, 6, 3\)"),
        (np.where(VALUES == 2.1, np.inf, VALUES), "row 2, column 2: 'inf'"),
    ],
)
def test_bad_npy(tmp_path, array, message):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(ValueError, match=message):
        read_series(tmp_path / "a.npy")


@pytest.mark.parametrize(("shape", "message"), [((10**6, 10**5), "too large"), ((6, 3), "cut short")])
def test_npy_that_promises_more(tmp_path, shape, message):
    with open(tmp_path / "a.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": shape})
    with pytest.raises(ValueError, match=message):
        read_series(tmp_path / "a.npy")


def test_mat(tmp_path):
    savemat(path := tmp_path / "a.mat", {"x": VALUES.T, "t": TIMES, "genes": np.array(NODES, dtype=object)})
    assert_holds(read_series(path))
    savemat(path, {"raw": 2 * VALUES, "clean": VALUES})
    with pytest.raises(ValueError, match=r"'raw', 'clean'.*--variable"):
        read_series(path)
    assert_holds(read_series(path, variable="clean"), times=[range(6)], nodes="123")
    with pytest.raises(ValueError, match="cut short"):
        read_series(save(tmp_path, path.read_bytes()[:-20], "cut.mat"), variable="clean")


def test_dream4(data_dir):
    for path in sorted(data_dir.glob("dream4/*_1_timeseries.tsv")):
        runs, times = read_timeseries(path)
        assert_holds(read_series(path), runs, times, runs[0].columns)


def test_athena(data_dir):
    path = min(data_dir.glob("adhd200/**/*.1D"))
    table = pd.read_csv(path, sep="\t", dtype=str).filter(like="Mean_").map(float)
    assert_holds(read_series(path, dt=1.96), [table], [1.96 * np.arange(257)], table.columns.str.strip())


def test_niak_and_netsim(data_dir):
    path = next(data_dir.glob("rest954/*.mat"))
    assert_holds(read_series(path), [loadmat(path)["tseries"]], [range(257)], map(str, range(1, 955)))
    assert [len(run) for run in read_series(data_dir / "netsim/sim1.mat").runs] == [200] * 50


def test_spellman(data_dir):
    path, orfs = data_dir / "spellman/combined.txt", ["YCR065W", "YER001W", "YER111C"]
    with pytest.raises(ValueError, match=r"'alpha\*'.*--columns.*--nodes"):
        read_series(path)
    alpha = read_alpha_series(path, {orf: orf for orf in orfs})
    assert_holds(
        read_series(path, columns=["alpha*"], nodes=map(str.lower, orfs)), [alpha], [alpha.index], orfs
    )
