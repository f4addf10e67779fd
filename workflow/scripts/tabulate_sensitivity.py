"""Gather the settings' scores, and pair RNS with each other method."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.fig2.table import SENSITIVITY_CAPTION, sensitivity_for_readers, summarise_sensitivity
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
scores = read_tables(*snakemake.input.scores)
summary = summarise_sensitivity(scores, snakemake.params.rns)
write_table(scores, [snakemake.output.replicates])
write_table(
    summary, snakemake.output.summary, shown=sensitivity_for_readers(summary), caption=SENSITIVITY_CAPTION
)
