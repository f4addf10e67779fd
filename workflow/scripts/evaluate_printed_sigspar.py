"""Fit SigSpar as printed to the first replicates of one example, in the inferred setting."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.table1.compute import draw_trial
from sigmoidnet.paper.table1.printed_sigspar import path_errors
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params, example = snakemake.params, snakemake.wildcards["example"]
trials = (
    draw_trial(replicate=k + 1, horizons=params.horizons, **params.trial) for k in range(params.replicates)
)
write_table(pd.concat(map(path_errors, trials)).assign(example=example), snakemake.output)
