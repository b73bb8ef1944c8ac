"""What a writer records about its machine and its software."""

import json
import os
import platform
import subprocess
from contextlib import suppress
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path

import vobench
from vobench.runtime.machine import cores
from vobench.sweep.storing.store import Header

_LIBRARIES = ("numpy", "numba", "llvmlite", "scipy", "networkx", "highspy", "hydra-core")


def collect() -> Header:
    return {
        "started": datetime.now(UTC).isoformat(timespec="seconds"),
        "vobench": vobench.__version__,
        "git_commit": _own_commit(),
        "working_commit": _commit(Path.cwd()),
        "python": platform.python_version(),
        "versions": {name: metadata.version(name) for name in _LIBRARIES},
        "system": f"{platform.system()} {platform.machine()}",
        "cpu": cpu(),
        "cores": cores(),
        "slurm_job": os.environ.get("SLURM_JOB_ID"),
    }


def cpu() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def _own_commit() -> str | None:
    checkout = Path(vobench.__file__).resolve().parents[1]
    if (checkout / ".git").exists():
        return _commit(checkout)
    with suppress(metadata.PackageNotFoundError):  # pip notes the commit of a git URL
        origin = json.loads(metadata.distribution("vobench").read_text("direct_url.json") or "{}")
        return origin.get("vcs_info", {}).get("commit_id")
    return None


def _commit(folder: Path) -> str | None:
    command = ["git", "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    with suppress(OSError, subprocess.SubprocessError):
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=10).stdout.strip() or None
    return None
