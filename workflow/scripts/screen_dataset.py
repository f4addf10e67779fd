"""List the likeliest sources for one share of the targets in a user's data set."""

from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.cli.fitting import prepare
from sigmoidnet.cli.options import Options
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.own_data import reporting_bad_input
from sigmoidnet.pipeline.parts import write_part

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
part, n_parts = int(snakemake.wildcards["part"]), int(snakemake.wildcards["n_parts"])
with reporting_bad_input(snakemake.wildcards["name"]):
    reading, estimator = prepare(snakemake.input.files, Options(**snakemake.params.options), Listener())
    write_part(estimator, reading.series, part, n_parts, Path(snakemake.output.part))
