"""Download ADHD-200 images and the Schaefer-1000 atlas."""

from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.datasets.adhd_download import fetch_atlas, fetch_images
from sigmoidnet.io.atomic import write_whole
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
folder = Path(snakemake.params.folder).resolve()
write_table(fetch_images(folder, snakemake.params.subjects), [snakemake.output.listing])
write_whole({Path(snakemake.output.atlas): fetch_atlas(folder).read_bytes()})
