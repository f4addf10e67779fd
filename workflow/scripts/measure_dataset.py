"""Read one of the user's data sets, so that its jobs can ask for the memory and time that they need."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

from sigmoidnet.cli.loading import load
from sigmoidnet.cli.options import Options
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.io.atomic import write_whole
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.own_data import reporting_bad_input
from sigmoidnet.pipeline.subjects import Gathered

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
with reporting_bad_input(snakemake.wildcards["name"]), Listener().stage("Reading"):  # the fit warns
    loader = Gathered(snakemake.input.subjects).load if snakemake.input.subjects else load
    series = loader(snakemake.input.files, Options(**snakemake.params.options)).series
size = {"n_nodes": len(series.nodes), "n_points": sum(map(len, series.runs))}
write_whole({Path(snakemake.output.shape): json.dumps(size).encode()})
