"""Draw the benchmark's accuracy and time, and the calibration of confidences."""

from typing import TYPE_CHECKING

from sigmoidnet.benchmark.plot import draw_benchmark, draw_calibration
from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
save_figure(draw_benchmark(read_tables(snakemake.input.summary)), snakemake.output.accuracy)
save_figure(draw_calibration(read_tables(snakemake.input.calibration)), snakemake.output.calibration)
