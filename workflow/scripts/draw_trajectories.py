"""Simulate and draw a stable and an unstable network."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.fig1.compute import experiment, summarise
from sigmoidnet.paper.fig1.plot import draw_trajectories
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
setup = experiment(snakemake.params.settings)
save_figure(draw_trajectories(*setup), snakemake.output.figure)
write_table(summarise(*setup), [snakemake.output.table])
