"""Table II in the paper's shape."""

from typing import TYPE_CHECKING

from sigmoidnet.datasets.yeast import read_genes
from sigmoidnet.io.tables import as_text, read_tables, write_table
from sigmoidnet.paper.item import Item
from sigmoidnet.paper.table2 import table
from sigmoidnet.paper.table2.claims import verdict
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
files, output = snakemake.input, snakemake.output
links = table.marked_links(read_tables(files.links))
grid, caption = table.paper_grid(links, read_genes(files.genes)), table.caption(links)
write_table(links, output.files, shown=grid, caption=caption)
Item(verdict(read_tables(files.hits), own_genes=snakemake.params.own_genes), caption, as_text(grid)).save(
    output.item
)
