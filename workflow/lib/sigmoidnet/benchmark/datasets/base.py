"""What the benchmark needs to know about a data set."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Dataset:
    """The Snakefile builds these, so a data set's module imports its reader only inside `read`."""

    label: str
    family: str  # data sets of one family share a calibration curve
    replicates: int
    development: int  # this many of the first replicates were used in developing methods
    files: Callable[[int], list[str]]  # paths in a data folder, for that many replicates
    read: Callable[[Sequence[str]], list[tuple[Any, Any, Any]]]  # from those files: (runs, times, links) each
    part: int | None = None  # numbered parts of a family are also averaged together
