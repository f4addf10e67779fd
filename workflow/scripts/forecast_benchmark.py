"""Forecast the last run of each replicate from its other runs."""

from typing import TYPE_CHECKING

from sigmoidnet.benchmark.answers import load_records
from sigmoidnet.benchmark.held_out_run import HORIZONS, forecast_last_runs
from sigmoidnet.benchmark.summary import annotate, summarise
from sigmoidnet.benchmark.tables import FORECAST_CAPTION, NO_FORECAST, forecast_for_readers
from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params = snakemake.params
cases = {
    dataset: load_records(path)[:count]
    for (dataset, count), path in zip(params.counts.items(), snakemake.input, strict=True)
}
ratios = annotate(forecast_last_runs(params.method, cases).assign(method=params.label), params.plan)
summary = summarise(ratios, params.plan, list(HORIZONS), [])
caption = FORECAST_CAPTION if cases else NO_FORECAST
write_table(summary, snakemake.output, shown=forecast_for_readers(summary), caption=caption)
