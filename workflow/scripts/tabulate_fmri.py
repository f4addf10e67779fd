"""Gather the subjects' forecast errors, and average them."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table3.table import caption, describe, for_readers, summarise
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
errors, params = read_tables(*snakemake.input.errors), snakemake.params
summary = summarise(errors)
shown = for_readers(summary, read_tables(snakemake.input.printed), params.densities)
text = caption(errors, describe(errors, **params.data), **params.split)
write_table(errors, [snakemake.output.subjects])
write_table(summary, snakemake.output.summary, shown=shown, caption=text)
