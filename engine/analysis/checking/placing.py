"""Placing reads on one reference: shared words say where, and only what lies between them is aligned."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.analysis.checking.bridging import SCORING, bridge, extension
from engine.analysis.checking.chaining import AnchorChain, chain_anchors
from engine.analysis.checking.words import WordIndex
from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.models.choose import model_for
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import Alignment, scored_by_columns
from engine.scoring.scheme import Scheme
from engine.sequences.axis import Axis
from engine.sequences.letters import NUCLEOTIDES
from engine.sequences.record import Record

# Parts of a read that lie farther apart than this, and than the read is long, are two places and not one deletion.
LONGEST_DELETION = 1000
# Unrelated DNA gives a chain this many bits above the size of the search about once in ten thousand reads.
_BITS_BEYOND_CHANCE = 14
# A read shows a ring if it has this many bases on each side of the origin, and lacks no more than twice that there.
_BASES_ACROSS_ORIGIN = 12


class Placement(NamedTuple):
    """`is_repeated` says that the bases fit another place of the reference just as well."""

    alignment: Alignment
    is_repeated: bool


class _Found(NamedTuple):
    axis: Axis
    before: int  # the letters of the axis before `letters`
    letters: str
    chain: AnchorChain
    is_repeated: bool


class Placer:
    """`positions` are always a range of positions of the whole read."""

    def __init__(self, reference: Record, job: Job) -> None:
        self.reference, self._job = reference, job
        self._letters = reference.letters.replace("U", "T")
        self._index = WordIndex(self._letters)
        self._scheme = Scheme(SCORING.with_defaults("dna"), NUCLEOTIDES, "dna")
        self._codes = self._scheme.encode(reference.letters)

    @property
    def _is_whole(self) -> bool:
        return len(self.reference) == self.reference.whole_length

    def close_ring(self) -> None:
        self.reference = replace(self.reference, circular=True)

    def shows_ring(self, read: Record, positions: range) -> bool:
        """Whether these bases run over the reference's end into its start."""
        length = len(self._letters)
        if not (self._is_whole and (found := self._find(read, positions, circular=True))):
            return False
        runs = found.chain.runs
        before = [(run.j, min(run.end_j, length)) for run in runs if run.j < length]
        after = [(max(run.j, length), run.end_j) for run in runs if run.end_j > length]
        if min(sum(end - start for start, end in side) for side in (before, after)) < _BASES_ACROSS_ORIGIN:
            return False
        # A read inside a repeat at both ends of a linear reference fits as well without the ring.
        straight = self._find(read, positions, circular=False)
        is_better = not straight or found.chain.bits > straight.chain.bits + _BASES_ACROSS_ORIGIN
        return is_better and after[0][0] - before[-1][1] <= 2 * _BASES_ACROSS_ORIGIN

    def place(self, read: Record, positions: range) -> Placement | None:
        """The alignment of the whole read's record with the reference, or None if nothing aligns beyond chance."""
        circular = self.reference.circular and self._is_whole
        if not (found := self._find(read, positions, circular)):
            return None
        path = self._path(found, circular)
        reference, codes = Axis(self.reference), self._codes
        start = path.j % len(codes)
        if start + np.count_nonzero(path.steps != UP) > len(codes):
            reference, codes, start = reference.rotated(start), np.roll(codes, -start), 0
        model = model_for(Problem(self._scheme.encode(found.axis.letters), codes, self._scheme, local=True))
        path = Path(found.before + path.i, start, path.steps)
        return Placement(scored_by_columns(found.axis, reference, model, path), found.is_repeated)

    def _find(self, read: Record, positions: range, circular: bool) -> _Found | None:
        length, longest_jump = len(self._letters), max(LONGEST_DELETION, len(positions))
        strands = []
        for axis in (Axis(read), Axis(read, reverse=True)):
            before = min(axis.index(positions[0]), axis.index(positions[-1])) - 1
            letters = axis.letters[before : before + len(positions)].replace("U", "T")
            runs = self._index.runs(letters)
            strands.append(
                (axis, before, letters, chain_anchors(runs, length, circular, longest_jump, self._job), runs)
            )
        (axis, before, letters, chain, runs), other = sorted(strands, key=lambda strand: -strand[3].bits)
        if (
            chain.bits * self._index.bits_a_base(letters) / 2
            < math.log2(2 * len(positions) * length) + _BITS_BEYOND_CHANCE
        ):
            return None
        diagonals = [(run.j - run.i) % length for run in chain.runs]
        unused = runs[~np.isin((runs[:, 1] - runs[:, 0]) % length, diagonals)]
        rival = other[3].bits
        if 2 * unused[:, 2].sum() >= chain.bits:
            rival = max(rival, chain_anchors(unused, length, circular, longest_jump, self._job).bits)
        return _Found(axis, before, letters, chain, math.isclose(rival, chain.bits))

    def _path(self, found: _Found, circular: bool) -> Path:
        read, runs, job, length = found.letters, found.chain.runs, self._job, len(self._letters)
        first, last = runs[0], runs[-1]
        pieces = [np.full(first.length, DIAGONAL, np.uint8)]
        for previous, run in pairwise(runs):
            pieces.append(bridge(read[previous.end_i : run.i], self._stretch(previous.end_j, run.j), job))
            pieces.append(np.full(run.length, DIAGONAL, np.uint8))

        lowest = max(last.end_j - length if circular else 0, first.j - 2 * first.i - LONGEST_DELETION)
        head = extension(read[: first.i][::-1], self._stretch(lowest, first.j)[::-1], job)[::-1]
        i, j = first.i - int(np.count_nonzero(head != LEFT)), first.j - int(np.count_nonzero(head != UP))
        highest = min(j + length if circular else length, last.end_j + 2 * (len(read) - last.end_i) + LONGEST_DELETION)
        tail = extension(read[last.end_i :], self._stretch(last.end_j, highest), job)
        return Path(i, j, np.concatenate([head, *pieces, tail]))

    def _stretch(self, start: int, stop: int) -> str:
        """Up to one round of the reference, from any round."""
        first = start % len(self._letters)
        letters = self._letters[first : first + stop - start]
        return letters + self._letters[: stop - start - len(letters)]
