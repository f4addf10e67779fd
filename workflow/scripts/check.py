"""Compare recomputed tables with the reference, and fail if they differ."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from sigmoidnet.io.tables import write_table
from sigmoidnet.pipeline.logs import log_to
from sigmoidnet.pipeline.reference.comparison import COLUMNS, compare, in_words, passed, unchecked
from sigmoidnet.pipeline.reference.folder import read_manifest
from sigmoidnet.pipeline.reference.manifest import changes, describe_run

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

log_to(snakemake.log[0])
params, folder = snakemake.params, Path(snakemake.params.folder)
parts = [
    compare(path.stem, folder / path.parent.name / path.name, path, **params.subsets.get(path.stem, {}))
    for path in map(Path, snakemake.input.tables)
]
findings = pd.concat([pd.DataFrame(columns=COLUMNS), *parts], ignore_index=True)
write_table(findings, [snakemake.log.table])
origins = changes(read_manifest(folder), describe_run(snakemake.config, Path(params.root), params.sources))
verdict = in_words(findings, [*params.left_out, *unchecked(findings, folder)], list(origins))
Path(snakemake.log.verdict).write_text(verdict + "\n", encoding="utf-8")
print(verdict, flush=True)
sys.exit(0 if passed(findings) else 1)
