"""Run one of our methods on each data set's first replicates."""

from typing import TYPE_CHECKING

from sigmoidnet.benchmark.answers import estimator_answers, load_records, save_records
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
method, counts = snakemake.params.method, snakemake.params.counts
for dataset, cases, answers in zip(counts, snakemake.input.cases, snakemake.output.answers, strict=True):
    save_records(estimator_answers(method, dataset, load_records(cases)[: counts[dataset]]), answers)
