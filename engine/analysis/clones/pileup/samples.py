"""One verdict for the reads of a file, from their pile-up."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.clones.evidence import Weights, intervals_of
from engine.analysis.clones.pileup.calling import Call, weighed
from engine.analysis.clones.pileup.counting import Pileup
from engine.analysis.clones.pileup.following import Follower
from engine.analysis.clones.pileup.odds import FEWEST_CARRIERS, Counts
from engine.analysis.clones.pileup.rearrangements import (
    Rearrangements,
    Shared,
    Sighting,
    is_seen_whole,
    left_aligned,
)
from engine.analysis.clones.pileup.sample import ONE_MOLECULE, AlignedRead, Sample, Support
from engine.analysis.clones.verdict import Verdict
from engine.analysis.split.aligning import Aligner
from engine.analysis.split.collinear import collinear_runs
from engine.analysis.split.describing import structural_variant
from engine.analysis.split.events import Events
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import Piece
from engine.analysis.split.query import Query
from engine.analysis.split.splitting import Splitter, split_settings
from engine.base.job import Job
from engine.base.memory import reuse_freed_memory
from engine.base.text import counted
from engine.scoring.settings import Settings
from engine.seeds.kmers import NO_BASE
from engine.sequences.record import Record
from engine.variants.listing import described
from engine.variants.variant import Evidence, Reference, Variant

# Fewer reads confirm nothing by themselves: they show too little of their own errors.
LEAST_DEPTH = 10

_SHORTEST_READ = 30
# The first bases of an adapter may align by chance, and alike in all reads that start at one site.
_UNTRUSTED_END = 10
# Fewer reads than this share may have strayed from another barcode.
_LEAST_RELATED = 0.2
# A read of this share of the reference would have gone on, if its molecule were a multimer.
_WHOLE_ROUND = 0.9
# An adapter or a chimera does not make a read so much longer than the reference.
_MORE_THAN_A_ROUND = 1.2


class Sampler:
    """Piles up samples of reads on one reference. A read can show that the reference is circular.

    Alignments that are kept are proven to be the best. Those that are only counted need not be.
    """

    def __init__(self, reference: Record, keep_alignments: bool, job: Job) -> None:
        aligner = Aligner if keep_alignments else Follower
        self._splitter = Splitter([reference], split_settings(Settings(threads=1)), job.quiet(), aligner)
        self._keeps, self._job = keep_alignments, job

    @property
    def is_circular(self) -> bool:
        return bool(self._splitter.strands.targets[0].is_circular)

    def sample(self, file: str, reads: Iterable[Record]) -> Sample:
        reuse_freed_memory()
        tally = _Tally(self._splitter, self._keeps, self._job.quiet())
        for query in self._splitter.explain_each(reads, self._job.quiet()):
            tally.add(query)
            self._job.advance(1)
        return tally.sample(file)


class _Tally:
    def __init__(self, splitter: Splitter, keep_alignments: bool, job: Job) -> None:
        self._splitter, self._keeps, self._job = splitter, keep_alignments, job
        self._forward = splitter.strands.strands[0]
        self._pileup, self._rearrangements = Pileup(self._forward), Rearrangements(self._forward.target)
        self._reads = self._related = self._unrelated = 0
        # Of the reads that are long enough to tell, how many times each goes round.
        self._rounds = Counter[int]()
        self._kept: list[AlignedRead] = []

    def add(self, explained: Query) -> None:
        self._reads += 1
        read, query = explained.record, self._if_related(explained)
        events = Events([query], self._job).found if query and len(query.pieces) > 1 else []
        if self._keeps:
            runs = [run.piece for run in collinear_runs(query, events)] if query else []
            alignments = self._splitter.segments.as_given(query, runs, self._job) if query else []
            self._kept.append(AlignedRead(read, tuple(alignments)))
        if not query:
            return
        for piece in self._trusted(query):
            self._pileup.add(piece, query.bases)
        self._rearrangements.add(query)
        for event in (left_aligned(each, self._forward) for each in events if is_seen_whole(each)):
            variant, after = structural_variant(event), event.after[1] if event.after else None
            self._rearrangements.sightings.append(Sighting(self._reads, variant, event.low, event.high, after))
        longest = max(piece.end_j - piece.j for piece in query.pieces) / len(self._forward)
        if query.copies > 1 or longest > _MORE_THAN_A_ROUND:
            self._rounds[max(query.copies, round(longest), 2)] += 1
        elif sum(piece.length for piece in query.pieces) > _WHOLE_ROUND * len(self._forward):
            self._rounds[1] += 1

    def _if_related(self, query: Query) -> Query | None:
        read = query.record
        if len(read) < _SHORTEST_READ:
            return None
        # A read of the host may share a gene with a plasmid, and need not have the same allele of it.
        if 2 * sum(piece.length for piece in query.pieces) < min(len(read), len(self._forward)):
            self._unrelated += 1
            return None
        self._related += 1
        return query

    def _trusted(self, query: Query) -> Iterator[Piece]:
        is_linear = not self._forward.target.is_circular
        for piece in query.pieces:
            start, stop = 0, len(piece.steps)
            if piece is query.pieces[0] and not (is_linear and piece.j == 0):
                start += _UNTRUSTED_END
            if piece is query.pieces[-1] and not (is_linear and piece.end_j == len(piece.strand)):
                stop -= _UNTRUSTED_END
            if start < stop and (trusted := piece.columns(start, stop)):
                yield trusted

    def sample(self, file: str) -> Sample:
        depths, unrelated = self._pileup.depths.sum(axis=0), self._unrelated / self._reads
        sample = Sample(file, self._reads, _usual_depth(depths), "poor", unrelated=unrelated)
        sample = replace(sample, aligned_reads=tuple(self._kept) if self._keeps else None)
        if self._related < _LEAST_RELATED * (self._related + self._unrelated) and self._unrelated >= FEWEST_CARRIERS:
            some = f"only {self._related:,}" if self._related else "none"
            return replace(sample, verdict="no match", summary=f"{some} of the reads fit the reference")
        shared, breakpoints = self._rearrangements.found(sample.depth)
        for each in shared:
            if each.typical.variant.kind in ("deletion", "replacement"):  # its carriers speak for what they lack
                depths[np.arange(each.typical.low, each.typical.high) % len(depths)] += len(each.carriers)
        reference = Reference(self._forward.target.record, is_circular=bool(self._forward.target.is_circular))
        weights, called = weighed(self._pileup, reference)
        called = [call for call in called if not self._is_wobble(call, shared)]
        is_deep = (depths >= LEAST_DEPTH) & (self._forward.bases != NO_BASE)
        weights = np.where(is_deep, weights, np.minimum(weights, depths * (self._forward.bases != NO_BASE)))
        for start, stop in self._rearrangements.unsettled(shared, [each for each, _ in breakpoints]):
            indices = np.arange(start, stop) % len(weights)
            weights[indices] = weights[indices].clip(max=0)
        undecided = [call.allele.start for call in called if call.doubt == "undecided"]
        is_undecided, is_deep[undecided] = is_deep[undecided].any(), False
        copies, multimers = self._multimers()
        sample = replace(
            sample,
            depth=_usual_depth(depths),
            covered=intervals_of(is_deep),
            reference_share=float(is_deep.mean()),
            structural_variants=tuple(each.typical.variant for each in shared),
            support=tuple(Support(each.depth, len(each.carriers) / each.depth) for each in shared),
            differences=tuple(described(list(map(_with_evidence, called)), reference)),
            doubts=tuple(call.doubt for call in called),
            breakpoints=tuple(each for each, _ in sorted(breakpoints)),
            breakends=tuple(each for _, each in sorted(breakpoints)),
            copies=copies,
            multimers=multimers,
            weights=(Weights(self._forward.target.record.offset, weights.astype(np.int16)),),
        )
        is_thin = not is_deep.any() or 2 * int(depths[is_deep].sum()) < int(depths.sum())
        verdict, summary = _verdict(sample, is_deep.any(), is_thin, is_undecided)
        return replace(sample, verdict=verdict, summary=summary)

    def _is_wobble(self, call: Call, shared: Sequence[Shared]) -> bool:
        """Whether it is only how some reads spell the junction of a structural variant, or the variant itself."""
        is_small = 2 * abs(call.allele.growth) < SHORTEST_EVENT
        return any(
            self._rearrangements.are_near([call.allele.start], each.typical.places)
            and not (is_small and call.share * call.depth >= ONE_MOLECULE * max(call.depth, len(each.carriers)))
            for each in shared
        )

    def _multimers(self) -> tuple[int, float]:
        """The copies in the usual molecule, and the share of multimers among the reads that can tell."""
        several = Counter({copies: reads for copies, reads in self._rounds.items() if copies > 1})
        if several.total() < FEWEST_CARRIERS:
            return 1, 0.0
        share = several.total() / self._rounds.total()
        # Among fragments, the few reads that are longer than the plasmid are all concatemers.
        if several.total() < _LEAST_RELATED / 2 * self._related:
            return 1, several.total() / self._related
        return several.most_common(1)[0][0] if share > 0.5 else 1, share


def _usual_depth(depths: Counts) -> float:
    """Returns the median over the bases that were read, as an amplicon leaves most of a plasmid out."""
    return float(np.median(depths[depths > 0])) if depths.any() else 0.0


def _with_evidence(call: Call) -> Variant:
    return call.allele._replace(evidence=Evidence(not call.doubt, depth=call.depth, share=call.share))


def _verdict(sample: Sample, has_depth: bool, is_thin: bool, is_undecided: bool) -> tuple[Verdict, str]:
    found = list(zip(sample.differences, sample.doubts, strict=True))
    real = [each for each, doubt in found if doubt in (None, "second allele")]
    is_one_molecule = None in sample.doubts or any(each.share >= ONE_MOLECULE for each in sample.support)
    phrases = ["mixed"] if (real or sample.support) and not is_one_molecule else []
    if sample.copies > 1:
        phrases.append({2: "dimer", 3: "trimer"}.get(sample.copies, f"{sample.copies} copies"))
    phrases += [counted(n, kind) for kind, n in Counter(each.kind for each in sample.structural_variants).items()]
    if sample.breakpoints:
        phrases.append(counted(len(sample.breakpoints), "breakpoint"))
    if real:
        phrases.append(counted(len(real), "difference"))
    doubtful = [f"{len(found) - len(real):,} doubtful"] if len(found) > len(real) else []
    if phrases and has_depth:
        return "differs", ", ".join(phrases + doubtful)
    if is_thin:
        return "poor", f"too few reads; it takes a depth of {LEAST_DEPTH}"
    if is_undecided:
        return "poor", "many reads have a difference that may be the method's error"
    return "matches", ", ".join(doubtful) or "identical"
