"""The one variant, whether an alignment, a split alignment, a trace or a pile-up shows it; and its reference."""

from typing import NamedTuple

from engine.pairwise.alignment import Alignment
from engine.sequences.axis import Axis
from engine.sequences.circular import letters_round
from engine.sequences.record import Record
from engine.variants.effect import Effect
from engine.variants.structural import StructuralVariant


class Evidence(NamedTuple):
    """How far a variant can be relied on."""

    confident: bool = True
    quality: int | None = None  # a Phred score
    in_good_part: bool = True
    depth: int | None = None  # how many reads of a pile-up show the place
    share: float | None = None  # of those reads, or of a trace's signal

    def with_that_of(self, neighbour: "Evidence") -> "Evidence":
        """For two variants that are written as one: the lower of each figure."""
        both = self, neighbour
        return Evidence(
            self.confident or neighbour.confident,
            min((each.quality for each in both if each.quality is not None), default=None),
            self.in_good_part or neighbour.in_good_part,
            min((each.depth for each in both if each.depth is not None), default=None),
            min((each.share for each in both if each.share is not None), default=None),
        )


class Variant(NamedTuple):
    """The reference's `size` letters from index `start` on become `new`. On a circular one, `start` may be below 0.

    If an alignment shows it, that is at `column`, and `new` begins at index `read_start` of A's axis.
    """

    start: int
    size: int
    new: str
    read_start: int = 0
    column: int = 0
    evidence: Evidence = Evidence()
    features: tuple[str, ...] = ()
    effects: tuple[Effect, ...] = ()
    event: StructuralVariant | None = None  # of which it is all or a part

    @property
    def stop(self) -> int:
        return self.start + self.size

    @property
    def growth(self) -> int:
        return len(self.new) - self.size

    @property
    def is_substitution(self) -> bool:
        """Whether it both takes and brings letters, and so cannot move."""
        return bool(self.size and self.new)

    @property
    def is_replacement(self) -> bool:
        """Whether it is a substitution of more than one letter for one."""
        return self.is_substitution and self.size + len(self.new) > 2

    def moved(self, letters: int) -> "Variant":
        """So much further along the reference and the read."""
        return self._replace(start=self.start + letters, read_start=self.read_start + letters)

    def followed_by(self, other: "Variant", letters: str) -> "Variant":
        """Both as one, with the reference's `letters` between them."""
        return self._replace(
            size=other.stop - self.start,
            new=self.new + letters[self.stop : other.start] + other.new,
            evidence=self.evidence.with_that_of(other.evidence),
            features=tuple(dict.fromkeys(self.features + other.features)),
            effects=tuple(dict.fromkeys(self.effects + other.effects)),
            event=self.event or other.event,
        )


class Reference:
    """B along an alignment's axis, or a record by itself. If it is circular and uncut, its indices wrap round.

    An indel may move as far as the indices `first` and `stop`. On a circular record that is out of the `span` that is
    known, but not round the circle and into its other end.
    """

    def __init__(self, along: Alignment | Record, span: range = range(0), is_circular: bool = False) -> None:
        self.axis = Axis(along) if isinstance(along, Record) else along.b
        self.record, self._letters, length = self.axis.record, self.axis.letters, len(self.axis)
        is_uncut = 0 < length == self.record.whole_length
        self.is_circular = is_uncut and (is_circular or self.record.circular or self.axis.rotation > 0)
        self.first, self.stop = 0, length
        if self.is_circular:
            low, high = (span.start, span.stop) if isinstance(along, Record) else along.cells[1][[0, -1]].tolist()
            self.first, self.stop = high - length, low + length

    def letter(self, index: int) -> str:
        return self._letters[index % len(self._letters)]

    def letters(self, start: int, stop: int) -> str:
        return letters_round(self._letters, start, stop)

    def position(self, index: int) -> int:
        return self.axis.position((index % len(self._letters) if self.is_circular else index) + 1)

    def intervals(self, start: int, stop: int) -> list[tuple[int, int]]:
        """The first and last position of some letters: twice if they run over the origin."""
        first, last = self.position(start), self.position(stop - 1)
        return [(first, last)] if first <= last else [(first, self.record.whole_length), (1, last)]

    def on_record(self, variant: Variant) -> Variant:
        """The variant with its index counted from the record's own start."""
        start = variant.start + self.axis.rotation
        return variant._replace(start=start % len(self._letters) if self.is_circular else start)


def shared_length(one: str, other: str) -> int:
    """How many letters two strings have in common at their start."""
    mismatches = (k for k, (x, y) in enumerate(zip(one, other, strict=False)) if x != y)
    return next(mismatches, min(len(one), len(other)))
