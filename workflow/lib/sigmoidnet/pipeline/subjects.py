"""A brain study over several jobs. Each reads and weighs one file, and the last gathers them."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from sigmoidnet.arrays import Floats
from sigmoidnet.cli.loading import read_options
from sigmoidnet.cli.options import Options
from sigmoidnet.estimators.sigmoidnet import SigmoidNet
from sigmoidnet.estimators.study import Study, usable_regions
from sigmoidnet.io.archives import write_arrays
from sigmoidnet.io.reading.messages import Log
from sigmoidnet.io.reading.reader import Reading, join, read_tables
from sigmoidnet.io.reading.runs import Table
from sigmoidnet.series import Series
from sigmoidnet.solvers.bold.subject import Subject


def write_subject(file: str, options: Options, path: Path) -> None:
    log, arrays = Log(), dict[str, Any]()
    tables = read_tables([Path(file)], read_options(options), log)
    for number, table in enumerate(tables):
        for position, (run, times) in enumerate(zip(table.runs, table.times, strict=True)):
            arrays |= {f"{number}/run/{position}": run, f"{number}/times/{position}": times}
            regions, x = usable_regions(run, times)
            if len(regions) > 1:
                arrays |= {f"{_key(x)}/{name}": array for name, array in asdict(Subject.of(x)).items()}
    described = [(asdict(replace(table, runs=[], times=[])), len(table.runs)) for table in tables]
    write_arrays({"described": json.dumps([described, log.notes, log.caveats]), **arrays}, path)


class Gathered:
    """The files of `write_subject`, in the study's order. They stand in for reading and for fitting."""

    def __init__(self, paths: Sequence[str]) -> None:
        self.paths = paths
        self.weighed: dict[str, str] = {}

    def load(self, files: object, options: Options) -> Reading:
        tables, log = [], Log()
        for path in self.paths:
            with np.load(path) as archive:
                described, notes, caveats = json.loads(str(archive["described"]))
                log.notes += notes
                log.caveats += caveats
                for number, (facts, count) in enumerate(described):
                    runs, times = (
                        [archive[f"{number}/{of}/{k}"] for k in range(count)] for of in ("run", "times")
                    )
                    tables.append(replace(Table(**facts), runs=runs, times=times))
                self.weighed |= {name.partition("/")[0]: path for name in archive}
        return join(tables, read_options(options), log)

    def fit(self, estimator: SigmoidNet, series: Series) -> SigmoidNet:
        return Study.of(estimator, series).finish(self._weigh) if estimator.bold else estimator.fit(series)

    def _weigh(self, x: Floats) -> Subject:
        """The held-out check cuts one run short, and no job has seen that."""
        if (key := _key(x)) not in self.weighed:
            return Subject.of(x)
        with np.load(self.weighed[key]) as archive:
            return Subject(*(archive[f"{key}/{field.name}"] for field in fields(Subject)))


def _key(x: Floats) -> str:
    """The last digits vary with the processor."""
    return hashlib.sha256(str(x.shape).encode() + x.astype(np.float16).tobytes()).hexdigest()
