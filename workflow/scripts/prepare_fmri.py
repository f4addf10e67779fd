"""Read one subject's regional series, check them and scale them."""

from typing import TYPE_CHECKING

from sigmoidnet.datasets.regional import read_athena, read_niak
from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.table3.compute import standardise
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
path, read = snakemake.input.run, {"athena": read_athena, "niak": read_niak}[snakemake.params.format]
write_table(standardise(read(path), path, **snakemake.params.split), [snakemake.output.series])
