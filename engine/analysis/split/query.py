"""A query: some bases of one record of A, and the pieces that explain them."""

from dataclasses import dataclass, field

from engine.analysis.split.backbone import Block
from engine.analysis.split.pieces import Piece
from engine.analysis.split.strands import Target
from engine.seeds.kmers import Bases
from engine.sequences.axis import Axis
from engine.sequences.record import Record

# A query that holds this share of a circular record is that molecule, and not a read of a part of it.
MOST_OF_A_CIRCLE = 0.7


@dataclass(eq=False)
class Query:
    """`bases` are those of `record` from index `offset` on, with the first `turn` of them moved to the end."""

    record: Record
    bases: Bases
    pieces: list[Piece]
    offset: int = 0
    has_rival: bool = False  # the bases fit another place of B just as well
    # These come from `closing.py`.
    is_closed: bool = False
    overlap: int = 0  # how many bases of B both ends hold
    turn: int = 0
    pieces_as_given: list[Piece] = field(default_factory=list)  # before the turn, if there is one
    # These come from `events.py`.
    copies: int = 1
    blocks: list[Block] = field(default_factory=list)
    backbone: set[int] = field(default_factory=set)  # the numbers of the pieces that keep B's order
    # By where A leaves a record of B to go on along the same strand: that junction's number, and where A returns.
    skips: dict[tuple[Target, int], list[tuple[int, int]]] = field(default_factory=dict)

    @property
    def is_circular(self) -> bool:
        """Whether its file says so."""
        return self.record.circular and len(self.bases) == self.record.whole_length

    def drop(self, pieces: set[Piece]) -> None:
        """Leaves these pieces' bases unexplained."""
        starts = {self.index_as_given(piece.i) for piece in self.pieces if piece in pieces}
        self.pieces = [piece for piece in self.pieces if piece not in pieces]
        self.pieces_as_given = [piece for piece in self.pieces_as_given if piece.i not in starts]

    def index_as_given(self, index: int) -> int:
        """Where an index of `bases` lay before the turn."""
        return (index + self.turn) % len(self.bases)

    def position(self, index: int) -> int:
        """Where the base at this index stands in the record."""
        return self.record.position(self.offset + self.index_as_given(index) + 1)

    def index_of(self, position: int) -> int:
        """The reverse of `position`."""
        return (self.record.index(position) - 1 - self.offset - self.turn) % len(self.bases)

    def axis(self, reverse: bool) -> Axis:
        """Just its bases, in their order or on the other strand."""
        record, length = self.record, len(self.bases)
        if length < len(record):
            record = record.cut(record.position(self.offset + 1), record.position(self.offset + length))
        return Axis(record, reverse, self.turn)
