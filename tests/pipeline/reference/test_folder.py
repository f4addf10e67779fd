from pathlib import Path

import pytest

from sigmoidnet.pipeline.reference.folder import read_manifest, replace_reference

MANIFEST = {"code": "0", "inputs": {}, "versions": {}}


@pytest.fixture
def folder(tmp_path):
    (source := tmp_path / "source").write_text("1")
    replace_reference(tmp_path / "reference", {"tables/old.tsv": source}, MANIFEST)
    return tmp_path / "reference"


def everything(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.parent.rglob("*")}


def test_a_new_reference_leaves_nothing_of_the_old(folder):
    replace_reference(folder, {"figures/new.png": folder.parent / "source"}, MANIFEST)
    assert read_manifest(folder)["files"] == ["figures/new.png"]
    names = {path.name for path in everything(folder)}
    assert names == {"source", "reference", "manifest.json", "figures", "new.png"}


def test_a_failed_copy_changes_nothing(folder):
    before = everything(folder)
    with pytest.raises(FileNotFoundError):
        replace_reference(folder, {"a": folder.parent / "source", "b": folder / "absent"}, MANIFEST)
    assert everything(folder) == before


def test_an_interrupted_swap_changes_nothing(folder, monkeypatch):
    def rename(path, target, original=Path.rename):
        if path.name == "new":
            raise KeyboardInterrupt
        return original(path, target)

    before = everything(folder)
    monkeypatch.setattr(Path, "rename", rename)
    with pytest.raises(KeyboardInterrupt):
        replace_reference(folder, {}, MANIFEST)
    assert everything(folder) == before


@pytest.mark.parametrize("target", ["reference", ".", "source"])
def test_files_that_were_not_published_are_never_deleted(folder, target):
    (folder / "tables/notes.txt").write_text("mine")
    before = everything(folder)
    with pytest.raises(ValueError, match="to a new folder"):
        replace_reference(folder.parent / target, {}, MANIFEST)
    assert everything(folder) == before
