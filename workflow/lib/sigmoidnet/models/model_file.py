"""The model file: an npz archive of plain arrays, with no pickle."""

import io
import json
import zlib
from collections.abc import Callable, Mapping
from os import PathLike
from tokenize import TokenError
from typing import Any, TypeVar
from zipfile import BadZipFile

import numpy as np
from scipy import sparse

from sigmoidnet.arrays import Floats

FORMAT_VERSION = 2  # adds the shift. A model with none is written as format 1, which every release reads.
_NOT_PARAMETERS = {"format_version", "kind", "nodes", "step", "A_data", "A_indices", "A_indptr"}
# What zipfile, NumPy and SciPy raise on bytes that are not what they expect.
_DAMAGE = (
    BadZipFile,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    TokenError,
    TypeError,
    ValueError,
    zlib.error,
)
T = TypeVar("T")


def encode(kind: str, *, A: sparse.csr_array, nodes: Any, step: float | None, **vectors: Floats) -> bytes:
    arrays: dict[str, Any] = {
        "format_version": 2 if "shift" in vectors else 1,
        "kind": kind,
        "nodes": np.bytes_(json.dumps(nodes).encode()),  # JSON keeps any text, and tells 1 from "1"
        "A_data": A.data,
        "A_indices": A.indices,
        "A_indptr": A.indptr,
        **vectors,
        "step": np.nan if step is None else step,
    }
    archive = io.BytesIO()
    np.savez_compressed(archive, **arrays)
    return archive.getvalue()


def read(path: str | PathLike[str], kinds: Mapping[str, Callable[..., T]]) -> T:
    """Build the model in a file with the constructor for its kind."""
    with open(path, "rb") as file:
        try:
            with np.lib.npyio.NpzFile(file, allow_pickle=False) as archive:
                version = int(archive["format_version"])
                if 1 <= version <= FORMAT_VERSION:
                    return kinds[str(archive["kind"])](**_arguments(archive, version))
                if version < 1:
                    raise ValueError(f"there is no format {version}")
        except _DAMAGE as error:
            raise ValueError(f"{path} is not a sigmoidnet model file, or it is damaged ({error}).") from None
    raise ValueError(
        f"{path} has model format {version}, but this sigmoidnet reads up to format {FORMAT_VERSION}. "
        "Upgrade sigmoidnet."
    )


def _arguments(archive: Mapping[str, Any], version: int) -> dict[str, Any]:
    nodes = json.loads(archive["nodes"].item())
    entries = archive["A_data"], archive["A_indices"], archive["A_indptr"]
    A = sparse.csr_array(entries, shape=(len(nodes), len(nodes)))
    A.check_format(full_check=True)
    # These have defaults, so they are asked for by name: their loss must not pass unnoticed.
    needed = ["sigma", "shift"] if version == 2 else ["sigma"]
    parameters = {name: archive[name][()] for name in {*needed, *archive} - _NOT_PARAMETERS}
    step = float(archive["step"])
    return {"A": A, "nodes": nodes, "step": None if np.isnan(step) else step, **parameters}
