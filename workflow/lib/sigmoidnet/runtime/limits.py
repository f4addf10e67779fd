"""The memory and the processors that this process may use. A container or a cluster job has less than its machine."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

MEMBERSHIPS, CONTROL_GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def memory_limit() -> tuple[int, str]:
    """In bytes, and who sets it, as the subject of a sentence."""
    limits = [(psutil.virtual_memory().total, "this machine")]
    for name in ("memory.max", "memory.limit_in_bytes"):
        limits += [(size, "this container or job") for size, *_ in _settings("memory", name)]
    # A Slurm that has no control groups watches its jobs, and kills one that takes more.
    on_node = _number("SLURM_MEM_PER_NODE") or _number("SLURM_MEM_PER_CPU") * _number("SLURM_CPUS_ON_NODE")
    limits.append((on_node * 2**20, "this Slurm job"))
    with suppress(ImportError):  # on Windows
        import resource

        limits.append((resource.getrlimit(resource.RLIMIT_AS)[0], "this process, by ulimit -v,"))
    return min((limit for limit in limits if limit[0] > 0), key=lambda limit: limit[0])


def processor_limit() -> int:
    """The fewest that the affinity, a container's quota and the usual variables allow."""
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    counts += [_number(name) for name in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS", "SLURM_CPUS_PER_TASK")]
    quotas = _settings("cpu", "cpu.max"), _settings("cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us")
    counts += [math.ceil(time / period) for version in quotas for time, period in version]
    return min(count for count in counts if count > 0)


def _number(variable: str) -> int:
    """0 if it is not set to one. OpenMP allows a list, whose first entry counts."""
    text = os.environ.get(variable, "").partition(",")[0].strip()
    return int(text) if text.isdecimal() else 0


def _settings(controller: str, *files: str) -> Iterator[list[int]]:
    """The numbers in these files, for each group that this process lies in. A group with no limit says "max"."""
    for group in _groups(controller):
        with suppress(OSError, ValueError):
            yield [int(word) for name in files for word in (group / name).read_text().split()]


def _groups(controller: str) -> Iterator[Path]:
    """Linux's control groups, of both versions, up to the root. A container sees its own group as the root."""
    with suppress(OSError):
        for line in MEMBERSHIPS.read_text().splitlines():
            _, controllers, own = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                for group in (PurePosixPath(own), *PurePosixPath(own).parents):
                    yield CONTROL_GROUPS / controllers / group.relative_to("/")
