"""Where A was opened, if it is circular. This is the one place that knows of A's origin.

A *closed* query is a whole circular molecule. It is reopened in the middle of an exact match, so that all that follows
can take it for linear, and finds the same variants wherever its file happened to start.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.analysis.split.intervals import Intervals
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import MATCH, Piece
from engine.analysis.split.query import MOST_OF_A_CIRCLE, Query
from engine.dp.core.steps import LEFT
from engine.seeds.kmers import Bases

# So many bases at one end of A that go on from its other end do so by chance in one query of 30,000.
_BASES_ACROSS = 8
# Assemblers overlap a contig's ends by a k-mer or more. Fewer bases are more likely an insertion.
_SHORTEST_OVERLAP = 15
# No variant hides in an opening that has so many matches on each side.
_EXACT_FLANK = 24


class Ends(NamedTuple):
    """Whether A's end leads on to its start, or else how many bases of B both ends hold."""

    are_closed: bool
    overlap: int = 0


def ends_of(query: Query, may_stop_short: bool) -> Ends:
    """Judges A's ends by its file and its pieces. A read `may_stop_short` of its own start, and has lost nothing."""
    if not query.pieces or not (target := query.pieces[0].strand.target).is_circular:
        return Ends(False)
    first, last, length = query.pieces[0], query.pieces[-1], len(target)
    if query.is_circular or last.strand.target is not target:
        return Ends(query.is_circular)
    held = Intervals(length)
    for piece in query.pieces:
        if piece.strand.target is target:
            held.add(*piece.strand.forward_span(piece.j, piece.end_j))
    covered, loose = held.count(0, length), first.i + len(query.bases) - last.end_i
    if first.strand is last.strand and 4 * covered >= length:
        ahead, back = (first.j - last.end_j) % length, (last.end_j - first.j) % length
        goes_round = back < min(first.end_j - first.j, last.end_j - last.j)
        # Mismatches at its ends are the sign of an indel beside the opening, which a read that stopped short lacks.
        is_plain_read = may_stop_short and not loose and _ends_match(query.pieces, _BASES_ACROSS)
        if goes_round and loose < SHORTEST_EVENT and back >= (1 if is_plain_read else _SHORTEST_OVERLAP):
            return Ends(False, back)
        if min(ahead, back) < SHORTEST_EVENT:
            return Ends(not (is_plain_read and ahead))
    # Loose ends on most of a plasmid are more likely one replacement than two strangers.
    is_replaced = loose >= SHORTEST_EVENT and 2 * covered >= length and len(query.bases) >= MOST_OF_A_CIRCLE * length
    return Ends(is_replaced or covered > length - SHORTEST_EVENT or _goes_on_at_other_end(query))


def _goes_on_at_other_end(query: Query) -> bool:
    """Whether the few loose bases at one end of A go on from the piece at its other end."""
    bases, first, last = query.bases, query.pieces[0], query.pieces[-1]
    head, tail = first.i, len(bases) - last.end_i
    if not tail and 0 < head < SHORTEST_EVENT:
        return np.array_equal(bases[:_BASES_ACROSS], last.strand.between(last.end_j, last.end_j + _BASES_ACROSS))
    if not head and 0 < tail < SHORTEST_EVENT:
        return np.array_equal(bases[-_BASES_ACROSS:], first.strand.between(first.j - _BASES_ACROSS, first.j))
    return False


def reopened(query: Query, explain: Callable[[Bases], list[Piece]], align: Callable[[Piece], Piece]) -> Query:
    """The closed query, opened in its longest piece. `explain` finds the pieces of some bases, and `align` a path."""
    length, pieces, as_given, turn = len(query.bases), query.pieces, query.pieces, 0
    if not (_meet(pieces, length) and _ends_match(pieces, _EXACT_FLANK)):
        turn = _best_opening(pieces)
        again = explain(np.roll(query.bases, -turn))
        pieces = again if _meet(again, length) else rolled(pieces, turn, length)
        as_given = [each if each.proven else align(each) for each in rolled(pieces, length - turn, length)]
    # No piece is cut in this frame, so which is the longest does not depend on where A was opened.
    to_junction = pieces[1].i if len(pieces) > 1 else 0
    whole = rolled(pieces, to_junction, length)
    further = _best_opening(whole)
    turn = (turn + to_junction + further) % length
    bases, pieces = np.roll(query.bases, -turn), rolled(whole, further, length)
    return replace(query, bases=bases, pieces=pieces, is_closed=True, turn=turn, pieces_as_given=as_given)


def rolled(pieces: Sequence[Piece], turn: int, length: int) -> list[Piece]:
    """The pieces of a circular A of this length, once its first `turn` bases have moved to its end."""
    if not turn % length:
        return list(pieces)
    before: list[Piece] = []
    after: list[Piece] = []
    for piece in pieces:
        if piece.i < turn < piece.end_i:
            column = int(np.flatnonzero(piece.steps != LEFT)[turn - piece.i])
            before += filter(None, [piece.columns(0, column)])
            after += filter(None, [piece.columns(column, len(piece.steps))])
        else:
            (before if piece.i < turn else after).append(piece)
    joins = bool(before and after) and _meet([before[0], after[-1]], length)
    before = [replace(each, i=each.i + length - turn, end_i=each.end_i + length - turn) for each in before]
    after = [replace(each, i=each.i - turn, end_i=each.end_i - turn) for each in after]
    return [*after[:-1], _joined(after[-1], before[0]), *before[1:]] if joins else [*after, *before]


def _joined(left: Piece, right: Piece) -> Piece:
    steps, gains = np.concatenate([left.steps, right.steps]), np.concatenate([left.gains, right.gains])
    return Piece(left.strand, left.i, right.end_i, left.j, left.end_j + right.end_j - right.j, steps, gains)


def _meet(pieces: Sequence[Piece], length: int) -> bool:
    """Whether the last piece runs straight on into the first, in A and in B."""
    if not pieces:
        return False
    first, last = pieces[0], pieces[-1]
    is_straight = first.strand is last.strand and not (first.j - last.end_j) % len(first.strand)
    return is_straight and (first.i, last.end_i) == (0, length)


def _ends_match(pieces: Sequence[Piece], bases: int) -> bool:
    """Whether so many of the first and of the last columns are all matches."""
    ends = np.concatenate([pieces[0].gains[:bases], pieces[-1].gains[-bases:]])
    return int(np.count_nonzero(ends == MATCH)) == 2 * bases


def _best_opening(pieces: Sequence[Piece]) -> int:
    """The middle of the longest exact match in the longest piece of the strand that holds most of A."""
    strand = max(
        dict.fromkeys(piece.strand for piece in pieces),
        key=lambda strand: sum(piece.length for piece in pieces if piece.strand is strand),
    )
    longest = max((piece for piece in pieces if piece.strand is strand), key=lambda piece: piece.length)
    breaks = np.flatnonzero(np.pad(longest.gains != MATCH, 1, constant_values=True))
    run = int(np.diff(breaks).argmax())
    middle = (breaks[run] + breaks[run + 1]) // 2
    return longest.i + int(np.count_nonzero(longest.steps[:middle] != LEFT))
