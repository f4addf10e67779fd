"""Tabulate and draw how well each noise level and decay matches Table I's S³ rows."""

from typing import TYPE_CHECKING

from sigmoidnet.experiments.style import save_figure
from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table1.setting import caption, draw_search
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
points = read_tables(*snakemake.input)
write_table(points, snakemake.output.table, caption=caption(points))
save_figure(draw_search(points), snakemake.output.figure)
