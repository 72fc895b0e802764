"""Placing reads on one reference: shared k-mers say where, and only what lies between them is aligned."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.analysis.checking.bridging import SCORING, bridge, extension
from engine.analysis.checking.chaining import chain_of_read
from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.dp.models.choose import model_for
from engine.dp.table.traceback import Path
from engine.pairwise.alignment import Alignment, scored_by_columns
from engine.scoring.scheme import Scheme
from engine.seeds.anchors import Anchors, along_diagonals
from engine.seeds.chaining import AnchorChain, Boxes
from engine.seeds.kmers import KmerIndex, Sampling, as_bases, match_chance
from engine.sequences.axis import Axis
from engine.sequences.letters import NUCLEOTIDES
from engine.sequences.record import Record

# Parts of a read that lie farther apart than this, and than the read is long, are two places and not one deletion.
LONGEST_DELETION = 1000
# Unrelated DNA gives a chain this many bits above the size of the search about once in ten thousand reads.
_BITS_BEYOND_CHANCE = 14
# A read shows a ring if it has this many bases on each side of the origin, and lacks no more than twice that there.
_BASES_ACROSS_ORIGIN = 12
_SHORTEST_K, _LONGEST_K = 7, 16
_CHANCE_KMERS = 16
_MOST_COPIES = 32


class Placement(NamedTuple):
    """`is_repeated` says that the bases fit another place of the reference just as well."""

    alignment: Alignment
    is_repeated: bool


class _Box(NamedTuple):
    i: int
    j: int
    end_i: int
    end_j: int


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
        self._bases = as_bases(self._letters)
        self._indexes: dict[int, KmerIndex] = {}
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
        spans = list(zip(found.chain.anchors.j.tolist(), found.chain.anchors.end_j.tolist(), strict=True))
        before = [(start, min(end, length)) for start, end in spans if start < length]
        after = [(max(start, length), end) for start, end in spans if end > length]
        if min(sum(end - start for start, end in side) for side in (before, after)) < _BASES_ACROSS_ORIGIN:
            return False
        # A read inside a repeat at both ends of a linear reference fits as well without the ring.
        straight = self._find(read, positions, circular=False)
        is_better = not straight or found.chain.score > straight.chain.score + _BASES_ACROSS_ORIGIN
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
            anchors = self._anchors(letters)
            chain = chain_of_read(anchors, length, circular, longest_jump, self._job)
            strands.append((_Found(axis, before, letters, chain, False), anchors))
        (found, anchors), (other, _) = sorted(strands, key=lambda strand: -strand[0].chain.score)
        chain, bits_a_base = found.chain, -math.log2(match_chance(as_bases(found.letters), self._bases))
        if chain.score * bits_a_base / 2 < math.log2(2 * len(positions) * length) + _BITS_BEYOND_CHANCE:
            return None
        diagonals = (chain.anchors.j - chain.anchors.i) % length
        unused = anchors.take(np.flatnonzero(~np.isin((anchors.j - anchors.i) % length, diagonals)))
        rival = other.chain.score
        if 2 * unused.length.sum() >= chain.score:
            rival = max(rival, chain_of_read(unused, length, circular, longest_jump, self._job).score)
        return found._replace(is_repeated=math.isclose(rival, chain.score))

    def _anchors(self, read: str) -> Anchors:
        k = math.ceil(math.log(max(len(read) * len(self._bases) / _CHANCE_KMERS, 1), 4))
        sampling = Sampling(min(max(k, _SHORTEST_K), _LONGEST_K), 1)
        if sampling.k not in self._indexes:
            # K-mers go on over the last base into the first, in case the reference is circular.
            round_the_origin = np.resize(self._bases, len(self._bases) + sampling.k - 1)
            self._indexes[sampling.k] = KmerIndex(round_the_origin, sampling, self._job)
        i, j = self._indexes[sampling.k].matches(as_bases(read), self._job, _MOST_COPIES, repeats_if_needed=True)
        return along_diagonals(i, j, sampling, farthest=1)

    def _path(self, found: _Found, circular: bool) -> Path:
        read, job, length = found.letters, self._job, len(self._letters)
        anchors = [_Box(*each) for each in np.array(Boxes.of(found.chain.anchors)).T.tolist()]
        first, last = anchors[0], anchors[-1]
        pieces = [np.full(first.end_i - first.i, DIAGONAL, np.uint8)]
        for previous, anchor in pairwise(anchors):
            pieces.append(bridge(read[previous.end_i : anchor.i], self._stretch(previous.end_j, anchor.j), job))
            pieces.append(np.full(anchor.end_i - anchor.i, DIAGONAL, np.uint8))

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
