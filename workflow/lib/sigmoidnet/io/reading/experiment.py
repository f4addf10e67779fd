"""What every format yields: a matrix, and a table of its samples."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from sigmoidnet.arrays import Floats
from sigmoidnet.io.reading.samples.times import Place, Times
from sigmoidnet.io.reading.tables.grid import Frame

SHEET = "a sheet of each sample's name, time and replicate with --samples"


class Repeats(Enum):
    """What it means that samples have the same time and the same run."""

    RESTART = auto()  # in rows that follow the clock: a new run, if the times start again
    RESTART_OR_REPLICATE = auto()  # in a header: the same, or else replicates
    REPLICATE = auto()  # in a table whose order means nothing
    AVERAGE = auto()  # the same, where the replicate is stated: one sample was measured twice


@dataclass(frozen=True)
class Samples:
    """Every field has an entry for each sample. A format leaves out what it does not state."""

    rows: Sequence[int]  # in the matrix
    place: Place
    ids: list[str] | None = None
    labels: Frame | None = None  # columns such as time, replicate and genotype, as text
    times: Times | None = None
    runs: list[str] | None = None
    repeats: Repeats = Repeats.RESTART
    may_count: bool = False  # the times have no heading, so steps of 1 only number the samples

    def __len__(self) -> int:
        return len(self.rows)

    def only(self, chosen: Iterable[int]) -> "Samples":
        kept = list(chosen)
        return replace(
            self,
            rows=[self.rows[k] for k in kept],
            place=lambda k: self.place(kept[k]),
            ids=self.ids and [self.ids[k] for k in kept],
            labels=self.labels and self.labels.only(kept),
            times=self.times and self.times.only(kept),
            runs=self.runs and [self.runs[k] for k in kept],
        )

    def names(self, chosen: Iterable[int]) -> list[str]:
        return [self.ids[k] if self.ids else self.place(k) for k in chosen]


@dataclass
class Experiment:
    source: str
    layout: str  # for the summary
    values: Floats  # sample × node, with NaN for a gap
    nodes: list[str]
    node_place: Place
    samples: Samples
    n_unnamed: int = 0  # how many nodes the file holds, if it only numbers them
    assay: bool = False  # laid out as expression data are: a row for each gene, or with a table of samples
    whole: Callable[[], Floats] | None = None  # reads the values of all nodes, if only some were chosen
    time_unit: str | None = None  # of times in the headings
    decimal_mark: str = "."
    applied: set[str] = field(default_factory=set)  # the keys of --where that chose rows of the file
    bold: bool = False  # the format holds nothing else
    places: dict[str, list[float]] = field(default_factory=dict)  # regions' centres in an atlas, in mm
