"""Pair RNS's ROC curves with the baselines', replicate by replicate, on one example."""

from typing import TYPE_CHECKING

import numpy as np

from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.fig2.table import curve_gaps
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
links = np.concatenate([np.load(path)["links"] for path in snakemake.input.batches])
ranks = {
    method: np.concatenate([np.load(path) for path in snakemake.input[f"ranks_{method}"]])
    for method in snakemake.params.methods
}
write_table(curve_gaps(links, ranks).assign(example=snakemake.wildcards["example"]), [snakemake.output.gaps])
