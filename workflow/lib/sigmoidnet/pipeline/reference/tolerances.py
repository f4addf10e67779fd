"""How far each table may move from the reference. docs/contributing.md gives the reasons."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Tolerance:
    """A number may move by `absolute` plus `relative` times the reference. Text and flags must stay."""

    absolute: float = 0.0
    relative: float = 0.0
    ceiling: float = float("inf")  # all values above it are alike
    stray_share: float = 0.0  # of a column's values may move by any amount, rounded down

    def allows(self, reference: str, recomputed: str) -> bool:
        if reference == recomputed:
            return True
        try:
            old, new = min(float(reference), self.ceiling), min(float(recomputed), self.ceiling)
        except ValueError:
            return False
        return old == new or abs(new - old) <= self.absolute + self.relative * abs(old) < float("inf")

    def __str__(self) -> str:
        parts = {f"{self.absolute:g}": self.absolute, f"{self.relative:.2g} relative": self.relative}
        text = " + ".join(part for part, size in parts.items() if size) or "none"
        return f"{text}, but for {100 * self.stray_share:g} % of the rows" if self.stray_share else text


@dataclass(frozen=True)
class Table:
    figure: str  # what the table stands behind, in the paper or the manual
    keys: tuple[str, ...]  # the columns that name a row
    default: Tolerance
    columns: Mapping[str, Tolerance] = field(default_factory=dict)
    ignored: tuple[str, ...] = ()


EXACT = Tolerance()
ROUNDING = Tolerance(1e-9, 1e-6)
AREA = Tolerance(0.005, stray_share=0.02)
MEAN_AREA = Tolerance(0.005)
# Once a forecast has diverged, its size means nothing.
ERROR = Tolerance(1e-4, 0.01, ceiling=100, stray_share=0.02)
MEAN_ERROR = Tolerance(1e-3, 0.02, ceiling=100)
EDGES = Tolerance(1, 0.02, stray_share=0.02)
SHARE = Tolerance(0.025)
EDGE_SHARE = Tolerance(0.025, stray_share=0.02)
PATH_ERROR = Tolerance(1e-3, 0.2, ceiling=100)
BIN_SHARE, BIN_COUNT = Tolerance(0.1, stray_share=0.02), Tolerance(3, 0.15, stray_share=0.02)
RISE = Tolerance(1e-5, 0.01, stray_share=0.02)
STEPS = Tolerance(1, 0.02, stray_share=0.02)
FLAGS = Tolerance(stray_share=0.022)  # one link swapped for another changes two of a method's 95 flags
TIMES = ("seconds",)

_FORECAST = ("example", "decay", "method", "horizon")
_FMRI = ("series", "method", "density", "horizon")
_TRIAL = ("units", "start", "replicate")
_SETTING = ("example", "setting", "method")
_DIVERGED = {"diverged": SHARE, "path_diverged": SHARE, "replicates": EXACT}
_SELECTED = {"selected": EDGES, "false_share": EDGE_SHARE, "recall": EDGE_SHARE, "calibrated": EDGE_SHARE}
_BINNED = {"pairs": BIN_COUNT, "links": BIN_COUNT}
_PRINTED = dict.fromkeys(["confirmed", "hit_in_paper", "hit_in_chen"], EXACT)
_HITS = dict.fromkeys(["hits", "hits_min", "hits_max"], Tolerance(1))
_ROC = Table("Fig. 2", ("example", "method"), MEAN_AREA, {"density": ROUNDING})
_ROC_REPLICATES = Table("Fig. 2", ("example", "method", "replicate"), AREA, {"density": ROUNDING})

TABLES = {
    "trajectories": Table("Fig. 1", ("network",), Tolerance(1e-6, 1e-4)),
    "roc": _ROC,
    "roc_replicates": _ROC_REPLICATES,
    "roc_inferred": _ROC,
    "roc_inferred_replicates": _ROC_REPLICATES,
    "forecast": Table("Table I", _FORECAST, MEAN_ERROR, _DIVERGED),
    "forecast_replicates": Table("Table I", (*_FORECAST, "replicate"), ERROR),
    "forecast_penalties": Table(
        "Table I", (*_FORECAST, "position"), PATH_ERROR, _DIVERGED, ignored=("error_se", "path_error_se")
    ),
    "table1": Table("Table I", ("setting", "example", "method", "horizon"), MEAN_ERROR, {"paper": EXACT}),
    "forecast_printed_sigspar": Table("Table I", ("example", "penalty", "horizon"), PATH_ERROR),
    "setting_search": Table("Table I", ("sigma", "decay"), MEAN_ERROR),
    "yeast": Table("Table II", ("source", "target"), FLAGS, {"start_share": Tolerance(0.05), **_PRINTED}),
    "table2": Table("Table II", ("source", "target"), FLAGS, _PRINTED),
    "yeast_hits": Table("Table II", ("method",), ROUNDING, _HITS, ignored=("p_value",)),  # follows from hits
    "fmri": Table(
        "Table III", _FMRI, MEAN_ERROR, {"edges": EDGES, "subjects": EXACT}, ignored=("stability",)
    ),
    "fmri_subjects": Table("Table III", ("subject", *_FMRI), ERROR, {"edges": EDGES, "regions": EXACT}),
    "table3": Table(
        "Table III",
        ("series", "method", "baseline", "density"),
        MEAN_ERROR,
        {"paper": EXACT, "subjects": EXACT},
    ),
    "theory_descent": Table("Theorems", ("algorithm", *_TRIAL), RISE, ignored=("iterations",)),
    "theory_inner_loops": Table("Theorems", (*_TRIAL, "iteration", "tolerance"), STEPS),
    "theory_attraction": Table("Theorems", ("family", "replicate"), Tolerance(1e-4, 0.01)),
    # The numbers in `ours` come from the other tables.
    "claims": Table("Claims", ("id",), EXACT, ignored=("claim", "paper", "ours", "rule", "note")),
    "sensitivity": Table("Sensitivity", _SETTING, MEAN_AREA, {"large": Tolerance(stray_share=0.02)}),
    "sensitivity_replicates": Table("Sensitivity", (*_SETTING, "replicate"), AREA, {"density": ROUNDING}),
    "benchmark": Table("Benchmark", ("dataset", "subset", "method"), MEAN_AREA, ignored=TIMES),
    "benchmark_replicates": Table("Benchmark", ("dataset", "method", "replicate"), AREA, _SELECTED, TIMES),
    "benchmark_forecast": Table("Benchmark", ("dataset", "subset", "method"), MEAN_ERROR),
    "bold_groups": Table("Benchmark", ("dataset", "subjects"), SHARE, {"groups": EXACT}),
    "bold_halves": Table("Benchmark", ("series", "halves", "method"), SHARE),
    "selection": Table("Benchmark", ("dataset", "subset", "method"), SHARE, _SELECTED),
    "calibration": Table("Benchmark", ("family", "subset", "method", "bin_low"), BIN_SHARE, _BINNED),
    "error_control": Table("Benchmark", ("scenario", "method"), SHARE, _SELECTED),
}
TABLES |= {
    f"forecast_inferred{part}": TABLES[f"forecast{part}"] for part in ("", "_replicates", "_penalties")
}
