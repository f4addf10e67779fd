"""Read NIfTI runs and label atlases in full, so that damage shows at once."""

import zlib
from pathlib import Path

import nibabel
import numpy as np
from nibabel.filebasedimages import ImageFileError
from nibabel.spatialimages import HeaderDataError

# What nibabel and gzip raise on bytes that are not what they expect.
_DAMAGE = (EOFError, HeaderDataError, ImageFileError, OSError, ValueError, zlib.error)
_LABEL_ROUNDING = 1e-3  # what a scale factor in the header brings


def read_run(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    """Return the voxels, x × y × z × time, and the affine."""
    voxels, affine = _read(path)
    if voxels.ndim != 4:
        raise ValueError(f"{path} is a {voxels.ndim}D image. A run must be 4D, with time as the last axis.")
    return voxels, affine


def read_atlas(path: str | Path) -> nibabel.Nifti1Image:
    """Return a 3D image of integer labels, in which 0 is the background."""
    voxels, affine = _read(path)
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


def _read(path: str | Path) -> tuple[np.ndarray, np.ndarray]:
    Path(path).open("rb").close()  # a missing or forbidden file is not a damaged one
    try:
        image = nibabel.load(path)
        if not isinstance(image, nibabel.Nifti1Pair):
            raise ValueError(f"it is a {type(image).__name__}")
        return np.asarray(image.dataobj), np.asarray(image.affine)
    except _DAMAGE as error:
        cause = " ".join(str(error).split())
        raise ValueError(f"{path} is truncated or is not a NIfTI image ({cause}).") from None
