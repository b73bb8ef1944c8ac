"""One worker process as the sweep sees it: started, timed, weighed and killed from outside."""

import json
import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any

import psutil

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.algorithms.external import function
from vobench.runtime.clock import Times
from vobench.runtime.memory import format_size
from vobench.runtime.supervised import Supervised
from vobench.sweep.records import Row, Task, as_dict
from vobench.sweep.storing.store import dumps

_THREAD_VARIABLES = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMEXPR", "NUMBA")
_SETUP_SECONDS = 600  # for imports, compilation and reading, which a run's timeout does not cover
_GRACE_SECONDS = 0.05  # for checking the answer; `seconds` itself is held to the timeout
_CHILD_SCAN_SECONDS = 0.03
_PROGRAM_SECONDS = 15  # past its timeout: the worker stops a program itself, and may have much output left to check

Fields = dict[str, Any]  # of a row


class Watcher:
    """`wanted` is the memory that the run is waiting for, and `held` what it has been granted."""

    def __init__(self, threads: int, owner: object) -> None:
        self.owner = owner
        self.connection, theirs = Pipe()
        environment = {
            **os.environ,
            **{f"{library}_NUM_THREADS": str(threads) for library in _THREAD_VARIABLES},
            "VECLIB_MAXIMUM_THREADS": str(threads),
            "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            "PYTHONHASHSEED": "0",  # so that a generator's sets of strings give every worker the same graph
        }
        folder = tempfile.mkdtemp(prefix="vobench-")
        worker = [sys.executable, "-P", "-u", "-m", "vobench.sweep.running.worker"]
        with theirs:
            words = [*worker, str(theirs.fileno()), str(threads), folder]
            self._process = Supervised(words, folder, (theirs.fileno(),), stdin=subprocess.DEVNULL, env=environment)
        self._supervisor = psutil.Process(self._process.supervisor.pid)
        self._worker = psutil.Process(self._process.pid)
        self.task: Task | None = None
        self.alive = True
        self._remaining = math.inf
        self._flood_deadline = math.inf
        self._pauses = 0
        self.held = self.wanted = 0

    def start(self, task: Task) -> None:
        self.task = self._task = task
        self._facts: Fields = {}
        self._sampled_peak = self._children = 0
        self._had_children = False
        self._best: Fields = {}
        self._next_scan = time.monotonic() + _CHILD_SCAN_SECONDS
        self._on_stop()
        self._send(dumps(as_dict(task)).encode())

    def grant(self) -> None:
        self.held = max(self.held, self.wanted)
        self.wanted = 0
        self._setup_deadline = time.monotonic() + _SETUP_SECONDS
        self._send(b"go")

    def listen(self) -> Row | None:
        """Take one message. The finished row, if it was the last."""
        try:
            event, *details = json.loads(self.connection.recv_bytes())
        except (EOFError, OSError):
            return self._died()
        return getattr(self, f"_on_{event}")(*details)

    def enforce(self) -> Row | None:
        """The finished row, if the run had to be stopped."""
        now = time.monotonic()
        if self._process.wait(0):
            return None if self.connection.poll() else self._died()
        if self._best and self._pauses > function.FLOOD and now > self._flood_deadline and self._task.function:
            return self._kill(**self._timeout())
        if self._baseline is None:
            if now > self._setup_deadline and not self.wanted:
                message = f"Loading took more than {_SETUP_SECONDS} s."
                return self._kill(status="timeout", message=message)
            return None
        self._sampled_peak = max(self._sampled_peak, self._resident(now) - self._baseline)
        if self._sampled_peak > (self._task.memory_limit or math.inf):
            return self._kill(**self._out_of_memory(self._sampled_peak))
        if now > self._deadline and not self.connection.poll():
            return self._kill(**self._timeout())
        return None

    def close(self) -> None:
        self.alive = False
        self._process.close()
        self.connection.close()

    def _on_facts(self, facts: Fields) -> None:
        self._facts |= facts

    def _on_found(self, steps: list[list], ordering: list, claims: Fields) -> None:
        """It comes while the clock stands still. From now on, a function may be stopped at its own time limit."""
        if not self._best and self._task.function and (limit := self._task.given.get("time_limit")):
            self._remaining = min(self._remaining, limit + function.GRACE_SECONDS - steps[-1][0])
        trace = self._best.get("trace", [])
        trace += steps
        self._best = {"trace": trace, "value": steps[-1][1], "ordering": ordering} | claims

    def _on_start(self, phase: str, baseline: int, off_clock: list[float]) -> None:
        grace = _PROGRAM_SECONDS if self._task.command and phase == "algorithm" else _GRACE_SECONDS
        self._phase = phase
        self._remaining = (self._task.timeout or math.inf) + grace
        self._sampled_peak = 0
        self._best = {}
        self._pauses = 0
        self._flood_deadline = time.monotonic() + function.FLOOD_OVERRUN * self._remaining
        self._on_resume(baseline, off_clock)

    def _on_pause(self) -> None:
        self._remaining = self._deadline - time.monotonic()
        self._pauses += 1
        self._on_stop()

    def _on_resume(self, baseline: int, off_clock: list[float]) -> None:
        self._off_clock = off_clock
        self._baseline: int | None = baseline
        self._deadline = time.monotonic() + self._remaining

    def _on_stop(self) -> None:
        self._baseline = None
        self._setup_deadline = time.monotonic() + _SETUP_SECONDS

    def _on_reserve(self, size: int) -> None:
        self.wanted = size

    def _on_done(self, outcome: Fields) -> Row:
        left_running = self._helpers() if self._task.runs_users_code else []
        if outcome["status"] == "ok" and (self._task.function or self._task.cut_function):
            user, system = _cpu_of(left_running)
            outcome["cpu_seconds"] += user / (self._task.repeats or 1)
            outcome["system_seconds"] += system / (self._task.repeats or 1)
        if left_running:  # the worker goes too, because its module may still count on them, as on a pool
            self.close()
        if outcome["status"] == "ok":
            if self._had_children or sys.platform != "linux":  # what the worker's own meter cannot see
                outcome["peak_bytes"] = max(outcome["peak_bytes"], self._sampled_peak)
            if outcome["peak_bytes"] > (self._task.memory_limit or math.inf):
                outcome = self._out_of_memory(outcome["peak_bytes"])
            elif outcome["seconds"] > (self._task.timeout or math.inf) and not outcome.get("stopped"):
                outcome = self._timeout()
        return self._finish(**outcome)

    def _helpers(self) -> list[psutil.Process]:
        """The processes that the worker has started, and that have not been reaped."""
        with suppress(psutil.Error):
            return [child for child in self._supervisor.children(recursive=True) if child.pid != self._worker.pid]
        return []

    def _resident(self, now: float) -> int:
        if (not self._task.is_built_in or self._task.cut_function) and now > self._next_scan:
            self._next_scan = now + _CHILD_SCAN_SECONDS
            self._children = sum(map(self._own_bytes, self._helpers()))
            self._had_children |= self._children > 0
        with suppress(psutil.Error):
            return self._worker.memory_info().rss + self._children
        return 0

    def _own_bytes(self, process: psutil.Process) -> int:
        """Its memory that it shares with no other process; or all of it, where the system does not tell that."""
        with suppress(psutil.Error):
            if self._task.command and process.ppid() == self._worker.pid:
                return 0  # the program's supervisor
            with suppress(psutil.AccessDenied):
                return process.memory_full_info().uss
            return process.memory_info().rss
        return 0

    def _timeout(self) -> Fields:
        """The best ordering so far is kept. It is an answer, unless the algorithm was to prove something."""
        task = self._task
        timeout = self._task.timeout or math.inf
        if self._best and (task.function or ALGORITHMS[task.algorithm].heuristic):
            seconds = max(self._best["trace"][-1][0], min(timeout, task.given.get("time_limit") or math.inf))
            facts = {"seconds": seconds, "peak_bytes": self._sampled_peak, "lower_bound": 0, "guarantee": None}
            return {"status": "ok", "stopped": True, **self._best, **facts, **self._cpu(seconds)}
        return {
            "status": "timeout",
            "message": f"The {self._phase} ran past the timeout of {timeout:g} s.",
            **self._best,
        }

    def _cpu(self, seconds: float) -> Fields:
        """Of a run that cannot say itself: from its processes' totals, less what the worker used off the clock."""
        user, system = _cpu_of([self._worker, *self._helpers()])
        _, user, system = (Times(seconds, user + system, system) - Times(0, *self._off_clock)).split()
        return {"cpu_seconds": round(user, 3), "system_seconds": round(system, 3)}

    def _out_of_memory(self, peak: int) -> Fields:
        message = f"The {self._phase} took more than its {format_size(self._task.memory_limit or 0)} of memory."
        return {"status": "out_of_memory", "message": message, "peak_bytes": peak, "cause": "memory"}

    def _died(self) -> Row:
        self._process.wait(1)
        self.close()
        ending = self._process.wait()
        assert ending
        if ending.status == -signal.SIGKILL:  # from outside, as when the whole machine runs out of memory
            message = "The worker was killed by SIGKILL, perhaps for lack of memory."
            return self._finish(status="error", cause="machine", message=message)
        return self._finish(status="error", message=f"The worker {ending.describe()}.")

    def _kill(self, **outcome: Any) -> Row:
        self.close()
        return self._finish(**outcome)

    def _finish(self, **outcome: Any) -> Row:
        self.task = None
        self.held = self.wanted = 0
        return self._task.row(**self._facts | outcome)

    def _send(self, message: bytes) -> None:
        with suppress(OSError):  # a dead worker is noticed when it is next listened to
            self.connection.send_bytes(message)


def _cpu_of(processes: list[psutil.Process]) -> tuple[float, float]:
    """The user and system seconds of these processes, and of the children that they have reaped."""
    user = system = 0.0
    for process in processes:
        with suppress(psutil.Error):
            times = process.cpu_times()
            user += times.user + times.children_user
            system += times.system + times.children_system
    return user, system
