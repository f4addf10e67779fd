"""Draw one subject's strongest edges on the brain."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.table3.connectome import draw_connectome
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
edges, params = read_tables(snakemake.input.edges), snakemake.params
figure = draw_connectome(edges[edges["series"] == params.series], snakemake.input.atlas, params.title)
save_figure(figure, snakemake.output.figure)
