"""What a scan's name says, by its ending and under BIDS. Imports stay light, since the Snakefile comes here."""

import re
from pathlib import Path

AFNI_ENDINGS = (".1d", ".1d.gz")
SCAN_ENDINGS = (".nii", ".nii.gz", *AFNI_ENDINGS)  # files that are taken as BOLD
_ENTITY = re.compile(r"(?:^|_)(sub|ses|task|acq|dir|run)-([A-Za-z0-9]+)")
_ENDING = re.compile(r"(\.ptseries)?\.nii(\.gz)?$", re.IGNORECASE)


def entities(path: str | Path) -> dict[str, str]:
    return dict(_ENTITY.findall(Path(path).name))


def sidecars(scan: Path) -> list[Path]:
    """Those that exist, the nearest first: beside the scan, or for a whole task in a folder above."""
    if not _ENDING.search(scan.name):
        return []
    paths = [scan.with_name(_ENDING.sub(".json", scan.name))]
    if task := entities(scan).get("task"):
        paths += [folder / f"task-{task}_bold.json" for folder in scan.absolute().parents[:4]]
    return list(filter(Path.is_file, paths))
