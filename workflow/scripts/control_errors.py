"""Count one method's false selections in the error-control scenarios."""

from typing import TYPE_CHECKING

from sigmoidnet.benchmark.error_control import run_scenarios
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
write_table(run_scenarios(snakemake.params.method, snakemake.params.scenarios), [snakemake.output.runs])
