"""What one collinear alignment hides."""

import numpy as np

from engine.analysis.split.outcome import SHORTEST_EVENT, SplitResult
from engine.analysis.split.pieces import Piece
from engine.analysis.split.series import best_series, pieces_of
from engine.analysis.split.splitting import split
from engine.analysis.split.strands import Strands
from engine.base.job import Job
from engine.base.messages import use
from engine.pairwise.alignment import Alignment
from engine.scoring.settings import Settings
from engine.seeds.chaining import least_beyond_chance
from engine.seeds.kmers import as_bases
from engine.variants.structural import OUT_OF_ORDER, StructuralVariant

# Unrelated bases differ in about half of their columns.
_MOST_DIFFERENCES_IN_A_WINDOW = SHORTEST_EVENT // 3
# The notice is unasked, so it must not take as long as the alignment did.
_MOST_LETTERS_SPLIT_EXACTLY = 200_000
# Even a rough split of more letters takes seconds.
_MOST_LETTERS = 30_000_000
# A short A is aligned sooner than a B that is so much longer is indexed.
_MOST_LETTERS_OF_B_FOR_EACH_OF_A = 20
_AS_NOUN = {
    "deletion": "a deletion of",
    "insertion": "an insertion of",
    "replacement": "a replacement of",
    "inversion": "an inversion of",
    "duplication": "a duplication of",
    "translocation": "a moved block of",
}


def hidden_event(alignment: Alignment, settings: Settings, job: Job) -> str | None:
    """Word a notice that names the largest event which the alignment cannot show."""
    a, b = alignment.a.record, alignment.b.record
    if settings.type != "dna" or settings.scoring.needs_dna or min(len(a), len(b)) < 2 * SHORTEST_EVENT:
        return None
    is_small = max(len(a), len(b)) <= _MOST_LETTERS_SPLIT_EXACTLY
    if not is_small and max(len(a), len(b)) > min(_MOST_LETTERS, _MOST_LETTERS_OF_B_FOR_EACH_OF_A * len(a)):
        return None
    if _explains_all_of_a(alignment) or (is_small and _is_in_one_place(alignment, job)):
        return None
    found = split(a, b, Settings(circular=settings.circular or None, threads=settings.threads), job, rough=not is_small)
    advice = "; " + use("split", verb="try")
    if found.copies > 1:
        return f"one alignment hides that A goes {found.copies} times round B" + advice
    hidden = [each for each in found.structural_variants if each.kind in OUT_OF_ORDER]
    if not hidden and is_small and _pairs_more(found, alignment):
        hidden = list(found.structural_variants)
    if not hidden:
        return None
    largest = max(hidden, key=lambda each: each.size)
    return f"one alignment hides {_event_words(largest, 'about ' if not is_small else '')}" + advice


def _event_words(event: StructuralVariant, hedge: str) -> str:
    """Name an event with its size and its place."""
    place = f"after {event.b_start:,}" if event.kind == "insertion" else f"at {event.b_start:,}-{event.b_end:,}"
    by = f" by {hedge}{event.a_length:,}" if event.kind == "replacement" else ""
    return f"{_AS_NOUN[event.kind]} {hedge}{event.length:,} bases{by}, {place} of B"


def _explains_all_of_a(alignment: Alignment) -> bool:
    """Tell whether the alignment holds nearly all of A, with no stretch of unrelated bases."""
    if len(alignment.a) - alignment.letters_aligned[0] >= SHORTEST_EVENT:
        return False
    differing = np.flatnonzero(alignment.differs)
    window = differing[_MOST_DIFFERENCES_IN_A_WINDOW:] - differing[:-_MOST_DIFFERENCES_IN_A_WINDOW]
    return not (window < SHORTEST_EVENT).any()


def _is_in_one_place(alignment: Alignment, job: Job) -> bool:
    """Tell whether the anchors of A keep to the alignment's own path, as those of distant relatives do."""
    a, strands = as_bases(alignment.a.record.letters), Strands([alignment.b.record], None, job)
    anchors, is_turned = strands.anchors_along_b(a, job)
    if not len(anchors.i):
        return True
    least = least_beyond_chance(len(a), strands.length, strands.match_chance(a))
    rows, columns = alignment.cells
    pieces = [
        each for each in pieces_of(best_series(anchors, strands, least + 2, job), strands) if each.length >= least
    ]
    if len(pieces) == 2 and _is_only_rotated(*pieces):
        return True
    for piece in pieces:
        i, j = (piece.i + piece.end_i) // 2, (piece.j + piece.end_j) // 2
        if piece.strand.reverse:
            i, j = len(a) - i, len(piece.strand) - j
        at = min(int(rows.searchsorted(i)), len(rows) - 1)
        off = (columns[at] + alignment.b.rotation - j + SHORTEST_EVENT) % len(piece.strand)
        is_reverse = piece.strand.reverse != is_turned
        is_on_path = is_reverse == alignment.a.reverse and rows[at] == i and off < 2 * SHORTEST_EVENT
        if not is_on_path:
            return False
    return True


def _is_only_rotated(left: Piece, right: Piece) -> bool:
    """Tell whether A runs over B's origin and does not come round again. That is no event, and has its own notice."""
    unpaired_in_b = len(left.strand) - left.end_j + right.j
    is_over_origin = left.strand is right.strand and unpaired_in_b < right.i - left.end_i + SHORTEST_EVENT
    return is_over_origin and right.end_j < left.j + SHORTEST_EVENT


def _pairs_more(found: SplitResult, alignment: Alignment) -> bool:
    """Tell whether the split pairs an event's worth more of A than the alignment does."""
    return found.summary.a_paired >= alignment.letters_aligned[0] + SHORTEST_EVENT
