"""Download one folder of the benchmark's data."""

from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.datasets.pinned import download, read_pins
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
pins, names = read_pins(snakemake.params.pins), snakemake.params.files
# The address is no param: the checksums fix the contents, so a new mirror must not fetch them again.
base = snakemake.config["benchmark"]["download_from"]
download([pins[name] for name in names], base, Path(snakemake.output[0].removesuffix(names[0])))
