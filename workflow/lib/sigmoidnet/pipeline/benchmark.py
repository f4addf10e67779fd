"""The benchmark's methods, files and costs, as its rules need them."""

from pathlib import Path

from snakemake.exceptions import WorkflowError

from sigmoidnet.benchmark.datasets import DATASETS, plan
from sigmoidnet.datasets.pinned import read_pins
from sigmoidnet.pipeline.config import Config, data_file, in_use, method_labels, refusing
from sigmoidnet.pipeline.resources import Cost, Sizes, fit_cost, holding_cost, in_turn, methods_cost


class Benchmark:
    def __init__(self, config: Config, root: Path, downloads: Path) -> None:
        self.config, self.downloads = config, downloads
        self.pins = root / "workflow/resources/benchmark/downloads.tsv"
        self.downloadable = list(read_pins(self.pins))
        self.methods = method_labels(config, config["benchmark"]["methods"])
        self.labels = dict(self.methods)  # of the peers too
        self.peers: dict[str, Path] = {}
        for key, entry in in_use(config["benchmark"]["peers"]).items():
            if key in self.labels or entry["label"] in self.labels.values():
                raise WorkflowError(f"The peer {key!r} has the key or label of another method. Rename one.")
            self.labels[key], self.peers[key] = entry["label"], root / f"workflow/peers/{entry['peer']}.py"
            if not self.peers[key].is_file():
                raise WorkflowError(f"benchmark.peers.{key}: there is no file {self.peers[key]}.")
        with refusing():
            self.plan = plan(config, self.labels)
        self.published = [dataset for dataset in self.plan if dataset in DATASETS]
        self.brains = {key: entry["label"] for key, entry in self.plan.items() if entry["family"] == "NetSim"}
        self.forecaster, self.forecast_counts = self._forecasts()

    def counts(self, method: str) -> dict[str, int]:
        """How many replicates of each data set the method fits."""
        return {dataset: entry["counts"].get(method, 0) for dataset, entry in self.plan.items()}

    def sources(self, *datasets: str) -> dict[str, Path]:
        """Each file of published data sets: from the folder of real data if it is there, or else a download."""
        names = [name for key in datasets for name in DATASETS[key].files(self.plan[key]["replicates"])]
        return {name: data_file(self.config, name) or self.downloads / name for name in names}

    def files(self, dataset: str) -> list[Path]:
        for name in (sources := self.sources(dataset)):
            if name not in self.downloadable and not data_file(self.config, name):
                raise WorkflowError(f"{name} has no download. Set data_dir to a folder that holds it.")
        return list(sources.values())

    def cases_cost(self, dataset: str) -> Cost:
        return holding_cost(self._sizes(dataset), self.plan[dataset]["replicates"])

    def method_cost(self, method: str) -> Cost:
        counts = self.counts(method).items()
        return in_turn(methods_cost(self.config, [method], self._sizes(key), n) for key, n in counts if n)

    def peer_cost(self, peer: str, dataset: str) -> Cost:
        sizes = self._sizes(dataset)
        return fit_cost("peer", sizes["n_nodes"], sizes["n_points"], self.counts(peer)[dataset])

    def scoring_cost(self) -> Cost:
        return in_turn(
            holding_cost(self._sizes(key), sum(self.plan[key]["counts"].values())) for key in self.plan
        )

    def error_control_cost(self, method: str) -> Cost:
        scenarios = in_use(self.config["benchmark"]["error_control"]).values()
        return in_turn(methods_cost(self.config, [method], sizes, sizes["replicates"]) for sizes in scenarios)

    def forecast_cost(self) -> Cost:
        return self.method_cost(self.forecaster) if self.forecast_counts else Cost()

    def _forecasts(self) -> tuple[str, dict[str, int]]:
        """The method that forecasts held-out runs, and its replicates of each data set. It may have none."""
        wanted = self.config["benchmark"].get("forecast")
        if not wanted:
            return "", {}
        if wanted["method"] not in self.config["methods"]:
            raise WorkflowError(f"benchmark.forecast.method: unknown method {wanted['method']!r}.")
        if unknown := [name for name in wanted["datasets"] if name not in DATASETS]:
            known = ", ".join(DATASETS)
            raise WorkflowError(f"benchmark.forecast: unknown data set {unknown[0]!r}. There are {known}.")
        counts = self.counts(wanted["method"])
        counts = {name: counts[name] for name in wanted["datasets"] if counts.get(name)}
        return wanted["method"] if counts else "", counts

    def _sizes(self, dataset: str) -> Sizes:
        if dataset in DATASETS:
            return dict(zip(("n_nodes", "n_points"), DATASETS[dataset].shape, strict=True))
        sizes: Sizes = self.config["topology"]["examples"][dataset]
        return sizes
