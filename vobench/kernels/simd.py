"""64-byte vectors of unsigned cells, for use inside kernels.

They are LLVM's generic vectors, which it lowers to whatever the CPU has: one AVX-512 register, two of AVX2, four of
SSE or NEON. Arrays are contiguous and are indexed in whole vectors. Sums saturate at the cell's maximum, and
differences at 0.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

BYTES = 64

# For b lane bits, a short sequence that holds every permutation of 0..b-1 as a subsequence.
SUPERSEQUENCES = {
    3: "0120102",
    4: "012301203102",
    5: "0123401230412031240",
    6: "0123450123405123045120345120",
}


class Vector(types.Type):
    def __init__(self, cell: Any) -> None:
        self.cell = cell
        self.ir = ir.VectorType(ir.IntType(cell.bitwidth), 8 * BYTES // cell.bitwidth)
        super().__init__(f"Vector({cell})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, vector.ir)


def _address(context: Any, builder: Any, array: Any, value: Any, index: Any) -> Any:
    data = context.make_array(array)(context, builder, value).data
    return builder.gep(builder.bitcast(data, Vector(array.dtype).ir.as_pointer()), [index])


def _apply(builder: Any, operation: str, *vectors: Any) -> Any:
    kind = vectors[0].type
    name = f"llvm.{operation}.v{kind.count}i{kind.element.width}"
    function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(kind, [kind] * len(vectors)), name)
    return builder.call(function, vectors)


def _shuffle(builder: Any, vector: Any, source: Callable[[int], int]) -> Any:
    count = vector.type.count
    mask = ir.Constant(ir.VectorType(cgutils.int32_t, count), [source(lane) for lane in range(count)])
    return builder.shuffle_vector(vector, vector, mask)


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, array, *args), align=1)

    return Vector(array.dtype)(array, types.int64), emit


@intrinsic
def store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, array, *args[:2]), align=1)

    return types.void(array, types.int64, vector), emit


@intrinsic
def splat(_: Any, array: Any, index: Any) -> Any:
    """Every lane set to one cell of the array, by its flat index."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        cell = builder.load(builder.gep(context.make_array(array)(context, builder, args[0]).data, [args[1]]))
        first = builder.insert_element(ir.Constant(signature.return_type.ir, None), cell, cgutils.int32_t(0))
        return _shuffle(builder, first, lambda lane: 0)

    return Vector(array.dtype)(array, types.int64), emit


def _lanewise(operation: str) -> Any:
    @intrinsic
    def apply(_: Any, a: Any, b: Any) -> Any:
        return a(a, b), lambda context, builder, signature, args: _apply(builder, operation, *args)

    return apply


@intrinsic
def bit_and(_: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda context, builder, signature, args: builder.and_(*args)


@intrinsic
def bit_or(_: Any, a: Any, b: Any) -> Any:
    return a(a, b), lambda context, builder, signature, args: builder.or_(*args)


@intrinsic
def popcount(_: Any, a: Any) -> Any:
    """The number of set bits in each lane."""
    return a(a), lambda context, builder, signature, args: _apply(builder, "ctpop", *args)


def _settler(operation: str) -> Any:
    @intrinsic
    def settle(_: Any, table: Any, rows: Any, costs: Any, stride: Any) -> Any:
        """Finish the recurrence among the lanes of some independent vectors of the table, in place.

        A lane's index is a subset. For each of its bits b, x[lane] = min(x[lane], x[lane - b] ∘ cost[lane]), where the
        i-th vector's cost is costs[i + b × stride]. Relaxing the bits along a supersequence follows every order in
        which they can join. The vectors go in step, so that each hides the others' latency.
        """

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
            bits = Vector(table.dtype).ir.count.bit_length() - 1
            homes = [_address(context, builder, table, args[0], row) for row in cgutils.unpack_tuple(builder, args[1])]
            vectors = [builder.load(home, align=1) for home in homes]
            cost = {}
            for bit in range(bits):
                for i in range(len(homes)):
                    index = builder.add(builder.mul(args[3], cgutils.intp_t(bit)), cgutils.intp_t(i))
                    cost[i, bit] = builder.load(_address(context, builder, costs, args[2], index), align=1)
            for bit in map(int, SUPERSEQUENCES[bits]):
                for i, vector in enumerate(vectors):
                    without = _shuffle(builder, vector, (~(1 << bit)).__and__)
                    vectors[i] = _apply(builder, "umin", vector, _apply(builder, operation, without, cost[i, bit]))
            for vector, home in zip(vectors, homes, strict=True):
                builder.store(vector, home, align=1)

        return types.void(table, rows, costs, types.int64), emit

    return settle


add = _lanewise("uadd.sat")
subtract = _lanewise("usub.sat")
minimum = _lanewise("umin")
maximum = _lanewise("umax")
settle_sum = _settler("uadd.sat")
settle_max = _settler("umax")
