"""Operations on the bits of vectors and words, for compiled code only. `vectors.py` explains their form."""

from typing import Any

from llvmlite import ir
from numba import types

from engine.dp.kernels.vectors import Intrinsic, Pointer, Vector, VectorType


@Intrinsic[[Vector, Vector], Vector]()
def both(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.and_(*arguments)


@Intrinsic[[Vector, Vector], Vector]()
def either(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.or_(*arguments)


@Intrinsic[[Vector, Vector], Vector]()
def just_one(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.xor(*arguments)


@Intrinsic[[Vector], Vector]()
def flipped(_: Any, vector: Any) -> Any:
    return vector(vector), lambda _, builder, __, arguments: builder.not_(arguments[0])


@Intrinsic[[Vector], Vector]()
def doubled(_: Any, vector: Any) -> Any:
    """Each lane's bits moved up by one."""
    return vector(vector), lambda _, builder, __, arguments: builder.add(arguments[0], arguments[0])


@Intrinsic[[Vector], Vector]()
def top_bit(_: Any, vector: Any) -> Any:
    """In each lane, 0 or 1."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.lshr(arguments[0], ir.Constant(arguments[0].type, [vector.element.bitwidth - 1] * vector.lanes))

    return vector(vector), emit


@Intrinsic[[Pointer, int], Vector]()
def widened(_: Any, data: Any, index: Any) -> Any:
    """Signed bytes, each in a lane of 64 bits."""
    vector = VectorType(types.int64)

    def emit(context: Any, builder: Any, __: Any, arguments: Any) -> Any:
        narrow = ir.VectorType(ir.IntType(8), vector.lanes)
        address = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), narrow.as_pointer())
        return builder.sext(builder.load(address, align=1), context.get_value_type(vector))

    return vector(data, types.int64), emit


@Intrinsic[[Pointer, int], int]()
def eight_letters(_: Any, letters: Any, index: Any) -> Any:
    """Eight bytes as one integer, the first in its lowest bits: numba runs on little-endian processors only."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        address = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), ir.IntType(64).as_pointer())
        return builder.load(address, align=1)

    return types.int64(letters, types.int64), emit


@Intrinsic[[int], int]()
def trailing_zeros(_: Any, word: Any) -> Any:
    """How many of the lowest bits are 0, in a word that is not 0."""
    return types.int64(types.int64), lambda _, builder, __, arguments: builder.cttz(arguments[0], ir.IntType(1)(1))
