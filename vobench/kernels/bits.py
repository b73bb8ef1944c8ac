"""Single-instruction helpers, each with a plain Python twin for kernels that run uncompiled; and random numbers."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable


def lowest_bit(word: Any) -> int:
    """The index of the lowest set bit."""
    return (int(word) & -int(word)).bit_length() - 1


def count_bits(word: Any) -> int:
    return (int(word) % 2**64).bit_count()


def prefetch(array: np.ndarray, index: Any) -> None:
    """Start to load an element of a contiguous array, by its flat index."""


@intrinsic
def _cttz(_: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, args: builder.cttz(args[0], cgutils.true_bit)


@intrinsic
def _ctpop(_: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, args: builder.ctpop(args[0])


@intrinsic
def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = builder.gep(context.make_array(array)(context, builder, args[0]).data, [args[1]])
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        read, keep, data = map(cgutils.int32_t, (0, 3, 1))
        builder.call(function, [builder.bitcast(address, cgutils.voidptr_t), read, keep, data])

    return types.void(array, types.int64), emit


overload(lowest_bit)(lambda word: lambda word: _cttz(word))
overload(count_bits)(lambda word: lambda word: _ctpop(word))
overload(prefetch)(lambda array, index: lambda array, index: _prefetch(array, index))


@register_jitable
def next_random(state: int) -> int:
    """The next state of Knuth's linear congruential generator. A kernel that keeps its own leaves no trace."""
    return state * 6364136223846793005 + 1442695040888963407


@register_jitable
def random_below(state: int, count: int) -> int:
    """A number from 0 to count - 1, from the state's high bits."""
    return (state >> 33 & 0x7FFFFFFF) * count >> 31


@register_jitable
def copy_into(target: np.ndarray, source: np.ndarray) -> None:
    """target[:] = source, for which numba would take two seconds to compile an error message."""
    for i in range(len(source)):
        target[i] = source[i]
