"""Time series and gold standards of the DREAM4 in silico challenge. DREAM3's have the same format."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.io.reading.formats.text import read_cells
from sigmoidnet.io.reading.messages import Log, quoted
from sigmoidnet.io.reading.options import IN_COLUMNS, ReadOptions
from sigmoidnet.io.reading.reader import read_whole
from sigmoidnet.io.reading.tables.numerals import any_number


def read_timeseries(path: str | Path) -> tuple[list[pd.DataFrame], list[Floats]]:
    """Return the runs, each time × gene, and their times. A run starts wherever the first time comes again."""
    table = read_whole(path, ReadOptions(orientation=IN_COLUMNS, time_column="Time"))
    for number, run in enumerate(table.runs, 1):
        if len(run) != len(table.runs[0]):
            raise ValueError(
                f"{path}: run {number} has {len(run)} time points, but run 1 has {len(table.runs[0])}. "
                "Rows are missing or repeated; copy the file again."
            )
    return [pd.DataFrame(run, columns=table.nodes) for run in table.runs], table.times


def read_gold_standard(path: str | Path, genes: Sequence[str]) -> Flags:
    """Return the links, target × source in the order of `genes`. The file must list every pair."""
    positions = {gene: k for k, gene in enumerate(genes)}
    links, listed = np.zeros((len(genes),) * 2, bool), np.eye(len(genes), dtype=bool)
    grid = read_cells(path, Log())  # an unusual encoding needs no warning: every name is checked
    for row in range(len(grid)):
        place, cells = grid.place(row), grid.cells(row)
        if len(cells) < 3 or any(cells[3:]) or any_number(cells[2]) not in (0, 1):
            raise ValueError(
                f"{place}: expected a regulator, a target and 0 or 1, not {quoted(grid.text(row))}."
            )
        if unknown := [gene for gene in cells[:2] if gene not in positions]:
            raise ValueError(f"{place}: the time series has no gene {unknown[0]!r}. Is it the same network?")
        pair = positions[cells[1]], positions[cells[0]]
        if listed[pair]:
            problem = "is a self-link" if pair[0] == pair[1] else "is listed twice"
            raise ValueError(f"{place}: {cells[0]} → {cells[1]} {problem}. Remove the row.")
        links[pair], listed[pair] = any_number(cells[2]) == 1, True
    if not listed.all():
        target, source = np.argwhere(~listed)[0]
        raise ValueError(
            f"{path} has no row for {genes[source]} → {genes[target]}. It must give every pair 0 or 1; "
            "it was cut short, or belongs to a smaller network."
        )
    return links
