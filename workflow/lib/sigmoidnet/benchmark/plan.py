"""Which method runs on how many replicates of which data set."""

from collections.abc import Collection, Mapping
from typing import Any

from sigmoidnet.benchmark.datasets.registry import DATASETS

SIMULATED = "Simulated examples"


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
