"""One SigmoidNet fit over several jobs. Each screens some blocks of targets, and the last gathers their lists."""

import hashlib
import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from sigmoidnet.estimators.held_out import SHARE, can_hold_out
from sigmoidnet.estimators.sigmoidnet import SigmoidNet
from sigmoidnet.io.atomic import write_whole
from sigmoidnet.links import Links
from sigmoidnet.pipeline.job import WrongPart
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist, blocks, shortlist
from sigmoidnet.solvers.sigmoidnet.innovations import Innovations
from sigmoidnet.solvers.sigmoidnet.steps import Steps


def write_part(estimator: SigmoidNet, series: Series, part: int, n_parts: int, path: Path) -> None:
    """Screen share `part` of `n_parts`, counted from 1, for the fit and for its held-out refit."""
    arrays = _screened(estimator, series, part, n_parts)
    if can_hold_out(series):
        with suppress(ValueError), np.errstate(all="ignore"):  # the refit will be left out too
            arrays |= _screened(estimator, series.hold_out(SHARE)[0], part, n_parts)
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    write_whole({path: buffer.getvalue()})


@dataclass(frozen=True)
class Parts:
    """The files of `write_part`, in order."""

    paths: Sequence[str | Path]

    def fit(self, estimator: SigmoidNet, series: Series) -> SigmoidNet:
        """As `estimator.fit(series)`."""
        series, links = estimator._inputs(series, None)

        def gather(steps: Steps, links: Links, n_rows: int) -> Shortlist:
            key = _key(series, steps, links, n_rows)
            found = [self._read(key, part, len(steps.order)) for part in range(1, len(self.paths) + 1)]
            return Shortlist.joined([listed for lists in found for listed in lists])

        estimator._fit(series, links, gather)
        return estimator

    def _read(self, key: str, part: int, n_nodes: int) -> list[Shortlist]:
        path, n_parts = self.paths[part - 1], len(self.paths)
        try:
            with open(path, "rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as archive:
                if key not in archive:
                    raise WrongPart(f"{path} was made from other data or options. Delete it and run again.")
                if archive[key].tolist() != [part, n_parts]:
                    raise WrongPart(f"{path} is not part {part} of {n_parts}. Delete it and run again.")
                return [
                    Shortlist(*(archive[f"{key}/{block.start}/{field.name}"] for field in fields(Shortlist)))
                    for block in _share(n_nodes, part, n_parts)
                ]
        except (BadZipFile, EOFError, KeyError, ValueError):
            raise WrongPart(f"{path} is damaged, or from another version. Delete it and run again.") from None


def _share(n_nodes: int, part: int, n_parts: int) -> list[slice]:
    """Whole blocks of the single job, since a product's rounding depends on its shape. It may be empty."""
    every = blocks(n_nodes)
    return every[len(every) * (part - 1) // n_parts : len(every) * part // n_parts]


def _screened(estimator: SigmoidNet, series: Series, part: int, n_parts: int) -> dict[str, Any]:
    series, links = estimator._inputs(series, None)
    steps, links, n_rows = estimator._problem(series, links)
    key, data = _key(series, steps, links, n_rows), Innovations.of(steps)
    arrays = {key: np.array([part, n_parts])}
    for block in _share(len(steps.order), part, n_parts):
        listed = shortlist(data, links, block, n_rows)
        arrays |= {f"{key}/{block.start}/{f.name}": getattr(listed, f.name) for f in fields(listed)}
    return arrays


def _key(series: Series, steps: Steps, links: Links, n_rows: int) -> str:
    """A hash of all that the lists depend on. It leaves out computed floats, which vary with the processor."""
    pairs = [*links.forbidden_pairs.nonzero(), *links.required_pairs.nonzero()]
    digest = hashlib.sha256(str(n_rows).encode())
    for array in (*series.runs, *series.times, steps.order, steps.sign, links.sources, *pairs):
        digest.update(str(array.shape).encode() + array.tobytes())
    return digest.hexdigest()
