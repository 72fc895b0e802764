"""A named sequence, or a region of one."""

import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from engine.base.errors import InputError, LimitError
from engine.base.messages import use
from engine.base.text import printable
from engine.sequences.annotation import Feature, Trace
from engine.sequences.letters import (
    Look,
    SequenceType,
    as_letters,
    distinct_letters,
    is_long_ascii,
    look_of_letters,
    mostly_bases,
    upper_case,
)
from engine.sequences.seqfeatures import annotation_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Index = TypeVar("Index", int, "NDArray[np.int64]")

MAX_LETTERS = 250_000_000
_LONGEST_PATH = 4096


@dataclass(frozen=True)
class Record:
    """A sequence with its name.

    Args:
        id, description, accessions: as its file has them.
        letters: kept in upper case.
        quality: Phred + 33, one character a letter.
        circular, features, trace: of the whole record, also in a region of it.
        molecule: the type that its file states.
        offset, tail: in a region made by `cut`, how many letters come before it and after it. An arc that crosses the
            origin has a negative `tail`: minus the number of its letters past it.
        cut_from: the type that the whole record plainly was, since a few letters can look like either.

    >>> Record("plasmid", "gattaca", circular=True).cut(6, 3).letters
    'CAGAT'
    """

    id: str
    letters: str
    description: str = ""
    accessions: tuple[str, ...] = ()
    quality: str | None = None  # Phred + 33, one character a letter
    offset: int = 0
    tail: int = 0
    cut_from: SequenceType | None = field(default=None, compare=False)
    # These three are of the whole record, also in a region of it.
    circular: bool = field(default=False, compare=False)
    features: tuple[Feature, ...] = field(default=(), compare=False)
    trace: Trace | None = field(default=None, compare=False)
    molecule: SequenceType | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        self._set_letters(as_letters(self.letters, "a record's letters"))

    def _set_letters(self, letters: str) -> None:
        """A long sequence is mostly in upper case already, and its alphabet tells that sooner than a copy would."""
        if is_long_ascii(letters) and (alphabet := distinct_letters(letters)) == alphabet.upper():
            vars(self).update(letters=letters, _alphabet=alphabet)
        else:
            vars(self)["letters"] = upper_case(letters)

    def __len__(self) -> int:
        return len(self.letters)

    def __repr__(self) -> str:
        return f"<Record {self.id!r}, {len(self):,} letters>"

    @cached_property
    def _alphabet(self) -> str:
        return distinct_letters(self.letters)

    @property
    def whole_length(self) -> int:
        """The length of the record before any cut."""
        return self.offset + len(self.letters) + self.tail

    @property
    def crosses_origin(self) -> bool:
        return self.tail < 0

    @property
    def span(self) -> tuple[int, int]:
        """The positions of its first and last letter."""
        return self.position(1), self.position(len(self))

    @property
    def highest_position(self) -> int:
        return min(self.offset + len(self), self.whole_length)

    def position(self, index: Index) -> Index:
        """Where its `index`-th letter, counted from 1, stands in the whole record."""
        position = self.offset + index
        return (position - 1) % self.whole_length + 1 if self.crosses_origin else position

    def index(self, position: int) -> int:
        """The reverse of `position`. It is outside 1 to the length for a position that this region lacks."""
        if self.crosses_origin and position > self.whole_length:
            return len(self) + 1
        if 0 < position <= -self.tail:  # past the origin
            position += self.whole_length
        return position - self.offset

    def cut(self, start: int, end: int, *, circular: bool = False) -> "Record":
        """Positions `start` to `end` of the whole record, counted from 1, both ends included.

        If the record is circular, or `circular` says so, a `start` after `end` gives the arc over the origin.
        """
        circular = circular or self.circular
        if start > end and not circular:
            backwards = f"the range {start}-{end} runs backwards; write {end}-{start} and choose the strand, or "
            raise InputError(backwards + use("circular") + " to go over the origin")
        first, last = self.index(start), self.index(end)
        is_whole = len(self) == self.whole_length
        if not (1 <= first <= len(self) and 1 <= last <= len(self) and (first <= last or is_whole)):
            inside = "{}, which spans {}-{}".format(printable(self.id), *self.span)
            raise InputError(f"the range {start}-{end} is not inside {inside}")

        def kept(text: str) -> str:
            return text[first - 1 : last] if first <= last else text[first - 1 :] + text[:last]

        return replace(
            self,
            letters=kept(self.letters),
            quality=self.quality and kept(self.quality),
            offset=start - 1,
            tail=self.whole_length - end if start <= end else -end,
            circular=self.circular or start > end,
            cut_from=self.cut_from or _plain_type(self.letters),
        )


class _HasRecord(Protocol):
    @property
    def record(self) -> Record: ...


class _Seq(Protocol):
    def reverse_complement(self) -> Any: ...


# Letters, a record, what `read_sequence` returns, a hit of a search, or Biopython's `Seq` or `SeqRecord`.
SequenceLike = str | Record | _HasRecord | _Seq


def alphabet_of(record: Record) -> str:
    """List each of its letters once, sorted. A record is read for that only once."""
    return record._alphabet


def is_one(given: object) -> bool:
    """Whether it is a lone sequence or file, although its letters or lines can be iterated too."""
    has_parts = isinstance(given, str | bytes) or hasattr(given, "reverse_complement") or hasattr(given, "readline")
    return has_parts or not isinstance(given, Iterable)


def one_or_many(given: Any) -> Iterable[Any]:
    return [given] if is_one(given) else given


def as_record(sequence: Any, name: str, features: bool = True) -> Record:
    """From a record, ours or Biopython's, a reading, or bare letters, which are then called `name`."""
    if isinstance(sequence, Record):
        record = sequence
    elif type(sequence) is str:
        # Setting all of a frozen class's fields takes half as long as aligning two reads; the defaults serve unset.
        record = object.__new__(Record)
        vars(record)["id"] = name
        record._set_letters(sequence)
        if "." in sequence and len(sequence) < _LONGEST_PATH and os.path.isfile(sequence):
            advice = "its name is taken as letters; for its content, pass read_sequence(path)"
            warnings.warn(f"{printable(sequence)} is a file, but {advice}", stacklevel=3)
    elif hasattr(sequence, "record") and not hasattr(sequence, "letters"):  # an axis may have other letters
        record = sequence.record
    elif hasattr(sequence, "seq") and hasattr(sequence, "id"):
        record = Record(sequence.id or name, sequence.seq)
        record = replace(record, **annotation_of(sequence, features))
    else:
        try:
            record = Record(name, sequence)
        except TypeError:
            raise TypeError(f"sequence {name} must be a str or a Record, not {type(sequence).__name__}") from None
    if len(record.letters) > MAX_LETTERS:
        raise LimitError(
            f"{name} has {len(record):,} letters and the limit is {MAX_LETTERS:,}; give a range", name.lower()
        )
    return record


def unchecked_record(
    id: str, letters: str, description: str, accessions: tuple[str, ...], quality: str | None
) -> Record:
    """Make a record of letters that are in upper case already, in a third of the time. The defaults serve unset."""
    record = object.__new__(Record)
    fields = record.__dict__
    fields["id"], fields["letters"], fields["description"] = id, letters, description
    fields["accessions"], fields["quality"] = accessions, quality
    return record


def _plain_type(letters: str) -> SequenceType | None:
    if mostly_bases(letters) or (look := look_of_letters(letters)) == Look.DNA:
        return "dna"
    return "protein" if look == Look.PROTEIN else None
