"""Average the printed SigSpar's errors, when tuned and at each λ."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table1.printed_sigspar import CAPTION, for_readers, summarise
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
summary = summarise(read_tables(*snakemake.input))
write_table(summary, snakemake.output, shown=for_readers(summary), caption=CAPTION)
