"""Compare the networks of two halves of Table III's study."""

from typing import TYPE_CHECKING

from sigmoidnet.benchmark.brains import HALVES_CAPTION, compare_halves
from sigmoidnet.benchmark.tables import brains_for_readers
from sigmoidnet.datasets.regional import read_athena
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
studies = {kind.replace("_", "-"): list(map(read_athena, files)) for kind, files in snakemake.input.items()}
agreement = compare_halves(studies)
caption = f"{snakemake.params.label}. {HALVES_CAPTION}"
write_table(agreement, snakemake.output, shown=brains_for_readers(agreement), caption=caption)
