"""One worker process as the sweep sees it: started, timed, weighed and killed from outside."""

import json
import math
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing import Pipe
from typing import Any

import psutil

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.algorithms.external import function
from vobench.runtime.clock import Times
from vobench.runtime.memory import format_size
from vobench.sweep.storing.store import Record, dumps

_THREAD_VARIABLES = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMEXPR", "NUMBA")
_SETUP_SECONDS = 600  # for imports, compilation and reading, which a run's timeout does not cover
_GRACE_SECONDS = 0.05  # for checking the answer; `seconds` itself is held to the timeout
_CHILD_SCAN_SECONDS = 0.05
_PROGRAM_SECONDS = 15  # past its timeout: the worker stops a program itself, and may have much output left to check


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
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "vobench.sweep.running.worker", str(theirs.fileno()), str(threads)],
            stdin=subprocess.DEVNULL,
            pass_fds=[theirs.fileno()],
            env=environment,
            start_new_session=True,
        )
        theirs.close()
        # However this process ends, the pipe closes, and the shell kills the worker with all that it started.
        self._guard = subprocess.Popen(
            ["/bin/sh", "-c", f"read _; kill -s KILL -- -{self._process.pid}"],
            stdin=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._usage = psutil.Process(self._process.pid)
        self.run: Record = {}
        self.alive = True
        self._remaining = math.inf
        self._flood_deadline = math.inf
        self._pauses = 0
        self.held = self.wanted = 0

    def start(self, run: Record) -> None:
        self.run = dict(run)
        self._sampled_peak = self._children = 0
        self._had_children = False
        self._best: Record = {}
        self._next_scan = time.monotonic() + _CHILD_SCAN_SECONDS
        self._on_stop()
        self._send(dumps(run).encode())

    def grant(self) -> None:
        self.held = max(self.held, self.wanted)
        self.wanted = 0
        self._setup_deadline = time.monotonic() + _SETUP_SECONDS
        self._send(b"go")

    def listen(self) -> Record | None:
        """Take one message. The finished record, if it was the last."""
        try:
            event, *details = json.loads(self.connection.recv_bytes())
        except (EOFError, OSError):
            return self._died()
        return getattr(self, f"_on_{event}")(*details)

    def enforce(self) -> Record | None:
        """The finished record, if the run had to be stopped."""
        now = time.monotonic()
        if self._process.poll() is not None:
            return None if self.connection.poll() else self._died()
        if self._best and self._pauses > function.FLOOD and now > self._flood_deadline and self.run["function"]:
            return self._kill(**self._timeout())
        if self._baseline is None:
            if now > self._setup_deadline and not self.wanted:
                return self._kill(status="timeout", message=f"Loading took more than {_SETUP_SECONDS} s.")
            return None
        self._sampled_peak = max(self._sampled_peak, self._resident(now) - self._baseline)
        if self._sampled_peak > self.run["memory_limit"]:
            return self._kill(**self._out_of_memory(self._sampled_peak))
        if now > self._deadline and not self.connection.poll():
            return self._kill(**self._timeout())
        return None

    def close(self) -> None:
        self.alive = False
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._guard.kill()
        self._guard.communicate()
        self._process.wait()
        self.connection.close()

    def _on_facts(self, facts: Record) -> None:
        self.run.update(facts)

    def _on_found(self, steps: list[list], ordering: list) -> None:
        """It comes while the clock stands still. From now on, a function may be stopped at its own time limit."""
        if not self._best and self.run["function"] and (limit := self.run["given"].get("time_limit")):
            self._remaining = min(self._remaining, limit + function.GRACE_SECONDS - steps[-1][0])
        trace = self._best.get("trace", [])
        trace += steps
        self._best = {"trace": trace, "value": steps[-1][1], "ordering": ordering}

    def _on_start(self, phase: str, baseline: int, off_clock: list[float]) -> None:
        grace = _PROGRAM_SECONDS if self.run["command"] and phase == "algorithm" else _GRACE_SECONDS
        self._phase = phase
        self._remaining = (self.run["timeout"] or math.inf) + grace
        self._sampled_peak = 0
        self._best = {}
        self._pauses = 0
        self._flood_deadline = time.monotonic() + function.FLOOD_OVERRUN * self._remaining
        self._on_resume(baseline, off_clock)

    def _on_pause(self) -> None:
        self._remaining = self._deadline - time.monotonic()
        self._pauses = self._pauses + 1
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

    def _on_done(self, outcome: Record) -> Record:
        if outcome["status"] == "ok":
            if self._had_children or sys.platform != "linux":  # what the worker's own meter cannot see
                outcome["peak_bytes"] = max(outcome["peak_bytes"], self._sampled_peak)
            if outcome["peak_bytes"] > self.run["memory_limit"]:
                outcome = self._out_of_memory(outcome["peak_bytes"])
            elif outcome["seconds"] > (self.run["timeout"] or math.inf) and not outcome.get("stopped"):
                outcome = self._timeout()
        return self._finish(**outcome)

    def _resident(self, now: float) -> int:
        with suppress(psutil.Error):
            if (self.run["function"] or self.run["command"]) and now > self._next_scan:
                self._next_scan = now + _CHILD_SCAN_SECONDS
                self._children = sum(child.memory_full_info().uss for child in self._usage.children(recursive=True))
                self._had_children |= self._children > 0
        with suppress(psutil.Error):
            return self._usage.memory_info().rss + self._children
        return 0

    def _timeout(self) -> Record:
        """The best ordering so far is kept. It is an answer, unless the algorithm was to prove something."""
        run = self.run
        timeout = self.run["timeout"] or math.inf
        if self._best and (run["function"] or ALGORITHMS[run["algorithm"]].base == 1):
            seconds = max(self._best["trace"][-1][0], min(timeout, run["given"].get("time_limit") or math.inf))
            facts = {"seconds": seconds, "peak_bytes": self._sampled_peak, "lower_bound": 0, "guarantee": None}
            return {"status": "ok", "stopped": True, **self._best, **facts, **self._cpu(seconds)}
        return {
            "status": "timeout",
            "message": f"The {self._phase} ran past the timeout of {timeout:g} s.",
            **self._best,
        }

    def _cpu(self, seconds: float) -> Record:
        """Of a run that cannot say itself: from the worker's totals, less what it had used off the clock."""
        with suppress(psutil.Error):
            user, system, children_user, children_system = self._usage.cpu_times()[:4]
            used = Times(seconds, user + system + children_user + children_system, system + children_system)
            _, user, system = (used - Times(0, *self._off_clock)).split()
            return {"cpu_seconds": round(user, 3), "system_seconds": round(system, 3)}
        return {}

    def _out_of_memory(self, peak: int) -> Record:
        message = f"The {self._phase} took more than its {format_size(self.run['memory_limit'])} of memory."
        return {"status": "out_of_memory", "message": message, "peak_bytes": peak, "cause": "memory"}

    def _died(self) -> Record:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        code = self._process.returncode or 0
        how = f"was killed by {signal.Signals(-code).name}" if -32 < code < 0 else f"exited with status {code}"
        hint = ", perhaps for lack of memory" if code == -signal.SIGKILL else ""
        return self._kill(status="error", message=f"The worker {how}{hint}.")

    def _kill(self, **outcome: Any) -> Record:
        self.close()
        return self._finish(**outcome)

    def _finish(self, **outcome: Any) -> Record:
        record = {**self.run, **outcome}
        self.run = {}
        self.held = self.wanted = 0
        return record

    def _send(self, message: bytes) -> None:
        with suppress(OSError):  # a dead worker is noticed when it is next listened to
            self.connection.send_bytes(message)
