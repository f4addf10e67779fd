"""Draw the fMRI forecast errors."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.table3.plot import draw_errors
from sigmoidnet.paper.table3.table import describe
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
title = describe(read_tables(snakemake.input.subjects), **snakemake.params.data)
save_figure(draw_errors(read_tables(snakemake.input.summary), title), snakemake.output.figure)
