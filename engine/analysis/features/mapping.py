"""Following every feature of one side through an alignment or a split alignment."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING

from engine.analysis.features.changes import annotator_of, effects_by_gene
from engine.analysis.features.tally import Columns, Tally
from engine.base.errors import InputError
from engine.base.job import Job
from engine.pairwise.alignment import Alignment
from engine.pairwise.result import Result, as_alignment
from engine.sequences.feature_types import Rank, rank_of
from engine.sequences.record import Record
from engine.variants.annotating import Annotator, FeatureIndex
from engine.variants.calling import is_dna_pair
from engine.variants.fate import BREAKING, FeatureFate, Side
from engine.variants.structural import StructuralVariant
from engine.variants.variant import Reference, Variant

if TYPE_CHECKING:
    from engine.analysis.split.outcome import SplitResult

_GRAVEST_FIRST = (*BREAKING, "deleted", "in-frame", "missense", "differs", "silent", "identical", "not aligned")


def map_features(
    result: "Alignment | Result | SplitResult", *, side: Side = "b", job: Job | None = None
) -> list[FeatureFate]:
    """Give a `FeatureFate` for each feature of B: what A has in its place.

    Args:
        result: what `align`, `solve` or `split_align` returns. With `confidence=True`, each feature gets its own.
        side: "a" for the features of A. A split alignment is then made again, the other way round.
        job: a `Job`, to follow the work or to stop it.

    A protein's sites come first, then its domains, and its variants last. In DNA the gravest outcome comes first.

    >>> enzyme = Record("enzyme", "MKTHDSGGW", features=(Feature("Nucleophile", "ACT_SITE", (Span(6, 6, ""),)),))
    >>> (site,) = map_features(align("MAKTHDSGGW", enzyme))
    >>> site.outcome, site.b_residues, site.a_residues
    ('kept', ('S6',), ('S7',))
    """
    if side not in ("a", "b"):
        raise InputError('side is "a" or "b"', "side")
    job = job or Job()
    if hasattr(result, "structural_variants"):
        return _of_split(result, side, job)  # type: ignore[arg-type]
    alignment = as_alignment(result)
    is_protein = alignment.type == "protein" and not (alignment.translated and side == "a")
    tallies = _Tallies((alignment.a if side == "a" else alignment.b).record, is_protein)
    tallies.add_alignment(alignment, side, job)
    return _in_order([each.fate(side, has_columns=True) for each in tallies.each], is_protein)


def weighed_for_sites(result: Result, alignment: Alignment, job: Job) -> Alignment:
    """Give an alignment of proteins its confidence, if it can have one: a site may be "kept" by a mere guess."""
    if alignment.weighed or alignment.type != "protein" or not alignment.length or result.why_no_confidence:
        return alignment
    return alignment.carrying(result.chances(job).of(alignment, job))


class _Tallies:
    """A tally for each feature of one record."""

    def __init__(self, record: Record, is_protein: bool = False) -> None:
        self.each = [Tally(feature, record, is_protein) for feature in record.features]
        self._record, self._index = record, FeatureIndex(record.features)
        # For a feature that one segment holds whole, that segment.
        self._homes: dict[int, int] = {}

    def find_homes(self, segment: Alignment, segment_number: int) -> None:
        """Note the features that this is the first segment to hold whole. No other segment then counts for them."""
        intervals = list(self._intervals(segment.b_start, segment.b_end))
        for number in {number for each in intervals for number in self._index.overlapping(*each)}:
            spans = self.each[number].feature.spans
            if all(any(first <= span.start and span.end <= last for first, last in intervals) for span in spans):
                self._homes.setdefault(number, segment_number)

    def add_alignment(self, alignment: Alignment, side: Side, job: Job, segment_number: int = 0) -> None:
        if not self.each:
            return
        columns, counted = Columns(alignment, side), set()
        for first, last in columns.intervals:
            for number in self._index.overlapping(first, last):
                job.check()
                is_its_own = self._homes.get(number, segment_number) == segment_number
                if is_its_own and self.each[number].add(columns, first, last):
                    counted.add(number)
        if is_dna_pair(alignment) and any(self.each[number].feature.is_coding for number in counted):
            for number, effects in effects_by_gene(alignment, side):
                job.check()
                if number in counted:
                    self.each[number].effects |= dict.fromkeys(effects)

    def add_junction(self, variant: Variant) -> None:
        """Count what stands between two segments. It spares a gene that another segment has whole."""
        reference = Reference(self._record, range(variant.start, variant.stop))
        for number in set(Annotator(reference, self._index).touched(variant)) - self._homes.keys():
            tally = self.each[number]
            lost = [tally.delete(*each) for each in reference.intervals(variant.start, variant.stop) if variant.size]
            if not variant.size:
                tally.insert(len(variant.new))
            if (any(lost) or not variant.size) and variant.evidence.confident:
                (effects,) = annotator_of(reference, tally.feature).effects([variant], [True])
                tally.effects |= dict.fromkeys(effects)

    def add_event(self, event: StructuralVariant) -> None:
        """Count an event that is not spelled in letters: a turned, moved or copied block, or a very long change."""
        id, edges = self._record.id, []
        if event.b_id == id:
            edges += [event.b_start, event.b_end]
            if event.kind in ("deletion", "replacement"):
                for first, last in self._intervals(event.b_start, event.b_end):
                    for number in self._index.overlapping(first, last):
                        self.each[number].delete(first, last)
        if event.b_before_id == id and event.b_before:
            edges.append(event.b_before)
        cut = {number for edge in edges for number in self._index.overlapping(edge, edge)} - self._homes.keys()
        for tally in (self.each[number] for number in cut):
            if tally.feature.is_coding:
                tally.effects |= dict.fromkeys(each for each in event.effects if each.feature == tally.feature.name)

    def _intervals(self, start: int, end: int) -> Iterator[tuple[int, int]]:
        yield from [(start, end)] if start <= end else [(start, self._record.whole_length), (1, end)]


def _of_split(result: "SplitResult", side: Side, job: Job) -> list[FeatureFate]:
    """Where several segments hold a feature, the one with the best score speaks for it."""
    if side == "a":
        from engine.analysis.split.splitting import split_align

        scores = result.settings.scoring
        turned = split_align(result.b, result.a, scores, threads=result.settings.threads, job=job)
        return list(map(_as_of_a, _of_split(turned, "b", job)))
    by_record = {record.id: _Tallies(record) for record in result.b}
    job.begin("Following the features", sum(each.column_count for each in result.reopened))
    # Copies, so that the cells that are worked out are not kept for a whole genome.
    best_first = sorted(result.reopened, key=lambda each: -each.score)
    for number, segment in enumerate(map(copy, best_first)):
        by_record[segment.b_id].find_homes(segment, number)
    for number, segment in enumerate(map(copy, best_first)):
        by_record[segment.b_id].add_alignment(segment, "b", job, number)
        job.advance(segment.column_count)
    for _, b_id, variant in result.between_segments:
        by_record[b_id].add_junction(variant)
    spelled = {each.variant.event.on_reference for each in result.between_segments if each.variant.event}
    for event in (each for each in result.structural_variants if each.on_reference not in spelled):
        for id in {event.b_id, event.b_before_id or event.b_id}:
            by_record[id].add_event(event)
    return _in_order([each.fate("b", has_columns=False) for own in by_record.values() for each in own.each], False)


def _as_of_a(fate: FeatureFate) -> FeatureFate:
    return replace(
        fate,
        side="a",
        a_id=fate.b_id,
        a_start=fate.b_start,
        a_end=fate.b_end,
        b_id=fate.a_id,
        b_start=fate.a_start,
        b_end=fate.a_end,
    )


def _in_order(fates: list[FeatureFate], is_protein: bool) -> list[FeatureFate]:
    """Features that tie stay in the order of their file."""
    if is_protein:
        return sorted(fates, key=lambda each: (rank_of(each.type), not each.has_variant, each.feature.spans[0].start))
    return sorted(
        fates,
        key=lambda each: (
            rank_of(each.type) == Rank.VARIANT,
            _GRAVEST_FIRST.index(each.outcome),
            rank_of(each.type),
            each.covered == 1,
        ),
    )
