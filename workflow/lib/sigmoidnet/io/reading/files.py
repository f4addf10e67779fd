"""Open a file, compressed or not, tell its format from its content, and refuse what is too large."""

import bz2
import gzip
import importlib
import lzma
import struct
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from sigmoidnet.io.reading.messages import Refusal

BLOCK = 1 << 20  # bytes held at once while a file is measured
_PACKED: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ": lzma.open}
_PACKED |= {b"BZh%d" % level: bz2.open for level in range(1, 10)}
_FORMATS = {
    b"\x93NUMPY": "npy",
    b"MATLAB ": "mat",
    b"PK\x03\x04": "xlsx",
    b"\xd0\xcf\x11\xe0": "xls",
    b"\x89HDF": "h5ad",
    b"PAR1\x15": "parquet",  # PAR1 alone is also a gene
}
# A NIfTI or CIFTI file starts with the size of its header.
_FORMATS |= {struct.pack(order, size): "scan" for size in (348, 540) for order in ("<i", ">i")}
_FOREIGN = {
    b"ARROW1": "a Feather file",
    b"SQLite format": "an SQLite database",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    b"%%MatrixMarket": "a Matrix Market file",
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
    "voxel values": 2_000_000_000,  # of one image, over all its volumes
    "rows": 5_000_000,
    "columns": 1_000_000,
    "characters in one line": 50_000_000,
}


@contextmanager
def opened(path: Path) -> Iterator[tuple[str, IO[bytes]]]:
    """Yield the format ("text", or one of _FORMATS) and the decompressed bytes."""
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
            if opener and kind not in ("text", "npy", "scan"):
                with _unpacked(path, file) as unpacked:
                    yield kind, unpacked
            else:
                yield kind, file
    except PermissionError:
        raise ValueError(
            f"{path} may not be read. Close it in other programs, or change its permissions."
        ) from None
    except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
        if isinstance(error, OSError) and error.errno:  # the system's fault, and not the file's
            raise ValueError(f"{path} could not be read: {error.strerror}.") from None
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


@contextmanager
def _unpacked(path: Path, file: IO[bytes]) -> Iterator[IO[bytes]]:
    """These formats' readers jump about, which is slow in a compressed stream. A copy on disk costs no memory."""
    with tempfile.TemporaryFile() as copy:
        while block := file.read(BLOCK):
            check_size(str(path), "bytes", file.tell())
            copy.write(block)
        copy.seek(0)
        yield copy


def optional_library(module: str, source: str, kind: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise Refusal(
            f"{source} is {kind}, which needs {package}. Install the extra 'formats', or run: pip install {package}"
        ) from None


def check_size(source: str, what: str, amount: int) -> None:
    if amount > LIMITS[what]:
        raise Refusal(
            f"{source} is too large: it holds more than the limit of {LIMITS[what]:,} {what}. "
            "Save only the nodes and time points that you need."
        )
