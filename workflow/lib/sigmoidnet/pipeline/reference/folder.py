"""The reference folder, which is replaced whole or not at all."""

import json
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

MANIFEST = "manifest.json"
LARGEST_PDF = 100_000  # bytes; a larger figure is kept as PNG alone


def is_kept(path: Path) -> bool:
    return path.suffix != ".pdf" or path.stat().st_size <= LARGEST_PDF


def read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
    except (OSError, ValueError):
        manifest = None
    if not isinstance(manifest, dict) or not manifest.keys() >= {"code", "files", "inputs", "versions"}:
        raise ValueError(
            f"{folder} holds no reference: its {MANIFEST} is missing or damaged. "
            "Run the target `publish`, or set reference.folder to a published one."
        )
    return manifest


def check_replaceable(folder: Path) -> None:
    """Only what an earlier `publish` wrote may be deleted."""
    if folder.is_file():
        raise ValueError(f"{folder} is a file. Set reference.folder to a new folder.")
    try:
        published = {MANIFEST, *read_manifest(folder)["files"]}
    except ValueError:
        published = set()
    for path in folder.rglob("*"):
        if not path.is_dir() and path.relative_to(folder).as_posix() not in published:
            raise ValueError(
                f"Publishing would delete {path}, which is no part of a reference. "
                "Move it, or set reference.folder to a new folder."
            )


def replace_reference(folder: Path, files: Mapping[str, Path], manifest: Mapping[str, Any]) -> None:
    """Build the new folder beside the old one, and then swap them. `files` maps new names to sources."""
    folder = folder.resolve()
    files = {to: at for to, at in files.items() if is_kept(at)}
    check_replaceable(folder)
    folder.parent.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(prefix=f".{folder.name}.", dir=folder.parent))
    new, old = scratch / "new", scratch / "old"
    try:
        new.mkdir()
        for name, source in files.items():
            (new / name).parent.mkdir(exist_ok=True)
            shutil.copyfile(source, new / name)
        text = json.dumps({**manifest, "files": sorted(files)}, ensure_ascii=False, indent=1, sort_keys=True)
        (new / MANIFEST).write_text(text + "\n", encoding="utf-8")
        if folder.exists():
            folder.rename(old)
        new.rename(folder)
    finally:
        if old.exists() and not folder.exists():
            old.rename(folder)
        shutil.rmtree(scratch)
