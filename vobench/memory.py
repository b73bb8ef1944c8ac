"""Refuse a table before it is allocated."""

from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import cache
from pathlib import Path

from vobench import clock
from vobench.errors import TooLarge

GIB = 2**30
SMALL = 2**25  # not worth asking the system about

# A sweep's worker sets these: the most that one run may use, and a call that waits until that much is free.
limit: int | None = None
reserve: Callable[[int], None] | None = None


def available() -> int:
    """Bytes that this process can still take, within its container's or batch job's allowance."""
    return min([clock.load("psutil").virtual_memory().available, *_cgroup_headroom()])


def _cgroup_headroom() -> list[int]:
    headroom = []
    for group, most in _cgroup_limits():
        with suppress(OSError, ValueError, KeyError):
            used = dict(line.split() for line in (group / "memory.stat").read_text().splitlines())
            headroom.append(most - int(used["anon"]))
    return headroom


@cache
def _cgroup_limits() -> list[tuple[Path, int]]:
    limits = []
    with suppress(OSError):
        own = Path("/sys/fs/cgroup") / Path("/proc/self/cgroup").read_text().rpartition("::")[2].strip().lstrip("/")
        for group in (own, *own.parents):
            with suppress(OSError, ValueError):  # no limit at this level
                limits.append((group, int((group / "memory.max").read_text())))
    return limits


def check(size: int, what: str) -> None:
    """Raise TooLarge unless `size` bytes fit."""
    if limit is None and size <= SMALL:
        return
    room = available() if limit is None else limit
    if size > room:
        raise TooLarge(
            f"{what} needs {format_size(size)} of memory, and {format_size(room)} is available. "
            "Use a smaller graph, another algorithm or more memory."
        )


def claim(size: int, what: str) -> None:
    """Call this before allocating `size` bytes."""
    check(size, what)
    if reserve and size > SMALL:
        reserve(size)


def format_size(size: int) -> str:
    for unit, scale in (("MiB", 2**20), ("GiB", GIB), ("TiB", 2**40)):
        if size < 1000 * scale:
            return f"{size / scale:.3g} {unit}"
    return f"{Decimal(size) / 2**40:.3g} TiB"
