"""Fit NetSim's subjects as BOLD, alone and in groups."""

from typing import TYPE_CHECKING

from sigmoidnet.benchmark.answers import load_records
from sigmoidnet.benchmark.brains import GROUPS_CAPTION, score_groups
from sigmoidnet.benchmark.tables import brains_for_readers
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
scores = score_groups(dict(zip(snakemake.params.labels, map(load_records, snakemake.input), strict=True)))
write_table(scores, snakemake.output, shown=brains_for_readers(scores), caption=GROUPS_CAPTION)
