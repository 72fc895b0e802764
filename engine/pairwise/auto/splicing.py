"""Whether A is a transcript of B.

Anchors show where A skips a region of B. Around each such junction the two are aligned twice, with splice signals and
without. An intron gains the whole difference in cost. A deletion must be moved to the nearest signal, which costs
much of that.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.methods.fill import Fill
from engine.pairwise.pair import Pair
from engine.scoring.options import INTRON_ENDS, SHORTEST_INTRON
from engine.scoring.settings import Settings
from engine.seeds.anchors import Anchors, find_anchors
from engine.seeds.chaining import Boxes, Costs, chain_boxes
from engine.seeds.kmers import Sampling, as_bases, match_chance
from engine.sequences.axis import Axis
from engine.sequences.record import Record

TRANSCRIPT = "A is a transcript of B, which has introns"

_LONGEST_TRANSCRIPT = 120_000
_MOST_CELLS = 5 * 10**9
_MOST_ANCHORS = 400
# An anchor is this many letters longer than the longest that unrelated sequences share.
_BEYOND_CHANCE = 2
# A junction's table takes in this much of the anchor on either side.
_FLANK = 12
_MOST_JUNCTIONS, _MOST_UNANCHORED, _MOST_CELLS_A_JUNCTION = 5, 300, 100_000
_SHORTEST_REPEAT = 12
# With fewer letters than this between its anchors, a junction hides no further exon.
_SHORTEST_EXON = 20
# Where anchors cover less of A than this, an edit beside a junction may take some of its gain.
_CLEAN, _EDIT_COST = 0.95, 4
# Of the 30 that a GT...AG intron gains, few deletions gain this much.
_GAIN_OF_EACH_FURTHER = 17

_WITH_SIGNALS = Settings.from_options({"splice": "true", "mode": "global", "type": "dna"}).in_force("dna")
_OTHER_COST = _WITH_SIGNALS.scoring.value("other_intron_cost")
_WITHOUT_SIGNALS = replace(
    _WITH_SIGNALS, scoring=replace(_WITH_SIGNALS.scoring, **dict.fromkeys(INTRON_ENDS.values(), _OTHER_COST))
)
_WHOLE_GAIN: float = _OTHER_COST - _WITH_SIGNALS.scoring.value("intron_cost")


def which_is_transcript(a: Record, b: Record, job: Job, reverse: bool | None = None) -> Literal["A", "B", None]:
    """For two nucleotide sequences. `reverse` says whether they lie on opposite strands, if that is known."""
    shorter, longer = sorted((a, b), key=len)
    strands = (False, True) if reverse is None else (reverse,)
    is_plasmid = a.circular or b.circular
    if not any(is_transcript(Axis(shorter, each).letters, longer.letters, job, is_plasmid) for each in strands):
        return None
    return "A" if shorter is a else "B"


def is_transcript(a: str, b: str, job: Job, is_plasmid: bool = False) -> bool:
    """One junction must gain as much as a GT...AG intron does, and each further one more than most deletions.

    In a plasmid a deletion is far likelier than an intron, so two must gain that much.
    """
    if not 0 < len(a) < min(len(b) - SHORTEST_INTRON + 1, _LONGEST_TRANSCRIPT) or len(a) * len(b) > _MOST_CELLS:
        return False
    anchors = _chain(a, b, job)
    skipped = np.diff(anchors.j - anchors.i)
    junctions = np.flatnonzero(skipped >= SHORTEST_INTRON)
    if len(junctions) <= np.count_nonzero(skipped <= -SHORTEST_INTRON):
        return False
    span = anchors.i[-1] + anchors.length[-1] - anchors.i[0]
    needed = _WHOLE_GAIN - (_EDIT_COST if anchors.matched.sum() < _CLEAN * span else 0)
    gains = []
    for exons, gene in _around(junctions, anchors, a, b):
        gains.append(_score(exons, gene, _WITH_SIGNALS, job) - _score(exons, gene, _WITHOUT_SIGNALS, job))
        if gains.count(_WHOLE_GAIN) == 2:  # deletions hardly ever do that
            return True
    return bool(gains) and not is_plasmid and sum(gains) >= needed + (len(gains) - 1) * _GAIN_OF_EACH_FURTHER


def _chain(a: str, b: str, job: Job) -> Anchors:
    """The best chain of anchors in which the distance between them costs nothing."""

    def link_costs(before: Boxes, after: Boxes) -> Costs:
        overlap = np.maximum(np.maximum(before.end_i - after.i, before.end_j - after.j), 0)
        shorter = np.minimum(before.end_i - before.i, after.end_i - after.i)
        return np.where(2 * overlap < shorter, overlap, np.inf)

    bases = as_bases(a), as_bases(b)
    anchors = find_anchors(*bases, Sampling.for_lengths(len(a), len(b), match_chance(*bases)), job)
    longest = np.argsort(-anchors.matched)[:_MOST_ANCHORS]
    longest = longest[anchors.matched[longest] >= math.log(len(a) * len(b), 4) + _BEYOND_CHANCE]
    anchors = anchors.take(longest[np.argsort(anchors.i[longest])])
    chain, _ = chain_boxes(Boxes.of(anchors), anchors.matched.astype(float), link_costs, job)
    return anchors.take(np.array(chain, np.int64))


def _around(junctions: NDArray[np.intp], anchors: Anchors, a: str, b: str) -> Iterator[tuple[str, str]]:
    """The letters of A and of B around the junctions that are anchored most closely. B may lack its middle."""
    unanchored = np.diff(anchors.i) - anchors.length[:-1]
    junctions = junctions[unanchored[junctions] <= _MOST_UNANCHORED]
    closest = sorted(junctions.tolist(), key=lambda at: unanchored[at])
    for at in islice((at for at in closest if not _joins_repeats(at, anchors, b)), _MOST_JUNCTIONS):
        flank = _FLANK + max(-unanchored[at], 0)
        before, after = max(anchors.length[at] - flank, 0), min(flank, anchors.length[at + 1])
        exons = a[anchors.i[at] + before : anchors.i[at + 1] + after]
        gene = b[anchors.j[at] + before : anchors.j[at + 1] + after]
        kept = len(exons) + SHORTEST_INTRON
        if unanchored[at] >= _SHORTEST_EXON:
            kept = max(kept, _MOST_CELLS_A_JUNCTION // (2 * len(exons)))
        yield exons, gene if len(gene) <= 2 * kept else gene[:kept] + gene[-kept:]


def _joins_repeats(at: int, anchors: Anchors, b: str) -> bool:
    """A deletion between direct repeats slides along them for free, and so finds a signal that means nothing."""
    diagonal, next_diagonal = (anchors.j[each] - anchors.i[each] for each in (at, at + 1))
    first, last = sorted((anchors.i[at] + anchors.length[at] + diagonal, anchors.i[at + 1] + diagonal))
    return any(
        b.startswith(b[start : start + _SHORTEST_REPEAT], start + next_diagonal - diagonal)
        for start in range(max(first - _SHORTEST_REPEAT, 0), last + 1)
    )


def _score(exons: str, gene: str, settings: Settings, job: Job) -> float:
    problem = Pair.checked(exons, gene, settings).problem()
    return problem.scheme.number(Fill(problem, None, 1, job.quiet()).best)
