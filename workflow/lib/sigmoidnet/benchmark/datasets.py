"""The data sets with known links, and which method runs on how many replicates of each."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

NETSIM_SUBJECTS, NETSIM_TR = 50, 3.0
Replicates = Iterator[tuple[Any, Any, Any]]  # the runs, times and links of each
SIMULATED = "Simulated examples"


class Dataset(NamedTuple):
    """The Snakefile builds these, so a reader is imported only inside `read`."""

    label: str
    family: str  # data sets of one family share a calibration curve
    replicates: int
    development: int  # this many of the first replicates were used in developing methods
    files: Callable[[int], list[str]]  # paths in a data folder, for that many replicates
    read: Callable[[Sequence[str]], Replicates]  # from those files
    part: int | None = None  # numbered parts of a family are also averaged together


def dream4(size: int) -> Dataset:
    """DREAM4 in silico, time series only. A replicate is a network."""

    def files(count: int) -> list[str]:
        kinds = "timeseries", "goldstandard"
        return [f"dream4/insilico_size{size}_{k}_{kind}.tsv" for k in range(1, count + 1) for kind in kinds]

    def read(paths: Sequence[str]) -> Replicates:
        from sigmoidnet.datasets.dream4 import read_gold_standard, read_timeseries

        for series, gold in zip(paths[::2], paths[1::2], strict=True):
            runs, times = read_timeseries(series)
            yield runs, times, read_gold_standard(gold, list(runs[0].columns))

    return Dataset(f"DREAM4 size {size}", "DREAM4", replicates=5, development=2, files=files, read=read)


def netsim(number: int, development: int = 0) -> Dataset:
    """NetSim's simulated fMRI. A replicate is a subject."""

    def read(paths: Sequence[str]) -> Replicates:
        from sigmoidnet.datasets.regional import read_netsim

        for run, links in zip(*read_netsim(paths[0]), strict=True):
            yield run, [NETSIM_TR * volume for volume in range(len(run))], links

    label, files = f"NetSim {number}", [f"netsim/sim{number}.mat"]
    return Dataset(label, "NetSim", NETSIM_SUBJECTS, development, lambda count: files, read, part=number)


# By their key in the config, in the order of the tables.
DATASETS = {
    "dream4_size10": dream4(10),
    "dream4_size100": dream4(100),
    "netsim1": netsim(1, development=NETSIM_SUBJECTS),
    "netsim2": netsim(2),
    "netsim3": netsim(3),
}


def plan(config: Mapping[str, Any], methods: Collection[str]) -> dict[str, dict[str, Any]]:
    """For each data set in use: its label, family, part, development replicates and each method's count."""
    examples, total = dict(sorted(config["topology"]["examples"].items())), config["topology"]["replicates"]
    limits, defined = config["benchmark"]["datasets"], [*config["methods"], *config["benchmark"]["peers"]]
    if shared := sorted(examples.keys() & DATASETS.keys()):
        raise ValueError(f"The example {shared[0]!r} has the key of a benchmark data set. Rename it.")
    if unknown := sorted(limits.keys() - examples.keys() - DATASETS.keys()):
        known = ", ".join([*examples, *DATASETS])
        raise ValueError(f"benchmark.datasets: unknown data set {unknown[0]!r}. There are {known}.")
    offered: dict[str, tuple[str, str, int | None, int, int]]
    offered = {name: (name, SIMULATED, None, total, total) for name, entry in examples.items() if entry}
    offered |= {k: (d.label, d.family, d.part, d.development, d.replicates) for k, d in DATASETS.items()}
    planned = {}
    for key, (label, family, part, development, available) in offered.items():
        if (limit := limits.get(key, {})) is None:
            continue
        count, by_method = min(limit.get("replicates", available), available), limit.get("by_method", {})
        if unknown := [method for method in by_method if method not in defined]:
            raise ValueError(f"benchmark.datasets.{key}.by_method: unknown method {unknown[0]!r}.")
        counts = {method: min(by_method.get(method, count), count) for method in methods}
        if counts := {method: n for method, n in counts.items() if n}:
            facts = {"label": label, "family": family, "part": part, "development": development}
            planned[key] = facts | {"replicates": count, "counts": counts}
    if not planned:
        raise ValueError("The benchmark has nothing to run. It needs at least one method and one data set.")
    return planned
