"""Formats that hold more than one table: AnnData, Parquet, MATLAB and Octave. And the limits on every format."""

import bz2
import datetime
import gzip
import io
import struct
import subprocess
import sys
import zipfile

import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat

from lab_files import NODES, TIMES, VALUES, assert_holds, save, save_xlsx, text, wide
from sigmoidnet.io.reading import read_series

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RUNS, CLOCKS = [VALUES, VALUES[:4] + 1], [TIMES, TIMES[:4]]
V73 = b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\x02IM"


def cells(parts):
    array = np.empty((1, len(parts)), object)
    for k, part in enumerate(parts):
        array[0, k] = np.array(part)
    return array


def save_v73(path, variables):
    with h5py.File(path, "w", userblock_size=512) as file:

        def put(name, value):
            kind = {"O": "cell", "U": "char"}.get(value.dtype.kind, "double")
            if kind == "cell":
                parts = [put(f"#refs#/{name}{k}", part).ref for k, part in enumerate(value.flat)]
                value = np.array(parts, h5py.ref_dtype)
            elif kind == "char":
                value = np.frombuffer(value.item().encode("utf-16-le"), "<u2")
            file[name] = np.atleast_2d(value).T
            file[name].attrs["MATLAB_class"] = np.bytes_(kind)
            return file[name]

        for name, value in variables.items():
            put(name, value)
    path.write_bytes(V73 + path.read_bytes()[len(V73) :])


@pytest.mark.parametrize("write", [savemat, save_v73])
@pytest.mark.parametrize("turn", [np.array, np.transpose])
def test_a_cell_array_of_runs_beside_steady_states(tmp_path, write, turn):
    variables = {"steady": 2 * VALUES, "series": cells([turn(run) for run in RUNS])}
    write(path := tmp_path / "a.mat", variables | {"time_points": cells(CLOCKS), "gene_names": cells(NODES)})
    with pytest.raises(ValueError, match=r"(?=.*'steady')(?=.*'series').*2 runs.*--variable"):
        read_series(path)
    assert_holds(read_series(path, variable="series"), RUNS, CLOCKS)


def test_a_matlab_object_does_not_hide_the_matrix(tmp_path):
    savemat(path := tmp_path / "a.mat", {"x": VALUES}, do_compression=True)
    opaque = struct.pack("<4I", 6, 8, 17, 0) + struct.pack("<2H4s2H4s", 1, 1, b"s", 1, 4, b"MCOS")
    path.write_bytes(path.read_bytes() + struct.pack("<2I", 14, len(opaque)) + opaque)
    assert_holds(read_series(path), times=[range(6)], nodes="123")


def test_octave(tmp_path):
    def saved(**variables):
        form = "# name: {}\n# type: matrix\n# rows: {}\n# columns: {}\n{}\n\n"
        blocks = [form.format(name, *x.shape, text(x.tolist(), " ")) for name, x in variables.items()]
        return save(tmp_path, "# Created by Octave\n" + "".join(blocks))

    assert_holds(read_series(saved(x=VALUES, gains=np.ones((1, 3)))), times=[range(6)], nodes="123")
    with pytest.raises(ValueError, match=r"'raw', 'x'.*--variable"):
        read_series(path := saved(raw=2 * VALUES, x=VALUES))
    assert_holds(read_series(path, variable="x"), times=[range(6)], nodes="123")


def test_anndata(tmp_path):
    order = [7, 0, 3, 9, 1, 2, 8, 4, 6, 5]
    values, hours = np.vstack(RUNS)[order], np.concatenate(CLOCKS)[order]
    with h5py.File(path := tmp_path / "a.h5ad", "w") as file:
        matrix = sparse.csr_array(values)
        for part in ("data", "indices", "indptr"):
            file[f"X/{part}"] = getattr(matrix, part)
        file["X"].attrs.update({"encoding-type": "csr_matrix", "shape": values.shape})
        file["layers/doubled"] = 2 * values
        file["var/_index"], file["obs/_index"] = list(NODES), [f"S{k}" for k in order]
        file["obs/time"] = hours
        file["obs/donor/categories"], file["obs/donor/codes"] = ["a", "b"], [int(k > 5) for k in order]
    assert_holds(read_series(path), RUNS[::-1], CLOCKS[::-1])
    assert_holds(read_series(path, variable="doubled", where={"donor": "a"}), [2 * VALUES])


@pytest.mark.parametrize("index", [pd.Index(TIMES, name="time"), pd.RangeIndex(0, 30, 5, name="time")])
def test_parquet(tmp_path, index):
    table = pd.DataFrame(VALUES, index, NODES)
    for each in (table, table.reset_index(), table.rename("t{}".format).T):
        each.to_parquet(tmp_path / "a.parquet")
        assert_holds(read_series(tmp_path / "a.parquet"), times=[index])


def test_a_missing_library_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(ValueError, match=r"7\.3 format.*pip install h5py"):
        read_series(save(tmp_path, V73 + bytes(400), "a.mat"))


def test_bzip2_at_any_level(tmp_path):
    assert_holds(read_series(save(tmp_path, bz2.compress(text(wide()).encode(), 1))))


def test_a_workbooks_clock_past_24_hours(tmp_path):
    day = datetime.datetime(1900, 1, 1)
    clock = [datetime.time(0), datetime.time(12), *(day + datetime.timedelta(hours=12 * k) for k in range(4))]
    assert_holds(read_series(save_xlsx(tmp_path, data=wide(clock))), times=[range(0, 72, 12)])


def edited_workbook(folder, old, new, name):
    with (
        zipfile.ZipFile(save_xlsx(folder, data=wide())) as book,
        zipfile.ZipFile(folder / name, "w") as edited,
    ):
        for member in book.namelist():
            edited.writestr(member, book.read(member).replace(old, new))
    return folder / name


def test_a_sound_file_is_not_called_damaged(tmp_path):
    names = b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
    with pytest.raises(ValueError, match=r"Strict Open XML.*plain Excel workbook"):
        read_series(edited_workbook(tmp_path, *names, "strict.xlsx"))
    with pytest.raises(ValueError, match=r"is a Feather file.*CSV"):
        read_series(save(tmp_path, b"ARROW1" + bytes(50)))


CAPPED = """
import resource, sys
import h5py, openpyxl, psutil
from sigmoidnet import read_series
resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 300_000_000,) * 2)
for path in sys.argv[1:]:
    try:
        read_series(path)
    except ValueError as error:
        print(error)
"""


def test_limits_hold_under_a_cap_on_memory(tmp_path):
    far_row = b'<row r="2000000000"><c><v>1</v></c></row></sheetData>'
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f8", "fortran_order": False, "shape": (11000,) * 2}
    )
    zeros = gzip.compress(bytes(8 * 11000 * 110)) * 100
    for name, variable, block in (("a.h5ad", "X", 0), ("a.mat", "ts", 512)):
        with h5py.File(tmp_path / name, "w", userblock_size=block) as file:
            file.create_dataset(variable, (20000, 20000), float, chunks=True)
    paths = [
        edited_workbook(tmp_path, b"</sheetData>", far_row, "far.xlsx"),
        save(tmp_path, gzip.compress(header.getvalue()) + zeros, "a.npy.gz"),
        tmp_path / "a.h5ad",
        save(tmp_path, V73 + (tmp_path / "a.mat").read_bytes()[len(V73) :], "a.mat"),
    ]
    said = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True, check=True)
    limits = [line.partition("limit of ")[2].partition(".")[0] for line in said.stdout.splitlines()]
    assert limits == ["5,000,000 rows", *["100,000,000 cells"] * 3]
