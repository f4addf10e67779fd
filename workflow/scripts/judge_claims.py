"""Judge each of the paper's claims from the results."""

from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.claims import INFERRED, caption
from sigmoidnet.paper.fig1.claims import trajectories_claim
from sigmoidnet.paper.fig2.claims import topology_claims
from sigmoidnet.paper.table1.claims import forecast_claims
from sigmoidnet.paper.table2.claims import yeast_claims
from sigmoidnet.paper.table3.claims import fmri_claims
from sigmoidnet.paper.theorems.claims import descent_claims, stability_claims
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
files, params, labels = snakemake.input, snakemake.params, snakemake.params.labels
fmri = read_tables(*files.fmri) if files.fmri else None
table = pd.DataFrame(
    [
        *topology_claims(read_tables(*files.scores), read_tables(*files.gaps), labels["topology"]),
        *forecast_claims(read_tables(files.forecast), read_tables(files.table_1), labels["forecast"]),
        *(
            claim
            for path in files.forecast_inferred
            for claim in forecast_claims(
                read_tables(path), read_tables(files.table_1), labels["forecast"], INFERRED
            )
        ),
        *yeast_claims(read_tables(files.yeast), own_genes=params.own_genes),
        *fmri_claims(fmri, read_tables(files.table_3), labels["fmri"], params.fmri_data),
        *descent_claims(read_tables(files.runs), read_tables(files.loops)),
        *stability_claims(read_tables(files.networks)),
        trajectories_claim(read_tables(files.trajectories)),
    ]
)
text = caption(table, params.departures)
write_table(table, snakemake.output, shown=table.rename(columns=str.capitalize), caption=text)
