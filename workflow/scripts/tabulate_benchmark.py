"""Average the benchmark's scores, selections and confidences."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.benchmark import tables
from sigmoidnet.benchmark.summary import add_quoted, calibrate, summarise, summarise_error_control
from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
plan, output = snakemake.params.plan, snakemake.output
scores = read_tables(snakemake.input.scores).astype({"dataset": str})
summary = summarise(scores, plan, ["auroc", "aupr"], ["seconds"])
summary = add_quoted(summary, read_tables(snakemake.input.quoted), snakemake.params.examples)
caption = tables.benchmark_caption(summary)
write_table(summary, output.summary, shown=tables.benchmark_for_readers(summary), caption=caption)

selecting = scores.dropna(subset="selected")
selection = summarise(selecting, plan, ["false_share", "recall"], ["selected", "calibrated"])
calibration = calibrate(read_tables(snakemake.input.counts))
runs = [
    read_tables(path).assign(method=label)
    for label, path in zip(snakemake.params.labels, snakemake.input.runs, strict=True)
]
errors = summarise_error_control(pd.concat(runs))
for table, paths, for_readers, caption in (
    (selection, output.selection, tables.selection_for_readers, tables.SELECTION_CAPTION),
    (calibration, output.calibration, tables.calibration_for_readers, tables.CALIBRATION_CAPTION),
    (errors, output.errors, tables.error_control_for_readers, tables.ERROR_CONTROL_CAPTION),
):
    write_table(
        table, paths, shown=for_readers(table), caption=caption if len(table) else tables.NO_CONFIDENCE
    )
