"""What the rules read from the config. A mistake in it is refused before any job starts."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from snakemake.exceptions import WorkflowError
from snakemake.utils import update_config

Config = Mapping[str, Any]
_NO_BEARING = {
    "results_dir",
    "data_dir",
    "datasets",
    "reference",
    "topology.batch_size",
    "claims.download_fmri",
    "benchmark.download_from",
}
_PATHS = {"yeast.genes", "fmri.folder", "fmri.atlas"}


@contextmanager
def refusing(prefix: str = "") -> Iterator[None]:
    """Snakemake shows a WorkflowError without a traceback."""
    try:
        yield
    except ValueError as error:
        raise WorkflowError(f"{prefix}{error}") from None


def add_defaults(config: Config, defaults: Path) -> dict[str, Any]:
    """Merged as a second config file would be. `config` is left as it is, since another workflow owns it."""
    merged: dict[str, Any] = yaml.safe_load(defaults.read_bytes())
    update_config(merged, config)
    return merged


def in_use(entries: Config) -> dict[str, Any]:
    """The entries that are not switched off. They are sorted, since merging config files reorders keys."""
    return {name: entry for name, entry in sorted(entries.items()) if entry}


def data_file(config: Config, name: str) -> Path | None:
    """The file's path in the folder of real data, or None if there is no such folder or file."""
    if not (given := config["data_dir"] or os.environ.get("SIGMOIDNET_DATA")):
        return None
    folder = Path(given).expanduser()
    if not folder.is_dir():
        raise WorkflowError(f"The data folder {folder} does not exist. Check data_dir and SIGMOIDNET_DATA.")
    return folder / name if (folder / name).exists() else None


def recipe(config: Config, method: str, **settings: Any) -> dict[str, Any]:
    """What a fit depends on. The label is left out, so renaming a method refits nothing."""
    entry = config["methods"][method]
    return {"estimator": entry["estimator"], "settings": entry.get("settings", {}) | settings}


def method_labels(config: Config, methods: Iterable[str]) -> dict[str, str]:
    defined = config["methods"]
    labels: dict[str, str] = {}
    for method in methods:
        if method not in defined:
            raise WorkflowError(f"Unknown method {method!r}. `methods` defines {', '.join(defined)}.")
        if (label := defined[method]["label"]) in labels.values():
            raise WorkflowError(f"Two methods of one experiment have the label {label!r}. Rename one.")
        labels[method] = label
    return labels


def batches(topology: Config, needed: int | None = None) -> list[str]:
    """Ranges such as 1-25, which name Fig. 2's files: all, or those with the first `needed` replicates."""
    total, size = topology["replicates"], topology["batch_size"]
    return [f"{first}-{min(first + size - 1, total)}" for first in range(1, (needed or total) + 1, size)]


def forecast_trial(config: Config, example: str, decay: str) -> dict[str, Any]:
    """What `draw_trial` needs. `decay` is a number in the assumed setting, or `inferred`, which has fresh seeds."""
    sizes = config["forecast"]["examples"][example]
    if decay == "inferred":
        return {"stream": f"inferred/{example}", **sizes, **config["inferred"]}
    return {"stream": example, **sizes, "decay": float(decay)}


def sensitivity_settings(config: Config) -> dict[str, dict[str, Any]]:
    """By example and then by name, such as decay_0.4. A value that the example already has is its `default`."""
    replicates, examples = config["sensitivity"]["replicates"], config["topology"]["examples"]
    if unknown := sorted(replicates.keys() - examples.keys()):
        raise WorkflowError(
            f"sensitivity.replicates names {unknown[0]!r}, which is not in topology.examples."
        )
    changes = [
        (key, value) for key, values in in_use(config["sensitivity"]["vary"]).items() for value in values
    ]
    return {
        example: {"default": own}
        | {f"{key}_{to:g}": own | {key: to} for key, to in changes if to != own[key]}
        for example, own in in_use(examples).items()
        if replicates.get(example)
    }


def sensitivity_cases(config: Config) -> list[str]:
    """Each as EXAMPLE/SETTING. Only the target `sensitivity` asks, so no other is refused."""
    if "rns" not in config["topology"]["methods"] or len(config["topology"]["methods"]) < 2:
        raise WorkflowError("The target `sensitivity` needs rns and another method in topology.methods.")
    if not (settings := sensitivity_settings(config)):
        raise WorkflowError("The target `sensitivity` needs an example. Name one in sensitivity.replicates.")
    return [f"{example}/{setting}" for example in settings for setting in settings[example]]


def portable(config: Config, prefix: str = "") -> dict[str, Any]:
    """Without the keys that change no result, and with each path cut to its last name."""
    kept = {}
    for key, value in config.items():
        if (name := f"{prefix}{key}") in _NO_BEARING:
            continue
        if isinstance(value, Mapping):
            value = portable(value, f"{name}.")
        kept[key] = Path(value).name if value and name in _PATHS else value
    return kept


def departures(config: Config, full: Config) -> list[str]:
    """The dotted keys at which `config` would give other results than `full`."""
    return sorted(_differing(portable(config), portable(full), ""))


def _differing(ours: Any, theirs: Any, name: str) -> Iterator[str]:
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in ours.keys() | theirs.keys():
            yield from _differing(ours.get(key, ...), theirs.get(key, ...), f"{name}.{key}")
    elif ours != theirs:
        yield name.removeprefix(".")
