# The committed results of a full run. These rules declare no outputs, since Snakemake deletes a job's outputs
# before it starts and after it fails. They therefore run whenever they are asked for, and at no other time.
from sigmoidnet.pipeline.reference.selection import Selection

REFERENCE = Selection(config, ROOT, FMRI_SOURCE, BENCHMARK)


rule publish:
    input:
        lambda wildcards: REFERENCE.published_files(rules),
    log:
        LOGS / "publish.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        root=str(ROOT),
        folder=str(REFERENCE.folder),
        committed=REFERENCE.folder == REFERENCE.committed,
        sources=lambda wildcards: REFERENCE.sources(),
    script:
        "../scripts/publish.py"


rule check:
    input:
        tables=lambda wildcards: REFERENCE.checked_tables(rules),
    log:
        LOGS / "check.log",
        table=RESULTS / "check.tsv",
        verdict=RESULTS / "check.txt",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        root=str(ROOT),
        folder=str(REFERENCE.folder),
        subsets=lambda wildcards: REFERENCE.subsets(),
        left_out=lambda wildcards: list(REFERENCE.left_out().values()),
        sources=lambda wildcards: REFERENCE.sources(REFERENCE.checked_targets()),
    script:
        "../scripts/check.py"


rule docs:
    log:
        LOGS / "docs.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        root=str(ROOT),
        folder=str(REFERENCE.committed),
    script:
        "../scripts/fill_docs.py"
