import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from waiting import wait_for

import vobench

LOGGED = "algorithm=[] n=6 reference_timeout=0 +algorithm.mine.function=unruly.logged"


def calls():
    return len(Path("calls").read_text().split()) if Path("calls").exists() else 0


def start(overrides, **keywords):
    return subprocess.Popen([sys.executable, "-m", "vobench", "run", "output=out", *overrides.split()], **keywords)


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_sweep_carries_on(sweep, how):
    grid = f"{LOGGED} +algorithm.mine.seconds=0.02 seeds=100"
    process = start(grid)
    wait_for(lambda: calls() > 10)
    process.send_signal(how)
    process.wait()
    before = vobench.load_results("out")
    assert 10 <= len(before) < 100
    after = sweep(grid)
    assert list(after.seed) == list(range(100))
    assert list(after.seconds[: len(before)]) == list(before.seconds)
    assert calls() in (100, 101)  # one may have been under way


def test_a_torn_last_write_is_run_again(sweep, here):
    sweep(f"{LOGGED} seeds=3")
    [store] = here.glob("out/runs/*")
    store.write_bytes(store.read_bytes()[:-30])
    assert list(sweep(f"{LOGGED} seeds=3").seed) == [0, 1, 2]
    assert calls() == 4


def test_a_full_disk_stops_with_a_message_and_loses_nothing(sweep):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    process = start(f"{LOGGED} seeds=40", preexec_fn=small_disk, stderr=subprocess.PIPE, text=True)
    message = process.communicate()[1]
    assert process.returncode == 1
    assert "Cannot write" in message
    assert "Traceback" not in message
    assert list(sweep(f"{LOGGED} seeds=40").seed) == list(range(40))
    assert calls() == 41


def test_a_wider_grid_runs_only_what_is_new(sweep):
    sweep(f"{LOGGED} seeds=2")
    assert len(sweep(f"{LOGGED} seeds=3 n=[6,7] timeout=99 workers=2")) == calls() == 6


def test_failures_are_retried_on_request(sweep, here):
    grid = f"{LOGGED} ++algorithm.mine.function=unruly.until_mended seeds=1"
    sweep(grid)
    (here / "mended").touch()
    assert list(sweep(grid).status) == ["error"]
    assert list(sweep(f"{grid} retry=true").status) == ["ok"]
    assert len(vobench.load_results("out", history=True)) == 2


def test_a_timeout_is_retried_only_under_a_higher_limit(sweep):
    grid = f"{LOGGED} +algorithm.mine.seconds=0.6 seeds=1"
    statuses = [sweep(f"{grid} timeout={limit}").status[0] for limit in (0.2, 0.2, 30)]
    assert (statuses, calls()) == (["timeout", "timeout", "ok"], 2)


def test_changed_source_never_mixes_silently(sweep, here):
    sweep(f"{LOGGED} seeds=2")
    with open(here / "unruly.py", "a") as source:
        source.write("FASTER = True\n")
    with pytest.warns(UserWarning, match="stale"):
        sweep(f"{LOGGED} seeds=1")
    with pytest.warns(UserWarning, match="stale"):
        assert list(vobench.load_results("out").stale) == [False, True]
    assert not sweep(f"{LOGGED} seeds=2").stale.any()
    assert calls() == 4


def test_a_changed_file_is_run_again(sweep, here):
    grid = "instance=files instance.files.path=g.edges algorithm=greedy"
    (here / "g.edges").write_text("a b 2\nb c 2\nc a 2\n")
    assert list(sweep(grid).optimum) == [2]
    (here / "g.edges").write_text("a b 5\nb c 5\nc a 5\n")
    assert list(sweep(grid).optimum) == [5]


def test_shards_write_to_one_folder_at_once(sweep):
    processes = [start(f"{LOGGED} seeds=11 shards=2 shard={shard}") for shard in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert list(vobench.load_results("out").seed) == list(range(11))
    assert len(Path("out/results.csv").read_text().splitlines()) == 12
