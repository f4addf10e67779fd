# Where Table III's data come from: the folder that the user names, data_dir, or else a download.
from sigmoidnet.datasets.fmri_folder import BAND_PASSED, UNFILTERED, choose_subjects, find_study

FMRI = config["fmri"]
FMRI_SPLIT = {"n_training": FMRI["n_training"], "n_test": FMRI["n_test"]}
FMRI_FOLDER = Path(FMRI["folder"]).expanduser() if FMRI["folder"] else data_file("adhd200")
FMRI_ATLAS = Path(FMRI["atlas"]).expanduser() if FMRI["atlas"] else None
FMRI_PIPELINES = {
    "athena": "Athena series",
    "niak": "series in NIAK's format",
    "images": "regional means taken from 4D images by this workflow",
}

try:
    FMRI_STUDY = find_study(FMRI_FOLDER, FMRI_ATLAS) if FMRI_FOLDER else None
    if FMRI["folder"] and not FMRI_STUDY:
        problem = "holds no NIAK, Athena or NIfTI files" if FMRI_FOLDER.is_dir() else "is not a folder"
        raise ValueError(f"{FMRI_FOLDER} {problem}. Check fmri.folder; docs/data.md gives the file names.")
except ValueError as error:
    raise WorkflowError(str(error)) from None

FMRI_FORMAT = FMRI_STUDY.format if FMRI_STUDY else "images"
# A file's layout does not show whose data it holds, so a user's folder goes by its own name.
FMRI_DATA = {
    "label": FMRI["label"] or (f"Folder {FMRI_FOLDER.resolve().name}" if FMRI["folder"] else "ADHD-200"),
    "pipeline": FMRI_PIPELINES[FMRI_FORMAT],
}


wildcard_constraints:
    subject="[^/]+",
    series="[^/]+",


if FMRI_STUDY is None:

    # The images stay outside the declared outputs, which Snakemake deletes before a rerun.
    rule download_fmri:
        output:
            listing=WORK / "fmri/download.tsv",
            atlas=WORK / "fmri/schaefer1000.nii.gz",
        log:
            LOGS / "download_fmri.log",
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(),
        params:
            folder=str(RESULTS / "downloads"),
            subjects=lambda wildcards: fmri_subjects(),
        script:
            "../scripts/download_fmri.py"


if FMRI_FORMAT == "images":

    rule extract_fmri:
        input:
            unpack(fmri_image_files),
        output:
            series=WORK / "fmri/{subject}/series/{series}.tsv",
        log:
            LOGS / "extract_fmri/{subject}/{series}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(image_cost),
        params:
            tr=fmri_tr,
            band_pass=lambda wildcards: tuple(FMRI["band_pass"]) if wildcards.series == BAND_PASSED else None,
            split=FMRI_SPLIT,
            code=code_hash("extract_fmri"),
        script:
            "../scripts/extract_fmri.py"

else:

    rule prepare_fmri:
        input:
            run=lambda wildcards: FMRI_STUDY.subjects[wildcards.subject][wildcards.series],
        output:
            series=WORK / "fmri/{subject}/series/{series}.tsv",
        log:
            LOGS / "prepare_fmri/{subject}/{series}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            **needs(reading_cost),
        params:
            format=FMRI_FORMAT,
            split=FMRI_SPLIT,
            code=code_hash("prepare_fmri"),
        script:
            "../scripts/prepare_fmri.py"
