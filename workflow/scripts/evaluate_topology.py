"""Score every method's rankings in one case against the true links, and pair RNS's curves with the others'."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sigmoidnet.experiments.ranking import evaluate
from sigmoidnet.io.tables import write_table
from sigmoidnet.paper.fig2.table import curve_gaps
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
batches = [np.load(path) for path in snakemake.input.batches]
replicates, links = (np.concatenate([batch[key] for batch in batches]) for key in ("replicates", "links"))
case, ranks, scores, curves = snakemake.params.case, {}, {}, {}
for method, label in case["labels"].items():
    ranks[method] = np.concatenate([np.load(path) for path in snakemake.input[f"ranks_{method}"]])
    key = case["example"], label
    scores[key], curves[key] = evaluate(zip(replicates, links, ranks[method], strict=True))
names = ["example", "method"]
tables = {
    "scores": pd.concat(scores, names=names).reset_index(names),
    "curves": pd.concat(curves, names=names).reset_index(names),
    "gaps": curve_gaps(links, ranks).assign(example=case["example"]),
}
for name, table in tables.items():
    write_table(table.assign(setting=case["setting"]), [snakemake.output[name]])
