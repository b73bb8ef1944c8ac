"""Spread kernel calls over threads. Plain Python threads keep forking safe and Ctrl-C alive between calls."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")


@cache
def _pool(threads: int, process: int) -> ThreadPoolExecutor:
    """Keyed by process as well, because a forked child inherits a pool but not its threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="vobench")


def parallel_map(function: Callable[[T], R], items: Sequence[T], threads: int) -> list[R]:
    if threads == 1 or len(items) < 2:
        return [function(item) for item in items]
    return list(_pool(threads, os.getpid()).map(function, items))
