"""Nuisance signals of an fMRI run: fMRIPrep's table, or any other."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from sigmoidnet.arrays import Floats, Indices
from sigmoidnet.io.bids import entities
from sigmoidnet.io.reading.formats.text import read_cells
from sigmoidnet.io.reading.messages import Log, quoted, without_flags
from sigmoidnet.io.reading.tables.grid import Frame
from sigmoidnet.io.reading.tables.header import check_row_lengths, filled_width
from sigmoidnet.io.reading.tables.numerals import is_text
from sigmoidnet.io.reading.tables.values import read_values

_FMRIPREP = {"trans_x", "rot_x", "csf", "white_matter", "framewise_displacement"}
_FMRIPREP_BEFORE_1_2 = {"RotX", "WhiteMatter", "FramewiseDisplacement"}


def check_same_run(scan: str | Path, confounds: str | Path) -> None:
    """Another subject's table has the right number of rows, so only the BIDS names can show the slip."""
    own, other = (entities(path) for path in (scan, confounds))
    if differing := [
        key for key in own.keys() & other.keys() if own[key].lstrip("0") != other[key].lstrip("0")
    ]:
        raise ValueError(
            f"{confounds} is not for {scan}: their names differ in {quoted(min(differing))}. "
            "Give the confounds in the order of the scans."
        )


@without_flags()
def read_confounds(path: str | Path, volumes: int, log: Log) -> tuple[Floats, Indices]:
    """Return volume × confound, and which volumes to keep. The header is optional.

    Differences of signals have no value at the first volume, so gaps there take the second volume's value.
    """
    grid = read_cells(path, log)
    width = max(filled_width(grid.cells(row)) for row in range(len(grid)))
    headed = any(map(is_text, grid.cells(0)))
    body = grid.only(range(headed, len(grid)))
    frame = Frame(body, (grid.cells(0) + [""] * width)[:width], grid.line(0) if headed else None)
    check_row_lengths(frame)
    values, _ = read_values(frame, list(range(width)), log)
    if headed and len(body) == volumes - 1 and _starts_empty(path, grid.lines):
        values = np.vstack([np.full(width, np.nan), values])
    if _FMRIPREP_BEFORE_1_2.issubset(frame.names):
        raise ValueError(
            f"{path} is from fMRIPrep before 1.2, which nilearn cannot read. Save only the columns to regress out."
        )
    from_fmriprep = _FMRIPREP.issubset(frame.names)
    if np.isnan(values[1:]).any() and not from_fmriprep:
        row, column = np.argwhere(np.isnan(values[1:]))[0] + [1 + len(body) - len(values), 0]
        raise ValueError(
            f"{frame.place(row, column)}: {quoted(body.cells(row)[column])} is a gap. "
            "Only the first volume may lack values."
        )
    if len(values) != volumes:
        raise ValueError(
            f"{path} has {len(values)} rows of values, but the image has {volumes} volumes. "
            "Give the confounds of the same run, one row per volume."
        )
    if from_fmriprep:
        return _chosen_by_nilearn(pd.DataFrame(values, columns=frame.names), path, log)
    values[0] = np.where(np.isnan(values[0]), values[1], values[0])
    log.note("Every column of the confounds was regressed out.")
    return values, np.arange(volumes)


def _chosen_by_nilearn(table: pd.DataFrame, path: str | Path, log: Log) -> tuple[Floats, Indices]:
    """fMRIPrep lists hundreds of alternatives, which together would leave no signal."""
    from nilearn.interfaces.fmriprep import load_confounds

    motion = "full" if "trans_x_derivative1_power2" in table else "basic"
    strategy = ["motion", "wm_csf"] + (["high_pass"] if "cosine00" in table else [])
    with tempfile.TemporaryDirectory() as folder:
        # The loader takes an image's name, and looks for the table beside it.
        stem = Path(folder, "sub-1_task-rest_desc")
        table.to_csv(f"{stem}-confounds_timeseries.tsv", sep="\t", index=False, na_rep="n/a")
        try:
            chosen, kept = load_confounds(f"{stem}-preproc_bold.nii.gz", strategy=strategy, motion=motion)
        except ValueError as error:
            raise ValueError(f"{path} lacks some of fMRIPrep's columns: {error}") from None
    if len(gapped := chosen.columns[chosen.isna().any()]):
        raise ValueError(f"{path}: {quoted(gapped[0])} has gaps. Only the first volume may lack values.")
    log.note(
        "Regressed out fMRIPrep's motion, white matter, CSF and any cosines, as nilearn chooses them. "
        "Volumes that it marks as not yet steady were left out."
    )
    return chosen.to_numpy(), np.arange(len(table)) if kept is None else kept


def _starts_empty(path: str | Path, lines: list[int]) -> bool:
    """Tell from line numbers whether an empty row follows the header, as opposed to double spacing."""
    if b"#" in Path(path).read_bytes():  # the line left out may be a comment, or start with #DIV/0!
        return False
    return len(lines) > 2 and lines[1] - lines[0] > lines[2] - lines[1]
