"""Compile a user's step with numba, together with the functions that it calls."""

import re
from collections.abc import Callable
from types import CellType, FunctionType
from typing import Any

import numba
import numpy as np
from numba import types
from numba.cpython.unsafe.numbers import leading_zeros
from numba.extending import overload_method

from vobench.core.steps import StepGraph
from vobench.kernels.bits import count_bits
from vobench.runtime.objects import all_names

MOST_COST = 2**56  # so that 63 of them add up within a word


@overload_method(types.Integer, "bit_count")
def _bit_count(word):  # type: ignore[no-untyped-def]  # numba needs both signatures to be the same
    return lambda word: count_bits(abs(np.int64(word)))


@overload_method(types.Integer, "bit_length")
def _bit_length(word):  # type: ignore[no-untyped-def]
    return lambda word: 64 - leading_zeros(np.int64(abs(np.int64(word))))


def compile_step(step: Callable[..., Any], weight_type: np.dtype) -> Any:
    """A C function as `stepping.CompiledStep` describes it, or else a sentence on why there is none."""
    if not isinstance(step, FunctionType):
        return f"it is a {type(step).__name__}, and not a plain function"
    compiled = _with_helpers(step, {})
    cell = weight_type.type

    def entry(n: int, weights: Any, neighbours: Any, fault: Any, placed: int, v: int) -> int:
        graph = StepGraph(n, numba.carray(weights, (n, n), cell), numba.carray(neighbours, n, np.int64))
        try:
            cost = compiled(graph, placed, v)
            if 0 <= cost < MOST_COST and cost == int(cost):
                return int(cost)
        except Exception:
            pass
        failed = numba.carray(fault, 3, np.int64)
        failed[0] = 1
        failed[1] = placed
        failed[2] = v
        return 0

    try:
        return numba.cfunc(types.int64(types.int64, *[types.voidptr] * 3, types.int64, types.int64))(entry)
    except Exception as error:  # numba's front end raises errors of many kinds
        return _cause(error)


def _with_helpers(function: FunctionType, done: dict[FunctionType, Any]) -> Any:
    """A compiled copy of it, in which the plain functions that it names are compiled copies too."""
    if function in done:
        return done[function]
    namespace = dict(function.__globals__)
    cells = tuple(CellType(cell.cell_contents) for cell in function.__closure__ or ())
    copy = FunctionType(function.__code__, namespace, function.__name__, function.__defaults__, cells)
    done[function] = numba.njit(copy, boundscheck=True, forceinline=True)
    for name in all_names(function.__code__):
        if _is_helper(namespace.get(name)):
            namespace[name] = _with_helpers(namespace[name], done)
    for cell in cells:
        if _is_helper(cell.cell_contents):
            cell.cell_contents = _with_helpers(cell.cell_contents, done)
    return done[function]


def _is_helper(value: Any) -> bool:
    """numba knows the libraries' functions by themselves, if at all."""
    return isinstance(value, FunctionType) and not (value.__module__ or "").startswith(("numpy", "numba", "random"))


def _cause(error: Exception) -> str:
    """The first line of numba's long message that says what is wrong, with its place in the user's file."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.startswith("Failed in ")]
    place = re.search(r'File "(?:[^"]*/)?([^"/]*)", line (\d+)', text)
    where = f" ({place[1]}, line {place[2]})" if place and place[1] != "compiling.py" else ""
    return f"{(lines or [type(error).__name__])[0][:200].rstrip('.:')}{where}"
