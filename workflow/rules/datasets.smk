# The user's own data sets, each fitted as by `sigmoidnet fit`.
from sigmoidnet.cli.options import FILES as FIT_FILES
from sigmoidnet.pipeline.own_data import OwnData
from sigmoidnet.pipeline.resources import dataset_cost, reading_cost

OWN_DATA = {name: OwnData(name, entry) for name, entry in config["datasets"].items() if entry}


wildcard_constraints:
    name="[^/]+",
    part=r"\d+",
    n_parts=r"\d+",


rule measure_dataset:
    input:
        files=lambda wildcards: OWN_DATA[wildcards.name].files,
        lists=lambda wildcards: OWN_DATA[wildcards.name].lists,
    output:
        shape=WORK / "datasets/{name}.json",
    log:
        LOGS / "measure_dataset/{name}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: reading_cost(input)),
    params:
        files=lambda wildcards: OWN_DATA[wildcards.name].files,
        options=lambda wildcards: OWN_DATA[wildcards.name].options,
        code=code_hash("measure_dataset"),
    script:
        "../scripts/measure_dataset.py"


# With `jobs: N`, N of these share the part of SigmoidNet's work that grows as the square of the nodes.
rule screen_dataset:
    input:
        files=lambda wildcards: OWN_DATA[wildcards.name].files,
        lists=lambda wildcards: OWN_DATA[wildcards.name].lists,
        shape=rules.measure_dataset.output.shape,
    output:
        part=temp(WORK / "shortlists/{name}/{part}-of-{n_parts}.npz"),
    log:
        LOGS / "screen_dataset/{name}/{part}-of-{n_parts}.log",
    conda:
        ENVIRONMENT
    threads: lambda wildcards: OWN_DATA[wildcards.name].threads
    resources:
        **needs(
            lambda wildcards, input: dataset_cost(
                OWN_DATA[wildcards.name].estimator, input, 1 / int(wildcards.n_parts)
            )
        ),
    params:
        files=lambda wildcards: OWN_DATA[wildcards.name].files,
        options=lambda wildcards: OWN_DATA[wildcards.name].options,
        code=code_hash("screen_dataset"),
    script:
        "../scripts/screen_dataset.py"


rule fit_dataset:
    input:
        files=lambda wildcards: OWN_DATA[wildcards.name].files,
        lists=lambda wildcards: OWN_DATA[wildcards.name].lists,
        shape=rules.measure_dataset.output.shape,
        parts=lambda wildcards: expand(
            rules.screen_dataset.output.part,
            name=wildcards.name,
            part=OWN_DATA[wildcards.name].parts,
            n_parts=OWN_DATA[wildcards.name].jobs,
        ),
    output:
        results=[temp(WORK / "fits/{name}" / file) for file in FIT_FILES],
        # A failure deletes this, so that the earlier results do not count as up to date.
        summary=WORK / "datasets/{name}.txt",
    log:
        LOGS / "fit_dataset/{name}.log",
    conda:
        ENVIRONMENT
    threads: lambda wildcards: OWN_DATA[wildcards.name].threads
    resources:
        **needs(
            lambda wildcards, input: dataset_cost(
                OWN_DATA[wildcards.name].estimator, input, 0 if OWN_DATA[wildcards.name].parts else 1
            )
        ),
    params:
        files=lambda wildcards: OWN_DATA[wildcards.name].files,  # their order counts too
        options=lambda wildcards: OWN_DATA[wildcards.name].options,
        code=lambda wildcards: fingerprint(
            ROOT / "workflow/scripts/fit_dataset.py", OWN_DATA[wildcards.name].estimator
        ),
    script:
        "../scripts/fit_dataset.py"


# A rule of its own, because Snakemake deletes the outputs of a failed cluster job even if they are marked `update`.
rule deliver_dataset:
    input:
        [WORK / "fits/{name}" / file for file in FIT_FILES],
    output:
        [update(str(RESULTS / "datasets/{name}" / file)) for file in FIT_FILES],
    log:
        LOGS / "deliver_dataset/{name}.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    script:
        "../scripts/deliver_dataset.py"


rule datasets:
    input:
        expand([*rules.deliver_dataset.output, rules.fit_dataset.output.summary], name=OWN_DATA),
