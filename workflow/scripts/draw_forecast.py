"""Draw the forecast errors against the horizon and along the λ path."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables
from sigmoidnet.paper.table1.plot import draw_errors
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
summary, penalties = read_tables(snakemake.input.summary), read_tables(snakemake.input.penalties)
threshold, longest = snakemake.params.threshold, penalties["horizon"].max()
save_figure(draw_errors(summary, "horizon", "Horizon h", threshold), snakemake.output.horizons)
label = f"Position on the λ path, strongest penalty first (h = {longest})"
figure = draw_errors(penalties[penalties["horizon"] == longest], "position", label, threshold)
save_figure(figure, snakemake.output.penalties)
