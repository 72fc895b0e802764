"""Telling long noisy reads from Sanger reads and contigs, and judging one of them by itself."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.analysis.clones.placing import LONGEST_ADAPTER, Placer
from engine.analysis.clones.sanger.checked_read import CheckedRead
from engine.analysis.clones.sanger.judging import judged
from engine.base.text import counted
from engine.reading.many import ReadSource
from engine.sequences.quality import phred_scores
from engine.sequences.record import Record

# Nanopore's UUID, or two for a duplex read; and PacBio's movie, well, and "ccs" or the span of a subread.
_UUID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
_INSTRUMENT_NAME = re.compile(rf"{_UUID}(?:;{_UUID}|_[0-9]+)?|m\w+/[0-9]+/(?:ccs(?:/\w+)*|[0-9]+_[0-9]+)")
# A shorter read with another name is taken for a Sanger read, and a longer one than the second figure never is.
_LONG = 1500
_LONGER_THAN_SANGER = 2500
# A contig or a consensus has fewer errors.
_LEAST_ERROR_RATE = 0.001
# A Sanger read has so many bases in a row with no more errors than this.
_SANGER_CORE = 300
_ERROR_RATE_OF_A_CORE = 0.0005
_ERROR_CHANCES = 10 ** (-np.arange(256) / 10)


def is_long_and_noisy(read: Record) -> bool:
    if read.trace:
        return False
    if _INSTRUMENT_NAME.fullmatch(read.id):
        return True
    if not read.quality or len(read) < _LONG:
        return False
    errors = _ERROR_CHANCES[phred_scores(read.quality)].cumsum()
    # A Sanger read may have a long poor tail, but its middle is nearly free of errors.
    has_core = (errors[_SANGER_CORE:] - errors[:-_SANGER_CORE]).min() < _ERROR_RATE_OF_A_CORE * _SANGER_CORE
    return bool(errors[-1] >= _LEAST_ERROR_RATE * len(read)) and not (has_core and len(read) < _LONGER_THAN_SANGER)


def are_piled_up(reads: Sequence[Record]) -> bool:
    """Whether most bases are in long noisy reads, as a run has short fragments too. One record is no pile-up."""
    return len(reads) > 1 and 2 * sum(len(read) for read in reads if is_long_and_noisy(read)) > sum(map(len, reads))


def judged_whole(read: Record, source: ReadSource, placer: Placer, min_quality: int) -> CheckedRead:
    """Without its adapters. Trimming by quality would leave a sliver, which says nothing of the rest."""
    part = range(read.position(1), read.position(1) + len(read))
    if part and (placement := placer.place(read, part, may_close=False)):
        first, last = placement.alignments[0].a_start, placement.alignments[-1].a_end
        start = first if first - part[0] <= LONGEST_ADAPTER else part[0]
        part = range(start, last + 1 if part[-1] - last <= LONGEST_ADAPTER else part.stop)
    checked = judged(read, source, part, placer, min_quality)
    if checked.verdict == "matches" and checked.stretches:  # any of them may be real
        doubts = counted(len(checked.stretches), "doubtful difference")
        return replace(checked, verdict="poor", summary=f"too noisy to judge alone: {doubts}")
    return checked
