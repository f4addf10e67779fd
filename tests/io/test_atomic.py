import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from sigmoidnet.io.atomic import check_writable, write_whole


@pytest.fixture
def earlier(tmp_path):
    paths = [tmp_path / "a", tmp_path / "b"]
    write_whole(dict.fromkeys(paths, b"old"))
    return paths


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_an_interrupt_while_writing_keeps_all_the_old_files(earlier, tmp_path):
    def pieces():
        yield b"new"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_whole({earlier[0]: b"new", earlier[1]: pieces()})
    assert contents(tmp_path) == {"a": b"old", "b": b"old"}


def test_an_interrupt_between_renames_gives_all_the_new_files(earlier, tmp_path, monkeypatch):
    def replace_and_interrupt(draft, target):
        monkeypatch.undo()
        draft.replace(target)
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", replace_and_interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_whole(dict.fromkeys(earlier, b"new"))
    assert contents(tmp_path) == {"a": b"new", "b": b"new"}


KILLED = """
import os, pathlib, sys
from sigmoidnet.io.atomic import write_whole
first, second = map(pathlib.Path, sys.argv[1:])
write_whole({first: b"new", second: (os.kill(os.getpid(), 9) for _ in range(1))})
"""


def test_the_next_write_removes_the_drafts_of_a_killed_one(earlier, tmp_path):
    assert subprocess.run([sys.executable, "-c", KILLED, *earlier]).returncode == -signal.SIGKILL
    assert len(list(tmp_path.glob(".*.part"))) == 2
    write_whole(dict.fromkeys(earlier, b"newer"))
    assert contents(tmp_path) == {"a": b"newer", "b": b"newer"}


def test_a_living_writer_keeps_its_drafts(earlier, tmp_path):
    def pieces():
        write_whole(dict.fromkeys(earlier, b"other"))
        yield b"new"

    write_whole({earlier[0]: b"new", earlier[1]: pieces()})
    assert contents(tmp_path) == {"a": b"new", "b": b"new"}


def test_the_draft_of_another_file_goes_only_when_it_is_old(earlier, tmp_path):
    old, recent, users = (tmp_path / f".{name}.part" for name in ("0" * 32, "1" * 32, "film"))
    for path in (old, recent, users):
        path.touch()
    for path in (old, users):
        os.utime(path, (0, 0))
    write_whole({earlier[0]: b"new"})
    assert set(tmp_path.glob(".*")) == {recent, users}


def test_a_folder_in_the_way_is_found_before_any_file_is_replaced(earlier, tmp_path):
    (tmp_path / "c").mkdir()
    with pytest.raises(OSError, match="a folder"):
        write_whole(dict.fromkeys([*earlier, tmp_path / "c"], b"new"))
    assert contents(tmp_path) == {"a": b"old", "b": b"old"}


def test_the_early_check_makes_nothing(earlier, tmp_path):
    check_writable([tmp_path / "new/folder/file", *earlier])
    assert sorted(tmp_path.iterdir()) == earlier
    with pytest.raises(ValueError, match=r"Cannot write .*Not a directory"):
        check_writable([earlier[0] / "folder/file"])
    with pytest.raises(ValueError, match="is an input"):
        check_writable(earlier, inputs=[earlier[1]])
