"""Score every method's rankings on one example against the true links."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sigmoidnet.experiments.ranking import evaluate
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
batches = [np.load(path) for path in snakemake.input.batches]
replicates, links = (np.concatenate([batch[key] for batch in batches]) for key in ("replicates", "links"))
scores, curves = {}, {}
for method, label in snakemake.params.labels.items():
    ranks = np.concatenate([np.load(path) for path in snakemake.input[f"ranks_{method}"]])
    key = snakemake.wildcards["example"], label
    scores[key], curves[key] = evaluate(zip(replicates, links, ranks, strict=True))
names = ["example", "method"]
write_table(pd.concat(scores, names=names).reset_index(names), [snakemake.output.scores])
write_table(pd.concat(curves, names=names).reset_index(names), [snakemake.output.curves])
