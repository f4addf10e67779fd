# Table III: how well each method forecasts resting-state fMRI.
from sigmoidnet.datasets.fmri_folder import BAND_PASSED
from sigmoidnet.pipeline.config import method_labels, recipe
from sigmoidnet.pipeline.fmri import FmriSource
from sigmoidnet.pipeline.resources import IMAGE_MB, fmri_cost, reading_cost

FMRI = config["fmri"]
FMRI_SOURCE = FmriSource(config)
FMRI_DOWNLOAD = {"listing": WORK / "fmri/download.tsv", "atlas": WORK / "fmri/schaefer1000.nii.gz"}
FMRI_ATLAS = FMRI_SOURCE.atlas or (None if FMRI_SOURCE.study else FMRI_DOWNLOAD["atlas"])
FMRI_SERIES = WORK / "fmri/{subject}/series/{series}.tsv"
FMRI_SPLIT = {"n_training": FMRI["n_training"], "n_test": FMRI["n_test"]}
FMRI_LABELS = method_labels(config, [*FMRI["methods"], *FMRI["fitted_once"]])
FMRI_DENSITIES = sorted(FMRI["densities"])
FMRI_ADVICE = (
    "Table III was left out, since no fMRI series are at hand. Set fmri.folder or data_dir to a folder that holds "
    "them. Or download ADHD-200 images, with `snakemake --cores 2 fmri` or `sigmoidnet reproduce --cores 2 fmri`. "
    "See docs/data.md."
)


wildcard_constraints:
    subject="[^/]+",
    series="[^/]+",


if FMRI_SOURCE.study is None:

    # The images stay outside the declared outputs, which Snakemake deletes before a rerun.
    rule download_fmri:
        output:
            **FMRI_DOWNLOAD,
        log:
            LOGS / "download_fmri.log",
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(),
        params:
            folder=str(DOWNLOADS),
            subjects=lambda wildcards: FMRI_SOURCE.subjects(),
        script:
            "../scripts/download_fmri.py"


if FMRI_SOURCE.format == "images":

    rule extract_fmri:
        input:
            unpack(lambda wildcards: FMRI_SOURCE.image_files(wildcards.subject, FMRI_DOWNLOAD)),
        output:
            series=FMRI_SERIES,
        log:
            LOGS / "extract_fmri/{subject}/{series}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(lambda wildcards, input: reading_cost(input, least_mb=IMAGE_MB)),
        params:
            tr=lambda wildcards: FMRI_SOURCE.tr(wildcards.subject),
            band_pass=lambda wildcards: tuple(FMRI["band_pass"]) if wildcards.series == BAND_PASSED else None,
            split=FMRI_SPLIT,
            code=code_hash("extract_fmri"),
        script:
            "../scripts/extract_fmri.py"

else:

    rule prepare_fmri:
        input:
            run=lambda wildcards: FMRI_SOURCE.study.subjects[wildcards.subject][wildcards.series],
        output:
            series=FMRI_SERIES,
        log:
            LOGS / "prepare_fmri/{subject}/{series}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(lambda wildcards, input: reading_cost(input)),
        params:
            format=FMRI_SOURCE.format,
            split=FMRI_SPLIT,
            code=code_hash("prepare_fmri"),
        script:
            "../scripts/prepare_fmri.py"


# No fit starts until every run has been read and found long enough.
rule accept_fmri:
    input:
        lambda wildcards: [
            path
            for subject in FMRI_SOURCE.subjects()
            for path in expand(FMRI_SERIES, subject=subject, series=FMRI_SOURCE.series(subject))
        ],
    output:
        touch(WORK / "fmri/accepted"),
    localrule: True


rule evaluate_fmri:
    input:
        series=lambda wildcards: expand(
            FMRI_SERIES, subject=wildcards.subject, series=FMRI_SOURCE.series(wildcards.subject)
        ),
        accepted=ancient(WORK / "fmri/accepted"),  # a further subject must not refit the others
    output:
        errors=WORK / "fmri/{subject}/errors.tsv",
        edges=WORK / "fmri/{subject}/edges.tsv",
    log:
        LOGS / "evaluate_fmri/{subject}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: fmri_cost(config, input.series)),
    params:
        series=lambda wildcards: FMRI_SOURCE.series(wildcards.subject),
        methods={label: recipe(config, method) for method, label in FMRI_LABELS.items()},
        densities={
            label: FMRI_DENSITIES if method in FMRI["methods"] else [None]
            for method, label in FMRI_LABELS.items()
        },
        n_training=FMRI["n_training"],
        horizons=sorted(FMRI["horizons"]),
        code=lambda wildcards: [code_hash("evaluate_fmri", method) for method in FMRI_LABELS],
    script:
        "../scripts/evaluate_fmri.py"


rule tabulate_fmri:
    input:
        errors=lambda wildcards: expand(rules.evaluate_fmri.output.errors, subject=FMRI_SOURCE.subjects()),
        accepted=rules.accept_fmri.output,
        printed=RESOURCES / "fmri/printed.tsv",
    output:
        summary=table_files("fmri", "Table III"),
        subjects=tsv_file("fmri_subjects", "Table III"),
    log:
        LOGS / "tabulate_fmri.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        data=lambda wildcards: FMRI_SOURCE.description,
        split=FMRI_SPLIT,
        densities=FMRI_DENSITIES,
        code=code_hash("tabulate_fmri"),
    script:
        "../scripts/tabulate_fmri.py"


rule paper_table3:
    input:
        subjects=rules.tabulate_fmri.output.subjects,
        printed=RESOURCES / "fmri/printed.tsv",
    output:
        **paper_files("table3"),
    log:
        LOGS / "paper_table3.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        labels={method: FMRI_LABELS[method] for method in FMRI["methods"]},
        data=lambda wildcards: FMRI_SOURCE.description,
        split=FMRI_SPLIT,
        code=code_hash("paper_table3"),
    script:
        "../scripts/paper_table3.py"


rule draw_fmri:
    input:
        summary=RESULTS / "tables/fmri.tsv",
        subjects=rules.tabulate_fmri.output.subjects,
    output:
        figure=figure_files("fmri", "Table III"),
    log:
        LOGS / "draw_fmri.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(),
    params:
        data=lambda wildcards: FMRI_SOURCE.description,
        code=code_hash("draw_fmri"),
    script:
        "../scripts/draw_fmri.py"


rule draw_connectome:
    input:
        edges=lambda wildcards: WORK / f"fmri/{FMRI_SOURCE.subjects()[0]}/edges.tsv",
        atlas=FMRI_ATLAS or [],
    output:
        figure=figure_files("connectome", "Table III"),
    log:
        LOGS / "draw_connectome.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        **needs(lambda wildcards, input: reading_cost(input)),
    params:
        series=lambda wildcards: FMRI_SOURCE.series(FMRI_SOURCE.subjects()[0])[-1],
        title=lambda wildcards: FMRI_SOURCE.connectome_title(FMRI_LABELS[FMRI["methods"][0]]),
        code=code_hash("draw_connectome"),
    script:
        "../scripts/draw_connectome.py"


rule fmri:
    input:
        rules.tabulate_fmri.output,
        rules.paper_table3.output,
        rules.draw_fmri.output,
        rules.draw_connectome.output if FMRI_ATLAS else [],
