"""Write Table III in the paper's shape, with its verdict."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import as_text, read_tables, write_table
from sigmoidnet.paper.item import Item
from sigmoidnet.paper.table3.paper import as_printed, beside_printed, caption, verdict
from sigmoidnet.paper.table3.table import describe
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
errors, printed = read_tables(snakemake.input.subjects), read_tables(snakemake.input.printed)
params = snakemake.params
table = beside_printed(errors, printed, params.labels)
shown, text = as_printed(table, printed), caption(describe(errors, **params.data), **params.split)
write_table(table, snakemake.output.files, shown=shown, caption=text)
Item(verdict(errors, printed, params.labels, params.data), text, as_text(shown)).save(snakemake.output.item)
