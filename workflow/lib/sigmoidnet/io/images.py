"""From a 4D image, a label atlas and a table of nuisance signals to regional series."""

import warnings
import zlib
from pathlib import Path

import nibabel
import numpy as np
import pandas as pd
from nibabel.filebasedimages import ImageFileError
from nibabel.spatialimages import HeaderDataError
from nilearn.image import resample_img
from nilearn.image.resampling import BoundingBoxError
from nilearn.signal import clean
from scipy.signal import detrend

from sigmoidnet.arrays import Floats
from sigmoidnet.checks import check_number
from sigmoidnet.io.reading.formats.text import read_cells
from sigmoidnet.io.reading.messages import Log, quoted, without_flags
from sigmoidnet.io.reading.tables.grid import Frame
from sigmoidnet.io.reading.tables.header import check_row_lengths, filled_width
from sigmoidnet.io.reading.tables.numerals import is_text
from sigmoidnet.io.reading.tables.values import read_values

# A line through the series leaves nothing of fewer volumes. The Butterworth filter pads each end with 33.
_FEWEST_VOLUMES = 3
_FEWEST_FILTERED_VOLUMES = 34
# Variation below this share of a series' size is the rounding of single precision.
_ROUNDING = 2e-7
# What nibabel and gzip raise on bytes that are not what they expect.
_DAMAGE = (EOFError, HeaderDataError, ImageFileError, OSError, ValueError, zlib.error)
_LABEL_ROUNDING = 1e-3  # what a scale factor in the header brings


def regional_series(
    image: str | Path,
    atlas: str | Path,
    *,
    confounds: str | Path | None = None,
    tr: float,
    band_pass: tuple[float, float] | None = None,
) -> pd.DataFrame:
    """Return time × region, unscaled, with the atlas's labels as column names.

    The atlas is resampled to the image's grid. Regional means are detrended, band-passed if asked
    (in Hz, with `tr` in seconds) and cleared of the confounds. These three steps see the whole run.
    """
    tr = check_number("tr", tr, 0, strict=True)
    low, high = (None, None) if band_pass is None else _check_band(band_pass, tr)
    means = _regional_means(image, atlas)
    volumes = len(means)
    fewest = _FEWEST_VOLUMES if band_pass is None else _FEWEST_FILTERED_VOLUMES
    if volumes < fewest:
        raise ValueError(f"{image} has {volumes} volumes, but cleaning it takes at least {fewest}.")

    # A band keeps only its share of the frequencies, and confounds can use up all that remain.
    freedom = volumes - 2 if low is None or high is None else int(2 * (high - low) * tr * volumes)
    nuisance = None if confounds is None else _nuisance(confounds, volumes, freedom)
    with warnings.catch_warnings():
        # The scale of the confounds has no effect on what the regression leaves.
        warnings.filterwarnings("ignore", ".*confounds will be standardized using the sample std")
        cleaned = clean(
            means.to_numpy(),
            detrend=True,
            standardize=None,
            confounds=nuisance,
            high_pass=low,
            low_pass=high,
            t_r=tr,
        )

    flat = _is_flat(cleaned, means.to_numpy())
    if flat.all():
        raise ValueError(f"{image} is flat in every region of {atlas}.")
    _warn_dropped(image, "are flat", means.columns[flat].tolist())
    return pd.DataFrame(cleaned[:, ~flat], columns=means.columns[~flat].astype(str))


def _check_band(band_pass: tuple[float, float], tr: float) -> tuple[float, float]:
    if np.shape(band_pass) != (2,):
        raise ValueError(f"band_pass must be two frequencies in Hz, (low, high), not {band_pass!r}.")
    nyquist = 0.5 / tr
    low = check_number(f"At a TR of {tr:g} s, band_pass's low end", band_pass[0], 0, nyquist, strict=True)
    high = check_number(f"At a TR of {tr:g} s, band_pass's high end", band_pass[1], low, nyquist, strict=True)
    return low, high


def _regional_means(image: str | Path, atlas: str | Path) -> pd.DataFrame:
    """Group voxels by label. nilearn's masker knows regions by position, and counts NaN voxels as 0."""
    regions = read_atlas(atlas)
    voxels, affine = _read_nifti(image)
    if voxels.ndim != 4:
        raise ValueError(f"{image} is a {voxels.ndim}D image. A run must be 4D, with time as the last axis.")
    try:
        resampled = resample_img(regions, affine, voxels.shape[:3], interpolation="nearest")
        labels = np.asarray(resampled.dataobj)
    except BoundingBoxError:
        labels = np.zeros(voxels.shape[:3], dtype=int)
    usable = (labels != 0) & np.isfinite(voxels).all(axis=-1)
    if not usable.any():
        raise ValueError(
            f"No region of {atlas} covers a voxel of {image} that is finite throughout the run. "
            "Check that both are in the same space."
        )
    means = pd.DataFrame(voxels[usable], dtype=float).groupby(labels[usable]).mean().T
    vanished = np.setdiff1d(np.asarray(regions.dataobj), [0, *means.columns])
    _warn_dropped(image, "have no finite voxel after resampling", vanished.tolist())
    return means


def _nuisance(path: str | Path, volumes: int, freedom: int) -> Floats | None:
    confounds = read_confounds(path, volumes)
    # Detrending leaves only rounding of a constant or a ramp, which nilearn would scale up and regress out.
    confounds = confounds[:, ~_is_flat(detrend(confounds, axis=0), confounds)]
    if confounds.shape[1] >= freedom:
        raise ValueError(
            f"{path} has {confounds.shape[1]} confounds, but the detrended and filtered run has only "
            f"{freedom} degrees of freedom, so no signal would remain. Keep fewer columns."
        )
    return confounds if confounds.size else None


def _is_flat(remainder: Floats, original: Floats) -> np.ndarray:
    return remainder.std(axis=0) <= _ROUNDING * np.abs(original).max(axis=0)


def _warn_dropped(image: str | Path, reason: str, labels: list[int]) -> None:
    if labels:
        warnings.warn(f"{image}: dropped regions that {reason}: {', '.join(map(str, labels))}.", stacklevel=2)


def read_atlas(path: str | Path) -> nibabel.Nifti1Image:
    """Return a 3D image of integer labels, in which 0 is the background."""
    voxels, affine = _read_nifti(path)
    if voxels.ndim < 3 or any(size != 1 for size in voxels.shape[3:]):
        raise ValueError(f"The atlas {path} has shape {voxels.shape}. It must be one 3D image of labels.")
    voxels = np.where(np.isnan(voxels), 0, voxels).reshape(voxels.shape[:3])
    labels = np.rint(voxels)
    whole = np.isclose(voxels, labels, rtol=0, atol=_LABEL_ROUNDING) & (np.abs(labels) < 2**31)
    if not whole.all():
        raise ValueError(
            f"The atlas {path} holds {voxels[~whole][0]:g}, which is not an integer label. "
            "Give a label image: not probability maps, nor one resampled with interpolation."
        )
    if not labels.any():
        raise ValueError(f"The atlas {path} has no regions: every voxel is 0.")
    return nibabel.Nifti1Image(labels.astype(np.int32), affine)


def _read_nifti(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    """The voxels and the affine, read in full so that damage shows at once."""
    Path(path).open("rb").close()  # a missing or forbidden file is not a damaged one
    try:
        image = nibabel.load(path)
        if not isinstance(image, nibabel.Nifti1Pair):
            raise ValueError(f"it is a {type(image).__name__}")
        return np.asarray(image.dataobj), np.asarray(image.affine)
    except _DAMAGE as error:
        cause = " ".join(str(error).split())
        raise ValueError(f"{path} is truncated or is not a NIfTI image ({cause}).") from None


@without_flags()
def read_confounds(path: str | Path, volumes: int) -> Floats:
    """Return volume × confound. The header is optional, and the content decides the separator.

    Differences of signals have no value at the first volume, so gaps there take the second volume's value.
    """
    log = Log()
    grid = read_cells(path, log)
    width = max(filled_width(grid.cells(row)) for row in range(len(grid)))
    headed = any(map(is_text, grid.cells(0)))
    body = grid.only(range(headed, len(grid)))
    frame = Frame(body, (grid.cells(0) + [""] * width)[:width], grid.line(0) if headed else None)
    check_row_lengths(frame)
    values, _ = read_values(frame, list(range(width)), log)
    if headed and len(body) == volumes - 1 and _starts_empty(path, grid.lines):
        values = np.vstack([np.full(width, np.nan), values])
    if np.isnan(values[1:]).any():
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
    values[0] = np.where(np.isnan(values[0]), values[1], values[0])
    log.give_warnings()
    return values


def _starts_empty(path: str | Path, lines: list[int]) -> bool:
    """Tell from line numbers whether an empty row follows the header, as opposed to double spacing."""
    if b"#" in Path(path).read_bytes():  # the line left out may be a comment, or start with #DIV/0!
        return False
    return len(lines) > 2 and lines[1] - lines[0] > lines[2] - lines[1]
