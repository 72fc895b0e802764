"""From pieces and events, which count in indices, to alignments and structural variants on the user's records."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from engine.analysis.split.aligning import SCORING
from engine.analysis.split.closing import rolled
from engine.analysis.split.describing import reference_for, spelled, structural_variant
from engine.analysis.split.events import Event, Events
from engine.analysis.split.outcome import (
    SHORTEST_EVENT,
    Junction,
    SplitResult,
    Unaligned,
)
from engine.analysis.split.pieces import Piece, column_gains
from engine.analysis.split.query import Query
from engine.analysis.split.strands import Target
from engine.analysis.split.totals import Tally, path_score
from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, UP
from engine.dp.methods.between_ends import BetweenEnds
from engine.dp.models.affine import AffineModel
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import Alignment
from engine.pairwise.provenance import Provenance
from engine.scoring.scheme import Codes, Scheme
from engine.scoring.settings import Settings
from engine.sequences.axis import Axis
from engine.sequences.letters import NUCLEOTIDES
from engine.variants.annotating import Annotator
from engine.variants.calling import MIN_QUALITY, Read
from engine.variants.normalising import trimmed
from engine.variants.structural import OUT_OF_ORDER, StructuralVariant
from engine.variants.variant import Reference, Variant

# Enough for a prophage, so that most genomes can be rebuilt from their VCF.
MOST_BASES_SPELLED = 100_000


class Segments:
    """Under the user's scores. Where those are not the default, each segment is aligned again."""

    def __init__(self, settings: Settings, threads: int) -> None:
        self._settings = settings
        self._scheme = Scheme(settings.scoring, NUCLEOTIDES, "dna")
        is_default = settings.scoring == SCORING.with_defaults("dna")
        self._again = None if is_default else BetweenEnds(self._scheme, threads)
        self._along_a: dict[tuple[bool, bool], tuple[Query, Axis, Codes]] = {}
        self._along_b = cache(self._along_target)

    def result(self, queries: Sequence[Query], targets: Sequence[Target], events: Events, job: Job) -> SplitResult:
        alignments: list[Alignment] = []
        reopened: list[Alignment] = []
        # For each query, the number of its first segment and where each of them starts.
        starts: dict[Query, tuple[int, list[int]]] = {}
        tally = Tally()
        for query in queries:
            own = [self._alignment(query, each, query.turn > 0, job) for each in _in_rounds(query.pieces)]
            reopened += (alignment for alignment, _ in own)
            for _, piece in own:
                tally.add(piece)
            if query.turn:
                own = [self._alignment(query, each, False, job) for each in _in_rounds(query.pieces_as_given)]
            starts[query] = len(alignments), [piece.i for _, piece in own]
            alignments += (alignment for alignment, _ in own)

        order = {target.record.id: number for number, target in enumerate(targets)}
        variants: dict[object, StructuralVariant] = {}
        junctions: list[Junction] = []
        for event in sorted(events.found, key=lambda each: order[each.target.record.id]):
            variant = None
            if event.size >= SHORTEST_EVENT:
                variant = structural_variant(event, _segment_of(event, *starts[event.query]))
                # Both copies of a dimer have the same event.
                same = (event.query, variant.on_reference) if event.query.copies > 1 else variant
                if variants.setdefault(same, variant) is not variant:
                    continue
            junctions += junction_variants(event, variant)
        for junction in junctions:
            tally.add_junction(junction.variant)
        places = {query.record.id: number for number, query in enumerate(queries)}
        small = (event for event in events.found if event.size < SHORTEST_EVENT and event.kind not in OUT_OF_ORDER)
        unexplained = [each for loose in events.unaligned for each in _unaligned(*loose)]
        at_junctions = [each for event in small for each in _unaligned(event.query, event.i, event.end_i)]

        def in_order(stretches: list[Unaligned]) -> tuple[Unaligned, ...]:
            return tuple(sorted(stretches, key=lambda each: (places[each.a_id], each.a_start)))

        return SplitResult(
            tuple(query.record for query in queries),
            tuple(self._along_b(target, target.is_circular)[0].record for target in targets),
            self._settings,
            tuple(alignments),
            tuple(sorted(variants.values(), key=lambda each: (order[each.b_id], each.b_start, each.b_end))),
            max(query.copies for query in queries),
            tally.summary(),
            tally.not_called,
            in_order(unexplained + at_junctions),
            reopened=tuple(reopened),
            between_segments=tuple(junctions),
            unexplained=in_order(unexplained),
        )

    def reopened(self, query: Query, pieces: Sequence[Piece], job: Job) -> list[Alignment]:
        """An alignment for each round that each piece makes of B, on A as the query has it."""
        return [self._alignment(query, each, query.turn > 0, job)[0] for each in _in_rounds(pieces)]

    def as_given(self, query: Query, pieces: Sequence[Piece], job: Job) -> list[Alignment]:
        """The same on A as its file has it. `pieces` are all of the query's, perhaps with some joined."""
        if query.turn:
            length, are_its_own = len(query.bases), len(pieces) == len(query.pieces)
            pieces = query.pieces_as_given if are_its_own else rolled(pieces, length - query.turn, length)
        return [self._alignment(query, each, False, job)[0] for each in _in_rounds(pieces)]

    def _along_query(self, query: Query, reverse: bool, is_turned: bool) -> tuple[Axis, Codes]:
        """A query's segments come one after the other, and share their letters."""
        kept = self._along_a.get((reverse, is_turned))
        if not kept or kept[0] is not query:
            axis = query.axis(reverse) if is_turned else Axis(query.record, reverse)
            kept = self._along_a[reverse, is_turned] = query, *self._along(axis)
        return kept[1:]

    def _along(self, axis: Axis) -> tuple[Axis, Codes]:
        return axis, self._scheme.encode(axis.letters)

    def _along_target(self, target: Target, is_circular: bool | None) -> tuple[Axis, Codes]:
        record = target.record
        return self._along(Axis(replace(record, circular=True) if is_circular and not record.circular else record))

    def _alignment(self, query: Query, piece: Piece, is_turned: bool, job: Job) -> tuple[Alignment, Piece]:
        """The piece's alignment, and the piece with the same path. `is_turned` says that it counts after the turn."""
        job.check()
        strand, target = piece.strand, piece.strand.target
        a, a_codes = self._along_query(query, strand.reverse, is_turned)
        b, b_codes = self._along_b(target, target.is_circular)
        j, end_j = strand.forward_span(piece.j, piece.end_j)
        if end_j > len(b):
            b, b_codes, j, end_j = b.rotated(j), np.roll(b_codes, -j), 0, end_j - j
        offset = 0 if is_turned else query.offset
        i, direction = (len(a) - offset - piece.end_i, -1) if strand.reverse else (offset + piece.i, 1)
        in_a, in_b = a_codes[i : i + piece.length], b_codes[j:end_j]
        if self._again:
            steps, proven = self._again.steps(in_a, in_b, job.quiet())
            steps = steps[::direction]
            bases = query.bases if is_turned or not query.turn else np.roll(query.bases, query.turn)
            gains = column_gains(steps, bases[piece.i :], strand.between(piece.j, piece.end_j))
            piece = replace(piece, steps=steps, gains=gains, proven=proven)
        steps = np.ascontiguousarray(piece.steps[::direction])
        model = AffineModel(Problem(a_codes, b_codes, self._scheme, local=True))
        score, provenance = path_score(steps, in_a, in_b, self._scheme), Provenance(self._settings)
        return Alignment(a, b, model, Path(i, j, steps), score, piece.proven, provenance), piece


def junction_variants(event: Event, named: StructuralVariant | None = None) -> list[Junction]:
    """The event in letters, unless its own segment shows it or it is too long. `named` is given for a large one."""
    is_block = event.kind in OUT_OF_ORDER and (named or not event.is_tandem)
    if is_block or event.size > MOST_BASES_SPELLED:
        return []
    query, reference = event.query, reference_for(event.target, event.low, event.high)
    variants = [spelled(event)._replace(event=named)]
    if not named:
        is_reverse = query.pieces[event.piece].strand.reverse if event.is_tandem else event.reverse
        read = Read(query.axis(is_reverse), MIN_QUALITY)
        variants = [each._replace(evidence=read.evidence(each)) for each in _trimmed(variants[0], reference)]
    own = map(reference.on_record, Annotator(reference).annotated(variants))
    return [Junction(query.record.id, event.target.record.id, each) for each in own]


def _trimmed(variant: Variant, reference: Reference) -> list[Variant]:
    """Without the letters that stay as they are. It is not moved left, which would take it into a segment."""
    variant = trimmed(variant, reference)
    return [variant] if variant.size or variant.new else []


def _segment_of(event: Event, first: int, starts: list[int]) -> int:
    """The number of the segment that starts a block, or that ends at any other event."""
    piece = event.query.pieces[event.piece]
    index = event.query.index_as_given(piece.i if event.kind in OUT_OF_ORDER else piece.end_i - 1)
    return first + max(bisect_right(starts, index) - 1, 0)


def _unaligned(query: Query, start: int, stop: int) -> list[Unaligned]:
    """Some bases of the query, in two parts if they hold the record's origin."""
    origin = len(query.bases) - query.turn
    parts = (start, min(stop, origin)), (max(start, origin), stop)
    return [Unaligned(query.record.id, query.position(i), query.position(end - 1)) for i, end in parts if i < end]


def _in_rounds(pieces: Sequence[Piece]) -> Iterator[Piece]:
    return (each for piece in pieces for each in _once_round(piece))


def _once_round(piece: Piece) -> Iterator[Piece]:
    """An alignment uses no base of B twice, so a multimer has a segment for each round."""
    rest: Piece | None = piece
    while rest and rest.end_j - rest.j > len(rest.strand):
        # Both parts end in a pair, so that no base falls out between them.
        steps, last = rest.steps, int(np.flatnonzero(rest.steps != UP)[len(rest.strand)])
        cuts = np.flatnonzero((steps[:last] == DIAGONAL) & (steps[1 : last + 1] == DIAGONAL)) + 1
        cut = int(cuts[-1]) if len(cuts) else last
        yield from filter(None, [rest.columns(0, cut)])
        rest = rest.columns(cut, len(steps))
    yield from filter(None, [rest])
