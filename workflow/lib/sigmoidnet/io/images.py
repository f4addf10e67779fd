"""From a 4D image, a label atlas and a table of nuisance signals to regional series."""

import math
import warnings
import zlib
from pathlib import Path

import nibabel
import numpy as np
import pandas as pd
from nibabel.affines import apply_affine
from nibabel.filebasedimages import ImageFileError
from nibabel.spatialimages import HeaderDataError
from nilearn.image import resample_img
from nilearn.image.resampling import BoundingBoxError
from nilearn.signal import clean
from scipy.signal import detrend

from sigmoidnet.arrays import Floats
from sigmoidnet.checks import check_number
from sigmoidnet.io.confounds import read_confounds
from sigmoidnet.io.reading.files import check_size
from sigmoidnet.io.reading.messages import Log, Refusal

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
    band, log = None if band_pass is None else _check_band(band_pass, tr), Log()
    series = cleaned(
        regional_means(image, atlas, log), image, log, confounds=confounds, tr=tr, band_pass=band
    )
    log.give_warnings()
    return series.reset_index(drop=True)


def cleaned(
    means: pd.DataFrame,
    image: str | Path,
    log: Log,
    *,
    confounds: str | Path | None,
    tr: float,
    band_pass: tuple[float, float] | None = None,
) -> pd.DataFrame:
    """The index numbers the volumes that were kept."""
    (low, high), volumes = band_pass or (None, None), len(means)
    fewest = _FEWEST_VOLUMES if band_pass is None else _FEWEST_FILTERED_VOLUMES
    if volumes < fewest:
        raise ValueError(f"{image} has {volumes} volumes, but cleaning it takes at least {fewest}.")

    nuisance, finite = None, np.isfinite(means.to_numpy()).all(axis=0)
    if confounds is not None:
        values, kept = read_confounds(confounds, volumes, log)
        # A band keeps only its share of the frequencies, and confounds can use up all that remain.
        freedom = len(kept) - 2 if low is None or high is None else int(2 * (high - low) * tr * len(kept))
        nuisance, means = _nuisance(confounds, values[kept], freedom), means.iloc[kept]
    _warn_dropped(image, "are not finite throughout", means.columns[~finite].tolist(), log)
    if not finite.any():
        raise ValueError(f"{image} has no region that is finite throughout the run.")
    means = means.loc[:, finite]
    with warnings.catch_warnings():
        # The scale of the confounds has no effect on what the regression leaves.
        warnings.filterwarnings("ignore", ".*confounds will be standardized using the sample std")
        series = clean(
            means.to_numpy(),
            detrend=True,
            standardize=None,
            confounds=nuisance,
            high_pass=low,
            low_pass=high,
            t_r=tr,
        )

    flat = _is_flat(series, means.to_numpy())
    if flat.all():
        raise ValueError(f"{image} is flat in every region.")
    _warn_dropped(image, "are flat", means.columns[flat].tolist(), log)
    return pd.DataFrame(series[:, ~flat], index=means.index, columns=means.columns[~flat].astype(str))


def _check_band(band_pass: tuple[float, float], tr: float) -> tuple[float, float]:
    if np.shape(band_pass) != (2,):
        raise ValueError(f"band_pass must be two frequencies in Hz, (low, high), not {band_pass!r}.")
    nyquist = 0.5 / tr
    low = check_number(f"At a TR of {tr:g} s, band_pass's low end", band_pass[0], 0, nyquist, strict=True)
    high = check_number(f"At a TR of {tr:g} s, band_pass's high end", band_pass[1], low, nyquist, strict=True)
    return low, high


def regional_means(image: str | Path, atlas: str | Path, log: Log) -> pd.DataFrame:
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
    _warn_dropped(image, "have no finite voxel after resampling", vanished.tolist(), log)
    return means


def _nuisance(path: str | Path, confounds: Floats, freedom: int) -> Floats | None:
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


def _warn_dropped(image: str | Path, reason: str, labels: list[int], log: Log) -> None:
    if labels:
        log.warn(f"{image}: dropped regions that {reason}: {', '.join(map(str, labels))}.")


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


def centres(atlas: str | Path) -> pd.DataFrame:
    """Return each region's centre of mass in mm, by label."""
    image = read_atlas(atlas)
    labels = np.asarray(image.dataobj)
    places = pd.DataFrame(apply_affine(image.affine, np.argwhere(labels)), columns=["x", "y", "z"])
    return places.groupby(labels[labels != 0]).mean()


def _read_nifti(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    """The voxels and the affine, read in full so that damage shows at once."""
    Path(path).open("rb").close()  # a missing or forbidden file is not a damaged one
    try:
        image = nibabel.load(path)
        if not isinstance(image, nibabel.Nifti1Pair):
            raise ValueError(f"it is a {type(image).__name__}")
        check_size(str(path), "voxel values", math.prod(map(int, image.shape)))
        return np.asarray(image.dataobj), np.asarray(image.affine)
    except Refusal:
        raise
    except _DAMAGE as error:
        cause = " ".join(str(error).split())
        raise ValueError(f"{path} is truncated or is not a NIfTI image ({cause}).") from None
