"""Measurements of two small gene circuits whose links are known, as Nair et al. (2015) saved them."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from sigmoidnet.arrays import Flags, Floats
from sigmoidnet.io.reading.formats.matlab import read_array

# The files name no genes. These are in the files' order, each with its targets.
IRMA = {
    "SWI5": ["CBF1", "GAL80", "ASH1"],
    "CBF1": ["GAL4"],
    "GAL4": ["SWI5", "GAL80"],  # GAL4 and GAL80 bind as proteins, which counts both ways
    "GAL80": ["GAL4"],
    "ASH1": ["CBF1"],
}
SOS = {
    "uvrD": [],
    "lexA": ["uvrD", "umuD", "uvrA", "uvrY", "ruvA", "polB"],
    "umuD": [],
    "recA": ["lexA"],
    "uvrA": [],
    "uvrY": [],
    "ruvA": [],
    "polB": [],
}
SWITCH_ON, SWITCH_OFF = ("a1", "a2", "a3", "a4", "a5"), ("b1", "b2", "b3", "b4")


def known_links(circuit: Mapping[str, Sequence[str]]) -> Flags:
    """Target × source."""
    return np.array([[gene in targets for targets in circuit.values()] for gene in circuit])


def read_irma(path: str | Path, variables: Sequence[str]) -> list[Floats]:
    """Return the runs of Cantone et al. (2009), each time × gene. The file holds ΔCt; expression is 2^−ΔCt."""
    runs = [read_array(path, name, ("time", "gene")) for name in variables]
    for name, run in zip(variables, runs, strict=True):
        if run.shape[1] != len(IRMA):
            raise ValueError(f"{path}: {name!r} has {run.shape[1]} columns, but IRMA has {len(IRMA)} genes.")
    return [2.0**-run for run in runs]


def read_sos(path: str | Path) -> tuple[list[Floats], list[Floats]]:
    """Return the promoter activities of Ronen et al. (2002), each run time × gene, and their minutes."""
    activity = read_array(path, "sosPromoterAct", ("run", "gene", "time"))
    minutes = read_array(path, "time", ("1", "time")).ravel()
    if activity.shape[1:] != (len(SOS), len(minutes)):
        raise ValueError(
            f"{path}: 'sosPromoterAct' has shape {activity.shape}, "
            f"but must be run × {len(SOS)} genes × {len(minutes)} times."
        )
    # Every run starts with a 0 for every gene, which is taken for a placeholder.
    start = 0 if activity[..., 0].any() else 1
    return [run.T[start:] for run in activity], [minutes[start:]] * len(activity)
