"""How a kernel is compiled, cached and called."""

import gc
import hashlib
import pickle
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import binding
from numba.core import caching, entrypoints, event

from vobench.runtime import clock

# What follows the package's name in an import, which names the module. Parsing the files would delay every first call.
_KERNEL_IMPORT = re.compile(rb"(?:from|import) vobench\.kernels(\.\w+| import (?:\([^)]*\)|.*))")

entrypoints.init_all()  # or a kernel's first call would search the installed packages, on the clock

helper = numba.extending.register_jitable


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use. Given an array of Python integers, run the same source uncompiled: slow, but exact."""
    variants: dict[str, Callable[..., Any]] = {}

    @wraps(function)
    def call(*arguments: Any) -> Any:
        cells = _cell_types(arguments)
        if "O" in cells:
            with np.errstate(over="ignore"):  # bit sets wrap on purpose
                return function(*arguments)
        if cells not in variants:
            with clock.paused():
                variants[cells] = _compile(function, cells)
        try:
            return variants[cells](*arguments)
        except SystemError as error:
            raise _first_cause(error) from None

    return call


def _first_cause(error: BaseException) -> BaseException:
    """numba runs Python code to return an array. What a signal's handler raises there comes out wrapped."""
    while isinstance(error, SystemError) and error.__cause__:
        error = error.__cause__
    return error


def _cell_types(arguments: tuple) -> str:
    """A letter for each array's type, also inside named tuples, and a dash for each None."""
    cells = ""
    for argument in arguments:
        kind = type(argument)
        if kind is int:  # the most common, and this runs on every call
            continue
        if kind is np.ndarray:
            cells += argument.dtype.char
        elif argument is None:
            cells += "-"
        elif isinstance(argument, tuple):
            cells += _cell_types(argument)
    return cells


def _compile(function: Callable[..., Any], cells: str) -> Callable[..., Any]:
    """Under a name of its own for these sources, this CPU and these array types.

    numba's cache misses an edit to a callee in another file. It also numbers the entries of one name without a lock,
    so that workers compiling side by side could be handed each other's code.
    """
    sources = _sources(Path(function.__code__.co_filename))
    target = f"{binding.get_host_cpu_name()} {numba.config.CPU_NAME} {numba.__version__} {cells}"
    variant = FunctionType(function.__code__, function.__globals__)
    variant.__qualname__ += "_" + hashlib.sha256(b"".join(sources) + target.encode()).hexdigest()[:12]
    compiled = numba.njit(variant, nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    with suppress(RuntimeError, OSError):  # if no folder is writable, every process compiles
        compiled._cache = _ForgivingCache(variant)
    return compiled


@cache
def _sources(file: Path) -> list[bytes]:
    """Of a kernel's file, this one, and every module of kernels that they import, directly or not."""
    files = [file, Path(__file__)]
    sources = []
    for path in files:
        sources.append(path.read_bytes())
        words = b" ".join(_KERNEL_IMPORT.findall(sources[-1])).decode()
        imported = (Path(__file__).with_name(f"{word}.py") for word in dict.fromkeys(re.findall(r"\w+", words)))
        files += [other for other in imported if other.is_file() and other not in files]
    return sources


class _ForgivingCache(caching.FunctionCache):
    """The cache only saves time, so a damaged file or a full disk must not fail a run."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(signature, compiled)


def narrowest(bound: int) -> np.dtype:
    """The type for signed sums of magnitude up to `bound`."""
    return np.dtype(np.int32 if bound < 2**31 else np.int64 if bound < 2**63 else object)


class _StopClock(event.Listener):
    def on_start(self, _: event.Event) -> None:
        clock.current().pause()

    def on_end(self, _: event.Event) -> None:
        clock.current().resume()


class _PauseCollector(event.Listener):
    """The compiler makes millions of objects that live on, and looking through them costs a tenth of its time."""

    def __init__(self) -> None:
        self._was_enabled: list[bool] = []  # compilations nest

    def on_start(self, _: event.Event) -> None:
        self._was_enabled.append(gc.isenabled())
        gc.disable()

    def on_end(self, _: event.Event) -> None:
        if self._was_enabled.pop():
            gc.enable()


class _Announce(event.Listener):
    announced = False

    def on_start(self, started: event.Event) -> None:
        if not self.announced and started.data["dispatcher"].py_func.__module__.startswith(__package__):
            self.announced = True
            print("vobench: compiling kernels on first use. This takes some seconds and is not timed.", file=sys.stderr)

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compiler_lock", _StopClock())  # held both to compile and to load from the cache
event.register("numba:compile", _PauseCollector())
event.register("numba:compile", _Announce())
