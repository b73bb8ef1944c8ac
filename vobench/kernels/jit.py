"""How a kernel is compiled, cached and called."""

import hashlib
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba.core import entrypoints, event

from vobench.runtime import clock

_SHARED = [Path(__file__).with_name(name) for name in ("jit.py", "bits.py", "simd.py", "words.py")]

entrypoints.init_all()  # or a kernel's first call would search the installed packages, on the clock

helper = numba.extending.register_jitable


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use. Given an array of Python integers, run the same source uncompiled: slow, but exact."""
    variants: dict[str, Callable[..., Any]] = {}

    @wraps(function)
    def call(*arguments: Any) -> Any:
        cells = "".join([argument.dtype.char for argument in arguments if type(argument) is np.ndarray])
        if "O" in cells:
            with np.errstate(over="ignore"):  # bit sets wrap on purpose
                return function(*arguments)
        if cells not in variants:
            with clock.paused():
                variants[cells] = _compile(function, cells)
        return variants[cells](*arguments)

    return call


def _compile(function: Callable[..., Any], cells: str) -> Callable[..., Any]:
    """Under a name of its own for these sources, this CPU and these array types.

    numba's cache misses an edit to a callee in another file. It also numbers the entries of one name without a lock,
    so that workers compiling side by side could be handed each other's code.
    """
    sources = [path.read_bytes() for path in (*_SHARED, Path(function.__code__.co_filename))]
    target = f"{binding.get_host_cpu_name()} {numba.config.CPU_NAME} {numba.__version__} {cells}"
    variant = FunctionType(function.__code__, function.__globals__)
    variant.__qualname__ += "_" + hashlib.sha256(b"".join(sources) + target.encode()).hexdigest()[:12]
    try:
        return numba.njit(variant, nogil=True, cache=True, error_model="numpy")
    except RuntimeError:  # no folder is writable, so compile in every process
        return numba.njit(variant, nogil=True, error_model="numpy")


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
