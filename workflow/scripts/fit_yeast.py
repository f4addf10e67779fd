"""Let one method pick links from the regulators, once for each of its starts."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.datasets.yeast import read_genes
from sigmoidnet.experiments.fitting import fit_edges
from sigmoidnet.experiments.seeds import replicate_seed
from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
genes = read_genes(snakemake.input.genes)
series = read_tables(snakemake.input.series).set_index("time")
task = {"regulators": list(genes["gene"][genes["regulator"]]), "n_edges": snakemake.params.n_edges}
fits = []
for start in range(1, snakemake.params.starts + 1):
    seed = replicate_seed("yeast", start)
    edges = fit_edges(snakemake.params.method, series, series.index, seed=seed, **task)
    fits.append(edges.assign(start=start))
write_table(pd.concat(fits), [snakemake.output.edges])
