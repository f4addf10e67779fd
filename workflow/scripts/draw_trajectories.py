"""Simulate and draw a stable and an unstable network."""

from typing import TYPE_CHECKING

import numpy as np

from sigmoidnet.experiments.seeds import replicate_rng, replicate_seed
from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.fig1.compute import stable_and_unstable, summarise
from sigmoidnet.paper.fig1.plot import draw_trajectories
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
settings = snakemake.params.settings
models = stable_and_unstable(settings["n_nodes"], settings["mean_regulators"], settings["sigma"])
starts = replicate_rng("trajectories/starts", 1).standard_normal((settings["n_starts"], settings["n_nodes"]))
times, seed = np.linspace(0, settings["duration"], 601), replicate_seed("trajectories/noise", 1)
save_figure(draw_trajectories(*models, starts, times, seed), snakemake.output.figure)
write_table(summarise(*models, starts, times, seed), [snakemake.output.table])
