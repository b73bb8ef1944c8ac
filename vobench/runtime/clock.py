"""The clock that algorithms are timed by. It stands still during imports, compilation and waits for memory."""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import NamedTuple

if sys.platform != "win32":
    import resource

# Linux knows a process's CPU time exactly, but splits it into user and system time by samples 1 to 10 ms apart.
SPLIT_FROM = 0.05  # seconds; a shorter run could fall wholly on the wrong side, so all of it counts as user time

# Told when the clock stops (True) and starts again (False). A sweep's worker passes this on to its watcher.
on_pause: Callable[[bool], None] | None = None


class Times(NamedTuple):
    """In seconds. `cpu` is user and system time together, of all threads and of the children that have ended."""

    wall: float
    cpu: float
    system: float

    def __sub__(self, other: "Times") -> "Times":
        return Times(self.wall - other.wall, self.cpu - other.cpu, self.system - other.system)

    def split(self) -> tuple[float, float, float]:
        """(wall, user, system)."""
        system = min(max(self.system, 0.0), self.cpu) if self.cpu >= SPLIT_FROM else 0.0
        return self.wall, max(self.cpu - system, 0.0), system


_lock = threading.RLock()
_depth = 0
_paused_at = _lost = Times(0, 0, 0)


def totals() -> Times:
    if sys.platform == "win32":
        return Times(time.perf_counter(), time.process_time(), 0)
    own = resource.getrusage(resource.RUSAGE_SELF)
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = time.process_time() + children.ru_utime + children.ru_stime
    return Times(time.perf_counter(), cpu, own.ru_stime + children.ru_stime)


def now() -> float:
    with _lock:
        return (_paused_at.wall if _depth else time.perf_counter()) - _lost.wall


def times() -> Times:
    with _lock:
        return (_paused_at if _depth else totals()) - _lost


def pause() -> None:
    global _depth, _paused_at
    with _lock:
        _depth += 1
        if _depth == 1:
            _paused_at = totals()
            if on_pause:
                on_pause(True)


def resume() -> None:
    global _depth, _lost
    with _lock:
        if _depth == 1:
            if on_pause:
                on_pause(False)
            _lost = totals() - (_paused_at - _lost)
        _depth -= 1


@contextmanager
def paused() -> Iterator[None]:
    pause()
    try:
        yield
    finally:
        resume()


@cache
def load(module: str) -> ModuleType:
    """Import a module, off the clock."""
    with paused():
        return import_module(module)


class Deadline:
    """A moment `seconds` from now on this clock, or never."""

    def __init__(self, seconds: float | None = None) -> None:
        self._end = math.inf if seconds is None else now() + seconds

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - now())

    @property
    def passed(self) -> bool:
        return now() >= self._end

    def part(self, share: float) -> "Deadline":
        """The moment at which this share of the remaining time has passed."""
        return self if share == 1 or self._end == math.inf else Deadline(share * self.remaining)


NEVER = Deadline()
