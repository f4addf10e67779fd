"""The yeast cell-cycle table of Spellman et al. (1998), and lists of genes to take from it."""

import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from sigmoidnet.io.reading.formats.text import read_cells
from sigmoidnet.io.reading.messages import Log, without_flags
from sigmoidnet.io.reading.names import check_names
from sigmoidnet.io.reading.tables.grid import Frame
from sigmoidnet.io.reading.tables.values import read_values

_ALPHA_COLUMN = re.compile(r"alpha(\d+)", re.IGNORECASE)
_GENE_COLUMNS = ["gene", "orf", "regulator"]
_FLAGS = ("true", "false")


def read_genes(path: str | Path) -> pd.DataFrame:
    """Read a list with the columns gene (its name), orf and regulator (True or False)."""
    log = Log()
    grid = read_cells(path, log, is_value=lambda cell: cell.lower() in _FLAGS)
    header = [name.lower() for name in grid.cells(0)]
    if missing := [name for name in _GENE_COLUMNS if name not in header]:
        raise ValueError(f"{path} has no column {missing[0]!r}. It needs {', '.join(_GENE_COLUMNS)}.")
    records = []
    for row in range(1, len(grid)):
        cells = dict(zip(header, grid.cells(row), strict=False))
        gene, orf, regulator = (cells.get(name, "") for name in _GENE_COLUMNS)
        if not gene or not orf or regulator.lower() not in _FLAGS:
            raise ValueError(
                f"{grid.place(row)}: expected a name, an ORF and True or False, not {grid.cells(row)}."
            )
        records.append((gene, orf.upper(), regulator.lower() == "true"))
    genes = pd.DataFrame(records, columns=_GENE_COLUMNS)
    for column in ("gene", "orf"):
        if repeated := list(genes[column][genes[column].duplicated()]):
            raise ValueError(f"{path} lists {repeated[0]!r} twice. Keep one row for each gene.")
    if not genes["regulator"].any():
        raise ValueError(f"{path} names no regulator. Set `regulator` to True for at least one gene.")
    log.give_warnings()
    return genes


@without_flags()
def read_alpha_series(path: str | Path, orfs: Mapping[str, str]) -> pd.DataFrame:
    """Return the alpha-factor series, minutes × gene with NaN for gaps. `orfs` maps each gene to its ORF."""
    log = Log()
    grid = read_cells(path, log)
    head = next((k for k in range(len(grid)) if any(map(_ALPHA_COLUMN.fullmatch, grid.cells(k)))), None)
    if head is None:
        raise ValueError(f"{path} has no columns alpha0, alpha7, …. Is it Spellman's combined.txt?")
    header = grid.cells(head)
    columns = {int(match[1]): k for k, name in enumerate(header) if (match := _ALPHA_COLUMN.fullmatch(name))}
    if len(columns) < sum(1 for name in header if _ALPHA_COLUMN.fullmatch(name)):
        raise ValueError(f"{path} has two columns for one time point. Keep one of them.")
    # Only the wanted rows need be sound, and only as far as the last alpha column.
    body = grid.only(k for k in range(head + 1, len(grid)) if grid.cells(k)[0].upper() in orfs.values())
    for row in range(len(body)):
        if len(cells := body.cells(row)) <= max(columns.values()) or any(cells[len(header) :]):
            raise ValueError(f"{body.place(row)} has {len(cells)} cells, but the header has {len(header)}.")
    found = [orf.upper() for orf in body.column(0)]
    check_names(found, body.place, str(path), log)
    if absent := [f"{gene} ({orf})" for gene, orf in orfs.items() if orf not in found]:
        raise ValueError(
            f"{path} has no row for {', '.join(absent)}. The ORFs must be in its first column. For genes "
            "beyond the paper's 20, set data_dir to a folder that holds spellman/combined.txt."
        )
    values, _ = read_values(Frame(body, header, grid.line(head)), list(columns.values()), log)
    log.give_warnings()
    series = {gene: values[found.index(orf)] for gene, orf in orfs.items()}
    return pd.DataFrame(series, index=pd.Index(list(columns), name="time")).sort_index()
