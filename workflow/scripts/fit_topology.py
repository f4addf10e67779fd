"""Rank all node pairs with one method, in each replicate of a batch."""

from typing import TYPE_CHECKING

import numpy as np

from sigmoidnet.experiments.fitting import fit_edges, rank_matrix
from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
batch = np.load(snakemake.input.batch)
ranks = []
for replicate, run in zip(batch["replicates"], batch["runs"], strict=True):
    seed = replicate_seed(f"{snakemake.wildcards['case']}/fit", replicate)
    edges = fit_edges(snakemake.params.method, run, batch["times"], seed=seed)
    ranks.append(rank_matrix(edges, n_nodes=run.shape[1]))
np.save(snakemake.output.ranks, ranks)
