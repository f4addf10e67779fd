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
