"""The part of a config that decides the results."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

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


def portable(config: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Without the keys that change no result, and with each path cut to its last name."""
    kept = {}
    for key, value in config.items():
        if (name := f"{prefix}{key}") in _NO_BEARING:
            continue
        if isinstance(value, Mapping):
            value = portable(value, f"{name}.")
        kept[key] = Path(value).name if value and name in _PATHS else value
    return kept


def departures(config: Mapping[str, Any], full: Mapping[str, Any]) -> list[str]:
    """The dotted keys at which `config` would give other results than `full`."""
    return sorted(_differing(portable(config), portable(full), ""))


def _differing(ours: Any, theirs: Any, name: str) -> Iterator[str]:
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for key in ours.keys() | theirs.keys():
            yield from _differing(ours.get(key, ...), theirs.get(key, ...), f"{name}.{key}")
    elif ours != theirs:
        yield name.removeprefix(".")
