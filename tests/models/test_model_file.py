import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sigmoidnet import Model
from sigmoidnet.models.linear import LinearModel

SHARED = {"A": [[0, 0], [2, 0]], "d": [1, 2], "c": [3, 4], "sigma": [5, 6]}


@pytest.fixture
def saved(tmp_path):
    Model(**SHARED, u=1, l=2, step=0.5).save(tmp_path / "model.npz")
    return tmp_path / "model.npz"


@pytest.mark.parametrize("nodes", [(7, 2**70), ("1", "02"), ("", 'α\n"\ud800 \0')])
@pytest.mark.parametrize("step", [None, 0.1])
@pytest.mark.parametrize(
    ("kind", "extra"),
    [
        (Model, {"u": [7, 8], "l": [9, 10]}),
        (Model, {"u": 7, "l": 9, "shift": [np.nan, 2]}),
        (LinearModel, {}),
    ],
)
def test_round_trip(tmp_path, nodes, step, kind, extra):
    model = kind(**SHARED, **extra, nodes=nodes, step=step)
    model.save(tmp_path / "no_suffix")
    loaded = Model.load(tmp_path / "no_suffix")
    assert [path.name for path in tmp_path.iterdir()] == ["no_suffix"]
    assert (type(loaded), loaded.nodes, loaded.step) == (kind, nodes, step)
    assert_array_equal(loaded.simulate([1, 2], [1], seed=0), model.simulate([1, 2], [1], seed=0))


@pytest.mark.parametrize(("shift", "version"), [(None, 1), (np.nan, 1), (0, 2), ([np.nan, 1], 2)])
def test_only_a_shift_needs_format_2(saved, shift, version):
    Model(**SHARED, u=1, l=2, shift=shift).save(saved)
    with np.load(saved) as archive:
        assert (archive["format_version"], "shift" in archive) == (version, version == 2)


def test_failed_write_keeps_the_old_file(saved, monkeypatch):
    def fill_disk(_):
        raise OSError(28, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr("os.fsync", fill_disk)
    with pytest.raises(OSError, match=r"No space.*model\.npz"):
        LinearModel(**SHARED).save(saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format_version": 3}, "format 3.*Upgrade"),
        ({"format_version": 2}, "damaged.*shift"),
        ({"kind": "other"}, "not a sigmoidnet model"),
        ({"A_indices": np.array([9])}, "damaged"),
        ({"d": np.array([1, None])}, "damaged"),
        ({"d": [1, np.nan]}, "d must be finite"),
    ],
)
def test_altered_file(saved, changes, message):
    with np.load(saved) as archive:
        arrays = dict(archive)
    np.savez(saved, **arrays | changes)
    with pytest.raises(ValueError, match=message):
        Model.load(saved)


def test_foreign_and_truncated_files(saved, tmp_path):
    np.savez(tmp_path / "other.npz", x=[1])
    for content in (b"", b"a,b\n1,2\n", saved.read_bytes()[:-40], (tmp_path / "other.npz").read_bytes()):
        saved.write_bytes(content)
        with pytest.raises(ValueError, match="not a sigmoidnet model file, or it is damaged"):
            Model.load(saved)


def test_a_changed_byte_is_refused_or_harmless(saved):
    content, expected = saved.read_bytes(), Model.load(saved).equations()
    for position in range(0, len(content), 3):
        damaged = bytearray(content)
        damaged[position] ^= 0x55
        saved.write_bytes(damaged)
        try:
            loaded = Model.load(saved)
        except ValueError:
            continue
        assert loaded.equations() == expected
