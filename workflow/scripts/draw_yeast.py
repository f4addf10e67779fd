"""Draw each method's links in the shape of the paper's Table II."""

from typing import TYPE_CHECKING

from sigmoidnet.datasets.yeast import read_genes
from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.table2.compute import PUBLISHED
from sigmoidnet.paper.table2.plot import draw_link_grids
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
links, hits = read_tables(snakemake.input.links), read_tables(snakemake.input.hits)
labels = snakemake.params.labels | {column: label for column, label in PUBLISHED.items() if column in links}
genes = list(read_genes(snakemake.input.genes)["gene"])
save_figure(draw_link_grids(links, hits, genes, labels), snakemake.output.figure)
