"""The sizes that the paper states, and where a config departs from them."""

from collections.abc import Iterator, Mapping
from typing import Any

_TOPOLOGY, _FORECAST = {"step": 1, "mean_regulators": 0.5}, {"n_points": 20, "n_validation_points": 200}
# In the shape of the config.
_STATED: dict[str, Any] = {
    "trajectories": {"n_nodes": 10, "sigma": 0.5},
    "topology": {
        "replicates": 50,
        "examples": {
            "Ex.1": {"n_nodes": 10, "n_points": 100, **_TOPOLOGY},
            "Ex.2": {"n_nodes": 200, "n_points": 500, **_TOPOLOGY},
            "Ex.3": {"n_nodes": 100, "n_points": 1000, **_TOPOLOGY},
        },
    },
    "forecast": {
        "replicates": 50,
        "examples": {
            "Ex.4": {"n_nodes": 20, "mean_regulators": 0.5, **_FORECAST},
            "Ex.5": {"n_nodes": 40, "mean_regulators": 0.5, **_FORECAST},
        },
    },
    "fmri": {"n_training": 200, "n_test": 57, "subjects": 10, "densities": [0.5, 0.6, 0.7, 0.8, 0.9]},
}


def setting_departures(config: Mapping[str, Any], *, with_fmri: bool) -> Iterator[str]:
    stated = {experiment: sizes for experiment, sizes in _STATED.items() if with_fmri or experiment != "fmri"}
    return _compare(config, stated, "")


def _compare(settings: Mapping[str, Any], paper: Mapping[str, Any], name: str) -> Iterator[str]:
    """An example that is left out is no departure, since its claims are not run."""
    for key, stated in paper.items():
        ours = settings.get(key)
        if key == "subjects" and isinstance(ours, list):
            ours = len(ours)
        if isinstance(ours, Mapping):
            yield from _compare(ours, stated, key)
        elif ours is not None and ours != stated:
            yield f"{name} has {key} {ours} for {stated}"
