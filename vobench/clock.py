"""The clock that algorithms are timed by. It stands still during imports, compilation and waits for memory."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from types import ModuleType

# Told when the clock stops (True) and starts again (False). A sweep's worker passes this on to its watcher.
on_pause: Callable[[bool], None] | None = None

_lock = threading.RLock()
_depth = 0
_paused_at = 0.0
_lost = 0.0


def now() -> float:
    with _lock:
        return (_paused_at if _depth else time.perf_counter()) - _lost


def pause() -> None:
    global _depth, _paused_at
    with _lock:
        _depth += 1
        if _depth == 1:
            _paused_at = time.perf_counter()
            if on_pause:
                on_pause(True)


def resume() -> None:
    global _depth, _lost
    with _lock:
        _depth -= 1
        if _depth == 0:
            if on_pause:
                on_pause(False)
            _lost += time.perf_counter() - _paused_at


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


NEVER = Deadline()
