"""Bring the manual's tables up to date with the committed reference."""

from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.io.atomic import write_whole
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.reference.views import stale_pages

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
write_whole(stale_pages(Path(snakemake.params.root), Path(snakemake.params.folder)))
