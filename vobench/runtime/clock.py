"""The clock that algorithms are timed by. It stands still during imports, compilation and waits for memory.

Each thread has its own clock, so one thread's pauses do not stop another's. A solver's helper threads share its clock.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import NamedTuple, TypeVar

try:
    import resource
except ImportError:  # Windows
    resource = None  # type: ignore[assignment]

# Linux knows a process's CPU time exactly, but splits it into user and system time by samples 1 to 10 ms apart.
SPLIT_FROM = 0.05  # seconds; a shorter run could fall wholly on the wrong side, so all of it counts as user time

R = TypeVar("R")


class Times(NamedTuple):
    """In seconds. `cpu` is user and system time together, of all threads and of the children that have ended.

    `own_cpu` is the part of it that one clock's own threads used.
    """

    wall: float
    cpu: float
    system: float
    own_cpu: float = 0.0

    def __sub__(self, other: "Times") -> "Times":
        return Times(*(mine - theirs for mine, theirs in zip(self, other, strict=True)))

    def split(self) -> tuple[float, float, float]:
        """(wall, user, system)."""
        system = min(max(self.system, 0.0), self.cpu) if self.cpu >= SPLIT_FROM else 0.0
        return self.wall, max(self.cpu - system, 0.0), system


class Clock:
    """`on_pause` is told when it stops (True) and starts again (False). A sweep's worker tells its watcher.

    `contended` says that another thread was solving at the same time, so the process's CPU time is not this one's.
    """

    def __init__(self) -> None:
        self.on_pause: Callable[[bool], None] | None = None
        self.contended = False
        self._lock = threading.RLock()
        self._pauses = 0
        self._paused_at = Times(0, 0, 0)
        self._lost = Times(0, 0, 0)
        self._owner = threading.get_ident()
        self._owner_cpu = 0.0
        self._helper_cpu = 0.0

    def totals(self) -> Times:
        """With the pauses."""
        if threading.get_ident() == self._owner:
            self._owner_cpu = time.thread_time()
        own_cpu = self._owner_cpu + self._helper_cpu
        if resource is None:
            return Times(time.perf_counter(), time.process_time(), 0, own_cpu)
        own = resource.getrusage(resource.RUSAGE_SELF)
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpu = time.process_time() + children.ru_utime + children.ru_stime
        return Times(time.perf_counter(), cpu, own.ru_stime + children.ru_stime, own_cpu)

    def now(self) -> float:
        with self._lock:
            return (self._paused_at.wall if self._pauses else time.perf_counter()) - self._lost.wall

    def times(self) -> Times:
        with self._lock:
            return (self._paused_at if self._pauses else self.totals()) - self._lost

    def pause(self) -> None:
        with self._lock:
            self._pauses += 1
            if self._pauses == 1:
                self._paused_at = self.totals()
                if self.on_pause:
                    self.on_pause(True)

    def resume(self) -> None:
        with self._lock:
            if self._pauses == 1:
                if self.on_pause:
                    self.on_pause(False)
                self._lost = self.totals() - (self._paused_at - self._lost)
            self._pauses -= 1

    def lend(self, function: Callable[..., R], *arguments: object) -> R:
        """Call the function in a helper thread, on this clock."""
        _thread.clock = self
        began = time.thread_time()
        try:
            return function(*arguments)
        finally:
            del _thread.clock
            with self._lock:
                self._helper_cpu += time.thread_time() - began


_thread = threading.local()
_solving: list[Clock] = []


def current() -> Clock:
    if not hasattr(_thread, "clock"):
        _thread.clock = Clock()
    return _thread.clock


def now() -> float:
    return current().now()


@contextmanager
def paused() -> Iterator[None]:
    clock = current()
    clock.pause()
    try:
        yield
    finally:
        clock.resume()


@contextmanager
def solving() -> Iterator[None]:
    """Note that this thread is solving, so that solves that overlap do not count each other's CPU time."""
    clock = current()
    if clock not in _solving:
        clock.contended = False
    _solving.append(clock)
    if len(busy := set(_solving)) > 1:
        for other in busy:
            other.contended = True
    try:
        yield
    finally:
        _solving.remove(clock)


@cache
def load(module: str) -> ModuleType:
    """Import a module, off the clock."""
    with paused():
        return import_module(module)


class Deadline:
    """A moment `seconds` from now on this thread's clock, or never. It comes early once `is_moot` says so."""

    def __init__(self, seconds: float | None = None, is_moot: Callable[[], bool] = lambda: False) -> None:
        self._clock = current()
        self._end = math.inf if seconds is None else self._clock.now() + seconds
        self._is_moot = is_moot

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - self._clock.now())

    @property
    def passed(self) -> bool:
        return self._end < math.inf and (self._clock.now() >= self._end or self._is_moot())

    def part(self, share: float) -> "Deadline":
        """The moment at which this share of the remaining time has passed."""
        return self if share == 1 or self._end == math.inf else Deadline(share * self.remaining, self._is_moot)

    def unless(self, is_moot: Callable[[], bool]) -> "Deadline":
        """The same moment, with one more reason to stop before it."""
        return Deadline(self.remaining, lambda: is_moot() or self._is_moot())


NEVER = Deadline()
