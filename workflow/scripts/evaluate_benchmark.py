"""Judge every method's answers on every data set against the true links."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.benchmark.answers import load_records
from sigmoidnet.benchmark.scoring import count_confidences, score
from sigmoidnet.benchmark.summary import annotate
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
plan, files = snakemake.params.plan, iter(snakemake.input.answers)
scores, counts = {}, {}
for (dataset, entry), path in zip(plan.items(), snakemake.input.cases, strict=True):
    cases = load_records(path)
    for method in entry["counts"]:
        key, answers = (dataset, snakemake.params.labels[method]), load_records(next(files))
        scores[key], counts[key] = score(cases, answers), count_confidences(cases, answers)
names = ["dataset", "method"]
for tables, path in ((scores, snakemake.output.scores), (counts, snakemake.output.counts)):
    write_table(
        annotate(pd.concat(tables, names=names).reset_index(names).reset_index(drop=True), plan), [path]
    )
