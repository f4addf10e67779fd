"""Draw RNS's margins in each setting."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.fig2.plot import draw_sensitivity
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
save_figure(draw_sensitivity(read_tables(snakemake.input.summary)), snakemake.output)
