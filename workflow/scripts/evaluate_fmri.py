"""Fit and forecast one subject, with every method at every density."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table3.compute import Split, evaluate
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params, subject = snakemake.params, snakemake.wildcards["subject"]
seed = replicate_seed(f"fmri/{subject}", 1)
errors, edges = {}, {}
for series, path in zip(params.series, snakemake.input.series, strict=True):
    split = Split(read_tables(path), params.n_training, params.horizons)
    errors[subject, series], edges[subject, series] = evaluate(split, params.methods, params.densities, seed)
for parts, path in ((errors, snakemake.output.errors), (edges, snakemake.output.edges)):
    write_table(pd.concat(parts, names=["subject", "series"]).reset_index(["subject", "series"]), [path])
