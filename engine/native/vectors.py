"""Pointers and 64-byte vectors, for kernels only. LLVM maps a vector to what the level has: AVX-512, AVX2, SSE or NEON.

Stating the vectors outright keeps a hot loop in registers, which the auto-vectoriser cannot do for a recurrence.
"""

# mypy: disable-error-code="empty-body"

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from engine.native.marks import instruction

BYTES = 64


class Vector:
    """BYTES bytes of integers, each in a lane."""


class Pointer(Protocol):
    """A place in an array of integers. Indices are not checked."""

    def __getitem__(self, index: int) -> int: ...

    def __setitem__(self, index: int, value: int) -> None: ...


@instruction
def pointer(array: NDArray[np.integer] | bytearray) -> Pointer:
    """The array's first element."""


@instruction
def ahead(data: Pointer, count: int) -> Pointer:
    """The place `count` elements further on."""


@instruction
def aligned(data: Pointer) -> Pointer:
    """The first place from here on at which no vector straddles two cache lines."""


@instruction
def shaped(data: Pointer, shape: tuple[int, ...]) -> NDArray[Any]:
    """The elements from here on, as an array of this shape."""


@instruction
def lanes_of(data: Pointer) -> int:
    """How many of these elements a vector holds."""


@instruction
def load(data: Pointer, index: int) -> Vector:
    """The elements from `index` on."""


@instruction
def store(data: Pointer, index: int, vector: Vector) -> None:
    """Writes the lanes from `index` on."""


@instruction
def splat(like: Pointer, scalar: int) -> Vector:
    """The scalar in every lane of a vector of the pointer's element type."""


@instruction
def plus(first: Vector, second: Vector) -> Vector:
    """The sum in each lane. It may wrap around."""


@instruction
def minus(first: Vector, second: Vector) -> Vector:
    """The difference in each lane. It may wrap around."""


@instruction
def larger(first: Vector, second: Vector) -> Vector:
    """The maximum in each lane."""


@instruction
def where_above(value: Vector, limit: Vector, then: Vector, otherwise: Vector) -> Vector:
    """`then` in the lanes where value > limit."""


@instruction
def where_within(value: Vector, count: Vector, then: Vector, otherwise: Vector) -> Vector:
    """`then` in the lanes where 0 <= value < count."""


@instruction
def shift_in(vector: Vector, scalar: int) -> Vector:
    """Every lane moved up by one, with the scalar in the first."""


@instruction
def running_maximum(vector: Vector) -> Vector:
    """In each lane, the largest of it and all lanes before it."""


@instruction
def look_up(table: Vector, indices: Vector) -> Vector:
    """In each lane, the table's lane that `indices` names."""


@instruction
def last_lane(vector: Vector) -> int:
    """The value in the last lane."""


@instruction
def lanes_above(value: Vector, limit: Vector) -> int:
    """A bit for each lane in which value > limit, the first lane's lowest."""


@instruction
def both(first: Vector, second: Vector) -> Vector:
    """Bitwise and."""


@instruction
def either(first: Vector, second: Vector) -> Vector:
    """Bitwise or."""


@instruction
def just_one(first: Vector, second: Vector) -> Vector:
    """Bitwise exclusive or."""


@instruction
def flipped(vector: Vector) -> Vector:
    """Bitwise not."""


@instruction
def doubled(vector: Vector) -> Vector:
    """Each lane's bits moved up by one."""


@instruction
def top_bit(vector: Vector) -> Vector:
    """Each lane's highest bit, as 0 or 1."""


@instruction
def widened(data: Pointer, index: int) -> Vector:
    """Signed bytes from `index` on, each in a lane of 64 bits."""


@instruction
def eight_letters(letters: Pointer, index: int) -> int:
    """Eight bytes as one integer, the first in its lowest bits."""


@instruction
def trailing_zeros(word: int) -> int:
    """How many of the lowest bits are 0, in a word that is not 0."""
