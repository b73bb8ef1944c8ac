"""How a kernel is compiled, cached and called."""

import hashlib
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import entrypoints, event

from vobench import clock

# numba's cache misses an edit to a callee in another file, so the shared helpers are part of each cache entry's name.
_SHARED = b"".join(path.read_bytes() for path in map(Path(__file__).with_name, ("jit.py", "bits.py", "simd.py")))
_SHARED_DIGEST = hashlib.sha256(_SHARED).hexdigest()[:8]

entrypoints.init_all()  # or a kernel's first call would search the installed packages, on the clock

helper = numba.extending.register_jitable


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use. Given an array of Python integers, run the same source uncompiled: slow, but exact."""
    function.__qualname__ += f"_{_SHARED_DIGEST}"
    try:
        compiled = numba.njit(function, nogil=True, cache=True, error_model="numpy")
    except RuntimeError:  # no folder is writable, so compile in every process
        compiled = numba.njit(function, nogil=True, error_model="numpy")

    @wraps(function)
    def call(*arguments: Any) -> Any:
        for argument in arguments:
            if type(argument) is np.ndarray and argument.dtype.hasobject:
                with np.errstate(over="ignore"):  # bit sets wrap on purpose
                    return function(*arguments)
        return compiled(*arguments)

    call.compiled = compiled  # type: ignore[attr-defined]
    return call


def narrowest(bound: int) -> np.dtype:
    """The type for signed sums of magnitude up to `bound`."""
    return np.dtype(np.int32 if bound < 2**31 else np.int64 if bound < 2**63 else object)


class _StopClock(event.Listener):
    def on_start(self, _: event.Event) -> None:
        clock.pause()

    def on_end(self, _: event.Event) -> None:
        clock.resume()


class _Announce(event.Listener):
    announced = False

    def on_start(self, started: event.Event) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith(__package__):
            self.announced = True
            print("vobench: compiling kernels on first use. This takes some seconds and is not timed.", file=sys.stderr)

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compiler_lock", _StopClock())  # held both to compile and to load from the cache
event.register("numba:compile", _Announce())
