"""NetSim's simulated fMRI. A replicate is a subject."""

from collections.abc import Sequence
from typing import Any

from sigmoidnet.benchmark.datasets.base import Dataset

SUBJECTS, TR = 50, 3.0


def netsim(number: int) -> Dataset:
    return Dataset(
        f"NetSim {number}",
        "NetSim",
        replicates=SUBJECTS,
        development=SUBJECTS if number == 1 else 0,
        files=lambda count: [f"netsim/sim{number}.mat"],
        read=_read,
        part=number,
    )


def _read(paths: Sequence[str]) -> list[tuple[Any, Any, Any]]:
    from sigmoidnet.datasets.regional import read_netsim

    runs, links = read_netsim(paths[0])
    times = [TR * volume for volume in range(runs.shape[1])]
    return [(run, times, truth) for run, truth in zip(runs, links, strict=True)]
