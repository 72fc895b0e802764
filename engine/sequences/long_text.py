"""Passes over a long ASCII text, a vector at a time. With few kinds of letter that is far quicker than a table.

It is imported when the first long text is met, so that the launch does not wait for it.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.native.kernel import kernel
from engine.native.parameters import Written
from engine.native.vectors import (
    BYTES,
    just_one,
    lanes_above,
    larger,
    load,
    minus,
    pointer,
    splat,
    store,
    trailing_zeros,
    where_within,
)

# A copy of so many letters stays in the processor's cache. At a power of two, some processors copy ten times slower.
_CHUNK = 200_000
_ASCII_LETTERS = 128


def letters_in(text: str) -> str:
    """List each letter of an ASCII text once, sorted."""
    known, count = np.empty(_ASCII_LETTERS, np.uint8), 0
    for _, chunk in _chunks(text):
        count = _add_new_letters(chunk, known, count)
    return bytes(sorted(known.data[:count])).decode()


def places_in_alphabet(text: str, alphabet: str) -> NDArray[np.uint8]:
    """Give each letter of an ASCII text its index in an alphabet that has them all."""
    places, letters = np.empty(len(text) + BYTES, np.uint8), bytearray(alphabet, "ascii")
    for start, chunk in _chunks(text):
        _write_places(chunk, letters, places[start : start + len(chunk)])
    return places[: len(text)]


def _chunks(text: str) -> Iterator[tuple[int, bytearray]]:
    """Each with its start, and with its first letter repeated to fill the last vector."""
    for start in range(0, len(text), _CHUNK):
        chunk = text[start : start + _CHUNK]
        yield start, bytearray(chunk + chunk[0] * (-len(chunk) % BYTES), "ascii")


@kernel(lambda text, known: len(text) % BYTES == 0 and len(known) == _ASCII_LETTERS)
def _add_new_letters(text: bytearray, known: Written[NDArray[np.uint8]], count: int) -> int:
    """`known` starts with `count` letters. Returns how many it has then."""
    letters = pointer(text)
    for start in range(0, len(text), BYTES):
        while True:
            # A letter and the complement of another differ in all bits, which reads as -1, only if they are the same.
            nearest = splat(letters, -_ASCII_LETTERS)
            for each in range(count):
                nearest = larger(nearest, just_one(load(letters, start), splat(letters, ~known[each])))
            new = lanes_above(splat(letters, -1), nearest)
            if not new:
                break
            known[count] = letters[start + trailing_zeros(new)]
            count += 1
    return count


@kernel(lambda text, places: len(text) % BYTES == 0 and len(places) == len(text))
def _write_places(text: bytearray, alphabet: bytearray, places: Written[NDArray[np.uint8]]) -> None:
    letters, one = pointer(text), splat(pointer(text), 1)
    for start in range(0, len(text), BYTES):
        given = found = load(letters, start)
        for place in range(len(alphabet)):
            found = where_within(minus(given, splat(letters, alphabet[place])), one, splat(letters, place), found)
        store(pointer(places), start, found)
