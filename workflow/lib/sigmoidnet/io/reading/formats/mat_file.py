"""The variables of a .mat file of any version, each measured before it is loaded."""

import io
import math
import struct
import zlib
from typing import IO, Any

import numpy as np
from scipy.io import loadmat, whosmat
from scipy.io.matlab import matfile_version

from sigmoidnet.io.reading.files import check_size, optional_library
from sigmoidnet.io.reading.formats.hdf5 import load
from sigmoidnet.io.reading.messages import Refusal, reporting_damage

NUMERIC = {"double", "single", "logical"} | {
    f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)
}
_REMEDY = "save it from MATLAB with the option -v7"
_V4, _V5, _V73 = range(3)  # SciPy's numbers. Versions 6 and 7 have the layout of 5.
_HEADER, _START = 128, 4096  # bytes: of the file's header, and enough for a variable's
_COMPRESSED, _OBJECT = 15, 17  # a type of element, and the class of strings, tables and dates


class MatFile:
    def __init__(self, file: IO[bytes], path: str) -> None:
        self.file, self.path = file, path
        self.contents: dict[str, tuple[tuple[int, ...], str]] = {}  # each variable's shape and class
        self.n_objects = 0  # they have no name that SciPy can read
        self._bytes: dict[str, int] = {}
        with reporting_damage(path, _REMEDY):
            self._version = matfile_version(file)[0]
            {_V4: self._list_v4, _V5: self._list_v5, _V73: self._list_v73}[self._version]()

    def load(self, name: str) -> Any:
        """As SciPy gives it: text as an array of strings, and a cell array as an array of arrays."""
        check_size(self.path, "cells", math.prod(self.contents[name][0]))
        check_size(self.path, "bytes", self._bytes.get(name, 0))
        with reporting_damage(self.path, _REMEDY):
            if self._version == _V73:
                with self._hdf5() as data:
                    return self._from_hdf5(data[name])
            self.file.seek(0)
            return loadmat(self.file, variable_names=[name])[name]

    def _list_v4(self) -> None:
        self.contents = {
            name: (shape, kind) for name, shape, kind in whosmat(self.file, chars_as_strings=False)
        }

    def _list_v5(self) -> None:
        """One variable at a time, since whosmat fails on an object, and does not give a cell array's size."""
        end = self.file.seek(0, io.SEEK_END)
        self.file.seek(0)
        header = self.file.read(_HEADER)
        order = "<" if header.endswith(b"IM") else ">"
        while tag := self.file.read(8):
            element, length = struct.unpack(f"{order}2I", tag)
            if (following := self.file.tell() + length) > end:
                raise EOFError("it ends within a variable")
            start = self.file.read(min(length, _START))
            start = zlib.decompressobj().decompress(start, _START) if element == _COMPRESSED else tag + start
            size, flags = struct.unpack_from(f"{order}4xI8xI", start)
            if flags & 0xFF == _OBJECT:
                self.n_objects += 1
            else:
                [(name, shape, kind)] = whosmat(io.BytesIO(header + start), chars_as_strings=False)
                if not name.startswith("__"):
                    self.contents[name], self._bytes[name] = (shape, kind), size
            self.file.seek(following)

    def _hdf5(self) -> Any:
        return optional_library("h5py", self.path, "in MATLAB's 7.3 format").File(self.file)

    def _list_v73(self) -> None:
        with self._hdf5() as data:
            for name in (name for name in data if not name.startswith("#")):
                self.contents[name] = getattr(data[name], "shape", (1, 1))[::-1], _class(data[name])

    def _from_hdf5(self, stored: Any, in_cell: bool = False) -> Any:
        kind = _class(stored)
        if (
            "MATLAB_empty" in stored.attrs
            or kind not in {*NUMERIC, "char", "cell"}
            or (kind == "cell" and in_cell)
        ):
            return np.empty((0, 0), object)
        values = load(stored, self.path).T  # MATLAB saves columns first
        if values.dtype.names:
            raise Refusal(f"{self.path} holds complex numbers. Save real ones.")
        if kind == "char":
            return np.array([row.astype("<u2").tobytes().decode("utf-16-le") for row in values])
        if kind != "cell":
            return values
        parts = [stored.file[reference] for reference in values.flat]
        check_size(self.path, "cells", sum(getattr(part, "size", 0) for part in parts))
        cells = np.empty(len(parts), object)
        for k, part in enumerate(parts):
            cells[k] = self._from_hdf5(part, in_cell=True)
        return cells.reshape(values.shape)


def _class(stored: Any) -> str:
    if not hasattr(stored, "shape"):
        return "sparse" if "MATLAB_sparse" in stored.attrs else "struct"
    kind = stored.attrs.get("MATLAB_class", "double" if stored.dtype.kind in "fiu" else "unknown")
    return kind.decode() if isinstance(kind, bytes) else str(kind)
