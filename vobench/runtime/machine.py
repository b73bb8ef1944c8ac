"""What this process may use of the machine: within its container, its batch job and its `ulimit`."""

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from vobench.runtime import clock

CGROUPS = Path("/sys/fs/cgroup")
MEMBERSHIP = Path("/proc/self/cgroup")
_UNREADABLE = OSError, ValueError, KeyError  # no such file, or no limit in it


def cores() -> int:
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    counts += filter(None, [_slurm("CPUS_PER_TASK")])
    for group in _groups("cpu"):
        for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):  # versions 2 and 1
            with suppress(*_UNREADABLE):
                quota, period = map(int, " ".join((group / file).read_text() for file in files).split())
                if quota > 0:
                    counts.append(quota // period)
    return max(1, min(counts))


def free_memory() -> int:
    """Bytes that this process and its children can still take between them."""
    psutil = clock.load("psutil")
    room = [psutil.virtual_memory().available]
    for most, statistics, used in _memory_limits():
        with suppress(*_UNREADABLE):
            room.append(most - int(dict(map(str.split, statistics.read_text().splitlines()))[used]))
    cpus = _slurm("CPUS_PER_TASK") or _slurm("CPUS_ON_NODE") or 1
    if megabytes := _slurm("MEM_PER_NODE") or _slurm("MEM_PER_CPU") * cpus:
        room.append(megabytes * 2**20 - psutil.Process().memory_info().rss)
    return max(0, min(room))


def free_address_space() -> int:
    """What `ulimit -v` and `ulimit -d` leave to this one process."""
    room = [sys.maxsize]
    resource = clock.resource
    if sys.platform == "linux" and resource:
        for kind, used in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
            if (most := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                room.append(most - getattr(clock.load("psutil").Process().memory_info(), used))
    return max(0, min(room))


def _slurm(name: str) -> int:
    value = os.environ.get(f"SLURM_{name}", "")
    return int(value) if value.isdigit() else 0


@cache
def _memory_limits() -> list[tuple[int, Path, str]]:
    """Each limit, and the file and line that say how much of it is in use."""
    limits = []
    for group in _groups("memory"):
        for file, used in (("memory.max", "anon"), ("memory.limit_in_bytes", "total_rss")):  # versions 2 and 1
            with suppress(*_UNREADABLE):
                limits.append((int((group / file).read_text()), group / "memory.stat", used))
    return [limit for limit in limits if limit[0] < 2**60]  # version 1 says "none" by a huge number


def _groups(controller: str) -> list[Path]:
    """This process's control groups and all above them, any of which may hold a limit."""
    groups = [CGROUPS]
    with suppress(*_UNREADABLE):
        for line in MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                mounts = {controllers, controller} if controllers else {""}
                groups += [CGROUPS / mount / level for mount in mounts for level in (own, *own.parents)]
    return list(dict.fromkeys(groups))
