"""Find each subject's fMRI run in a folder, by the names of the files."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

BAND_PASSED, UNFILTERED = "band-passed", "unfiltered"
AS_GIVEN = "as given"  # a .mat file does not say how it was filtered

_NIAK = re.compile(
    r"tseries_rois_(?:X_)?(?P<subject>.+?)(?:_session_?(?P<session>\d+))?_run(?P<run>\d+)\.mat"
)
_ATHENA = re.compile(
    r"s(?P<filtered>f?)nwmrda(?P<subject>.+)_session_(?P<session>\d+)_rest_(?P<run>\d+)_.+_TCs\.1D"
)
_IMAGE = re.compile(r"(?P<subject>[^_]+)(?:_.*)?\.nii(?:\.gz)?")
_CONFOUNDS = re.compile(r"(?P<subject>[^_]+)_.*(?:regressors|confounds).*\.(?:csv|tsv|txt)")

Files = dict[str, Path]  # by kind of series, or else "image" and perhaps "confounds"


@dataclass(frozen=True)
class Study:
    format: str  # "niak", "athena" or "images"
    subjects: dict[str, Files]


def find_study(folder: Path, atlas: Path | None = None) -> Study | None:
    """Search the folder and all below it. Regional series come before images, of which `atlas` is not one."""
    paths = sorted(
        Path(parent, name)
        for parent, _, names in os.walk(folder, followlinks=True)
        for name in names
        if not name.startswith(".")
    )
    niak, athena = _first_runs(paths, _NIAK), _first_runs(paths, _ATHENA)
    if niak and athena:
        raise ValueError(f"{folder} holds both NIAK and Athena series. Name a folder with one kind.")
    if niak or athena:
        return Study("niak" if niak else "athena", niak or athena)
    images = _images([path for path in paths if atlas is None or path.resolve() != atlas.resolve()])
    return Study("images", images) if images else None


def choose_subjects(available: Sequence[str], wanted: int | Sequence[str]) -> list[str]:
    """Those that are named, or at most so many in order of name."""
    if isinstance(wanted, int):
        return sorted(available)[:wanted]
    if absent := [subject for subject in wanted if subject not in available]:
        known = ", ".join(sorted(available)[:20]) + (", …" if len(available) > 20 else "")
        raise ValueError(f"There is no subject {absent[0]!r}. The subjects are {known}.")
    return sorted(wanted)


def _first_runs(paths: list[Path], pattern: re.Pattern[str]) -> dict[str, Files]:
    runs: dict[str, dict[tuple[int, int], Files]] = defaultdict(lambda: defaultdict(dict))
    for path in paths:
        if match := pattern.fullmatch(path.name):
            series = AS_GIVEN if pattern is _NIAK else BAND_PASSED if match["filtered"] else UNFILTERED
            _add(runs[match["subject"]][int(match["session"] or 1), int(match["run"])], series, path)
    return {subject: dict(sorted(found[min(found)].items())) for subject, found in runs.items()}


def _images(paths: list[Path]) -> dict[str, Files]:
    found = [(match["subject"], path) for path in paths if (match := _IMAGE.fullmatch(path.name))]
    # Masks and anatomical scans often lie beside the runs.
    for mark in ("_bold.", "_rest"):
        found = [(subject, path) for subject, path in found if mark in path.name] or found
    subjects: dict[str, Files] = {}
    for subject, path in found:
        _add(subjects.setdefault(subject, {}), "image", path)
    for path in paths:
        if (match := _CONFOUNDS.fullmatch(path.name)) and match["subject"] in subjects:
            _add(subjects[match["subject"]], "confounds", path)
    return subjects


def _add(files: Files, role: str, path: Path) -> None:
    if role in files:
        raise ValueError(f"{files[role]} and {path} are for the same subject. Name a folder with just one.")
    files[role] = path
