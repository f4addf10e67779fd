"""Cases and answers, in one form for every data set and every method."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from sigmoidnet.io.atomic import write_whole
from sigmoidnet.series import as_series

# A case has `values` (time × node, runs stacked), `times`, `starts` (of the later runs) and `links`.
# An answer has `ranks` and `seconds`, and may have `confidence` and `selected`. Matrices are target × source.
Record = dict[str, np.ndarray]


def make_case(x: Any, times: Any, links: np.ndarray) -> Record:
    series = as_series(x, times)
    return {
        "values": np.concatenate(series.runs),
        "times": np.concatenate(series.times),
        "starts": np.cumsum([len(run) for run in series.runs])[:-1],
        "links": links,
    }


def runs_and_times(case: Record) -> tuple[list[np.ndarray], list[np.ndarray]]:
    return np.split(case["values"], case["starts"]), np.split(case["times"], case["starts"])


def save_records(records: Iterable[Record], path: str | Path) -> None:
    arrays = {f"{k}/{name}": array for k, record in enumerate(records) for name, array in record.items()}
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, **arrays)
    write_whole({Path(path): buffer.getvalue()})


def load_records(path: str | Path) -> list[Record]:
    records: dict[str, Record] = {}
    with np.load(path) as arrays:
        for key, array in arrays.items():
            position, name = key.split("/")
            records.setdefault(position, {})[name] = array
    return list(records.values())
