"""Take an example's first replicates from the batches of Fig. 2."""

from typing import TYPE_CHECKING

import numpy as np

from sigmoidnet.benchmark.answers import make_case, save_records
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
cases = [
    make_case(run, batch["times"], links)
    for batch in map(np.load, snakemake.input.batches)
    for run, links in zip(batch["runs"], batch["links"], strict=True)
]
save_records(cases[: snakemake.params.replicates], snakemake.output.cases)
