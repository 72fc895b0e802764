"""From pieces and events, which count in indices, to alignments and structural variants on the user's records."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from engine.analysis.split.aligning import SCORING
from engine.analysis.split.events import Event, Events, Query
from engine.analysis.split.outcome import (
    OUT_OF_ORDER,
    SHORTEST_EVENT,
    SplitResult,
    SplitSummary,
    StructuralVariant,
    Unaligned,
)
from engine.analysis.split.pieces import MATCH, MISMATCH, Piece, column_gains
from engine.analysis.split.strands import Target
from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.dp.methods.between_ends import BetweenEnds
from engine.dp.models.affine import AffineModel
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import Alignment
from engine.pairwise.provenance import Provenance
from engine.scoring.scheme import Codes, Scheme
from engine.scoring.settings import Settings
from engine.sequences.axis import Axis
from engine.sequences.letters import NUCLEOTIDES
from engine.sequences.record import Record
from engine.variants.annotating import feature_index


class Segments:
    """Under the user's scores. Where those are not the default, each segment is aligned again."""

    def __init__(self, settings: Settings, threads: int) -> None:
        self._settings = settings
        self._scheme = Scheme(settings.scoring, NUCLEOTIDES, "dna")
        is_default = settings.scoring == SCORING.with_defaults("dna")
        self._again = None if is_default else BetweenEnds(self._scheme, threads)
        self._along_a: dict[bool, tuple[Axis, Codes]] = {}
        self._along_b = cache(self._along_target)

    def result(
        self, a: Sequence[Record], queries: Sequence[Query], targets: Sequence[Target], events: Events, job: Job
    ) -> SplitResult:
        records = dict(zip(queries, a, strict=True))
        alignments: list[Alignment] = []
        segments_of: dict[tuple[Query, int], range] = {}
        tally = _Tally()
        for query, record in records.items():
            for number, whole in enumerate(query.pieces):
                job.check()
                first = len(alignments)
                for piece in _once_round(whole):
                    alignment, piece = self._alignment(record, query, piece, job)
                    alignments.append(alignment)
                    tally.add(piece)
                segments_of[query, number] = range(first, len(alignments))

        order = {target.record.id: number for number, target in enumerate(targets)}
        variants: list[StructuralVariant] = []
        seen, small = set(), 0
        for event in sorted(events.found, key=lambda each: order[each.target.record.id]):
            if max(event.high - event.low, event.end_i - event.i) < SHORTEST_EVENT:
                small += 1
                continue
            variant = structural_variant(event, records[event.query], segments_of[event.query, event.piece])
            # Both copies of a dimer have the same event.
            same = replace(variant, a_start=0, a_end=0, segment=0) if event.query.copies > 1 else variant
            if same not in seen:
                seen.add(same)
                variants.append(variant)
        loose = [
            (records[query], query.offset + i, query.offset + end_i)
            for query, i, end_i in events.unaligned
            if i < end_i
        ]
        places = {record.id: number for number, record in enumerate(a)}
        unaligned = [Unaligned(record.id, *Axis(record).span(i, end_i)) for record, i, end_i in loose]
        return SplitResult(
            tuple(a),
            tuple(self._along_b(target, target.is_circular)[0].record for target in targets),
            self._settings,
            tuple(alignments),
            tuple(sorted(variants, key=lambda each: (order[each.b_id], each.b_start, each.b_end))),
            max(query.copies for query in queries),
            tally.summary(small),
            tally.not_called,
            tuple(sorted(unaligned, key=lambda each: (places[each.a_id], each.a_start))),
        )

    def alignments(self, record: Record, query: Query, piece: Piece, job: Job) -> list[Alignment]:
        """One for each round that the piece makes of B."""
        return [self._alignment(record, query, each, job)[0] for each in _once_round(piece)]

    def _along_record(self, record: Record, reverse: bool) -> tuple[Axis, Codes]:
        """A record's segments come one after the other, and share their letters."""
        if reverse not in self._along_a or self._along_a[reverse][0].record is not record:
            self._along_a[reverse] = self._along(Axis(record, reverse))
        return self._along_a[reverse]

    def _along(self, axis: Axis) -> tuple[Axis, Codes]:
        return axis, self._scheme.encode(axis.letters)

    def _along_target(self, target: Target, is_circular: bool | None) -> tuple[Axis, Codes]:
        record = target.record
        return self._along(Axis(replace(record, circular=True) if is_circular and not record.circular else record))

    def _alignment(self, record: Record, query: Query, piece: Piece, job: Job) -> tuple[Alignment, Piece]:
        """Also the piece with the same path."""
        strand, target = piece.strand, piece.strand.target
        a, a_codes = self._along_record(record, strand.reverse)
        b, b_codes = self._along_b(target, target.is_circular)
        j, end_j = strand.forward_span(piece.j, piece.end_j)
        if end_j > len(b):
            b, b_codes, j, end_j = b.rotated(j), np.roll(b_codes, -j), 0, end_j - j
        i, direction = (len(a) - query.offset - piece.end_i, -1) if strand.reverse else (query.offset + piece.i, 1)
        in_a, in_b = a_codes[i : i + piece.length], b_codes[j:end_j]
        if self._again:
            steps, proven = self._again.steps(in_a, in_b, job.quiet())
            steps = steps[::direction]
            gains = column_gains(steps, query.bases[piece.i :], strand.between(piece.j, piece.end_j))
            piece = replace(piece, steps=steps, gains=gains, proven=proven)
        steps = np.ascontiguousarray(piece.steps[::direction])
        model = AffineModel(Problem(a_codes, b_codes, self._scheme, local=True))
        score, provenance = self._score(steps, in_a, in_b), Provenance(self._settings)
        return Alignment(a, b, model, Path(i, j, steps), score, piece.proven, provenance), piece

    def _score(self, steps: Steps, a: Codes, b: Codes) -> int:
        scheme = self._scheme
        in_a, in_b = steps[steps != LEFT] == DIAGONAL, steps[steps != UP] == DIAGONAL
        pairs = np.bincount(a[in_a] * np.uint8(len(NUCLEOTIDES)) + b[in_b], minlength=scheme.pairs.size)
        gaps = scheme.open * _count_gaps(steps) + scheme.unpaired_a[a[~in_a]].sum() + scheme.unpaired_b[b[~in_b]].sum()
        return int(pairs @ scheme.pairs.ravel() - gaps)


class _Tally:
    def __init__(self) -> None:
        self.not_called = self._pairs = self._matches = self._substitutions = self._gaps = self._gap_columns = 0
        self._paired: dict[Target, np.ndarray] = {}

    def add(self, piece: Piece) -> None:
        of_pairs, strand = piece.gains[piece.steps == DIAGONAL], piece.strand
        self._pairs += len(of_pairs)
        self._matches += int(np.count_nonzero(of_pairs == MATCH))
        self._substitutions += int(np.count_nonzero(of_pairs == MISMATCH))
        self.not_called += int(np.count_nonzero(of_pairs == 0))
        self._gaps += _count_gaps(piece.steps)
        self._gap_columns += len(piece.steps) - len(of_pairs)
        if strand.target not in self._paired:
            self._paired[strand.target] = np.zeros(len(strand), bool)
        paired = self._paired[strand.target][:: -1 if strand.reverse else 1]
        is_paired, first = piece.steps[piece.steps != UP] == DIAGONAL, piece.j % len(strand)
        before_origin, past_origin = is_paired[: len(strand) - first], is_paired[len(strand) - first :]
        paired[first : first + len(before_origin)] |= before_origin
        paired[: len(past_origin)] |= past_origin

    def summary(self, indels_at_junctions: int) -> SplitSummary:
        columns = self._matches + self._substitutions + self._gap_columns
        in_b = sum(int(np.count_nonzero(each)) for each in self._paired.values())
        indels = self._gaps + indels_at_junctions
        return SplitSummary(self._pairs, in_b, self._substitutions, indels, self._matches / columns if columns else 0.0)


def _count_gaps(steps: Steps) -> int:
    return int(np.count_nonzero((steps[1:] != DIAGONAL) & (steps[1:] != steps[:-1])) + (steps[0] != DIAGONAL))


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


def structural_variant(event: Event, a: Record, segments: range) -> StructuralVariant:
    b, kind = event.target.record, event.kind

    def in_b(index: int) -> int:
        return _position(b, index, bool(event.target.is_circular))

    def in_a(index: int) -> int:
        return a.position(event.query.offset + (index - 1) % len(event.query.bases) + 1)

    b_start, b_end = in_b(event.low if kind == "insertion" else event.low + 1), in_b(event.high)
    a_start, a_end = in_a(event.i if kind == "deletion" else event.i + 1), in_a(event.end_i)
    index = feature_index(b)
    if kind == "insertion":  # it is in a feature if both its neighbours are
        touched = index.overlapping(b_start, b_start) & index.overlapping(*[in_b(event.low + 1)] * 2)
    elif b_start <= b_end:
        touched = index.overlapping(b_start, b_end)
    else:
        touched = index.overlapping(b_start, b.whole_length) | index.overlapping(1, b_end)
    is_block = kind in OUT_OF_ORDER
    host, place = event.after or (None, 0)
    return StructuralVariant(
        kind=kind,
        length=event.end_i - event.i if kind == "insertion" else event.high - event.low,
        b_id=b.id,
        b_start=b_start,
        b_end=b_end,
        a_id=a.id,
        a_start=a_start,
        a_end=a_end,
        features=tuple(dict.fromkeys(index.features[number].name for number in sorted(touched))),
        a_length=event.end_i - event.i,
        strand="-" if event.reverse else "+",
        b_before_id=host.record.id if host else None,
        b_before=_position(host.record, place, bool(host.is_circular)) if host else None,
        segment=segments[0] if is_block else segments[-1],
    )


def _position(record: Record, index: int, is_circular: bool) -> int:
    """Of the `index`-th letter, counted from 1."""
    return record.position((index - 1) % len(record) + 1 if is_circular else index)
