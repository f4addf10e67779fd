"""AnnData's .h5ad files, read by their published layout so that every size is known before it is loaded."""

from typing import IO, Any

import numpy as np
from scipy import sparse

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading import vocabulary
from sigmoidnet.io.reading.experiment import Experiment, Samples
from sigmoidnet.io.reading.files import check_size, optional_library
from sigmoidnet.io.reading.formats.arrays import check_finite, check_shape
from sigmoidnet.io.reading.formats.hdf5 import load
from sigmoidnet.io.reading.messages import Log, Refusal, listing, quoted, reporting_damage
from sigmoidnet.io.reading.names import chosen_nodes
from sigmoidnet.io.reading.options import ReadOptions, chosen_columns
from sigmoidnet.io.reading.tables.grid import Frame, as_text


def read_anndata(file: IO[bytes], path: str, options: ReadOptions, log: Log) -> Experiment:
    h5py = optional_library("h5py", path, "an HDF5 file")
    with reporting_damage(path, "save it again with write_h5ad"), h5py.File(file) as data:
        layers = {"X": data["X"]} if "X" in data else {}
        layers |= dict(data.get("layers", {}))
        if not layers:
            raise Refusal(
                f"{path} is an HDF5 file, but not AnnData: it has no matrix X. Save it as .h5ad or CSV."
            )
        name = options.variable or "X"
        if name not in layers:
            raise Refusal(f"{path} has no layer {quoted(name)}. Give --variable one of {listing(layers)}.")
        if others := [other for other in layers if other != name]:
            log.note(f"{path}: read {quoted(name)}; --variable chooses among {listing(others)} instead.")
        values = _matrix(layers[name], path)
        ids, about_samples = _table(data.get("obs"), len(values), path)
        names, about_nodes = _table(data.get("var"), values.shape[1], path)
    check_finite(path, values)
    unnamed = 0 if names else values.shape[1]
    spellings = [names or [str(k + 1) for k in range(unnamed)]]
    spellings += [cells for heading, cells in about_nodes.items() if vocabulary.names_nodes(heading)]
    wanted = {node.casefold() for node in options.nodes or []}  # they may be symbols beside the ids
    nodes = max(spellings, key=lambda cells: len(wanted.intersection(map(str.casefold, cells))))
    kept = chosen_columns(options.columns, nodes, path)
    kept = [kept[k] for k in chosen_nodes(options.nodes, [nodes[k] for k in kept], path, log)]
    labels = Frame.of(f"{path}'s obs", about_samples) if about_samples else None
    if ids == [str(k) for k in range(len(values))] and not labels:
        ids = None  # AnnData's default
    samples = Samples(range(len(values)), lambda k: f"{path}, observation {k + 1}", ids, labels)
    some = len(kept) < len(nodes)
    return Experiment(
        path,
        "AnnData, with its variables as nodes",
        values[:, kept] if some else values,
        [nodes[k] for k in kept],
        lambda k: f"{path}, variable {kept[k] + 1}",
        samples,
        n_unnamed=unnamed,
        assay=True,
        whole=(lambda: values) if some else None,
    )


def _matrix(stored: Any, path: str) -> Floats:
    if hasattr(stored, "shape"):
        check_shape(path, stored.shape)
        return np.asarray(load(stored, path), dtype=float)
    shape = tuple(map(int, stored.attrs.get("shape", stored.attrs.get("h5sparse_shape"))))
    check_shape(path, shape)
    by_row = "csr" in str(stored.attrs.get("encoding-type", stored.attrs.get("h5sparse_format")))
    parts = tuple(load(stored[key], path) for key in ("data", "indices", "indptr"))
    matrix = (sparse.csr_array if by_row else sparse.csc_array)(parts, shape=shape, dtype=float)
    matrix.check_format()  # an index out of range would write outside the array
    return np.asarray(matrix.toarray())


def _table(group: Any, length: int, path: str) -> tuple[list[str] | None, dict[str, list[str]]]:
    """The index and the columns of obs or var, as text."""
    if group is None:
        return None, {}
    if hasattr(group, "shape"):
        raise Refusal(f"{path} was written by AnnData before 0.7. Open it in a later one, and save it again.")
    index = _text(group.attrs.get("_index", "_index"))
    order = [_text(name) for name in group.attrs.get("column-order", [])] or list(group)
    check_size(path, "cells", length * len(order))
    columns = {name: _column(group[name], path) for name in dict.fromkeys([index, *order]) if name in group}
    columns = {name: cells for name, cells in columns.items() if len(cells) == length}
    ids = columns.pop(index, None)
    if ids and vocabulary.time_rank(index):
        columns[index] = ids
    return ids, columns


def _column(stored: Any, path: str) -> list[str]:
    if "categories" in stored.attrs:  # as AnnData 0.7 wrote them
        levels, codes = _column(stored.file[stored.attrs["categories"]], path), load(stored, path)
    elif hasattr(stored, "shape"):
        return list(map(_text, np.ravel(load(stored, path)).tolist()))
    elif "codes" in stored:
        levels, codes = _column(stored["categories"], path), load(stored["codes"], path)
    elif "mask" in stored:
        levels = _column(stored["values"], path)
        codes = np.where(load(stored["mask"], path), -1, np.arange(len(levels)))
    else:
        return []
    return [levels[code] if code >= 0 else "" for code in codes]


def _text(value: Any) -> str:
    return as_text(value.decode() if isinstance(value, bytes) else value)
