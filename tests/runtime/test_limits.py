import os
import resource
from types import SimpleNamespace

import psutil
import pytest

from sigmoidnet.runtime import limits

GIB = 2**30


@pytest.fixture(autouse=True)
def groups(tmp_path, monkeypatch):
    """A machine of 64 GiB and 16 processors. Call this to put the process in control groups."""
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=64 * GIB))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    monkeypatch.setattr(resource, "getrlimit", lambda _: (-1, -1))
    monkeypatch.setattr(limits, "MEMBERSHIPS", tmp_path / "memberships")
    monkeypatch.setattr(limits, "CONTROL_GROUPS", tmp_path)
    for name in [name for name in os.environ if name.startswith("SLURM_") or name.endswith("_NUM_THREADS")]:
        monkeypatch.delenv(name)

    def join(memberships, files):
        (tmp_path / "memberships").write_text(memberships)
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    return join


@pytest.mark.parametrize(
    ("memberships", "files", "gib", "processors"),
    [
        ("0::/\n", {"memory.max": "max", "cpu.max": "max 100000"}, 64, 16),
        ("0::/\n", {"memory.max": 2 * GIB, "cpu.max": "150000 100000"}, 2, 2),
        ("0::/job/step\n", {"job/memory.max": 4 * GIB, "job/step/memory.max": "max"}, 4, 16),
        ("0::/job\n", {"other/memory.max": GIB}, 64, 16),
        ("4:memory:/docker/a1\n1:name=systemd:/\n", {"memory/memory.limit_in_bytes": 3 * GIB}, 3, 16),
        ("4:memory:/\n", {"memory/memory.limit_in_bytes": 2**63 - 4096}, 64, 16),
        ("2:cpu,io:/\n", {"cpu,io/cpu.cfs_quota_us": 300, "cpu,io/cpu.cfs_period_us": 100}, 64, 3),
        ("2:cpu:/\n", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100}, 64, 16),
    ],
)
def test_control_groups(groups, memberships, files, gib, processors):
    groups(memberships, files)
    assert limits.memory_limit() == (gib * GIB, "this machine" if gib == 64 else "this container or job")
    assert limits.processor_limit() == processors


@pytest.mark.parametrize(
    ("variables", "gib", "processors"),
    [
        ({"SLURM_MEM_PER_NODE": "2048", "SLURM_CPUS_PER_TASK": "4"}, 2, 4),
        ({"SLURM_MEM_PER_CPU": "1024", "SLURM_CPUS_ON_NODE": "3"}, 3, 16),
        ({"SLURM_MEM_PER_NODE": "0", "OMP_NUM_THREADS": ""}, 64, 16),
        ({"OMP_NUM_THREADS": "4,2"}, 64, 4),
        ({"OMP_NUM_THREADS": "99", "NUMBA_NUM_THREADS": "many"}, 64, 16),
    ],
)
def test_a_jobs_variables(monkeypatch, variables, gib, processors):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert (limits.memory_limit()[0], limits.processor_limit()) == (gib * GIB, processors)


def test_ulimit(monkeypatch):
    monkeypatch.setattr(resource, "getrlimit", lambda _: (5 * GIB, -1))
    assert limits.memory_limit()[0] == 5 * GIB
