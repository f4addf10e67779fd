"""Write whole files or nothing."""

import errno
import os
import tempfile
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path


def write_whole(contents: Mapping[Path, bytes | Iterable[bytes]], *, make_folders: bool = True) -> None:
    """Write every file beside its place first, so that a failure leaves the earlier versions as they were.

    A large file can come in pieces, and is then never held in memory.
    """
    targets = {path: path.resolve() for path in contents}  # write through a link, and keep the link
    drafts = {path: target.parent / f".{uuid.uuid4().hex}.part" for path, target in targets.items()}
    try:
        for path, draft in drafts.items():
            _check_replaceable(path)
            if make_folders:
                draft.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("xb") as file:
                content = contents[path]
                file.writelines([content] if isinstance(content, bytes) else content)
                file.flush()
                os.fsync(file.fileno())
        try:
            for path, draft in drafts.items():
                draft.replace(targets[path])
        except KeyboardInterrupt:  # too late to stop: old and new files must not be left side by side
            for path in [path for path, draft in drafts.items() if draft.exists()]:
                drafts[path].replace(targets[path])
            raise
    except OSError as error:  # name the caller's file, not the draft
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        for draft in filter(os.path.exists, drafts.values()):
            draft.unlink()


def check_writable(paths: Iterable[Path], *, inputs: Iterable[str | Path] = ()) -> None:
    """Fail now, and not after long work, if `write_whole` would fail or replace an input. Nothing is made."""
    sources = list(filter(os.path.exists, inputs))
    for path in paths:
        try:
            _check_replaceable(path)
            nearest = next(folder for folder in path.resolve().parents if folder.exists())
            tempfile.TemporaryFile(dir=nearest).close()
        except OSError as error:
            raise ValueError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
        if path.exists() and any(map(path.samefile, sources)):
            raise ValueError(f"{path} is an input, and would be overwritten. Choose another place.")


def drafts_in(folder: Path) -> list[Path]:
    """The files that `write_whole` is writing at any depth, or was when its process was killed."""
    return list(folder.rglob(f".{'[0-9a-f]' * 32}.part"))


def _check_replaceable(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise OSError(errno.EEXIST, "a folder or a device has that name")
