"""What `publish` copies and what `check` compares. Each refusal comes before any job."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import yaml
from snakemake.exceptions import WorkflowError

from sigmoidnet.paper.claims import INFERRED
from sigmoidnet.pipeline.benchmark import Benchmark
from sigmoidnet.pipeline.config import (
    Config,
    data_file,
    departures,
    in_use,
    method_labels,
    refusing,
    sensitivity_settings,
)
from sigmoidnet.pipeline.fmri import FmriSource
from sigmoidnet.pipeline.reference.folder import check_replaceable, read_manifest
from sigmoidnet.pipeline.topology import topology_cases

PUBLISHED_TARGETS = ("all", "sensitivity", "benchmark", "infer_setting")
_CLAIMS_TARGETS = {"all", "paper"}
_FMRI_TARGETS = {*_CLAIMS_TARGETS, "fmri"}


class Selection:
    def __init__(self, config: Config, root: Path, fmri: FmriSource, benchmark: Benchmark) -> None:
        self.config, self.root, self.fmri, self.benchmark = config, root, fmri, benchmark
        self.results = Path(config["results_dir"]).expanduser()
        self.committed = (root / "results/reference").resolve()
        self.folder = Path(config["reference"]["folder"] or self.committed).expanduser().resolve()
        for folder in (self.committed, self.folder):
            if self.results.resolve().is_relative_to(folder):
                raise WorkflowError(f"Only `publish` writes in {folder}. Choose another results_dir.")

    def published_files(self, rules: Any) -> list[Path]:
        if self.folder == self.committed and (reason := self._why_not_the_full_run()):
            advice = "To publish this run elsewhere, set reference.folder."
            raise WorkflowError(f"results/reference/ was left as it is, since {reason}. {advice}")
        with refusing():
            check_replaceable(self.folder)
        return self._results_of(rules, PUBLISHED_TARGETS)

    def checked_tables(self, rules: Any) -> list[Path]:
        with refusing():
            read_manifest(self.folder)
        targets = self.checked_targets()
        if (
            self.config["claims"]["download_fmri"]
            and not self.fmri.study
            and _CLAIMS_TARGETS.intersection(targets)
        ):
            raise WorkflowError("The check never downloads. Set claims.download_fmri to false.")
        tables = [path for path in self._results_of(rules, targets) if path.suffix == ".tsv"]
        if comparable := self.subsets():
            tables = [path for path in tables if path.stem in comparable]
        if not tables:
            left_out = "; ".join(self.left_out().values())
            raise WorkflowError(f"The check would compare nothing. Left out: {left_out}.")
        return tables

    def checked_targets(self) -> list[str]:
        return [target for target in self.config["reference"]["check"] if target not in self.left_out()]

    def left_out(self) -> dict[str, str]:
        """The targets that `check` must leave out, since it never downloads, and what it says of each."""
        wanted, lacking = self.config["reference"]["check"], {}
        if not self.fmri.study and _FMRI_TARGETS.intersection(wanted):
            lacking["fmri"] = "Table III, since no fMRI series are at hand"
        needed = self.benchmark.sources(*self.benchmark.published) if "benchmark" in wanted else {}
        if absent := [name for name in needed if not data_file(self.config, name)]:
            lacking["benchmark"] = f"the benchmark, since no data folder holds {absent[0]}"
        return lacking

    def sources(self, targets: Collection[str] = PUBLISHED_TARGETS) -> dict[str, str]:
        """The files that targets read, by names that are the same on every machine."""
        resources = sorted(self.root.glob("workflow/resources/**/*.tsv"))
        sources = {path.relative_to(self.root).as_posix(): path for path in resources}
        if expression := data_file(self.config, "spellman/combined.txt"):
            sources["spellman/combined.txt"] = expression
        if genes := self.config["yeast"]["genes"]:
            sources[f"yeast/{Path(genes).name}"] = Path(genes).expanduser()
        if (study := self.fmri.study) and _FMRI_TARGETS.intersection(targets):
            runs = [path for subject in self.fmri.subjects() for path in study.subjects[subject].values()]
            sources |= {f"fmri/{path.name}": path for path in [*runs, self.fmri.atlas] if path}
        if "benchmark" in targets:
            sources |= self.benchmark.sources(*self.benchmark.published)
        return {name: str(path) for name, path in sources.items()}

    def subsets(self) -> dict[str, Any]:
        """The tables whose rows do not depend on the number of replicates, and the part that this run must give."""
        config = self.config
        if not config["reference"]["subset"]:
            return {}
        topology, forecast, fmri = config["topology"], config["forecast"], config["fmri"]
        methods = list(method_labels(config, topology["methods"]).values())
        subjects = self.fmri.subjects() if self.fmri.study else []
        densities, counts = [*sorted(fmri["densities"]), None], config["sensitivity"]["replicates"]
        theory = [_first(config["claims"]["replicates"])]
        scopes: dict[str, list[dict[str, Any]]] = {
            "trajectories": [{}],
            "table2": [{}],
            "roc_replicates": [
                _first(topology["replicates"], example=list(in_use(topology["examples"])), method=methods)
            ],
            "roc_inferred_replicates": [
                _first(topology["replicates"], example=[case.example], method=list(case.labels.values()))
                for case in topology_cases(config, INFERRED).values()
            ],
            "forecast_replicates": [
                _first(forecast["replicates"], example=list(in_use(forecast["examples"])))
                | {"decay": forecast["decays"], "horizon": forecast["horizons"]}
            ],
            "fmri_subjects": [{"density": densities, "horizon": fmri["horizons"], "subject": subjects}],
            **dict.fromkeys(["theory_descent", "theory_inner_loops", "theory_attraction"], theory),
            "sensitivity_replicates": [
                _first(counts[key], example=[key], setting=[*names], method=methods)
                for key, names in sensitivity_settings(config).items()
            ],
            "benchmark_replicates": [
                _first(count, dataset=[entry["label"]], method=[self.benchmark.labels[method]])
                for entry in self.benchmark.plan.values()
                for method, count in entry["counts"].items()
            ],
        }
        [trials] = scopes["forecast_replicates"]
        scopes["forecast_inferred_replicates"] = [{key: trials[key] for key in trials.keys() - {"decay"}}]
        if forecast["replicates"] == read_manifest(self.folder)["config"]["forecast"]["replicates"]:
            scopes["table1"] = [{key: trials[key] for key in ("example", "horizon")}]
        fitted = ["rns", *config["yeast"]["compare_with"]]
        unfitted = [f"selected_{method}" for method in config["methods"] if method not in fitted]
        yeast = {"without": ["start_share", *unfitted]}
        return {"yeast": yeast, **{name: {"scope": scope} for name, scope in scopes.items()}}

    def _results_of(self, rules: Any, targets: Collection[str]) -> list[Path]:
        """The figures and tables of targets. A user's own data sets lie elsewhere, and so are never among them."""
        found = [getattr(rules, target) for target in targets]
        paths = {Path(path) for rule in found for path in rule.output or rule.input}
        folders = [self.results / name for name in ("figures", "paper", "tables")]
        return sorted(path for path in paths if path.parent in folders)

    def _why_not_the_full_run(self) -> str | None:
        if not (self.root / "workflow/lib").is_dir():
            return "this is an installed package and not a checkout"
        if keys := departures(self.config, yaml.safe_load((self.root / "config/config.yaml").read_bytes())):
            return f"the config differs from config/config.yaml in {', '.join(keys)}"
        wanted = self.config["fmri"]["subjects"]
        if self.fmri.format == "images" or (isinstance(wanted, int) and len(self.fmri.subjects()) < wanted):
            return "data_dir does not hold the ADHD-200 series of every subject (see docs/data.md)"
        return None


def _first(count: int, **columns: list[Any]) -> dict[str, list[Any]]:
    """The rows of the first `count` replicates that have these values."""
    return {**columns, "replicate": list(range(1, count + 1))}
