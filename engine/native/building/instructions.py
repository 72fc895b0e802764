"""The LLVM instructions behind each function of `engine/native/vectors.py`.

Each gets numba's types, and gives a signature and a function that emits the code. Neither library has annotations.
"""

# mypy: disable-error-code="untyped-decorator"

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from engine.native.vectors import BYTES

_INDEX = ir.IntType(32)
_WORD = ir.IntType(64)


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        self.lanes = BYTES * 8 // element.bitwidth
        super().__init__(f"Vector({element})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: VectorType) -> None:
        super().__init__(manager, vector, ir.VectorType(ir.IntType(vector.element.bitwidth), vector.lanes))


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


@intrinsic
def as_pointer(_: Any, word: Any, element: Any) -> Any:
    """Only a kernel's entry uses this, to make arrays of the words that it is given."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(signature.return_type))

    return types.CPointer(element.instance_type)(types.int64, element), emit


@intrinsic
def pointer(_: Any, array: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.make_array(array)(context, builder, arguments[0]).data

    return types.CPointer(array.dtype)(array), emit


@intrinsic
def ahead(_: Any, data: Any, count: Any) -> Any:
    return data(data, types.int64), lambda _, builder, __, arguments: builder.gep(arguments[0], [arguments[1]])


@intrinsic
def aligned(_: Any, data: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        short_by = builder.and_(builder.neg(builder.ptrtoint(arguments[0], _WORD)), _WORD(BYTES - 1))
        return builder.gep(arguments[0], [builder.udiv(short_by, _WORD(data.dtype.bitwidth // 8))])

    return data(data), emit


@intrinsic
def shaped(_: Any, data: Any, shape: Any) -> Any:
    array_type = types.Array(data.dtype, len(shape), "C")

    def emit(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        array = context.make_array(array_type)(context, builder)
        array.data, array.shape = arguments
        array.itemsize = stride = _WORD(context.get_abi_sizeof(context.get_data_type(data.dtype)))
        for axis in reversed(range(len(shape))):
            array.strides = builder.insert_value(array.strides, stride, axis)
            stride = builder.mul(stride, builder.extract_value(array.shape, axis))
        array.nitems = builder.udiv(stride, array.itemsize)
        return array._getvalue()

    return array_type(data, types.UniTuple(types.int64, len(shape))), emit


@intrinsic
def lanes_of(_: Any, data: Any) -> Any:
    return types.int64(data), lambda *_: _WORD(VectorType(data.dtype).lanes)


@intrinsic
def load(_: Any, data: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return VectorType(data.dtype)(data, types.int64), emit


@intrinsic
def store(_: Any, data: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(data, types.int64, vector), emit


@intrinsic
def splat(_: Any, like: Any, scalar: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _splat(builder, context.get_value_type(signature.return_type), arguments[1])

    return VectorType(like.dtype)(like, types.int64), emit


@intrinsic
def plus(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.add(*arguments)


@intrinsic
def minus(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.sub(*arguments)


@intrinsic
def larger(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: _larger(builder, *arguments)


@intrinsic
def where_above(_: Any, value: Any, limit: Any, then: Any, otherwise: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.select(builder.icmp_signed(">", *arguments[:2]), *arguments[2:])

    return then(value, limit, then, otherwise), emit


@intrinsic
def where_within(_: Any, value: Any, count: Any, then: Any, otherwise: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.select(builder.icmp_unsigned("<", *arguments[:2]), *arguments[2:])

    return then(value, count, then, otherwise), emit


@intrinsic
def shift_in(_: Any, vector: Any, scalar: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        filler = _splat(builder, arguments[0].type, arguments[1])
        return _shuffle(builder, arguments[0], filler, [vector.lanes, *range(vector.lanes - 1)])

    return vector(vector, types.int64), emit


@intrinsic
def running_maximum(_: Any, vector: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        value, half = arguments[0], 1
        while half < vector.lanes:
            # Sklansky's scan: its early rounds stay inside 16-byte groups, where shuffles are cheapest.
            picks = [lane // half * half - 1 if lane & half else lane for lane in range(vector.lanes)]
            value, half = _larger(builder, value, _shuffle(builder, value, value, picks)), 2 * half
        return value

    return vector(vector), emit


@intrinsic
def look_up(_: Any, table: Any, indices: Any) -> Any:
    # LLVM makes this one permutation where the level has one.
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        found = ir.Constant(arguments[0].type, ir.Undefined)
        for lane in map(_INDEX, range(table.lanes)):
            entry = builder.extract_element(arguments[0], builder.extract_element(arguments[1], lane))
            found = builder.insert_element(found, entry, lane)
        return found

    return table(table, indices), emit


@intrinsic
def last_lane(_: Any, vector: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        scalar = builder.extract_element(arguments[0], _INDEX(vector.lanes - 1))
        return builder.sext(scalar, _WORD)

    return types.int64(vector), emit


@intrinsic
def lanes_above(_: Any, value: Any, limit: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        bits = builder.bitcast(builder.icmp_signed(">", *arguments), ir.IntType(value.lanes))
        return builder.zext(bits, _WORD)

    return types.int64(value, limit), emit


@intrinsic
def both(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.and_(*arguments)


@intrinsic
def either(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.or_(*arguments)


@intrinsic
def just_one(_: Any, first: Any, second: Any) -> Any:
    return first(first, second), lambda _, builder, __, arguments: builder.xor(*arguments)


@intrinsic
def flipped(_: Any, vector: Any) -> Any:
    return vector(vector), lambda _, builder, __, arguments: builder.not_(arguments[0])


@intrinsic
def doubled(_: Any, vector: Any) -> Any:
    return vector(vector), lambda _, builder, __, arguments: builder.add(arguments[0], arguments[0])


@intrinsic
def top_bit(_: Any, vector: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.lshr(arguments[0], ir.Constant(arguments[0].type, [vector.element.bitwidth - 1] * vector.lanes))

    return vector(vector), emit


@intrinsic
def widened(_: Any, data: Any, index: Any) -> Any:
    vector = VectorType(types.int64)

    def emit(context: Any, builder: Any, __: Any, arguments: Any) -> Any:
        narrow = ir.VectorType(ir.IntType(8), vector.lanes)
        address = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), narrow.as_pointer())
        return builder.sext(builder.load(address, align=1), context.get_value_type(vector))

    return vector(data, types.int64), emit


@intrinsic
def eight_letters(_: Any, letters: Any, index: Any) -> Any:
    def emit(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        address = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), _WORD.as_pointer())
        return builder.load(address, align=1)

    return types.int64(letters, types.int64), emit


@intrinsic
def trailing_zeros(_: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _, builder, __, arguments: builder.cttz(arguments[0], ir.IntType(1)(1))
