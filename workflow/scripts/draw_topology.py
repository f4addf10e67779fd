"""Draw the ROC and precision–recall curves."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.fig2.plot import draw_curves
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
curves, summary = read_tables(*snakemake.input.curves), read_tables(snakemake.input.summary)
for kind in ("roc", "pr"):
    save_figure(draw_curves(kind, curves, summary, snakemake.params.examples), snakemake.output[kind])
