"""Open a file, compressed or not, tell its format from its content, and refuse what is too large."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from sigmoidnet.io.reading.messages import Refusal

BLOCK = 1 << 20  # bytes held at once while a file is measured
_PACKED: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh9": bz2.open, b"\xfd7zXZ": lzma.open}
_FORMATS = {b"\x93NUMPY": "npy", b"MATLAB ": "mat", b"PK\x03\x04": "xlsx", b"\xd0\xcf\x11\xe0": "xls"}
_FOREIGN = {
    b"\x89HDF": "an HDF5 file",
    b"PAR1": "a Parquet file",
    b"%PDF": "a PDF",
    b"RDX": "an R workspace",
    b"X\n\x00": "an R object",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"{\\rtf": "rich text",
    b"<?xml": "XML",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
}
# The largest input that is read. Each limit is checked before the memory is spent.
LIMITS = {
    "bytes": 2_000_000_000,  # of one file, once decompressed
    "cells": 100_000_000,
    "rows": 5_000_000,
    "columns": 1_000_000,
    "characters in one line": 50_000_000,
}


@contextmanager
def opened(path: Path) -> Iterator[tuple[str, IO[bytes]]]:
    """Yield the format (text, xlsx, xls, npy or mat) and the decompressed bytes."""
    try:
        if not path.exists():
            raise ValueError(f"{path} does not exist. Give the path of a saved file.")
        if not path.is_file():
            problem = "a folder" if path.is_dir() else "no ordinary file"
            raise ValueError(f"{path} is {problem}. Give the path of a saved file.")
        check_size(str(path), "bytes", path.stat().st_size)
        with open(path, "rb") as raw:
            start = raw.read(8)
        opener = next((opener for magic, opener in _PACKED.items() if start.startswith(magic)), None)
        with (opener or open)(path, "rb") as file:
            kind = _format(path, file.read(16))
            file.seek(0)
            yield kind, _unpacked(path, file) if opener and kind != "text" else file
    except PermissionError:
        raise ValueError(
            f"{path} may not be read. Close it in other programs, or change its permissions."
        ) from None
    except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
        raise ValueError(
            f"{path} is damaged or was cut short ({error}). Copy or download it again."
        ) from None


def _format(path: Path, start: bytes) -> str:
    if not start:
        raise ValueError(f"{path} is empty. Save or copy it again.")
    for magic, name in _FOREIGN.items():
        if start.startswith(magic) and (magic != b"RDX" or start[4:5] == b"\n"):  # RDX is also a gene
            raise ValueError(f"{path} is {name}, which cannot be read. Save the table as CSV.")
    suffixes = [suffix.lower() for suffix in path.suffixes[-2:]]
    if ".mat" in suffixes and b"\0" in start:
        return "mat"  # version 4 has no signature
    kind = next((kind for magic, kind in _FORMATS.items() if start.startswith(magic)), "text")
    return "text" if kind == "mat" and not start[7:8].isdigit() else kind


def _unpacked(path: Path, file: IO[bytes]) -> IO[bytes]:
    """Binary readers jump about, which is slow in a compressed stream. Measure it, then hold it."""
    while file.read(BLOCK):
        check_size(str(path), "bytes", file.tell())
    file.seek(0)
    return io.BytesIO(file.read())


def check_size(source: str, what: str, amount: int) -> None:
    if amount > LIMITS[what]:
        raise Refusal(
            f"{source} is too large: it holds more than the limit of {LIMITS[what]:,} {what}. "
            "Save only the nodes and time points that you need."
        )
