"""Read one file of a brain study, and weigh its evidence alone."""

from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.cli.options import Options
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.own_data import reporting_bad_input
from sigmoidnet.pipeline.subjects import write_subject

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
with reporting_bad_input(snakemake.wildcards["name"]):
    write_subject(snakemake.input.file, Options(**snakemake.params.options), Path(snakemake.output.subject))
