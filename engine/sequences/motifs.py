"""Finding every site of a motif."""

from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.base.text import printable
from engine.sequences.annotation import Span
from engine.sequences.axis import Axis
from engine.sequences.letters import BASE_SETS, SequenceType, reverse_complement, upper_case
from engine.sequences.record import Record

_CHUNK = 1 << 18
# After this many of the motif's letters, few places are left, and they are checked one by one.
_LETTERS_CHECKED_EVERYWHERE = 5
_NO_BASE = 16
_AS_BASE_SETS = bytes(BASE_SETS.get(chr(byte), _NO_BASE) for byte in range(256))


class Sites(Sequence[Span]):
    """Each `Span` is made when it is asked for, since a short motif has millions in a chromosome."""

    def __init__(self, record: Record, length: int, starts: NDArray[np.int32], reverse: NDArray[np.bool_]) -> None:
        self._axis, self._length, self._starts, self._reverse = Axis(record), length, starts, reverse

    def __len__(self) -> int:
        return len(self._starts)

    @overload
    def __getitem__(self, index: int) -> Span: ...

    @overload
    def __getitem__(self, index: slice) -> list[Span]: ...

    def __getitem__(self, index: int | slice) -> Span | list[Span]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        axis, start = self._axis, int(self._starts[index])
        last = (start + self._length - 1) % len(axis)
        return Span(axis.position(start + 1), axis.position(last + 1), "-" if self._reverse[index] else "+")


def find_motif(motif: str, record: Record, type: SequenceType | None, circular: bool = False) -> Sequence[Span]:
    """Every site, also those that overlap, in order along the record. One across the origin has start > end.

    In DNA the motif may hold IUPAC codes, U is T, and both strands are searched; a site that fits both is listed once,
    as "+". An IUPAC code in the record fits only if all its bases do, so a run of N is no site of everything.
    """
    motif, letters = upper_case(motif), record.letters
    if type == "dna" and (stray := next((letter for letter in motif if letter not in BASE_SETS), None)):
        raise InputError(f"the motif has '{printable(stray)}', which is no nucleotide code", "motif")
    if not 0 < len(motif) <= len(letters):
        return []
    is_circular = circular and len(record) == record.whole_length
    starts, reverse = [], []
    for first, piece in _pieces(letters, len(motif) - 1, is_circular):
        if type == "dna":
            bases = base_sets(piece)
            on_forward = _fitting(motif, bases)
            found = np.flatnonzero(on_forward | _fitting(reverse_complement(motif), bases))
        else:
            on_forward = _equal(motif, piece)
            found = np.flatnonzero(on_forward)
        starts.append((first + found).astype(np.int32))
        reverse.append(~on_forward[found])
    return Sites(record, len(motif), np.concatenate(starts), np.concatenate(reverse))


def base_sets(letters: str) -> NDArray[np.uint8]:
    """A bit for each base that a letter may be. What is no nucleotide code has a fifth bit, and so fits nothing."""
    return np.frombuffer(letters.encode("ascii", "replace").translate(_AS_BASE_SETS), np.uint8)


def _pieces(letters: str, overlap: int, is_circular: bool) -> Iterator[tuple[int, str]]:
    for first in range(0, len(letters) if is_circular else len(letters) - overlap, _CHUNK):
        stop = min(first + _CHUNK, len(letters)) + overlap
        yield first, letters[first:stop] + (letters[: max(stop - len(letters), 0)] if is_circular else "")


def _fitting(motif: str, bases: NDArray[np.uint8]) -> NDArray[np.bool_]:
    """For each place, whether the motif fits there."""
    count = len(bases) - len(motif) + 1
    allowed = [BASE_SETS[code] for code in motif]
    least_degenerate_first = sorted(range(len(motif)), key=lambda offset: allowed[offset].bit_count())
    ruled_out = [(offset, np.uint8(255 - allowed[offset])) for offset in least_degenerate_first]
    clashes = np.zeros(count, np.uint8)
    for offset, others in ruled_out[:_LETTERS_CHECKED_EVERYWHERE]:
        clashes |= bases[offset : offset + count] & others
    places = np.flatnonzero(clashes == 0)
    for offset, others in ruled_out[_LETTERS_CHECKED_EVERYWHERE:]:
        if not len(places):
            break
        places = places[bases[places + offset] & others == 0]
    fits = np.zeros(count, bool)
    fits[places] = True
    return fits


def _equal(motif: str, letters: str) -> NDArray[np.bool_]:
    fits = np.zeros(len(letters) - len(motif) + 1, bool)
    place = -1
    while (place := letters.find(motif, place + 1)) >= 0:
        fits[place] = True
    return fits
