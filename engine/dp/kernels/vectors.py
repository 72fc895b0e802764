"""A 64-byte vector type for numba. LLVM maps it to whatever the processor has: AVX-512, AVX2, SSE or NEON.

Stating the vectors outright keeps the hot loop in registers, which the auto-vectoriser cannot do for a recurrence.
The functions here can be called from compiled code only. Each one's decorator gives its types as a caller sees them;
its body gets numba's types and emits LLVM's instructions, and neither library has annotations.
"""

from collections.abc import Callable
from typing import Any, Generic, ParamSpec, Protocol, TypeVar, cast

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model
from numpy.typing import NDArray

BYTES = 64

_INDEX = ir.IntType(32)
_Arguments = ParamSpec("_Arguments")
_Returned = TypeVar("_Returned")


class Vector:
    """BYTES bytes of integers, each in a lane. It exists only in compiled code."""


class Pointer(Protocol):
    """A place in an array of integers. Indices are not checked."""

    def __getitem__(self, index: int) -> int: ...

    def __setitem__(self, index: int, value: int) -> None: ...


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        self.lanes = BYTES * 8 // element.bitwidth
        super().__init__(f"Vector({element})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: VectorType) -> None:
        super().__init__(manager, vector, ir.VectorType(ir.IntType(vector.element.bitwidth), vector.lanes))


class Intrinsic(Generic[_Arguments, _Returned]):
    def __call__(self, definition: Callable[..., Any]) -> Callable[_Arguments, _Returned]:
        return cast(Callable[_Arguments, _Returned], intrinsic(definition))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = context.get_value_type(VectorType(signature.args[0].dtype))
    return builder.bitcast(builder.gep(arguments[0], [arguments[1]]), vector.as_pointer())


def _shuffle(builder: Any, first: Any, second: Any, picks: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(_INDEX, len(picks)), picks))


def _splat(builder: Any, vector: Any, scalar: Any) -> Any:
    if scalar.type.width > vector.element.width:
        scalar = builder.trunc(scalar, vector.element)
    single = builder.insert_element(ir.Constant(vector, ir.Undefined), scalar, _INDEX(0))
    return _shuffle(builder, single, single, [0] * vector.count)


def _larger(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.icmp_signed(">", first, second), first, second)


@Intrinsic[[NDArray[np.integer] | bytearray], Pointer]()
def pointer(_: Any, array: Any) -> Any:
    """The array's data, free of reference counts and index checks. The caller keeps the array alive."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.make_array(array)(context, builder, arguments[0]).data

    return types.CPointer(array.dtype)(array), emit


@Intrinsic[[Pointer, int], Pointer]()
def ahead(_: Any, data: Any, count: Any) -> Any:
    """The place `count` elements further on."""
    return data(data, types.int64), lambda _, builder, __, arguments: builder.gep(arguments[0], [arguments[1]])


@Intrinsic[[Pointer], int]()
def lanes_of(_: Any, data: Any) -> Any:
    return types.int64(data), lambda *_: ir.IntType(64)(VectorType(data.dtype).lanes)


@Intrinsic[[Pointer, int], Vector]()
def load(_: Any, data: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return VectorType(data.dtype)(data, types.int64), emit


@Intrinsic[[Pointer, int, Vector], None]()
def store(_: Any, data: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(data, types.int64, vector), emit


@Intrinsic[[Pointer, int], Vector]()
def splat(_: Any, like: Any, scalar: Any) -> Any:
    """The scalar in every lane of a vector of the pointer's element type."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _splat(builder, context.get_value_type(signature.return_type), arguments[1])

    return VectorType(like.dtype)(like, types.int64), emit


@Intrinsic[[Vector, Vector], Vector]()
def plus(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.add(*arguments)


@Intrinsic[[Vector, Vector], Vector]()
def minus(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.sub(*arguments)


@Intrinsic[[Vector, Vector], Vector]()
def larger(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: _larger(builder, *arguments)


@Intrinsic[[Vector, Vector, Vector, Vector], Vector]()
def where_above(_: Any, value: Any, limit: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the lanes where value > limit."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.select(builder.icmp_signed(">", *arguments[:2]), *arguments[2:])

    return then(value, limit, then, otherwise), emit


@Intrinsic[[Vector, Vector, Vector, Vector], Vector]()
def where_within(_: Any, value: Any, count: Any, then: Any, otherwise: Any) -> Any:
    """`then` in the lanes where 0 <= value < count."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.select(builder.icmp_unsigned("<", *arguments[:2]), *arguments[2:])

    return then(value, count, then, otherwise), emit


@Intrinsic[[Vector, int], Vector]()
def shift_in(_: Any, vector: Any, scalar: Any) -> Any:
    """Every lane moved up by one, with the scalar in the first."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        filler = _splat(builder, arguments[0].type, arguments[1])
        return _shuffle(builder, arguments[0], filler, [vector.lanes, *range(vector.lanes - 1)])

    return vector(vector, types.int64), emit


@Intrinsic[[Vector], Vector]()
def running_maximum(_: Any, vector: Any) -> Any:
    """In each lane, the largest of it and all lanes before it."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        value, half = arguments[0], 1
        while half < vector.lanes:
            # Sklansky's scan: its early rounds stay inside 16-byte groups, where shuffles are cheapest.
            picks = [lane // half * half - 1 if lane & half else lane for lane in range(vector.lanes)]
            value, half = _larger(builder, value, _shuffle(builder, value, value, picks)), 2 * half
        return value

    return vector(vector), emit


@Intrinsic[[Vector, Vector], Vector]()
def look_up(_: Any, table: Any, indices: Any) -> Any:
    """In each lane, the table's lane that `indices` names. LLVM makes this one permutation where there is one."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        found = ir.Constant(arguments[0].type, ir.Undefined)
        for lane in map(_INDEX, range(table.lanes)):
            entry = builder.extract_element(arguments[0], builder.extract_element(arguments[1], lane))
            found = builder.insert_element(found, entry, lane)
        return found

    return table(table, indices), emit


@Intrinsic[[Vector], int]()
def last_lane(_: Any, vector: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        scalar = builder.extract_element(arguments[0], _INDEX(vector.lanes - 1))
        return builder.sext(scalar, ir.IntType(64))

    return types.int64(vector), emit


@Intrinsic[[Vector, Vector], int]()
def lanes_above(_: Any, value: Any, limit: Any) -> Any:
    """A bit for each lane in which value > limit, the first lane's lowest."""

    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        bits = builder.bitcast(builder.icmp_signed(">", *arguments), ir.IntType(value.lanes))
        return builder.zext(bits, ir.IntType(64))

    return types.int64(value, limit), emit
