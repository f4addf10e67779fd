"""Simulate, fit and score one example in one setting."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.fig2.compute import score_setting
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params, keys = snakemake.params, dict(snakemake.wildcards.items())
scores = score_setting(keys["example"], params.replicates, params.settings, params.methods)
write_table(scores.assign(**keys)[["example", "setting", *scores.columns]], [snakemake.output.scores])
