"""Download files whose checksums are pinned: all of them, or none."""

import csv
import hashlib
import tarfile
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from sigmoidnet.io.atomic import write_whole

TIMEOUT = 60  # seconds of silence from the server


@dataclass(frozen=True)
class Pin:
    file: str  # its path in a data folder
    sha256: str
    address: str  # below the base address
    member: str  # its path in the archive, if the address is that of a tar archive
    archive_sha256: str


def read_pins(path: str | Path) -> dict[str, Pin]:
    with open(path, encoding="utf-8", newline="") as file:
        return {row["file"]: Pin(**row) for row in csv.DictReader(file, delimiter="\t", restval="")}


def download(pins: Iterable[Pin], base: str, folder: Path) -> None:
    """Write each pin's file below `folder`, once all of them have arrived intact."""
    import pooch  # slow to import, and the Snakefile needs only the pins

    contents = {}
    with TemporaryDirectory() as scratch:  # it also keeps an archive for its next member
        for pin in pins:
            url = f"{base.rstrip('/')}/{pin.address}"
            try:
                checksum = f"sha256:{pin.archive_sha256 or pin.sha256}"
                getter = pooch.HTTPDownloader(timeout=TIMEOUT)
                fetched = Path(pooch.retrieve(url, checksum, path=scratch, downloader=getter))
                contents[folder / pin.file] = _member(fetched, pin) if pin.member else fetched.read_bytes()
            except (KeyError, OSError, ValueError, tarfile.TarError) as error:
                what = f"that archive's {pin.member}" if pin.member else "it"
                raise OSError(
                    f"Could not download {url} ({error}). Nothing was kept. To supply the file yourself, "
                    f"save {what} as {pin.file} in a folder, and set data_dir to that folder. "
                    "docs/benchmark.md lists all the files."
                ) from None
    write_whole(contents)


def warn_if_altered(paths: Mapping[str, str | Path], pins: Mapping[str, Pin]) -> None:
    """A user's copy may only have been saved another way, so a different checksum is no error."""
    for name, path in paths.items():
        if name in pins and hashlib.sha256(Path(path).read_bytes()).hexdigest() != pins[name].sha256:
            warnings.warn(f"{path} differs from the published {name}, so results may too.", stacklevel=2)


def _member(archive: Path, pin: Pin) -> bytes:
    with tarfile.open(archive) as tar:
        file = tar.extractfile(pin.member)
        content = file.read() if file else b""
    if hashlib.sha256(content).hexdigest() != pin.sha256:
        raise ValueError(f"{pin.member} does not match its pinned SHA-256")
    return content
