"""A pile-up's calls as differences, with the features and effects that a read's would have."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.clones.pileup.calling import Call
from engine.analysis.clones.pileup.counting import Allele
from engine.analysis.split.events import Query
from engine.analysis.split.pieces import Piece
from engine.analysis.split.splitting import Splitter
from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.seeds.kmers import as_bases
from engine.sequences.record import Record
from engine.variants.listing import Difference, differences

_FLANK = 3


def described(calls: Sequence[Call], splitter: Splitter, job: Job) -> Iterator[Difference]:
    """One for each call, in their order."""
    sure = {call.allele.start: call.allele.new for call in calls if not (call.doubt or call.allele.growth)}
    for call in calls:
        job.check()
        difference = _difference(call.allele, sure, splitter, job)
        yield replace(difference, confident=not call.doubt, depth=call.depth, share=call.share)


def _difference(allele: Allele, sure: dict[int, str], splitter: Splitter, job: Job) -> Difference:
    """From a read of a few bases round it. A substitution comes with the `sure` ones that may share its codon."""
    forward = splitter.strands.strands[0]
    letters, stop = forward.target.record.letters, allele.start + allele.size
    low, high = allele.start - _FLANK, stop + _FLANK
    if not forward.target.is_circular:
        low, high = max(low, 0), min(high, len(letters))
    neighbours = {} if allele.growth else sure
    before, after = (
        "".join(neighbours.get(index % len(letters), letters[index % len(letters)]) for index in indices)
        for indices in (range(low, allele.start), range(stop, high))
    )
    kind = DIAGONAL if not allele.growth else UP if allele.new else LEFT
    counts = len(before), allele.size or len(allele.new), len(after)
    steps = np.array([DIAGONAL, kind, DIAGONAL], np.uint8).repeat(counts)
    read = Record("sample", before + allele.new + after)
    piece = Piece(forward, 0, len(read), low, high, steps, np.zeros(len(steps), np.int8))
    alignment = splitter.segments.alignments(read, Query(as_bases(read.letters), False, [piece]), piece, job)[0]
    return next(each for each in differences(alignment) if each.column == len(before))
