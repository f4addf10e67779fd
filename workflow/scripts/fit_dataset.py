"""Fit one of the user's data sets, as `sigmoidnet fit` does."""

import logging
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sigmoidnet.cli.fitting import fit_files
from sigmoidnet.cli.options import Options
from sigmoidnet.cli.terminal import Listener
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.own_data import reporting_bad_input
from sigmoidnet.pipeline.parts import fit_from_parts
from sigmoidnet.pipeline.subjects import Gathered

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
name, folder = snakemake.wildcards["name"], Path(snakemake.output.results[0]).parent
options, listener = Options(**snakemake.params.options), Listener()
done: dict[str, Any] = {}  # by other jobs
if snakemake.input.subjects:
    gathered = Gathered(snakemake.input.subjects)
    done = {"loader": gathered.load, "fitter": gathered.fit}
elif snakemake.input.parts:
    done = {"fitter": partial(fit_from_parts, snakemake.input.parts)}
with reporting_bad_input(name):
    fit_files(snakemake.input.files, folder, options, listener, title=name, threads=snakemake.threads, **done)
Path(snakemake.output.results[-1]).touch()  # runs too short for BOLD give no subjects' effects
for warning in listener.warnings:
    logging.warning("datasets.%s: %s", name, warning)
lines = listener.lines[: listener.lines.index("Wrote")]  # the files move on from here
Path(snakemake.output.summary).write_text("\n".join(lines) + "\n", "utf-8", "backslashreplace")
