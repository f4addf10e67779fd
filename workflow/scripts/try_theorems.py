"""Run the numerical trials of the paper's theorems."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.theorems.attraction import attraction_trials
from sigmoidnet.paper.theorems.descent import descent_trials
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
runs, loops = descent_trials(snakemake.params.replicates)
networks = attraction_trials(snakemake.params.replicates)
write_table(runs, [snakemake.output.runs])
write_table(loops, [snakemake.output.loops])
write_table(networks, [snakemake.output.networks])
