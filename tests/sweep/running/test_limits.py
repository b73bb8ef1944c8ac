import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest
from waiting import wait_for

from vobench.sweep.planning import config, options
from vobench.sweep.running.pool import Pool

MINE = "algorithm=[] n=6 seeds=1 reference_timeout=0 +algorithm.mine.function=unruly."
FAULTS = {
    "hang": ("timeout", "timeout of 2 s"),
    "segfault": ("error", "SIGSEGV"),
    "exception": ("error", "KeyError"),
    "exit": ("error", "SystemExit"),
    "hog": ("out_of_memory", "memory"),
    "short": ("invalid", ""),
    "twice": ("invalid", ""),
    "nothing": ("invalid", "NoneType"),
}


def test_each_fault_costs_one_row(sweep):
    faults = ",".join([*FAULTS, "vandal", "none"])
    rows = sweep(f"{MINE}order +algorithm.mine.fault=[{faults}] timeout=2 memory_gb=0.1").set_index("fault")
    for fault, (status, words) in FAULTS.items():
        assert rows.status[fault] == status
        assert words in rows.message[fault]
    assert rows.value["vandal"] == rows.value["none"] > 0


def test_a_false_guarantee_is_invalid(sweep):
    rows = sweep(f"{MINE}order +algorithm.mine.guarantee=1.01 n=12 reference_timeout=null")
    assert list(rows.status) == ["invalid"]


def test_a_broken_generator_costs_its_own_rows(sweep):
    rows = sweep("instance=[] +instance.mine.function=unruly.broken_generator algorithm=greedy n=5 seeds=2")
    assert list(rows.status) == ["error", "ok"]


def test_peak_memory_is_the_runs_own(sweep):
    peaks = sweep(f"{MINE}order +algorithm.mine.fault=[heavy,none] seeds=2").groupby("fault").peak_bytes
    assert peaks.min()["heavy"] > 0.9 * 2**26
    assert peaks.max()["none"] < 2**23


def test_a_table_past_the_limit_is_skipped_until_there_is_room(sweep):
    grid = "algorithm=held_karp n=25 seeds=1"
    [row] = sweep(f"{grid} memory_gb=0.01").itertuples()
    assert row.status == "skipped"
    assert "32 MiB" in row.message
    [row] = sweep(f"{grid} memory_gb=0.1").itertuples()
    assert 0.9 * 2**25 < row.peak_bytes < 1.3 * 2**25


def test_compiled_code_is_stopped_and_larger_sizes_skipped(sweep):
    rows = sweep("problem=min_cut algorithm=tropical n=[6,44,45] seeds=1 timeout=0.5 stop_after_timeout=true")
    assert list(rows.status) == ["ok", "timeout", "skipped"]


def test_blas_keeps_to_the_threads(sweep):
    assert "1 threads" in sweep(f"{MINE}threads").message[0]


def test_workers_and_threads_fit_the_cores(monkeypatch):
    monkeypatch.setattr(options, "cores", lambda: 8)
    fitted = options.Options.parse(config.load(["workers=16", "threads=3"]))
    assert (fitted.workers, fitted.threads) == (2, [3])


def test_large_tables_wait_for_each_other():
    granted = []
    pool = Pool(SimpleNamespace(memory=10, workers=3))
    holder = SimpleNamespace(task={"n": 1}, held=6, wanted=0)
    waiter = SimpleNamespace(task={"n": 2}, held=0, wanted=6, grant=lambda: granted.append(True))
    pool._watchers = [holder, waiter]
    pool._share_memory()
    assert not granted
    assert not pool.has_room()
    holder.held = 0
    pool._share_memory()
    assert granted


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_workers_die_with_their_parent(sweep, here, how):
    parent = subprocess.Popen([sys.executable, "-m", "vobench", "run", *f"{MINE}with_child".split()])
    wait_for(lambda: (here / "pids").exists() and (here / "pids").read_text())
    processes = [psutil.Process(int(pid)) for pid in (here / "pids").read_text().split()]
    os.kill(parent.pid, how)
    assert parent.wait() in (-signal.SIGKILL, 130)

    def gone(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_for(lambda: all(map(gone, processes)))
