"""Operations on a word: 64 signed cells of a contiguous array, one for each bit of a set.

Arrays are indexed in whole words. Each operation is a few of LLVM's generic vector instructions, and has a plain Python
twin for kernels that run uncompiled.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

CELLS = 64


def at_most(array: np.ndarray, word: Any, limit: Any) -> Any:
    """The set of the cells that do not exceed the limit."""
    return np.packbits(_cells(array, word) <= limit, bitorder="little").view("<i8")[0]


def least_above(array: np.ndarray, word: Any, limit: Any, default: Any) -> Any:
    """The least of `default` and the cells that exceed the limit."""
    return min([default, *(cell for cell in _cells(array, word) if cell > limit)])


def subtract(array: np.ndarray, word: Any, source: Any, other: np.ndarray, other_word: Any) -> None:
    """Set a word to the array's word `source`, less a word of another array."""
    _cells(array, word)[:] = _cells(array, source) - _cells(other, other_word)


def _cells(array: np.ndarray, word: Any) -> np.ndarray:
    return array.reshape(-1, CELLS)[word]


def _address(context: Any, builder: Any, array: Any, value: Any, word: Any) -> Any:
    data = context.make_array(array)(context, builder, value).data
    return builder.gep(builder.bitcast(data, ir.VectorType(data.type.pointee, CELLS).as_pointer()), [word])


def _splat(builder: Any, like: Any, cell: Any) -> Any:
    first = builder.insert_element(ir.Constant(like.type, None), cell, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(cgutils.int32_t, CELLS), None))


@intrinsic
def _at_most(_: Any, array: Any, word: Any, limit: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        cells = builder.load(_address(context, builder, array, *args[:2]), align=1)
        return builder.bitcast(builder.icmp_signed("<=", cells, _splat(builder, cells, args[2])), ir.IntType(CELLS))

    return types.int64(array, types.int64, array.dtype), emit


@intrinsic
def _least_above(_: Any, array: Any, word: Any, limit: Any, default: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        cells = builder.load(_address(context, builder, array, *args[:2]), align=1)
        above = builder.icmp_signed(">", cells, _splat(builder, cells, args[2]))
        name = f"llvm.vector.reduce.smin.v{CELLS}i{array.dtype.bitwidth}"
        reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(args[3].type, [cells.type]), name)
        least = builder.call(reduce, [builder.select(above, cells, _splat(builder, cells, args[3]))])
        return builder.select(builder.icmp_signed("<", least, args[3]), least, args[3])

    return array.dtype(array, types.int64, array.dtype, array.dtype), emit


@intrinsic
def _subtract(_: Any, array: Any, word: Any, source: Any, other: Any, other_word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        before = builder.load(_address(context, builder, array, args[0], args[2]), align=1)
        change = builder.load(_address(context, builder, other, *args[3:]), align=1)
        builder.store(builder.sub(before, change), _address(context, builder, array, *args[:2]), align=1)

    return types.void(array, types.int64, types.int64, other, types.int64), emit


overload(at_most)(lambda array, word, limit: lambda array, word, limit: _at_most(array, word, limit))
overload(least_above)(
    lambda array, word, limit, default: lambda array, word, limit, default: _least_above(array, word, limit, default)
)
overload(subtract)(
    lambda array, word, source, other, other_word: (
        lambda array, word, source, other, other_word: _subtract(array, word, source, other, other_word)
    )
)
