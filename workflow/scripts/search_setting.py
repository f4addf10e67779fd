"""Fit S³ at one noise level and every decay of the grid."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table1.setting import score_point
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params, sigma, printed = snakemake.params, float(snakemake.wildcards["sigma"]), read_tables(*snakemake.input)
points = [score_point(sigma, decay, params.examples, params.replicates, printed) for decay in params.decays]
write_table(pd.DataFrame(points), snakemake.output)
