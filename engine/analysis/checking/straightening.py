"""Mending a noisy read whose anchors slipped by a unit in a tandem repeat, and so cut it in pieces."""

from engine.analysis.splitting.aligning import Aligner
from engine.analysis.splitting.junctions import related_parts
from engine.analysis.splitting.pieces import Piece, gaps_between
from engine.base.job import Job
from engine.seeds.kmers import Bases

_LONGEST_SLIP, _MOST_PIECES = 500, 4


def straightened(pieces: list[Piece], read: Bases, aligner: Aligner, job: Job) -> list[Piece]:
    """Close neighbours become one, if aligning them as one shows no event."""
    kept: list[Piece] = []
    for piece in pieces:
        kept.append(piece)
        across = piece.end_j - piece.j
        for count in range(2, min(_MOST_PIECES, len(kept)) + 1):
            left = kept[-count]
            in_a, in_b = gaps_between(left, kept[-count + 1])
            if in_b is None or max(in_a, abs(in_b)) > _LONGEST_SLIP:
                break
            across += in_b + left.end_j - left.j
            if across <= 0:
                break
            whole = aligner.aligned(Piece(left.strand, left.i, piece.end_i, left.j, left.j + across), read, job)
            if [(each.i, each.end_i) for each in related_parts(whole)] == [(whole.i, whole.end_i)]:
                kept[-count:] = [whole]
                break
    return kept
