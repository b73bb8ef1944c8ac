import subprocess
import sys

import pytest

from vobench.runtime import machine

GIB = 2**30


@pytest.fixture
def cgroups(tmp_path, monkeypatch):
    def mount(membership, files):
        for name, text in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    monkeypatch.setattr(machine, "CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(machine, "_memory_limits", machine._memory_limits.__wrapped__)
    monkeypatch.setattr("os.sched_getaffinity", lambda pid: range(64), raising=False)
    return mount


def test_cgroup_v2(cgroups):
    limits = {"job/memory.max": str(GIB), "job/memory.stat": "anon 1024\n", "job/step/memory.max": "max"}
    cgroups("0::/job/step\n", {**limits, "cpu.max": "max 100000", "job/step/cpu.max": "300000 100000"})
    assert (machine.free_memory(), machine.cores()) == (GIB - 1024, 3)


def test_cgroup_v1(cgroups):
    memory = {"memory/job/memory.limit_in_bytes": str(GIB), "memory/job/memory.stat": "total_rss 1024\n"}
    quotas = {"cpu,cpuacct/job/cpu.cfs_quota_us": "500000", "cpu,cpuacct/cpu.cfs_quota_us": "-1"}
    periods = {name.replace("quota", "period"): "100000" for name in quotas}
    cgroups("4:memory:/job\n3:cpu,cpuacct:/job\n", memory | quotas | periods)
    assert (machine.free_memory(), machine.cores()) == (GIB - 1024, 5)


def test_slurm_memory_by_the_cpu(monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_CPU", "2048")
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "2")
    assert 2 * GIB < machine.free_memory() < 4 * GIB


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce it")
def test_ulimit_refuses_a_table_before_it_is_allocated():
    program = "import vobench; vobench.solve(vobench.generate('tournament', 32), 'fas', 'held_karp')"
    error = subprocess.run(
        ["sh", "-c", 'ulimit -v 3500000; "$0" -c "$1"', sys.executable, program], capture_output=True, text=True
    )
    assert "TooLarge: The Held-Karp table of 2^32 subsets needs 4 GiB" in error.stderr
