"""Put a finished fit in the place of the earlier one: all its files or none."""

from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.io.atomic import write_whole
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
pairs = zip(snakemake.input, snakemake.output, strict=True)
write_whole({Path(place): Path(fitted).read_bytes() for fitted, place in pairs})
