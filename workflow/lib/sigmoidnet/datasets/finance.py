"""The simulated returns of FinanceCPT (Kleinberg 2013), and the links between them."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Flags
from sigmoidnet.io.reading.formats.text import read_cells
from sigmoidnet.io.reading.messages import Log, quoted
from sigmoidnet.io.reading.options import IN_COLUMNS, ReadOptions
from sigmoidnet.io.reading.reader import read_whole
from sigmoidnet.io.reading.tables.numerals import any_number


def read_returns(path: str | Path) -> pd.DataFrame:
    """Return day × portfolio. The portfolios are named S0, S1, and so on."""
    table = read_whole(path, ReadOptions(dt=1, orientation=IN_COLUMNS, columns=["S[0-9]*"]))
    if len(table.runs) > 1:
        raise ValueError(f"{path} holds {len(table.runs)} runs, but FinanceCPT has one. Copy the file again.")
    return pd.DataFrame(table.runs[0], columns=[name.upper() for name in table.nodes])


def read_relations(path: str | Path, portfolios: Sequence[str]) -> Flags:
    """Return the links at any lag, target × source in the order of `portfolios`, less the self-links."""
    positions = {name: k for k, name in enumerate(portfolios)}
    links = np.zeros((len(portfolios),) * 2, bool)
    grid = read_cells(path, Log())  # an unusual encoding needs no warning: every cell is checked
    for row in range(len(grid)):
        place, cells = grid.place(row), grid.cells(row)
        numbers = [int(n) for n in map(any_number, cells[:3]) if n is not None and float(n).is_integer()]
        if len(numbers) < 3 or any(cells[3:]):
            raise ValueError(
                f"{place}: expected a cause, an effect and a lag as whole numbers, not {quoted(grid.text(row))}."
            )
        cause, effect = (f"S{number}" for number in numbers[:2])
        if unknown := [name for name in (cause, effect) if name not in positions]:
            raise ValueError(f"{place}: the returns have no column {unknown[0]}. Is it the same network?")
        links[positions[effect], positions[cause]] = cause != effect
    return links
