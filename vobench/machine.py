"""What this process may use of the machine."""

import os
from pathlib import Path


def cores() -> int:
    """The cores that this process may use, within its container's or batch job's allowance."""
    counts = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    if os.environ.get("SLURM_CPUS_PER_TASK", "").isdigit():
        counts.append(int(os.environ["SLURM_CPUS_PER_TASK"]))
    try:
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        counts.append(int(quota) // int(period))
    except (OSError, ValueError):
        pass  # no quota
    return max(1, min(counts))
