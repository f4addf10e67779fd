"""Download ADHD-200 images and the Schaefer-1000 atlas through nilearn."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from nibabel.filebasedimages import ImageFileError
from nilearn import datasets
from nilearn.datasets.func import adhd_ids

from sigmoidnet.checks import check_integer

# The site whose runs are long enough for the paper's split.
NEUROIMAGE_SUBJECTS = ("0027011", "0027018", "0027034", "0027037", "3007585", "4134561", "6115230", "8409791")
# Seconds between volumes. fetch_adhd reports 2.0 for every site.
_TR = {
    "Brown": 2.0,
    "KKI": 2.5,
    "NeuroIMAGE": 1.96,
    "NYU": 2.0,
    "OHSU": 2.5,
    "Peking": 2.0,
    "Pittsburgh": 1.5,
    "WashU": 2.5,
}
_PHENOTYPES = "ADHD200_40subs_motion_parameters_and_phenotypics.csv"


def site_tr(site: str) -> float:
    """Return a site's TR in seconds. Case and a batch number, as in Peking_1, do not matter."""
    name = site.strip().rstrip("_0123456789").lower()
    for known, tr in _TR.items():
        if known.lower() == name:
            return tr
    raise ValueError(f"The TR of the site {site!r} is not known. Known sites: {', '.join(_TR)}.")


def fetch_images(
    folder: str | Path, subjects: int | Sequence[str], *, url: str | None = None
) -> pd.DataFrame:
    """Return subject, site, tr, image and confounds for the given IDs, or for that many from NeuroIMAGE.

    nilearn can only fetch the first n of its 40 subjects, so all those before the last one asked for
    are downloaded too. Files that `folder` holds already are not fetched again. `url` names a mirror.
    """
    wanted = _subject_ids(subjects)
    positions = [adhd_ids().index(subject) for subject in wanted]
    count = max(positions) + 1
    try:
        fetched = datasets.fetch_adhd(n_subjects=count, data_dir=Path(folder), url=url)
    except OSError as error:
        call = f"fetch_adhd(n_subjects={count}, data_dir='.')"
        raise _failure("the ADHD-200 images", error, call, Path(folder) / "adhd") from error
    sites = _sites(Path(folder) / "adhd" / _PHENOTYPES, wanted)
    return pd.DataFrame(
        {
            "subject": wanted,
            "site": sites,
            "tr": [site_tr(site) for site in sites],
            "image": [fetched.func[position] for position in positions],
            "confounds": [fetched.confounds[position] for position in positions],
        }
    )


def fetch_atlas(folder: str | Path, *, url: str | None = None) -> Path:
    """Return the label image of Schaefer et al. (2018) with 1,000 regions, at 2 mm."""
    try:
        atlas = datasets.fetch_atlas_schaefer_2018(
            n_rois=1000, resolution_mm=2, data_dir=Path(folder), base_url=url
        )
    except (OSError, EOFError, ImageFileError) as error:  # nilearn opens the image that it fetched
        call = "fetch_atlas_schaefer_2018(n_rois=1000, resolution_mm=2, data_dir='.')"
        raise _failure("the Schaefer-1000 atlas", error, call, Path(folder) / "schaefer_2018") from error
    return Path(atlas.maps)


def _subject_ids(subjects: int | Sequence[str]) -> list[str]:
    if isinstance(subjects, str) or not isinstance(subjects, Sequence):
        count = check_integer("The number of subjects", subjects, 1)
        if count > len(NEUROIMAGE_SUBJECTS):
            warnings.warn(
                f"The download has only {len(NEUROIMAGE_SUBJECTS)} NeuroIMAGE subjects, not {count}.",
                stacklevel=3,
            )
        return list(NEUROIMAGE_SUBJECTS[:count])
    wanted = list(dict.fromkeys(str(subject).zfill(7) for subject in subjects))
    if not wanted:
        raise ValueError("Name at least one subject to download.")
    if unknown := [subject for subject in wanted if subject not in adhd_ids()]:
        raise ValueError(f"The download has no subject {unknown[0]}. It offers {', '.join(adhd_ids())}.")
    return wanted


def _sites(path: Path, subjects: list[str]) -> list[str]:
    """Read the file itself: nilearn's table has another order, and loses the IDs that start with 0."""
    table = pd.read_csv(path, dtype=str).reindex(columns=["Subject", "site"]).dropna()
    sites = {subject.zfill(7): site for subject, site in table.itertuples(index=False)}
    if missing := [subject for subject in subjects if subject not in sites]:
        raise ValueError(f"{path} gives no site for subject {missing[0]}. Delete it to download it again.")
    return [sites[subject] for subject in subjects]


def _failure(what: str, error: Exception, call: str, place: Path) -> OSError:
    return OSError(
        f"Could not download {what} ({error}). To supply the files yourself, run nilearn.datasets.{call} "
        f"on a machine with access, and copy the folder {place.name} that it makes in place of {place}."
    )
