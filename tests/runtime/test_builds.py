import importlib
import os
import sys
import tempfile
from types import SimpleNamespace

import pytest

import sigmoidnet
from sigmoidnet.runtime import builds, sources

INNER = """
from sigmoidnet.runtime.builds import compiled

@compiled()
def inner():
    return {}
"""
OUTER = """
from sigmoidnet.runtime.builds import compiled
from sigmoidnet.trial_inner import inner

@compiled()
def outer(x):
    return x + inner()
"""


@pytest.fixture
def site(tmp_path, monkeypatch):
    """Two more modules of the package. A kernel in one calls a kernel in the other."""
    for name in ("site", "tmp"):
        (tmp_path / name).mkdir()
    (tmp_path / "site/trial_inner.py").write_text(INNER.format(1))
    (tmp_path / "site/trial_outer.py").write_text(OUTER)
    monkeypatch.setattr(sigmoidnet, "__path__", [*sigmoidnet.__path__, str(tmp_path / "site")])
    monkeypatch.setattr(sources, "PACKAGE", tmp_path / "site")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "tmp"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    yield tmp_path / "site"
    forget()


def forget():
    for name in ("trial_inner", "trial_outer"):
        sys.modules.pop(f"sigmoidnet.{name}", None)
    builds._code_hash.cache_clear()
    sources.imports.cache_clear()


def start():
    forget()
    return importlib.import_module("sigmoidnet.trial_outer").outer


def run(x=10):
    """As a new process would. Return the result, and whether it came from a saved build."""
    outer = start()
    return outer(x), bool(outer.stats.cache_hits)


def block(*folders):
    """A file in its place stops even root from writing in a folder."""
    for folder in folders:
        folder.touch()


@pytest.mark.parametrize("chosen", [False, True])
def test_a_caller_follows_an_upgrade_of_its_callee(site, tmp_path, monkeypatch, chosen):
    if chosen:
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "chosen"))
    assert [run(), run()] == [(11, False), (11, True)]
    saved, before = list(tmp_path.rglob("*.build")), (site / "trial_inner.py").stat()
    assert {path.parent for path in saved} == {
        tmp_path / "chosen/sigmoidnet" if chosen else site / "__pycache__"
    }

    (site / "trial_inner.py").write_text(INNER.format(2))
    os.utime(site / "trial_inner.py", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run() == (12, False)
    assert all(path.exists() for path in saved)
    (site / "trial_inner.py").write_text(INNER.format(1))
    assert run() == (11, True)


def test_a_job_that_outlives_an_upgrade_does_not_spoil_the_new_version(site):
    old = start()
    (site / "trial_inner.py").write_text(INNER.format(2))
    assert old(10) == 11
    assert run() == (12, False)


def test_each_processor_and_signature_has_a_file_of_its_own(site):
    assert [run(1), run(0.5), run(1), run(0.5)] == [(2, False), (1.5, False), (2, True), (1.5, True)]
    outer = start()
    outer(1)
    triple, _, _ = outer.targetctx.codegen().magic_tuple()
    other = SimpleNamespace(magic_tuple=lambda: (triple, "another", ""))
    assert outer._cache.load_overload(outer.signatures[0], outer.targetctx) is not None
    assert outer._cache.load_overload(outer.signatures[0], SimpleNamespace(codegen=lambda: other)) is None


def test_a_damaged_build_is_made_again(site):
    run()
    for path in site.rglob("*.build"):
        path.write_bytes(path.read_bytes()[:-100])
    assert [run(), run()] == [(11, False), (11, True)]


def test_a_read_only_install_saves_at_home_and_then_in_a_temporary_folder(site, tmp_path):
    block(site / "__pycache__", tmp_path / "home")
    assert [run(), run()] == [(11, False), (11, True)]
    assert len(list(tmp_path.glob("tmp/*/*.build"))) == 2
    (tmp_path / "home").unlink()
    assert run(0.5) == (1.5, False)
    assert len(list(tmp_path.glob("home/sigmoidnet/*.build"))) == 1


def test_with_nowhere_private_to_write_every_run_compiles(site, tmp_path):
    block(site / "__pycache__", tmp_path / "home")
    run()
    [spare] = tmp_path.glob("tmp/*")
    spare.chmod(0o777)
    assert [run(), run()] == [(11, False), (11, False)]
