"""How a running search tells of its progress: for the trace, the live display, and a run that is stopped."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from vobench.core.problems import Number
from vobench.runtime import clock

Ordering = Callable[[], list[Hashable]]  # made only on demand, as most are soon bettered


class Tracker:
    """The best of one run so far, in the user's weights and labels. `listener` hears of each gain, off the clock."""

    def __init__(self, listener: Callable[["Tracker"], None] | None = None) -> None:
        self.listener = listener
        self.trace: list[tuple[float, Number]] = []
        self.ordering: Ordering = list
        self.lower_bound: Number = 0
        self.start()

    def start(self) -> None:
        self._started = clock.times()

    @property
    def times(self) -> clock.Times:
        return clock.times() - self._started

    @property
    def seconds(self) -> float:
        return clock.now() - self._started.wall

    def found(self, value: Number, ordering: Ordering, seconds: float | None = None) -> None:
        if not self.trace or value < self.trace[-1][1]:
            self.ordering = ordering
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


Found = Callable[[int, Callable[[], list[int]]], None]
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
