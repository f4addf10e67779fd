"""The yeast cell-cycle table of Spellman et al. (1998), and lists of genes to take from it."""

import math
import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from sigmoidnet.io.delimited import read_rows

_ALPHA_COLUMN = re.compile(r"alpha(\d+)", re.IGNORECASE)
_GAPS = {"", "NA", "N/A", "#N/A", "NAN", "NULL"}
_GENE_COLUMNS = ["gene", "orf", "regulator"]


def read_genes(path: str | Path) -> pd.DataFrame:
    """Read a list with the columns gene (its name), orf and regulator (True or False)."""
    (_, header), *rows = read_rows(path)
    header = [name.lower() for name in header]
    if missing := [name for name in _GENE_COLUMNS if name not in header]:
        raise ValueError(f"{path} has no column {missing[0]!r}. It needs {', '.join(_GENE_COLUMNS)}.")
    records = []
    for line, cells in rows:
        gene, orf, regulator = (
            dict(zip(header, cells, strict=False)).get(name, "") for name in _GENE_COLUMNS
        )
        if not gene or not orf or regulator.lower() not in ("true", "false"):
            raise ValueError(f"{path}, line {line}: expected a name, an ORF and True or False, not {cells}.")
        records.append((gene, orf.upper(), regulator.lower() == "true"))
    genes = pd.DataFrame(records, columns=_GENE_COLUMNS)
    for column in ("gene", "orf"):
        if repeated := list(genes[column][genes[column].duplicated()]):
            raise ValueError(f"{path} lists {repeated[0]!r} twice. Keep one row for each gene.")
    if not genes["regulator"].any():
        raise ValueError(f"{path} names no regulator. Set `regulator` to True for at least one gene.")
    return genes


def read_alpha_series(path: str | Path, orfs: Mapping[str, str]) -> pd.DataFrame:
    """Return the alpha-factor series, minutes × gene with NaN for gaps. `orfs` maps each gene to its ORF."""
    rows = iter(read_rows(path))
    header = next((cells for _, cells in rows if any(map(_ALPHA_COLUMN.fullmatch, cells))), None)
    if header is None:
        raise ValueError(f"{path} has no columns alpha0, alpha7, …. Is it Spellman's combined.txt?")
    columns = {int(match[1]): k for k, name in enumerate(header) if (match := _ALPHA_COLUMN.fullmatch(name))}
    if len(columns) < sum(1 for name in header if _ALPHA_COLUMN.fullmatch(name)):
        raise ValueError(f"{path} has two columns for one time point. Keep one of them.")
    minutes = sorted(columns)
    wanted = set(orfs.values())
    values: dict[str, list[float]] = {}
    for line, cells in rows:
        orf = cells[0].upper()
        if orf not in wanted:
            continue
        place = f"{path}, line {line}"
        if orf in values:
            raise ValueError(f"{place}: {orf} appears a second time. Keep one row for each ORF.")
        if len(cells) <= max(columns.values()) or any(cells[len(header) :]):
            raise ValueError(f"{place} has {len(cells)} cells, but the header has {len(header)}.")
        values[orf] = [_number(cells[columns[minute]], f"{place}, alpha{minute}") for minute in minutes]
    if absent := [f"{gene} ({orf})" for gene, orf in orfs.items() if orf not in values]:
        raise ValueError(
            f"{path} has no row for {', '.join(absent)}. The ORFs must be in its first column. For genes "
            "beyond the paper's 20, set data_dir to a folder that holds spellman/combined.txt."
        )
    return pd.DataFrame(
        {gene: values[orf] for gene, orf in orfs.items()}, index=pd.Index(minutes, name="time")
    )


def _number(text: str, place: str) -> float:
    if text.upper() in _GAPS:
        return math.nan
    try:
        # Log ratios never reach the thousands, so a comma can only be a decimal mark.
        number = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"{place}: {text!r} is not a finite number. Leave the cell empty for a gap.")
    return number
