"""Simulate, fit and forecast every replicate of one example in one setting."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.table1.compute import draw_trial, penalty_errors, tuned_errors
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params, example, decay = snakemake.params, snakemake.wildcards["example"], snakemake.params.trial["decay"]
tuned: list[pd.DataFrame] = []
penalties: list[pd.DataFrame] = []
for replicate in range(1, params.replicates + 1):
    trial = draw_trial(replicate=replicate, horizons=params.horizons, **params.trial)
    tuned += tuned_errors(trial, params.methods)
    if replicate <= params.penalty_path["replicates"]:
        penalties += penalty_errors(trial, params.methods, params.penalty_path["length"])
if not penalties:
    raise ValueError("forecast.methods needs a method with a λ path, such as sigspar or s3.")
for parts, path in ((tuned, snakemake.output.tuned), (penalties, snakemake.output.penalties)):
    table = pd.concat({(example, decay): pd.concat(parts)}, names=["example", "decay"])
    write_table(table.reset_index(["example", "decay"]), [path])
