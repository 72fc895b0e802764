"""Aligning small pairs, where checking the settings and laying out tiles would take far longer than the cells.

All that does not depend on the letters' order is worked out once, and kept for the next pair.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from engine.base.errors import InputError
from engine.base.job import Job
from engine.dp.methods.small_table import is_small
from engine.dp.models.affine import AffineModel
from engine.pairwise.pair import Pair
from engine.pairwise.small_alignment import Prepared, SmallAlignment
from engine.scoring.presets import AUTO
from engine.scoring.settings import Settings
from engine.sequences.letters import SHORTEST_CERTAIN_DNA, SequenceType, reverse_complement
from engine.sequences.record import Record

# Enough to hide the cost of a call, and few enough for the call to end within milliseconds.
PAIRS_A_BATCH = 200
# Longer sequences gain little from a batch, as their cells outweigh the rest.
_LONGEST_IN_A_BATCH = 400

_MOST_ALPHABETS = 256


class SmallPairs:
    """Aligns under one `Settings`. Any thread may use it.

    Its alignments are those that `solve` would give. It gives None for a pair that needs more, and for a bad one,
    which `solve` explains.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        has_more_to_choose = settings.preset == AUTO or settings.circular or settings.strand == "both"
        self.suits = settings.scoring.is_affine and settings.band is None and not has_more_to_choose
        self._reverse = settings.strand == "reverse"
        self._prepared: dict[tuple[SequenceType, frozenset[str]], Prepared] = {}

    def align(self, a: Record, b: Record, job: Job, *, without_notices: bool = False) -> SmallAlignment | None:
        """With `without_notices`, gives None also for a pair on which `solve` may have something to say."""
        m, n = len(a.letters), len(b.letters)
        if not (self.suits and is_small(m, n)):
            return None
        both = (reverse_complement(a.letters) if self._reverse else a.letters) + b.letters
        if not both.isascii():
            return None
        letters = bytearray(both, "ascii")
        is_plain = min(m, n) >= SHORTEST_CERTAIN_DNA and not letters.translate(None, b"ACGT")
        is_plain = is_plain and a.molecule != "protein" and b.molecule != "protein"
        try:
            prepared = self._for_plain_bases if is_plain else self._prepared_for(a, b, frozenset(both))
        except InputError:
            return None
        if not prepared or m + n > prepared.longest:
            return None
        table = prepared.table
        if without_notices and (table.scheme.notices or (not is_plain and Pair.checked(a, b, self.settings).notices)):
            return None
        return SmallAlignment(a, b, prepared, table.align(letters.translate(prepared.codes), m, job))

    def align_batch(self, pairs: Sequence[Any], job: Job) -> Sequence[SmallAlignment | None]:
        """Aligns in one call those that are two reads of plain bases, bare or as records. They have no notices."""
        nothing = [None] * len(pairs)
        if not (self.suits and set(map(type, pairs)) <= {tuple, list} and set(map(len, pairs)) == {2}):
            return nothing
        given = list(chain.from_iterable(pairs))
        reads = [
            letters if SHORTEST_CERTAIN_DNA <= len(letters) <= _LONGEST_IN_A_BATCH else ""
            for letters in (given if set(map(type, given)) == {str} else map(_letters_unless_protein, given))
        ]
        prepared = self._for_plain_bases
        if not prepared or prepared.table.scheme.notices or prepared.longest < 2 * _LONGEST_IN_A_BATCH:
            return nothing
        if self._reverse:
            reads[::2] = map(reverse_complement, reads[::2])
        codes = bytearray("".join(reads), "ascii", "replace").translate(prepared.codes)
        lengths = np.fromiter(map(len, reads), np.int64, len(reads)).reshape(-1, 2)
        return [
            SmallAlignment(a, b, prepared, answer) if answer[1] else None
            for (a, b), answer in zip(pairs, prepared.table.align_batch(codes, lengths, job), strict=True)
        ]

    @cached_property
    def _for_plain_bases(self) -> Prepared | None:
        """Long enough sequences of A, C, G and T are all read as the same type, so any one stands for them."""
        sample = Record("", "ACGT" * SHORTEST_CERTAIN_DNA)
        try:
            _, _, type, _ = AffineModel.read_pair(sample, sample, self.settings)
            return Prepared(self.settings, type, "ACGT", is_plain=True)
        except InputError:
            return None

    def _prepared_for(self, a: Record, b: Record, alphabet: frozenset[str]) -> Prepared | None:
        a_as_read, b_as_read, type, _ = AffineModel.read_pair(a, b, self.settings)
        if a_as_read is not a or b_as_read is not b:  # some letters are read as others
            return None
        if prepared := self._prepared.get((type, alphabet)):
            return prepared
        if len(self._prepared) >= _MOST_ALPHABETS:
            self._prepared.clear()
        prepared = Prepared(self.settings, type, "".join(sorted(alphabet)), is_plain=False)
        self._prepared[type, alphabet] = prepared
        return prepared


def _letters_unless_protein(sequence: object) -> str:
    """Those of a `str` or a record. Nothing of any other kind of sequence, which has yet to be read."""
    if type(sequence) is Record and sequence.molecule != "protein":
        return sequence.letters
    return sequence if type(sequence) is str else ""
