"""Draw RNS's margins in each setting."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.fig2.margin import LARGE
from sigmoidnet.paper.fig2.sensitivity_plot import draw_sensitivity
from sigmoidnet.paper.fig2.sensitivity_table import setting_in_words
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
summary = read_tables(snakemake.input.summary)
names = {setting: setting_in_words(setting) for setting in summary["setting"]}
save_figure(draw_sensitivity(summary, names, LARGE), snakemake.output)
