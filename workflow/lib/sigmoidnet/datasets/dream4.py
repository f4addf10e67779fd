"""Time series and gold standards of the DREAM4 in silico challenge."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.io.delimited import read_rows

_FLAG = re.compile(r"[01]([.,]0*)?(E\+?0+)?", re.IGNORECASE)  # also as a spreadsheet writes it


def read_timeseries(path: str | Path) -> tuple[list[pd.DataFrame], list[Floats]]:
    """Return the runs, each time × gene, and their times. A run starts wherever the first time comes again."""
    (line, header), *rows = read_rows(path)
    header = _trimmed(header)
    if header[0].lower() != "time" or len(header) < 3 or not all(header):
        raise ValueError(f"{path}, line {line}: expected Time and the genes' names, not {_start(header)}.")
    if repeated := [gene for gene, count in Counter(header).items() if count > 1]:
        raise ValueError(f"{path}, line {line}: {repeated[0]!r} names two columns. Keep one of them.")
    if not rows:
        raise ValueError(f"{path} has a header but no time points.")
    runs: list[list[list[float]]] = []
    for line, cells in rows:
        place, cells = f"{path}, line {line}", _trimmed(cells)
        if len(cells) != len(header):
            raise ValueError(f"{place} has {len(cells)} cells, but the header has {len(header)}.")
        values = [_number(cell, f"{place}, {name}") for name, cell in zip(header, cells, strict=True)]
        if not runs or values[0] == runs[0][0][0]:
            runs.append([])
        elif values[0] <= runs[-1][-1][0]:
            raise ValueError(f"{place}: time {cells[0]} follows {runs[-1][-1][0]:g}. Times must increase.")
        runs[-1].append(values)
    tables = [np.array(run) for run in runs]
    for number, table in enumerate(tables, 1):
        if len(table) != len(tables[0]):
            raise ValueError(
                f"{path}: run {number} has {len(table)} time points, but run 1 has {len(tables[0])}. "
                "Rows are missing or repeated; copy the file again."
            )
    return [pd.DataFrame(table[:, 1:], columns=header[1:]) for table in tables], [t[:, 0] for t in tables]


def read_gold_standard(path: str | Path, genes: Sequence[str]) -> Flags:
    """Return the links, target × source in the order of `genes`. The file must list every pair."""
    positions = {gene: k for k, gene in enumerate(genes)}
    links, listed = np.zeros((len(genes),) * 2, bool), np.eye(len(genes), dtype=bool)
    for line, cells in read_rows(path):
        place, cells = f"{path}, line {line}", _trimmed(cells)
        if len(cells) != 3 or not _FLAG.fullmatch(cells[2]):
            raise ValueError(f"{place}: expected a regulator, a target and 0 or 1, not {_start(cells)}.")
        if unknown := [gene for gene in cells[:2] if gene not in positions]:
            raise ValueError(f"{place}: the time series has no gene {unknown[0]!r}. Is it the same network?")
        pair = positions[cells[1]], positions[cells[0]]
        if listed[pair]:
            problem = "is a self-link" if pair[0] == pair[1] else "is listed twice"
            raise ValueError(f"{place}: {cells[0]} → {cells[1]} {problem}. Remove the row.")
        links[pair], listed[pair] = cells[2][0] == "1", True
    if not listed.all():
        target, source = np.argwhere(~listed)[0]
        raise ValueError(
            f"{path} has no row for {genes[source]} → {genes[target]}. It must give every pair 0 or 1; "
            "it was cut short, or belongs to a smaller network."
        )
    return links


def _trimmed(cells: list[str]) -> list[str]:
    """Spreadsheets add empty columns at the end."""
    return cells[: max(k for k, cell in enumerate(cells) if cell) + 1]


def _start(cells: list[str]) -> str:
    return repr(" ".join(cells)[:60])


def _number(text: str, place: str) -> float:
    if text.partition(",")[2] == "000" and text[0] != "0":
        raise ValueError(f"{place}: the comma in {text!r} is ambiguous. Leave out thousands separators.")
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"{place}: {text!r} is not a finite number. DREAM4's series have no gaps.")
    return number
