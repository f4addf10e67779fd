"""The data sets with known links, and which method runs on how many replicates of each."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

NETSIM_SUBJECTS, NETSIM_TR = 50, 3.0
Replicates = Iterator[tuple[Any, Any, Any]]  # the runs, times and links of each
SIMULATED, REAL = "Simulated examples", "Real circuits"


class Dataset(NamedTuple):
    """The Snakefile builds these, so a reader is imported only inside `read`."""

    label: str  # that of measured data says so, since captions call all others simulated
    family: str  # data sets of one family share a calibration curve
    replicates: int
    development: int  # this many of the first replicates were used in developing methods
    shape: tuple[int, int]  # a replicate's nodes and time points, for estimating costs
    files: Callable[[int], list[str]]  # paths in a data folder, for that many replicates
    read: Callable[[Sequence[str]], Replicates]  # from those files
    part: int | None = None  # numbered parts of a family are also averaged together


def read_dream(paths: Sequence[str]) -> Replicates:
    """From each network's time series and gold standard. DREAM3's have the format of DREAM4's."""
    from sigmoidnet.datasets.dream4 import read_gold_standard, read_timeseries

    for series, gold in zip(paths[::2], paths[1::2], strict=True):
        runs, times = read_timeseries(series)
        yield runs, times, read_gold_standard(gold, list(runs[0].columns))


def dream4(size: int) -> Dataset:
    """DREAM4 in silico, time series only. A replicate is a network."""

    def files(count: int) -> list[str]:
        kinds = "timeseries", "goldstandard"
        return [f"dream4/insilico_size{size}_{k}_{kind}.tsv" for k in range(1, count + 1) for kind in kinds]

    return Dataset(f"DREAM4 size {size}", "DREAM4", 5, 2, (size, 210), files, read_dream)


def dream3() -> Dataset:
    """DREAM3 in silico, size 100, time series only. A replicate is a network."""
    networks = "ecoli1", "yeast1"

    def files(count: int) -> list[str]:
        return [f"dream3/{name}{end}" for name in networks[:count] for end in (".tsv", "_gt.txt")]

    return Dataset("DREAM3", "DREAM3", len(networks), 1, (100, 966), files, read_dream)


def netsim(number: int, development: int = 0) -> Dataset:
    """NetSim's simulated fMRI. A replicate is a subject."""

    def read(paths: Sequence[str]) -> Replicates:
        from sigmoidnet.datasets.regional import read_netsim

        for run, links in zip(*read_netsim(paths[0]), strict=True):
            yield run, [NETSIM_TR * volume for volume in range(len(run))], links

    label, files, shape = f"NetSim {number}", [f"netsim/sim{number}.mat"], (5 * number, 200)
    return Dataset(label, "NetSim", NETSIM_SUBJECTS, development, shape, lambda count: files, read, number)


def finance(label: str, networks: Sequence[str], development: int) -> Dataset:
    """FinanceCPT's simulated returns, which hidden market factors drive. A replicate is a network."""

    def files(count: int) -> list[str]:
        ends = "_returns30007000_header.csv", ".csv"
        return [f"finance/random-rels_{name}{end}" for name in networks[:count] for end in ends]

    def read(paths: Sequence[str]) -> Replicates:
        from sigmoidnet.datasets.finance import read_relations, read_returns

        for series, relations in zip(paths[::2], paths[1::2], strict=True):
            returns = read_returns(series)
            yield returns, None, read_relations(relations, list(returns.columns))

    return Dataset(label, "FinanceCPT", len(networks), development, (25, 4000), files, read)


def irma() -> Dataset:
    """A circuit built into yeast. The replicates are its runs of switching on, and of switching off."""
    files = [f"irma/data_samples_irma_S{switch}Dct.mat" for switch in ("On", "Off")]

    def read(paths: Sequence[str]) -> Replicates:
        from sigmoidnet.datasets.circuits import IRMA, SWITCH_OFF, SWITCH_ON, known_links, read_irma

        for path, variables in zip(paths, (SWITCH_ON, SWITCH_OFF), strict=False):
            yield read_irma(path, variables), None, known_links(IRMA)

    return Dataset("IRMA (real)", REAL, len(files), 0, (5, 80), lambda count: files[:count], read)


def sos() -> Dataset:
    """E. coli's response to UV light. Its four runs are one replicate."""

    def read(paths: Sequence[str]) -> Replicates:
        from sigmoidnet.datasets.circuits import SOS, known_links, read_sos

        yield *read_sos(paths[0]), known_links(SOS)

    return Dataset("SOS (real)", REAL, 1, 0, (8, 200), lambda count: ["sos/data_samples_SOS.mat"], read)


# By their key in the config, in the order of the tables.
DATASETS = {
    "dream4_size10": dream4(10),
    "dream4_size100": dream4(100),
    "dream3": dream3(),
    "netsim1": netsim(1, development=NETSIM_SUBJECTS),
    "netsim2": netsim(2),
    "netsim3": netsim(3),
    "finance": finance("FinanceCPT lag 1", ["20_1A", "40_1"], development=1),
    "finance_lags": finance("FinanceCPT lags 1–3", ["20_1_3"], development=0),
    "irma": irma(),
    "sos": sos(),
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
