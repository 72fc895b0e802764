"""In a repeat, anchors may lead to another copy where going straight on explains A about as well."""

from engine.analysis.split.aligning import Aligner
from engine.analysis.split.junctions import is_alike_throughout, related_parts
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import COST_OF_A_JUNCTION, Piece, gaps_between
from engine.base.job import Job
from engine.seeds.kmers import Bases

# Enough for an rRNA operon.
_LONGEST_DETOUR = 10_000
_LONGEST_SLIP, _MOST_PIECES = 500, 4
# Longer pieces take too long to align again on trial.
_MOST_ALIGNED_AGAIN = 50_000


def without_detours(pieces: list[Piece], a: Bases, aligner: Aligner, job: Job) -> list[Piece]:
    """Pieces that lead away and back are dropped. Their neighbours become one, which is not yet aligned."""

    def straight_past(left: Piece, detour: list[Piece], right: Piece) -> Piece | None:
        in_a, in_b = gaps_between(left, right)
        if in_b is None or abs(in_a - in_b) >= SHORTEST_EVENT or in_a > _LONGEST_DETOUR:
            return None
        if min(in_a, in_b) > 0:
            between = aligner.aligned(Piece(left.strand, left.end_i, right.i, left.end_j, left.end_j + in_b), a, job)
            per_base = sum(each.score for each in detour) / sum(each.length for each in detour)
            if max((part.length for part in related_parts(between)), default=0) <= in_a - SHORTEST_EVENT:
                return None
            if between.score < max(per_base * in_a - COST_OF_A_JUNCTION * (len(detour) + 1), in_a):
                return None
        return left.moved(end_i=right.end_i - left.end_i, end_j=max(in_b + right.end_j - right.j, 0))

    kept: list[Piece] = []
    for right in pieces:
        for count in range(1, min(_MOST_PIECES + 1, len(kept))):
            if straight := straight_past(kept[-count - 1], kept[-count:], right):
                kept[-count - 1 :] = [straight]
                break
        else:
            kept.append(right)
    return kept


def without_slips(pieces: list[Piece], a: Bases, aligner: Aligner, job: Job, refused: set[object]) -> list[Piece]:
    """A noisy read's anchors may slip by a unit in a tandem repeat. Neighbours that show no event as one become one.

    `refused` keeps the joins that failed, so that a later round does not align them again.
    """
    if len(a) > _MOST_ALIGNED_AGAIN:
        return pieces
    kept: list[Piece] = []
    for piece in pieces:
        kept.append(piece)
        across = piece.end_j - piece.j
        for count in range(2, min(_MOST_PIECES, len(kept)) + 1):
            left, right = kept[-count], kept[-count + 1]
            in_a, in_b = gaps_between(left, right)
            is_exact = left.gains[-_LONGEST_SLIP:].min() >= 0 and right.gains[:_LONGEST_SLIP].min() >= 0
            if in_b is None or is_exact or max(in_a, abs(in_b)) > _LONGEST_SLIP:
                break
            across += in_b + left.end_j - left.j
            if across <= 0:
                break
            join = left.strand, left.i, piece.end_i, left.j, left.j + across
            if join not in refused and is_alike_throughout(whole := aligner.aligned(Piece(*join), a, job)):
                kept[-count:] = [whole]
                break
            refused.add(join)
    return kept
