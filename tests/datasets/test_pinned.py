import tempfile
from dataclasses import replace

import pytest

from loopback import archive, serve, sha256
from sigmoidnet.benchmark.datasets import DATASETS
from sigmoidnet.datasets.pinned import Pin, download, read_pins, warn_if_altered

SERVED = {"repo/all.tar.gz": archive({"in/a": b"first", "in/b": b"second"}), "repo/c": b"third"}
PINS = [
    Pin("set/a.tsv", sha256(b"first"), "repo/all.tar.gz", "in/a", sha256(SERVED["repo/all.tar.gz"])),
    Pin("set/b.tsv", sha256(b"second"), "repo/all.tar.gz", "in/b", sha256(SERVED["repo/all.tar.gz"])),
    Pin("set/c.mat", sha256(b"third"), "repo/c", "", ""),
]


@pytest.fixture(autouse=True)
def scratch_in_view(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")


def test_an_archive_is_fetched_once_and_only_the_files_remain(tmp_path):
    with serve(SERVED) as (base, requests):
        download(PINS, base + "/", tmp_path)
    assert requests == list(SERVED)
    found = {path.name: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    assert found == {"a.tsv": b"first", "b.tsv": b"second", "c.mat": b"third"}


@pytest.mark.parametrize(
    ("served", "pins", "message"),
    [
        (SERVED | {"repo/c": None}, PINS, "404.*save it as set/c.mat"),
        (SERVED | {"repo/c": b"thi"}, PINS, "SHA256.*save it as set/c.mat"),
        (SERVED | {"repo/all.tar.gz": b"<html>"}, PINS, "SHA256.*archive's in/a as set/a.tsv"),
        (SERVED, [replace(PINS[0], member="in/b")], "in/b does not match"),
        (SERVED, [replace(PINS[0], member="in/z")], "not found"),
    ],
)
def test_a_failure_leaves_nothing_and_says_how_to_supply_the_file(tmp_path, served, pins, message):
    with serve(served) as (base, _), pytest.raises(OSError, match=f"{message}.*set data_dir"):
        download(pins, base, tmp_path / "data")
    assert not list(tmp_path.iterdir())


def test_a_copy_with_another_checksum_draws_a_warning(tmp_path):
    (tmp_path / "c").write_bytes(b"edited")
    with pytest.warns(UserWarning, match="differs from the published set/c.mat"):
        warn_if_altered({"set/c.mat": tmp_path / "c"}, {"set/c.mat": PINS[2]})


def test_every_data_set_is_pinned_to_the_real_files(repository, data_dir):
    pins = read_pins(repository / "workflow/resources/benchmark/downloads.tsv")
    assert pins.keys() == {name for data in DATASETS.values() for name in data.files(data.replicates)}
    assert all(sha256((data_dir / name).read_bytes()) == pin.sha256 for name, pin in pins.items())
