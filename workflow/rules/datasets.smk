# The user's own data sets, each fitted as by `sigmoidnet fit`.
import re

from sigmoidnet.cli.options import FILES as FIT_FILES, SUBJECT_EFFECTS
from sigmoidnet.pipeline.own_data import OwnData
from sigmoidnet.pipeline.resources import dataset_cost, reading_cost, subject_cost

OWN_DATA = {name: OwnData(name, entry) for name, entry in config["datasets"].items() if entry}
STUDY_FILES = [*FIT_FILES, SUBJECT_EFFECTS]
STUDIES = [name for name, data in OWN_DATA.items() if data.is_study]
A_STUDY = "|".join(map(re.escape, STUDIES)) or "(?!)"


wildcard_constraints:
    name="[^/]+",
    part=r"\d+",
    n_parts=r"\d+",


rule weigh_subject:
    input:
        file=lambda wildcards: OWN_DATA[wildcards.name].subjects[wildcards.scan].file,
        lists=lambda wildcards: OWN_DATA[wildcards.name].subjects[wildcards.scan].lists,
    output:
        subject=WORK / "subjects/{name}/{scan}.npz",
    log:
        LOGS / "weigh_subject/{name}/{scan}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: subject_cost(input.file)),
    params:
        options=lambda wildcards: OWN_DATA[wildcards.name].subjects[wildcards.scan].options,
        code=code_hash("weigh_subject"),
    script:
        "../scripts/weigh_subject.py"


rule measure_dataset:
    input:
        subjects=lambda wildcards: expand(
            rules.weigh_subject.output, name=wildcards.name, scan=OWN_DATA[wildcards.name].subjects
        ),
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
        **needs(lambda wildcards, input: reading_cost(input.subjects or input)),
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
        subjects=lambda wildcards: expand(
            rules.weigh_subject.output, name=wildcards.name, scan=OWN_DATA[wildcards.name].subjects
        ),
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


# A brain study has one more file.
use rule fit_dataset as fit_study with:
    output:
        results=[temp(WORK / "fits/{name}" / file) for file in STUDY_FILES],
        summary=WORK / "datasets/{name}.txt",
    wildcard_constraints:
        name=A_STUDY,


use rule deliver_dataset as deliver_study with:
    input:
        [WORK / "fits/{name}" / file for file in STUDY_FILES],
    output:
        [update(str(RESULTS / "datasets/{name}" / file)) for file in STUDY_FILES],
    wildcard_constraints:
        name=A_STUDY,


ruleorder: fit_study > fit_dataset
ruleorder: deliver_study > deliver_dataset


rule datasets:
    input:
        expand([*rules.deliver_dataset.output, rules.fit_dataset.output.summary], name=OWN_DATA),
        expand(RESULTS / "datasets/{name}" / SUBJECT_EFFECTS, name=STUDIES),
