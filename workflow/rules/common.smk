import os

from snakemake.exceptions import WorkflowError

from sigmoidnet.io.atomic import drafts_in
from sigmoidnet.pipeline.fingerprint import fingerprint
from sigmoidnet.cli.options import FILES as FIT_FILES, Options

RESULTS = Path(config["results_dir"]).expanduser()
WORK = RESULTS / "work"
LOGS = RESULTS / "logs"
RESOURCES = ROOT / "workflow/resources"
ENVIRONMENT = str(ROOT / "envs/environment.yaml")

# Snakemake limits BLAS and OpenMP to a job's threads, but not Numba.
if os.name == "posix":
    shell.prefix("set -eu; export NUMBA_NUM_THREADS=$OMP_NUM_THREADS; ")


wildcard_constraints:
    example="[^/]+",
    method="[a-z][a-z0-9_]*",
    first=r"\d+",
    last=r"\d+",


def data_file(name):
    """The file's path in the folder of real data, or None if there is no such folder or file."""
    folder = config["data_dir"] or os.environ.get("SIGMOIDNET_DATA")
    if not folder:
        return None
    folder = Path(folder).expanduser()
    if not folder.is_dir():
        raise WorkflowError(f"The data folder {folder} does not exist. Check data_dir and SIGMOIDNET_DATA.")
    return folder / name if (folder / name).exists() else None


def code_hash(script, method=None):
    """Goes into a rule's params, so that editing a library module reruns just the jobs that use it."""
    estimator = config["methods"][method]["estimator"] if method else None
    return fingerprint(ROOT / f"workflow/scripts/{script}.py", estimator)


def recipe(method, **settings):
    """What a fit depends on. The label is left out, so renaming a method refits nothing."""
    entry = config["methods"][method]
    return {"estimator": entry["estimator"], "settings": entry.get("settings", {}) | settings}


def method_labels(methods):
    labels = {}
    for method in methods:
        if method not in config["methods"]:
            raise WorkflowError(
                f"Unknown method {method!r}. `methods` defines {', '.join(config['methods'])}."
            )
        label = config["methods"][method]["label"]
        if label in labels.values():
            raise WorkflowError(f"Two methods of one experiment have the label {label!r}. Rename one.")
        labels[method] = label
    return labels


def batches(experiment):
    """Ranges such as 1-25. Naming files by them keeps batches of different sizes apart."""
    total, size = config[experiment]["replicates"], config[experiment]["batch_size"]
    return [f"{first}-{min(first + size - 1, total)}" for first in range(1, total + 1, size)]


def tsv_file(name, category):
    return report(
        str(RESULTS / f"tables/{name}.tsv"), caption=f"../report/{name}_table.rst", category=category
    )


def table_files(name, category):
    return [tsv_file(name, category), RESULTS / f"tables/{name}.md", RESULTS / f"tables/{name}.tex"]


def figure_files(name, category):
    png = report(
        str(RESULTS / f"figures/{name}.png"), caption=f"../report/{name}_figure.rst", category=category
    )
    return [png, RESULTS / f"figures/{name}.pdf"]


def fmri_subjects():
    """Call this from input functions, so that other targets do not wait for nilearn's import."""
    wanted = FMRI["subjects"]
    if FMRI_STUDY:
        available = list(FMRI_STUDY.subjects)
    else:
        from sigmoidnet.datasets.adhd_download import NEUROIMAGE_SUBJECTS, adhd_ids

        available = NEUROIMAGE_SUBJECTS if isinstance(wanted, int) else adhd_ids()
    try:
        return choose_subjects(available, wanted)
    except ValueError as error:
        raise WorkflowError(f"fmri.subjects: {error}") from None


def fmri_series(subject):
    """The kinds of series that a subject has, the least filtered last."""
    if FMRI_FORMAT != "images":
        return list(FMRI_STUDY.subjects[subject])
    return [BAND_PASSED, UNFILTERED] if FMRI["band_pass"] else [UNFILTERED]


def fmri_series_files(subject):
    return [WORK / f"fmri/{subject}/series/{series}.tsv" for series in fmri_series(subject)]


def fmri_atlas():
    """The label image of the regions, or None if it is not at hand."""
    if FMRI_ATLAS:
        return FMRI_ATLAS
    if FMRI_STUDY is None:
        return rules.download_fmri.output.atlas
    files = FMRI_STUDY.subjects[fmri_subjects()[0]].values()
    on_aal = all(path.name.endswith("_aal_TCs.1D") for path in files)
    return data_file("atlases/aal_mask_pad.nii.gz") if on_aal else None


def fmri_image_files(wildcards):
    if fmri_atlas() is None:
        raise WorkflowError(f"The images in {FMRI_FOLDER} need a label image. Set fmri.atlas.")
    if FMRI_STUDY is None:
        return {"listing": rules.download_fmri.output.listing, "atlas": fmri_atlas()}
    return {**FMRI_STUDY.subjects[wildcards.subject], "atlas": fmri_atlas()}


def fmri_tr(wildcards):
    """Seconds between volumes. The download lists its own."""
    tr = FMRI["tr"].get(wildcards.subject) if isinstance(FMRI["tr"], dict) else FMRI["tr"]
    if FMRI_STUDY and tr is None:
        raise WorkflowError(f"Set fmri.tr to the seconds between the volumes of subject {wildcards.subject}.")
    return tr


def connectome_title(wildcards):
    subject, method = fmri_subjects()[0], FMRI_LABELS[FMRI["methods"][0]]
    series = fmri_series(subject)[-1]
    return f"{FMRI_DATA['label']}, subject {subject}, {series}: {method} at density {FMRI_DENSITIES[0]:g}"


def sensitivity_scores(wildcards):
    if "rns" not in TOPOLOGY_LABELS or len(TOPOLOGY_LABELS) < 2:
        raise WorkflowError("The target `sensitivity` needs rns and another method in topology.methods.")
    if not SENSITIVITY_SETTINGS:
        raise WorkflowError("The target `sensitivity` needs an example. Name one in sensitivity.replicates.")
    return [
        WORK / f"sensitivity/{example}/{setting}.tsv"
        for example, settings in SENSITIVITY_SETTINGS.items()
        for setting in settings
    ]


def peer_labels(methods):
    """The labels of the benchmark's peers, which must not be mistaken for its `methods`."""
    labels = {}
    for key, entry in sorted(config["benchmark"]["peers"].items()):
        if entry is None:
            continue
        if key in methods or entry["label"] in [*methods.values(), *labels.values()]:
            raise WorkflowError(f"The peer {key!r} has the key or label of another method. Rename one.")
        if not peer_file(key).is_file():
            raise WorkflowError(f"benchmark.peers.{key}: there is no file {peer_file(key)}.")
        labels[key] = entry["label"]
    return labels


def peer_file(key):
    return ROOT / f"workflow/peers/{config['benchmark']['peers'][key]['peer']}.py"


def benchmark_cases(dataset):
    return WORK / f"benchmark/{dataset}/{'prepared' if dataset in DATASETS else 'gathered'}.npz"


def benchmark_counts(wildcards):
    return {dataset: entry["counts"].get(wildcards.method, 0) for dataset, entry in BENCHMARK_PLAN.items()}


def benchmark_batches(wildcards):
    """Those batches of Fig. 2 that hold the replicates wanted."""
    count = BENCHMARK_PLAN[wildcards.dataset]["replicates"]
    needed = [batch for batch in batches("topology") if int(batch.split("-")[0]) <= count]
    return [WORK / f"topology/{wildcards.dataset}/simulated/{batch}.npz" for batch in needed]


def benchmark_files(wildcards):
    """Each file from the folder of real data if it is there, and otherwise from a download."""
    names = DATASETS[wildcards.dataset].files(BENCHMARK_PLAN[wildcards.dataset]["replicates"])
    if absent := [name for name in names if name not in DOWNLOADABLE and not data_file(name)]:
        raise WorkflowError(f"{absent[0]} has no download. Set data_dir to a folder that holds it.")
    return [data_file(name) or DOWNLOADS / name for name in names]


def own_datasets():
    """What each entry of `datasets` reads, and what its fit depends on."""
    datasets = {}
    for name, entry in config["datasets"].items():
        if entry is None:
            continue
        given = {key: value for key, value in entry.items() if key not in ("files", "threads", "jobs")}
        for key in ("nodes", "regulators"):
            if isinstance(given.get(key), str):
                given[key] = os.path.expanduser(given[key])
        options = Options(**given)
        try:
            options.check(lambda key: f"`{key}`")
        except ValueError as error:
            raise WorkflowError(f"datasets.{name}: {error}") from None
        if entry.get("jobs", 1) > 1 and options.method != "auto":
            raise WorkflowError(
                f"datasets.{name}: The method {options.method} cannot be split. Leave out `jobs`, or set `method` to auto."
            )
        files = [entry["files"]] if isinstance(entry["files"], str) else entry["files"]
        datasets[name] = {
            "files": [os.path.expanduser(file) for file in files],
            "lists": options.lists,
            "threads": entry.get("threads", 1),
            "jobs": entry.get("jobs", 1),
            "estimator": options.estimator,
            "options": dict(sorted(given.items())),
            "code": fingerprint(ROOT / "workflow/scripts/fit_dataset.py", options.estimator),
        }
    return datasets


def dataset_parts(wildcards):
    n_parts = OWN_DATA[wildcards.name]["jobs"]
    parts = range(1, n_parts + 1) if n_parts > 1 else []
    return expand(rules.screen_dataset.output.part, name=wildcards.name, part=parts, n_parts=n_parts)


def unfinished_files():
    folders = ("datasets", "downloads", "figures", "tables", "work")
    return [draft for folder in folders for draft in drafts_in(RESULTS / folder)]


def lift_default_rate_limit():
    """In Snakemake 9.27 the limit leaves a repeating timer behind each job, and these come to use half a core.

    A local run never starts 100 jobs a second. A cluster keeps its limit, and so does a user who set one.
    """
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if workflow.local_exec and limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
