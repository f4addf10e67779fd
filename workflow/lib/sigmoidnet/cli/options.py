"""The choices of one fit. A field is a flag of the command and a key of the config. Imports stay light."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

FILES = ("edges.tsv", "network.graphml", "model.npz", "report.html")
SUBJECT_EFFECTS = "subject_effects.tsv"  # of BOLD series only
# The options that each method can use, besides `regulators`.
USABLE = {
    "auto": ("edges", "fdr", "seed", "allow_unstable", "prior", "inputs", "transform", "replicates", "bold"),
    "rns": ("edges", "seed"),
    "s3": ("edges",),
    "sigspar": (),
    "qtis": ("edges",),
    "tsni": ("edges",),
}
FILE_OPTIONS = (
    "nodes",
    "regulators",
    "samples",
    "prior",
    "atlas",
    "labels",
)  # each names a file, if it is text
Names = str | Sequence[str] | None  # a file of names, or the names themselves


@dataclass(frozen=True)
class Layout:
    """How to read the files. None leaves a choice to the reader."""

    dt: float | None = None
    orientation: str | None = None
    date_order: str | None = None
    time_column: str | int | None = None
    run_column: str | int | None = None
    columns: Sequence[str] | None = None
    nodes: Names = None
    sheet: str | int | None = None
    variable: str | None = None
    samples: str | None = None
    where: Mapping[str, Any] | None = None
    duplicates: str | None = None
    normalise: str | None = None
    atlas: str | None = None
    confounds: Sequence[str] | None = None
    labels: str | None = None


@dataclass(frozen=True)
class Options(Layout):
    method: str = "auto"
    edges: int | None = None
    fdr: float | None = None
    regulators: Names = None
    seed: int | None = None
    allow_unstable: bool = False
    prior: str | None = None
    inputs: Sequence[str] | None = None
    transform: str | None = None
    replicates: str | None = None
    bold: bool | None = None  # None leaves it to the files' format

    @property
    def estimator(self) -> str:
        return "sigmoidnet" if self.method == "auto" else self.method

    @property
    def lists(self) -> list[str]:
        """The files that the fit reads besides the series."""
        named = [path for option in FILE_OPTIONS if isinstance(path := getattr(self, option), str)]
        return [*named, *(self.confounds or [])]

    def settings(self) -> dict[str, Any]:
        """The estimator's settings, but for those that name nodes."""
        stable = False if self.allow_unstable else None
        settings: dict[str, Any] = {
            "n_edges": self.edges,
            "fdr": self.fdr,
            "random_state": self.seed,
            "stable": stable,
        }
        settings |= {"transform": self.transform, "replicates": self.replicates}
        return {name: value for name, value in settings.items() if value is not None}

    def check(self, spell: Callable[[str], str]) -> None:
        """Refuse what would be ignored. `spell` writes an option as the user does."""
        for option in USABLE["auto"]:
            if getattr(self, option) is not getattr(Options, option) and option not in USABLE[self.method]:
                users = ", ".join(method for method, usable in USABLE.items() if option in usable)
                raise ValueError(
                    f"The method {self.method} cannot use {spell(option)}. Leave it out, or set "
                    f"{spell('method')} to one that can: {users}."
                )
        if self.edges is not None and self.fdr is not None:
            raise ValueError(
                f"{spell('edges')} and {spell('fdr')} both set the number of edges. Give only one."
            )


def as_flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def in_terms_of_flags(message: str) -> str:
    """Reword an estimator's message, which names its Python settings."""
    message = re.sub(r"^n_edges\b", "--edges", message)
    message = re.sub(r"\b(transform|replicates)=['\"](\w+)['\"]", r"--\1 \2", message)
    message = message.replace("set bold=True", "give --bold").replace("So bold goes", "So --bold goes")
    message = re.sub(r"\bstable=False\.$", "--allow-unstable.", message)
    return re.sub(r"max_iter=(\d+) (before it converged\.) Raise max_iter\.$", r"\1 iterations, \2", message)
