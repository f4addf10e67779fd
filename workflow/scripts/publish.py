"""Copy a run's figures and tables to the reference folder, with their manifest."""

from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.io.atomic import write_whole
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.reference.folder import replace_reference
from sigmoidnet.pipeline.reference.manifest import describe_run
from sigmoidnet.pipeline.reference.views import stale_pages

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params = snakemake.params
root, folder = Path(params.root), Path(params.folder)
files = {f"{path.parent.name}/{path.name}": path for path in map(Path, snakemake.input)}
replace_reference(folder, files, describe_run(snakemake.config, root, params.sources))
if params.committed:
    write_whole(stale_pages(root, folder))
