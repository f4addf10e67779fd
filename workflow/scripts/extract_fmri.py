"""Take one subject's regional series from a 4D image, check them and scale them."""

from typing import TYPE_CHECKING

from sigmoidnet.io.images import regional_series
from sigmoidnet.io.tables import read_tables, write_table
from sigmoidnet.paper.table3.compute import standardise
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
files, params = snakemake.input, snakemake.params
if files.get("listing"):
    scan = read_tables(files.listing).set_index("subject").loc[snakemake.wildcards["subject"]]
    image, confounds, tr = scan["image"], scan["confounds"], float(scan["tr"])
else:
    image, confounds, tr = files.image, files.get("confounds"), params.tr
run = regional_series(image, files.atlas, confounds=confounds, tr=tr, band_pass=params.band_pass)
write_table(standardise(run, image, **params.split), [snakemake.output.series])
