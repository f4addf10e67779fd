"""Write whole files or nothing."""

import errno
import os
import sys
import tempfile
import time
import uuid
import zlib
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

DRAFTS = f".{'[0-9a-f]' * 32}.part"
LONGEST_WRITE = 24 * 3600  # seconds


def write_whole(contents: Mapping[Path, bytes | Iterable[bytes]], *, make_folders: bool = True) -> None:
    """Write every file beside its place first, so that a failure leaves the earlier versions as they were.

    A large file can come in pieces, and is then never held in memory.
    """
    targets = {path: path.resolve() for path in contents}  # write through a link, and keep the link
    drafts = {path: to.with_name(f"{_mark(to)}{uuid.uuid4().hex[:24]}.part") for path, to in targets.items()}
    claims = ExitStack()
    try:
        for path, draft in drafts.items():
            _check_replaceable(path)
            if make_folders:
                draft.parent.mkdir(parents=True, exist_ok=True)
            _remove_abandoned_drafts(targets[path])
            with draft.open("xb") as file:
                _claim(file, claims)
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
        claims.close()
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


def _mark(target: Path) -> str:
    """How the names of its drafts begin."""
    return f".{zlib.crc32(os.fsencode(target.name)):08x}"


def _claim(file: BinaryIO, claims: ExitStack) -> bool:
    """Lock a draft until `claims` closes or the process dies. Return False if another writer has it."""
    if sys.platform != "win32":  # which refuses to remove an open file
        import fcntl

        claims.callback(os.close, handle := os.dup(file.fileno()))
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:  # some cluster file systems have no locks
            return not isinstance(error, BlockingIOError)
    return True


def _remove_abandoned_drafts(target: Path) -> None:
    """Those of a killed process. Another file's must also be old, since a lock may not show on other machines."""
    for draft in target.parent.glob(DRAFTS):
        with suppress(OSError), ExitStack() as claims:
            if draft.name.startswith(_mark(target)) or time.time() - draft.stat().st_mtime > LONGEST_WRITE:
                with draft.open("r+b") as file:
                    abandoned = _claim(file, claims)
                if abandoned:
                    draft.unlink()


def _check_replaceable(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise OSError(errno.EEXIST, "a folder or a device has that name")
