"""Take the listed genes from the expression table, name them, and fill their gaps."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.datasets.yeast import read_alpha_series, read_genes
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.series import as_series

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
genes = read_genes(snakemake.input.genes)
measured = read_alpha_series(snakemake.input.expression, dict(zip(genes["gene"], genes["orf"], strict=True)))
series = as_series(measured, measured.index).filled()
filled = pd.DataFrame(series.runs[0], index=pd.Index(series.times[0], name="time"), columns=series.nodes)
write_table(filled.reset_index(), [snakemake.output.series])
