"""Compare each method's links with the confirmed ones."""

from typing import TYPE_CHECKING

from sigmoidnet.datasets.yeast import read_genes
from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table2 import compute as yeast
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
genes, labels = read_genes(snakemake.input.genes), snakemake.params.labels
confirmed, starts = read_tables(snakemake.input.confirmed), read_tables(snakemake.input.starts)
if snakemake.params.own_genes:  # the published results hold for the paper's genes only
    confirmed = confirmed[yeast.PAIR]
fits = dict(zip(labels, map(read_tables, snakemake.input.fits), strict=True))
links = yeast.link_table(genes, confirmed, fits, starts)
hits = yeast.hit_table(links, labels, starts)
write_table(
    links, snakemake.output.links, shown=yeast.grid_for_readers(links, genes), caption=yeast.GRID_CAPTION
)
write_table(hits, snakemake.output.hits, shown=yeast.hits_for_readers(hits), caption=yeast.HITS_CAPTION)
