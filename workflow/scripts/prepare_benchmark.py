"""Read the first replicates of a published data set."""

from typing import TYPE_CHECKING

from sigmoidnet.benchmark.answers import make_case, save_records
from sigmoidnet.benchmark.datasets import DATASETS
from sigmoidnet.datasets.pinned import read_pins, warn_if_altered
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
dataset, count = DATASETS[snakemake.wildcards["dataset"]], snakemake.params.replicates
paths = list(snakemake.input.files)
warn_if_altered(dict(zip(dataset.files(count), paths, strict=True)), read_pins(snakemake.params.pins))
cases = [make_case(*replicate) for replicate in dataset.read(paths)]
save_records(cases[:count], snakemake.output.cases)
