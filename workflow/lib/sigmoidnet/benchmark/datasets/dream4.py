"""DREAM4 in silico, time series only. A replicate is a network."""

from collections.abc import Sequence
from typing import Any

from sigmoidnet.benchmark.datasets.base import Dataset


def dream4(size: int) -> Dataset:
    def files(count: int) -> list[str]:
        kinds = "timeseries", "goldstandard"
        return [f"dream4/insilico_size{size}_{k}_{kind}.tsv" for k in range(1, count + 1) for kind in kinds]

    return Dataset(f"DREAM4 size {size}", "DREAM4", replicates=5, development=2, files=files, read=_read)


def _read(paths: Sequence[str]) -> list[tuple[Any, Any, Any]]:
    from sigmoidnet.datasets.dream4 import read_gold_standard, read_timeseries

    networks = []
    for series, gold in zip(paths[::2], paths[1::2], strict=True):
        runs, times = read_timeseries(series)
        networks.append((runs, times, read_gold_standard(gold, list(runs[0].columns))))
    return networks
