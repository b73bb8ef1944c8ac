"""How a running search tells of its progress: for the trace, the live display, and a run that is stopped."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from vobench.core.numbers import Number
from vobench.runtime import clock

LazyOrder = Callable[[], list[int]]  # made only on demand, because most are soon improved on


class Tracker:
    """The best of one run so far, in the user's weights. `listener` hears of each gain, off the clock.

    It also holds what a user's algorithm reports, so that a run that is stopped or fails loses none of it.
    """

    def __init__(self, listener: Callable[["Tracker"], None] | None = None) -> None:
        self.listener = listener
        self.trace: list[tuple[float, Number]] = []
        self.order: LazyOrder = list
        self.lower_bound: Number = 0
        self.peak_bytes = 0  # of a program's largest process, once it has ended
        self.log = ""  # the end of a program's stderr
        self.claimed_bound: Number | None = None
        self.details: dict[str, Any] = {}
        self.own_work: int | None = None
        self.nested_work: int | None = None  # of the calls of `solve` and `min_cut` that it made
        self.start()

    @property
    def work(self) -> int | None:
        counts = [count for count in (self.own_work, self.nested_work) if count is not None]
        return sum(counts) if counts else None

    def start(self) -> None:
        self._clock = clock.current()
        self._started = self._clock.times()

    @property
    def times(self) -> clock.Times:
        used = self._clock.times() - self._started
        return used._replace(cpu=used.own_cpu, system=0.0) if self._clock.contended else used

    @property
    def seconds(self) -> float:
        return self._clock.now() - self._started.wall

    def found(self, value: Number, order: LazyOrder, seconds: float | None = None) -> None:
        if not self.trace or value < self.trace[-1][1]:
            self.order = order
            self.trace.append((round(self.seconds if seconds is None else seconds, 9), value))
            self._tell()

    def proved(self, bound: Number) -> None:
        if bound > self.lower_bound:
            self.lower_bound = bound
            self._tell()

    def _tell(self) -> None:
        if self.listener:
            with clock.paused():
                self.listener(self)


_running: ContextVar[Tracker | None] = ContextVar("running", default=None)


@contextmanager
def running(tracker: Tracker) -> Iterator[None]:
    """The work of this run counts for the run that called it too, if there is one."""
    caller = _running.get()
    token = _running.set(tracker)
    try:
        yield
    finally:
        _running.reset(token)
        if caller and tracker.work is not None:
            caller.nested_work = (caller.nested_work or 0) + tracker.work


Found = Callable[[int, LazyOrder], None]
Proved = Callable[[int], None]

_hooks: ContextVar[tuple[Found, Proved]] = ContextVar("hooks", default=(lambda cost, order: None, lambda bound: None))


def hooks() -> tuple[Found, Proved]:
    """What a built-in search calls with a better ordering or bound for its whole graph, in that graph's integers."""
    return _hooks.get()


@contextmanager
def hooked(found: Found, proved: Proved) -> Iterator[None]:
    token = _hooks.set((found, proved))
    try:
        yield
    finally:
        _hooks.reset(token)
