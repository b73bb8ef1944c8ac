"""Searches for a problem that is given by its step: the cost of placing v after the set `placed`, which is a bit mask.

Each takes the step as an argument. A compiled one is a `CompiledStep`, which is called through its address, so these
kernels are compiled once for all problems. With a Python function in its place, the same source runs uncompiled.
`is_sum` says whether the costs add up. Otherwise the greatest counts.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from vobench.kernels.bits import lowest_bit
from vobench.kernels.jit import helper, kernel

_GOLDEN = -7046029254386353131  # 2^64 over the golden ratio, as a signed word
EMPTY = -1


class CompiledStep(NamedTuple):
    """The function at `address` takes n, the addresses of three arrays, `placed` and v, and returns the cost.

    If the step fails, it writes 1, `placed` and v into `fault`, and returns 0.
    """

    address: int
    n: int
    weights: int
    neighbours: int
    fault: int


def cost_of(step: Any, placed: int, v: int) -> int:
    return step(int(placed), int(v))


@intrinsic
def _call(_: Any, step: Any, placed: Any, v: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        word = ir.IntType(64)
        address, n, *arrays = cgutils.unpack_tuple(builder, args[0])
        pointers = [builder.inttoptr(array, cgutils.voidptr_t) for array in arrays]
        kind = ir.FunctionType(word, [word, *[cgutils.voidptr_t] * 3, word, word])
        return builder.call(builder.inttoptr(address, kind.as_pointer()), [n, *pointers, *args[1:]])

    return types.int64(step, types.int64, types.int64), emit


overload(cost_of)(lambda step, placed, v: lambda step, placed, v: _call(step, placed, v))


@helper
def _combined(is_sum: bool, cost: int, other: int) -> int:
    return cost + other if is_sum else max(cost, other)


@kernel
def fill_table(step: Any, is_sum: bool, table: np.ndarray, start: int, end: int) -> None:
    """table[S] is the least cost of placing the set S first."""
    for subset in range(start, end):
        best = -1
        rest = subset
        while rest:
            v = lowest_bit(rest)
            rest &= rest - 1
            before = subset ^ 1 << v
            cost = _combined(is_sum, table[before], cost_of(step, before, v))
            if best < 0 or cost < best:
                best = cost
        table[subset] = best


@helper
def _home(subset: int, slots: int) -> int:
    return ((subset ^ subset >> 32) * _GOLDEN >> 24) & slots - 1


@kernel
def extend(
    step: Any,
    is_sum: bool,
    n: int,
    sets: np.ndarray,
    costs: np.ndarray,
    start: int,
    end: int,
    limit: np.ndarray,
    table: np.ndarray,
    lasts: np.ndarray,
) -> int:
    """Put each of these sets with one more vertex into the hash table, if it costs less than limit[0].

    A row of the table has a set and its least cost, and `lasts` has its last vertex. Returns the number of new sets.
    """
    slots = len(table)
    added = 0
    for index in range(start, end):
        subset = int(sets[index])
        so_far = costs[index]
        for v in range(n):
            if subset >> v & 1:
                continue
            grown = subset | 1 << v
            slot = _home(grown, slots)
            while table[slot, 0] != grown and table[slot, 0] != EMPTY:
                slot = slot + 1 & slots - 1
            is_new = table[slot, 0] == EMPTY
            if not is_new and table[slot, 1] <= so_far:  # no step can do better
                continue
            cost = _combined(is_sum, so_far, cost_of(step, subset, v))
            if cost < (limit[0] if is_new else table[slot, 1]):
                table[slot, 0] = grown
                table[slot, 1] = cost
                lasts[slot] = v
                added += is_new
    return added


@kernel
def rehash(old: np.ndarray, old_lasts: np.ndarray, table: np.ndarray, lasts: np.ndarray) -> None:
    slots = len(table)
    for row in range(len(old)):
        if old[row, 0] != EMPTY:
            slot = _home(int(old[row, 0]), slots)
            while table[slot, 0] != EMPTY:
                slot = slot + 1 & slots - 1
            table[slot, 0] = old[row, 0]
            table[slot, 1] = old[row, 1]
            lasts[slot] = old_lasts[row]


@kernel
def improve(step: Any, is_sum: bool, order: np.ndarray, costs: np.ndarray) -> bool:
    """Move each vertex to its best position. Returns whether any has moved. `costs` is room for 5 rows of n numbers.

    Of positions with the same value, the one with the least sum of the costs is best, since a maximum has plateaus.
    """
    n = len(order)
    without = costs[0]  # of the i-th other vertex, if v comes later
    own = costs[1]  # of v at position i
    value_from = costs[2]  # of the others from the i-th on, if v comes earlier
    sum_from = costs[3]
    after = costs[4]  # of the i-th other vertex, if v comes earlier
    has_moved = False
    for vertex in range(n):
        at = 0
        while order[at] != vertex:
            at += 1
        for position in range(at, n - 1):
            order[position] = order[position + 1]
        placed = 0
        for i in range(n - 1):
            other = int(order[i])
            own[i] = cost_of(step, placed, vertex)
            without[i] = cost_of(step, placed, other)
            after[i] = cost_of(step, placed | 1 << vertex, other)
            placed |= 1 << other
        own[n - 1] = cost_of(step, placed, vertex)
        value_from[n - 1] = 0
        sum_from[n - 1] = 0
        for i in range(n - 2, -1, -1):
            value_from[i] = _combined(is_sum, after[i], value_from[i + 1])
            sum_from[i] = after[i] + sum_from[i + 1]

        best = -1
        best_value = best_sum = value_before = sum_before = 0
        for i in range(n):
            value = _combined(is_sum, _combined(is_sum, value_before, own[i]), value_from[i])
            total = sum_before + own[i] + sum_from[i]
            is_level = value == best_value and total == best_sum
            if best < 0 or value < best_value or (value == best_value and total < best_sum) or (is_level and i == at):
                best = i
                best_value = value
                best_sum = total
            if i < n - 1:
                value_before = _combined(is_sum, value_before, without[i])
                sum_before += without[i]
        for position in range(n - 1, best, -1):
            order[position] = order[position - 1]
        order[best] = vertex
        has_moved |= best != at
    return has_moved
