"""Table I in the paper's shape, with its verdict."""

from typing import TYPE_CHECKING

from sigmoidnet.io.tables import as_text, read_tables, write_table
from sigmoidnet.paper.item import Item
from sigmoidnet.paper.table1.claims import verdict
from sigmoidnet.paper.table1.table import beside_the_paper, in_the_papers_shape, paper_caption
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
files, params = snakemake.input, snakemake.params
summaries = {setting: read_tables(files[setting]) for setting in params.decays}
table = beside_the_paper(summaries, params.decays, params.labels, read_tables(files.printed))
shown, caption = in_the_papers_shape(table), paper_caption(table)
write_table(table, snakemake.output.files, shown=shown, caption=caption)
as_printed = read_tables(*files.as_printed) if files.as_printed else None
setting, decay = next(iter(params.decays.items()))
first = summaries[setting]
floored = first[(first["decay"] == decay) & (first["method"] == params.labels.get("sigspar_nonnegative"))]
Item(verdict(table, as_printed, floored), caption, as_text(shown)).save(snakemake.output.item)
