"""Spread kernel calls over threads. Plain Python threads keep forking safe and Ctrl-C alive between calls."""

import heapq
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from vobench.runtime import clock

T = TypeVar("T")
R = TypeVar("R")


@cache
def _pool(threads: int, process: int, caller: int) -> ThreadPoolExecutor:
    """One for each calling thread, so that no solve waits for another. A forked child inherits no threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="vobench")


def parallel_map(function: Callable[[T], R], items: Sequence[T], threads: int) -> list[R]:
    """If a call fails, those that have begun still end before the error is raised. Ctrl-C does not wait for them."""
    if threads == 1 or len(items) < 2:
        return [function(item) for item in items]
    pool = _pool(threads, os.getpid(), threading.get_ident())
    calls = [pool.submit(clock.current().lend, function, item) for item in items]
    try:
        wait(calls, return_when=FIRST_EXCEPTION)
    finally:
        begun = [call for call in calls if not call.cancel()]
    wait(begun)
    return [call.result() for call in begun]


def over_subsets(function: Callable[[int], object], bits: int, threads: int) -> None:
    """Call the function on each number of this many bits, once the calls on all its subsets have returned.

    A thread takes the least number that is ready. That stays close to counting order, in which most of a number's
    subsets are recent, and so still in the cache.
    """
    if threads == 1 or bits < 2:
        for number in range(1 << bits):
            function(number)
        return
    missing = [number.bit_count() for number in range(1 << bits)]
    ready = [0]
    changed = threading.Condition()
    over = False

    def work() -> None:
        nonlocal over
        try:
            while True:
                with changed:
                    changed.wait_for(lambda: ready or over)
                    if over:
                        return
                    number = heapq.heappop(ready)
                function(number)
                if number == len(missing) - 1:
                    return
                with changed:
                    for larger in {number | 1 << bit for bit in range(bits)} - {number}:
                        missing[larger] -= 1
                        if not missing[larger]:
                            heapq.heappush(ready, larger)
                    changed.notify(len(ready) - 1)
        finally:  # after the last number, an error or Ctrl-C
            with changed:
                over = True
                changed.notify_all()

    helpers = [
        _pool(threads, os.getpid(), threading.get_ident()).submit(clock.current().lend, work)
        for _ in range(threads - 1)
    ]
    work()
    for helper in helpers:
        helper.result()
