"""What a kernel's annotations say of its arguments, and the checks that turn those into machine words.

An argument is an int, a bool, an array, a bytearray, or a tuple or NamedTuple of these. An array has one axis unless
its annotation says otherwise, and becomes its address followed by its shape.
"""

import ctypes
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

_Array = TypeVar("_Array")

TwoAxes = Annotated[_Array, 2]
ThreeAxes = Annotated[_Array, 3]
# The kernel changes this array, so a copy of it would not do.
Written = Annotated[_Array, "written"]
# An array of one of the integer types that the kernel is compiled for. All such arguments of a call have the same.
LaneArray = NDArray[np.signedinteger]

Lane = np.dtype[Any] | None

_first_byte: Callable[[Any], ctypes.c_char] = ctypes.c_char.from_buffer
_address_of = ctypes.addressof


class Integer(NamedTuple):
    name: str

    def pack(self, value: Any, words: list[int], held: list[object]) -> None:
        if not isinstance(value, (int, np.integer)):
            raise TypeError(f"{self.name} must be an integer, not {type(value).__name__}")
        words.append(int(value))


class Flag(NamedTuple):
    name: str

    def pack(self, value: Any, words: list[int], held: list[object]) -> None:
        words.append(bool(value))


class Bytes(NamedTuple):
    name: str

    def pack(self, value: Any, words: list[int], held: list[object]) -> None:
        if type(value) is not bytearray:
            raise TypeError(f"{self.name} must be a bytearray, not {type(value).__name__}")
        held.append(first := _first_byte(value or bytearray(1)))  # while it is held, the size cannot change
        words += _address_of(first), len(value)


class Array(NamedTuple):
    name: str
    dtype: np.dtype[Any]
    axes: int
    is_written: bool

    def pack(self, value: Any, words: list[int], held: list[object]) -> None:
        """An array that is only read may have any layout. `held` gets what must outlive the call."""
        name, dtype, axes, is_written = self
        if type(value) is not np.ndarray or value.dtype != dtype or value.ndim != axes:
            found = f"{value.ndim} of {value.dtype}" if isinstance(value, np.ndarray) else type(value).__name__
            raise TypeError(f"{name} must be an array with {axes} axes of {dtype}, not {found}")
        try:
            # Far quicker than `value.ctypes`, and it fails unless the array is contiguous, writable and not empty.
            held.append(first := _first_byte(value))
            words.append(_address_of(first))
        except (TypeError, ValueError):
            if is_written and value.size:
                raise TypeError(f"{name} is written to, so it must be contiguous and writable") from None
            held.append(contiguous := np.ascontiguousarray(value))
            words.append(contiguous.ctypes.data)
        words += value.shape


class Group(NamedTuple):
    """A tuple of the class `kind`."""

    name: str
    kind: Any
    members: tuple["Parameter", ...]

    def pack(self, value: Any, words: list[int], held: list[object]) -> None:
        if not isinstance(value, self.kind) or len(value) != len(self.members):
            raise TypeError(f"{self.name} must be a {self.kind.__name__} of {len(self.members)}")
        for member, each in zip(self.members, value):  # noqa: B905 (`strict` takes as long as a check)
            member.pack(each, words, held)


Parameter = Integer | Flag | Bytes | Array | Group

_PLAIN: dict[type, Callable[[str], Parameter]] = {int: Integer, bool: Flag, bytearray: Bytes}


def parameter_for(name: str, annotation: Any, lane: Lane) -> Parameter:
    """Reads one annotation. `lane` is the type that `LaneArray` stands for."""
    notes: list[Any] = []
    if get_origin(annotation) is Annotated:
        annotation, *notes = get_args(annotation)
    if annotation in _PLAIN:
        return _PLAIN[annotation](name)
    if get_origin(annotation) is tuple:
        members = (parameter_for(f"{name}[{at}]", each, lane) for at, each in enumerate(get_args(annotation)))
        return Group(name, tuple, tuple(members))
    if hasattr(annotation, "_fields"):
        fields = get_type_hints(annotation, include_extras=True).items()
        return Group(name, annotation, tuple(parameter_for(f"{name}.{field}", each, lane) for field, each in fields))
    if element := _element_type(annotation):
        axes = next((note for note in notes if isinstance(note, int)), 1)
        return Array(name, np.dtype(lane if element is np.signedinteger else element), axes, "written" in notes)
    raise TypeError(f"a kernel cannot take {name}: {annotation}")


def _element_type(annotation: Any) -> Any:
    """The scalar type of an `NDArray`, or None for any other annotation."""
    if get_origin(annotation) is NDArray:  # where numpy makes it a `type` statement
        return get_args(annotation)[0]
    return get_args(get_args(annotation)[1])[0] if get_origin(annotation) is np.ndarray else None


def path_to_lanes(parameter: Parameter, lane: Lane) -> tuple[int, ...] | None:
    """The indices that lead from a group to its first array of type `lane`."""
    if isinstance(parameter, Group):
        for index, member in enumerate(parameter.members):
            if (path := path_to_lanes(member, lane)) is not None:
                return index, *path
    return () if isinstance(parameter, Array) and parameter.dtype == lane else None
