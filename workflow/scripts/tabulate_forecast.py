"""Gather the replicates' forecast errors, and average them."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table1.table import caption, for_readers, summarise
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
errors, threshold = read_tables(*snakemake.input.tuned), snakemake.params.threshold
summary = summarise(errors, threshold)
shown = for_readers(summary, read_tables(snakemake.input.printed))
write_table(errors, [snakemake.output.replicates])
write_table(summary, snakemake.output.summary, shown=shown, caption=caption(threshold))
write_table(summarise(read_tables(*snakemake.input.penalties), threshold), [snakemake.output.penalties])
