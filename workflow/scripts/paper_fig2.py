"""Draw Fig. 2 in the paper's shape, and say what it shows."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.fig2.plot import draw_paper_figure
from sigmoidnet.paper.fig2.verdict import paper_item
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
scores, curves, gaps = (read_tables(*snakemake.input[name]) for name in ("scores", "curves", "gaps"))
simulations = {(setting, example): values for setting, example, values in snakemake.params.simulations}
labels = snakemake.params.labels
save_figure(draw_paper_figure(curves, scores, simulations, labels), snakemake.output.files)
paper_item(scores, gaps, labels).save(snakemake.output.item)
