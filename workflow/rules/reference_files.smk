# What `publish` copies and what `check` compares. Each refusal comes before any job.
import yaml

from sigmoidnet.pipeline.reference.folder import check_replaceable, read_manifest
from sigmoidnet.pipeline.reference.settings import departures

COMMITTED_REFERENCE = (ROOT / "results/reference").resolve()
REFERENCE = Path(config["reference"]["folder"] or COMMITTED_REFERENCE).expanduser().resolve()

for reference in (COMMITTED_REFERENCE, REFERENCE):
    if RESULTS.resolve().is_relative_to(reference):
        raise WorkflowError(f"Only `publish` writes in {reference}. Choose another results_dir.")


def results_of(*targets):
    """The figures and tables of targets. A user's own data sets lie elsewhere, and so are never among them."""
    found = [getattr(rules, target) for target in targets]
    paths = {Path(path) for rule in found for path in rule.output or rule.input}
    return sorted(path for path in paths if path.parent in (RESULTS / "figures", RESULTS / "tables"))


def with_fmri(targets):
    return FMRI_STUDY is not None and not {"all", "fmri"}.isdisjoint(targets)


def benchmark_sources():
    plan = BENCHMARK_PLAN.items()
    return [
        name for key, entry in plan if key in DATASETS for name in DATASETS[key].files(entry["replicates"])
    ]


def sources_of(targets):
    """The files that targets read, by names that are the same on every machine."""
    sources = {path.relative_to(ROOT).as_posix(): path for path in sorted(RESOURCES.rglob("*.tsv"))}
    if expression := data_file("spellman/combined.txt"):
        sources["spellman/combined.txt"] = expression
    if config["yeast"]["genes"]:
        sources[f"yeast/{YEAST_GENES.name}"] = YEAST_GENES
    if with_fmri(targets):
        runs = [path for subject in fmri_subjects() for path in FMRI_STUDY.subjects[subject].values()]
        sources |= {f"fmri/{path.name}": path for path in [*runs, fmri_atlas()] if path}
    if "benchmark" in targets:
        sources |= {name: data_file(name) or DOWNLOADS / name for name in benchmark_sources()}
    return {name: str(path) for name, path in sources.items()}


def why_not_the_full_run():
    if not (ROOT / "workflow/lib").is_dir():
        return "this is an installed package and not a checkout"
    full = yaml.safe_load((ROOT / "config/config.yaml").read_bytes())
    if keys := departures(config, full):
        return f"the config differs from config/config.yaml in {', '.join(keys)}"
    wanted = FMRI["subjects"]
    if FMRI_FORMAT == "images" or isinstance(wanted, int) and len(fmri_subjects()) < wanted:
        return "data_dir does not hold the ADHD-200 series of every subject (see docs/data.md)"
    return None


def published_files(wildcards):
    if REFERENCE == COMMITTED_REFERENCE and (reason := why_not_the_full_run()):
        raise WorkflowError(
            f"results/reference/ was left as it is, since {reason}. "
            "To publish this run elsewhere, set reference.folder."
        )
    try:
        check_replaceable(REFERENCE)
    except ValueError as error:
        raise WorkflowError(str(error)) from None
    return results_of(*PUBLISHED_TARGETS)


def lacking_data():
    """The targets that `check` must leave out, since it never downloads, and what it says of each."""
    wanted, lacking = config["reference"]["check"], {}
    if FMRI_STUDY is None and not {"all", "fmri"}.isdisjoint(wanted):
        lacking["fmri"] = "Table III, since no fMRI series are at hand"
    if "benchmark" in wanted and (absent := [name for name in benchmark_sources() if not data_file(name)]):
        lacking["benchmark"] = f"the benchmark, since no data folder holds {absent[0]}"
    return lacking


def checked_targets():
    return [target for target in config["reference"]["check"] if target not in lacking_data()]


def subsets():
    """The tables whose rows do not depend on the number of replicates, and the part that this run must give."""
    if not config["reference"]["subset"]:
        return {}

    def first(count):
        return list(range(1, count + 1))

    methods, labels = list(TOPOLOGY_LABELS.values()), BENCHMARK_METHODS | BENCHMARK_PEERS
    topology = {"example": list(TOPOLOGY_EXAMPLES), "method": methods}
    forecast = {**FORECAST_CASES, "horizon": FORECAST["horizons"]}
    fmri = {"density": [*FMRI_DENSITIES, None], "horizon": FMRI["horizons"]}
    theory = [{"replicate": first(config["claims"]["replicates"])}]
    scopes = {
        "trajectories": [{}],
        "roc_replicates": [topology | {"replicate": first(config["topology"]["replicates"])}],
        "forecast_replicates": [forecast | {"replicate": first(FORECAST["replicates"])}],
        "fmri_subjects": [fmri | {"subject": fmri_subjects() if FMRI_STUDY else []}],
        "theory_descent": theory,
        "theory_inner_loops": theory,
        "theory_attraction": theory,
        "sensitivity_replicates": [
            {"example": [example], "setting": list(settings), "method": methods}
            | {"replicate": first(SENSITIVITY["replicates"][example])}
            for example, settings in SENSITIVITY_SETTINGS.items()
        ],
        "benchmark_replicates": [
            {"dataset": [entry["label"]], "method": [labels[method]], "replicate": first(count)}
            for entry in BENCHMARK_PLAN.values()
            for method, count in entry["counts"].items()
        ],
    }
    unfitted = [f"selected_{method}" for method in config["methods"] if method not in YEAST_METHODS]
    yeast = {"without": ["start_share", *unfitted]}
    return {"yeast": yeast} | {name: {"scope": scope} for name, scope in scopes.items()}


def checked_tables(wildcards):
    try:
        read_manifest(REFERENCE)
    except ValueError as error:
        raise WorkflowError(str(error)) from None
    if CLAIMS_FMRI and FMRI_STUDY is None and "all" in checked_targets():
        raise WorkflowError("The check never downloads. Set claims.download_fmri to false.")
    tables = [path for path in results_of(*checked_targets()) if path.suffix == ".tsv"]
    if comparable := subsets():
        tables = [path for path in tables if path.stem in comparable]
    if not tables:
        left_out = "; ".join(lacking_data().values())
        raise WorkflowError(f"The check would compare nothing. Left out: {left_out}.")
    return tables
