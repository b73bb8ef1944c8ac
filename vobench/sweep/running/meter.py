"""Inside a worker: measure a run's own peak memory, and tell the watcher when the limits apply."""

import ctypes
import re
import resource
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import psutil

from vobench.runtime import clock

_TRIM_BYTES = 2**18


class Meter:
    """A run's memory is the growth of the worker's resident set, less what was loaded while the clock stood still.

    Linux keeps a high-water mark that can be reset. Every kernel also keeps the largest size ever of the worker, and of
    its children, which tells a run's peak if the run set a new record. Otherwise the watcher's samples stand in.
    """

    def __init__(self, send: Callable[..., None]) -> None:
        self.peak = 0
        self._send = send
        self._process = psutil.Process()
        self._baseline: int | None = None
        self._resident_at_pause = 0
        self._trim = getattr(ctypes.CDLL(None), "malloc_trim", None)
        self._resident_after_trim = 0

    @contextmanager
    def limited(self, phase: str) -> Iterator[None]:
        self._release()
        self.peak = 0
        self._baseline = self._restart()
        records = _largest_ever()
        self._began = clock.current().times()
        self._send("start", phase, self._baseline, self._off_clock())
        try:
            yield
        finally:
            resident = self._note_peak()
            own, children = _largest_ever()
            if own > records[0] and not self._marked:
                self.peak = max(self.peak, own - (self._baseline or 0))
            if children > records[1]:  # a forked child starts at the worker's size, which is not the run's doing
                self.peak = max(self.peak, children - max(own, resident))
            self._baseline = None
            self._send("stop")

    def on_pause(self, paused: bool) -> None:
        if self._baseline is None:
            return
        if paused:
            self._resident_at_pause = self._note_peak()
            self._send("pause")
        else:
            self._baseline += self._restart() - self._resident_at_pause
            self._send("resume", self._baseline, self._off_clock())

    def _off_clock(self) -> tuple[float, float]:
        """The CPU and system seconds that the worker has used apart from this run."""
        used = clock.current().totals() - (clock.current().times() - self._began)
        return used.cpu, used.system

    def _release(self) -> None:
        """Hand freed memory back, or the next run would use it again without being seen to grow."""
        if self._trim and self._read()[0] > self._resident_after_trim + _TRIM_BYTES:
            self._trim(0)
            self._resident_after_trim = self._read()[0]

    def _restart(self) -> int:
        self._marked = False
        with suppress(OSError), open("/proc/self/clear_refs", "wb", buffering=0) as file:
            self._marked = bool(file.write(b"5"))
        return self._read()[0]

    def _note_peak(self) -> int:
        resident, highest = self._read()
        self.peak = max(self.peak, (highest if self._marked else resident) - (self._baseline or 0))
        return resident

    def _read(self) -> tuple[int, int]:
        """The resident bytes, and their high-water mark."""
        with suppress(OSError), open("/proc/self/status", "rb", buffering=0) as file:
            if found := re.search(rb"VmHWM:\s*(\d+).*?VmRSS:\s*(\d+)", file.read(8192), re.DOTALL):
                return 1024 * int(found[2]), 1024 * int(found[1])
        return (self._process.memory_info().rss,) * 2


def _largest_ever() -> tuple[int, int]:
    """The peak resident bytes of this process, and of the largest child that has ended."""
    unit = 1 if sys.platform == "darwin" else 1024
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    children = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return unit * own, unit * children
