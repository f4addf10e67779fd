"""Run a peer on a data set's first replicates."""

import runpy
from functools import partial
from typing import TYPE_CHECKING

from sigmoidnet.benchmark.answers import load_records, peer_answers, save_records
from sigmoidnet.pipeline.logs import log_to

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
score_links = partial(runpy.run_path(snakemake.input.peer)["score_links"], **snakemake.params.settings)
cases = load_records(snakemake.input.cases)[: snakemake.params.replicates]
save_records(peer_answers(score_links, cases), snakemake.output.answers)
