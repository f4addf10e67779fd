"""Simulate one batch of an example's replicates."""

from typing import TYPE_CHECKING

import numpy as np

from sigmoidnet.paper.fig2.compute import simulate_batch
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
replicates = range(int(snakemake.wildcards["first"]), int(snakemake.wildcards["last"]) + 1)
batch = simulate_batch(snakemake.wildcards["case"], replicates, **snakemake.params.settings)
np.savez_compressed(snakemake.output.batch, allow_pickle=False, **batch)
