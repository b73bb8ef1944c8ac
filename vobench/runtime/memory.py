"""Refuse a table before it is allocated."""

from collections.abc import Callable
from decimal import Decimal

from vobench.core.errors import TooLarge
from vobench.runtime import machine

GIB = 2**30
SMALL = 2**25  # not worth asking the system about

# A sweep's worker sets these: the most that one run may use, and a call that waits until that much is free.
limit: int | None = None
reserve: Callable[[int], None] | None = None


def check(size: int, what: str) -> None:
    """Raise TooLarge unless `size` bytes fit."""
    if limit is None and size <= SMALL:
        return
    room = machine.free_memory() if limit is None else limit
    if size > SMALL:
        room = min(room, machine.free_address_space())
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
