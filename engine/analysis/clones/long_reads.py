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

_NANOPORE_NAME = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_LONG, _LONGER_THAN_SANGER = 1500, 2500
_LEAST_ERROR_RATE = 0.001
_SANGER_CORE, _ERROR_RATE_OF_A_CORE = 300, 0.0005
_ERROR_CHANCES = 10 ** (-np.arange(256) / 10)


def is_long_and_noisy(read: Record) -> bool:
    if read.trace:
        return False
    if _NANOPORE_NAME.fullmatch(read.id):
        return True
    if not read.quality or len(read) < _LONG:
        return False
    errors = _ERROR_CHANCES[phred_scores(read.quality)].cumsum()
    # A Sanger read may have a long poor tail, but its middle is nearly free of errors.
    has_core = (errors[_SANGER_CORE:] - errors[:-_SANGER_CORE]).min() < _ERROR_RATE_OF_A_CORE * _SANGER_CORE
    return bool(errors[-1] >= _LEAST_ERROR_RATE * len(read)) and not (has_core and len(read) < _LONGER_THAN_SANGER)


def are_long_and_noisy(reads: Sequence[Record]) -> bool:
    """By bases, since a run has many short fragments too."""
    return 2 * sum(len(read) for read in reads if is_long_and_noisy(read)) > sum(map(len, reads))


def judged_whole(read: Record, source: ReadSource, placer: Placer, min_quality: int) -> CheckedRead:
    """Without its adapters. Trimming by quality would leave a sliver, which says nothing of the rest."""
    part = range(read.position(1), read.position(1) + len(read))
    if part and (placement := placer.place(read, part)):
        first, last = placement.alignments[0].a_start, placement.alignments[-1].a_end
        start = first if first - part[0] <= LONGEST_ADAPTER else part[0]
        part = range(start, last + 1 if part[-1] - last <= LONGEST_ADAPTER else part.stop)
    checked = judged(read, source, part, placer, min_quality)
    if checked.verdict == "matches" and checked.stretches:  # any of them may be real
        doubts = counted(len(checked.stretches), "doubtful difference")
        return replace(checked, verdict="poor", summary=f"too noisy to judge alone: {doubts}")
    return checked
