"""One SigmoidNet fit over several jobs. Each screens some blocks of targets, and the last gathers their lists."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from sigmoidnet.estimators.held_out import can_hold_out
from sigmoidnet.estimators.sigmoidnet import SigmoidNet
from sigmoidnet.estimators.stages import Search
from sigmoidnet.io.archives import write_arrays
from sigmoidnet.pipeline.own_data import WrongPart
from sigmoidnet.runtime.threads import own_threads
from sigmoidnet.series import Series
from sigmoidnet.solvers.sigmoidnet.candidates import Shortlist


def write_part(estimator: SigmoidNet, series: Series, part: int, n_parts: int, path: Path) -> None:
    """Screen share `part` of `n_parts`, counted from 1, for the fit and for its held-out refit."""
    arrays = _screened(estimator, series, part, n_parts)
    if can_hold_out(series):
        with suppress(ValueError), np.errstate(all="ignore"):  # the refit will be left out too
            arrays |= _screened(estimator, series.hold_out()[0], part, n_parts)
    write_arrays(arrays, path)


def fit_from_parts(paths: Sequence[str | Path], estimator: SigmoidNet, series: Series) -> SigmoidNet:
    """As `estimator.fit(series)`, from the files of `write_part` in order."""
    with own_threads():
        search = Search.of(estimator, series)
        shares = (_read(path, search, part, len(paths)) for part, path in enumerate(paths, 1))
        return search.finish(search.weigh(listed for share in shares for listed in share))


def _read(path: str | Path, search: Search, part: int, n_parts: int) -> list[Shortlist]:
    key = search.key
    try:
        with open(path, "rb") as file, np.lib.npyio.NpzFile(file, allow_pickle=False) as archive:
            if key not in archive:
                raise WrongPart(f"{path} was made from other data or options. Delete it and run again.")
            if archive[key].tolist() != [part, n_parts]:
                raise WrongPart(f"{path} is not part {part} of {n_parts}. Delete it and run again.")
            return [
                Shortlist(*(archive[f"{key}/{block.start}/{field.name}"] for field in fields(Shortlist)))
                for block in _share(search.blocks, part, n_parts)
            ]
    except (BadZipFile, EOFError, KeyError, ValueError):
        raise WrongPart(f"{path} is damaged, or from another version. Delete it and run again.") from None


def _share(blocks: list[slice], part: int, n_parts: int) -> list[slice]:
    """Whole blocks of the single job, since a product's rounding depends on its shape. It may be empty."""
    return blocks[len(blocks) * (part - 1) // n_parts : len(blocks) * part // n_parts]


def _screened(estimator: SigmoidNet, series: Series, part: int, n_parts: int) -> dict[str, Any]:
    with own_threads():
        search = Search.of(estimator, series)
    key, share = search.key, _share(search.blocks, part, n_parts)
    arrays = {key: np.array([part, n_parts])}
    for block, listed in zip(share, search.screen(share), strict=True):
        arrays |= {f"{key}/{block.start}/{f.name}": getattr(listed, f.name) for f in fields(listed)}
    return arrays
