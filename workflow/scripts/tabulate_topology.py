"""Gather the replicates' scores in one setting, and average them."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.fig2.table import CAPTION, for_readers, summarise
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
scores = read_tables(*snakemake.input.scores)
[setting] = scores.pop("setting").unique()
summary = summarise(scores)
write_table(scores, [snakemake.output.replicates])
write_table(summary, snakemake.output.summary, shown=for_readers(summary), caption=CAPTION.format(setting))
