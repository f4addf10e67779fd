"""Fig. 2's cases: each example in each setting."""

from typing import Any, NamedTuple

from sigmoidnet.paper.claims import ASSUMED, INFERRED
from sigmoidnet.pipeline.config import Config, in_use, method_labels


class Case(NamedTuple):
    example: str
    setting: str
    simulation: dict[str, Any]
    labels: dict[str, str]  # of the methods that are fitted, by key


def topology_cases(config: Config, setting: str | None = None) -> dict[str, Case]:
    """Those of one setting or of both, by the name that their folder and their random streams have."""
    topology = config["topology"]
    examples, labels = in_use(topology["examples"]), method_labels(config, topology["methods"])
    cases = {example: Case(example, ASSUMED, own, labels) for example, own in examples.items()}
    left_out = method_labels(config, topology["assumed_only"])
    in_both = {method: label for method, label in labels.items() if method not in left_out}
    if config["inferred"] and in_both:
        for example, own in examples.items():  # no example has a + in its name
            # Snakemake would take another order of the keys for a change.
            simulation = dict(sorted((own | config["inferred"]).items()))
            cases[f"{example}+{INFERRED}"] = Case(example, INFERRED, simulation, in_both)
    return {name: case for name, case in cases.items() if setting in (None, case.setting)}
