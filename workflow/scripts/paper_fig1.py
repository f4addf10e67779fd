"""Fig. 1 in the paper's shape."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.fig1.claims import verdict
from sigmoidnet.paper.fig1.compute import experiment
from sigmoidnet.paper.fig1.plot import caption, draw_fig1
from sigmoidnet.paper.item import Item
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
settings = snakemake.params.settings
save_figure(draw_fig1(*experiment(settings)), snakemake.output.files)
Item(verdict(read_tables(snakemake.input.summary)), caption(settings)).save(snakemake.output.item)
