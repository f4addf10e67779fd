"""What each job asks of a cluster. The figures rest on array sizes and on measured fits, and are rough."""

import json
import math
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from sigmoidnet.pipeline.config import Config

START_MB, START_SECONDS = 600, 150  # Snakemake, the imports, and compiling the kernels if no job has yet
MEMORY_MARGIN, TIME_MARGIN = 1.5, 4  # the estimates are rough, and a job that exceeds its request is killed
# A fit's seconds for each pair of nodes and time point. The paper's other methods are faster than S³.
RATES, OTHER_RATE = {"sigmoidnet": 2e-10, "s3": 1.3e-7, "peer": 5e-6}, 3e-8
FIT_SECONDS, NODE_SECONDS, VALUE_SECONDS = 0.1, 2e-3, 2e-6  # the part of a fit that does not grow with pairs
VALUE_BYTES, EDGE_BYTES, MOST_EDGES = 250, 400, 1e6  # copies of the data, and the table of edges
SHORTLIST_BYTES, PAIR_BYTES = 30e3, 150  # SigmoidNet keeps a list for each node; the others, all pairs
HELD_MB, HELD_SECONDS = 40e-6, 1e-5  # for each number in the series and rankings of simulated replicates
SCAN_GROWTH = 10  # an image unpacks to a few times its size, and its regions are copied once
READ_GROWTH = 40  # text and compressed files grow many times over as they are read, at a megabyte a second
IMAGE_MB = 100  # the least to allow for, since a download's images are not among a job's inputs
TRIAL_SECONDS = 2  # one replicate of the theorems' trials
PRINTED_SECONDS = 10  # one replicate of SigSpar as printed
OWN_FITS = 2  # a fit and its held-out refit
YEAST_POINTS = 18  # Spellman's alpha-factor series

Sizes = Mapping[str, int]  # n_nodes and n_points


class Cost(NamedTuple):
    """Beyond the start of a job, and without a margin."""

    megabytes: float = 0
    seconds: float = 0


def needs(cost: Callable[[Any, Any], Cost] = lambda wildcards, input: Cost()) -> dict[str, Any]:
    """A rule's resources. Both double with each retry. Snakemake asks again once the inputs exist."""

    def mem_mb(wildcards: Any, input: Any, attempt: int) -> float:
        return math.ceil(MEMORY_MARGIN * (START_MB + cost(wildcards, input).megabytes)) * 2 ** (attempt - 1)

    def runtime(wildcards: Any, input: Any, attempt: int) -> float:
        minutes = TIME_MARGIN * (START_SECONDS + cost(wildcards, input).seconds) / 60
        return math.ceil(minutes) * 2 ** (attempt - 1)

    return {"mem_mb": mem_mb, "runtime": runtime}


def in_turn(costs: Iterable[Cost]) -> Cost:
    """Of steps that one job takes one after another."""
    megabytes, seconds = zip(Cost(), *costs, strict=True)
    return Cost(max(megabytes), sum(seconds))


def fit_cost(estimator: str, n_nodes: int, n_points: int, count: int = 1) -> Cost:
    pairs, values = n_nodes**2, n_nodes * n_points
    size = VALUE_BYTES * values + EDGE_BYTES * min(pairs, MOST_EDGES)
    size += SHORTLIST_BYTES * n_nodes if estimator == "sigmoidnet" else PAIR_BYTES * pairs
    seconds = FIT_SECONDS + NODE_SECONDS * n_nodes + VALUE_SECONDS * values
    return Cost(size / 1e6, count * (seconds + RATES.get(estimator, OTHER_RATE) * pairs * n_points))


def methods_cost(config: Config, methods: Iterable[str], sizes: Sizes, count: int = 1) -> Cost:
    """Of `count` fits by each of the config's `methods`."""
    estimators = [config["methods"][method]["estimator"] for method in methods]
    return in_turn(
        fit_cost(estimator, sizes["n_nodes"], sizes["n_points"], count) for estimator in estimators
    )


def holding_cost(sizes: Sizes, count: int) -> Cost:
    """Of making or scoring `count` replicates, with all their series and rankings in memory."""
    numbers = count * sizes["n_nodes"] * (sizes["n_nodes"] + sizes["n_points"])
    return Cost(HELD_MB * numbers, HELD_SECONDS * numbers)


def example_cost(config: Config, example: str, count: int, methods: Iterable[str] = ()) -> Cost:
    """Of holding replicates of one of Fig. 2's examples, while `methods` fit them."""
    sizes = config["topology"]["examples"][example]
    held, fits = holding_cost(sizes, count), methods_cost(config, methods, sizes, count)
    return Cost(held.megabytes + fits.megabytes, held.seconds + fits.seconds)


def batch_cost(config: Config, example: str, wildcards: Any, methods: Iterable[str] = ()) -> Cost:
    return example_cost(config, example, int(wildcards.last) - int(wildcards.first) + 1, methods)


def forecast_cost(config: Config, example: str) -> Cost:
    forecast, path = config["forecast"], config["forecast"]["penalty_path"]
    count = forecast["replicates"] + path["replicates"] * path["length"]
    return methods_cost(config, forecast["methods"], forecast["examples"][example], count)


def search_cost(config: Config) -> Cost:
    search, examples = config["setting_search"], filter(None, config["forecast"]["examples"].values())
    count = search["replicates"] * len(search["decays"])
    return in_turn(methods_cost(config, ["s3"], sizes, count) for sizes in examples)


def yeast_cost(config: Config, method: str, genes: Path, starts: int = 1) -> Cost:
    sizes = {"n_nodes": len(genes.read_bytes().splitlines()), "n_points": YEAST_POINTS}
    return methods_cost(config, [method], sizes, starts)


def fmri_cost(config: Config, series: list[str]) -> Cost:
    fmri = config["fmri"]
    with open(series[0], "rb") as file:
        sizes = {"n_nodes": len(file.readline().split(b"\t")), "n_points": fmri["n_training"]}
    fits = [*fmri["fitted_once"], *fmri["methods"] * len(fmri["densities"])]
    return methods_cost(config, fits, sizes, len(series))


def reading_cost(paths: Iterable[str], least_mb: float = 0) -> Cost:
    megabytes = max(sum(map(os.path.getsize, paths)) / 1e6, least_mb)
    return Cost(READ_GROWTH * megabytes, megabytes)


def subject_cost(file: str) -> Cost:
    megabytes = os.path.getsize(file) / 1e6
    return Cost((SCAN_GROWTH if ".nii" in file else READ_GROWTH) * megabytes, megabytes)


def dataset_cost(estimator: str, input: Any, screened: float) -> Cost:
    """Of a user's data set, in a job that does the share `screened` of SigmoidNet's screening."""
    sizes = json.loads(Path(input.shape).read_bytes())
    fits = fit_cost(estimator, **sizes, count=OWN_FITS)
    elsewhere = (1 - screened) * OWN_FITS * RATES["sigmoidnet"] * sizes["n_nodes"] ** 2 * sizes["n_points"]
    return in_turn(
        [reading_cost(input.get("subjects") or input.files), Cost(fits.megabytes, fits.seconds - elsewhere)]
    )
