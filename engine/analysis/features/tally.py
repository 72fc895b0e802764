"""Counting what the columns of one alignment, or of several segments, say of one feature."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.pairwise.alignment import Alignment, Column
from engine.sequences.annotation import Feature
from engine.sequences.record import Record
from engine.variants.effect import Effect
from engine.variants.fate import BREAKING, FeatureFate, Outcome, Side
from engine.variants.residues import codon_residue
from engine.variants.uncalled import uncalled_columns

Chances = NDArray[np.float64]

_EFFECT_ORDER = (*BREAKING, "in-frame", "missense", "silent")


class Columns:
    """An alignment as seen from the side that has the features."""

    def __init__(self, alignment: Alignment, side: Side) -> None:
        self.alignment = alignment
        self.chances = alignment.weighed.columns if alignment.weighed else None
        sides = (alignment.a, alignment.cells[0]), (alignment.b, alignment.cells[1])
        (self.own, self.own_cells), (self.other, self.other_cells) = sides if side == "a" else sides[::-1]
        self.is_identical = alignment.kinds == Column.IDENTICAL
        self.is_pair = alignment.kinds < Column.A_ONLY
        # Introns and unknown bases say nothing of a feature.
        self.counts = self.is_identical | alignment.differs
        for first, intron, pair in alignment.spliced_pairs if side == "a" else ():  # a codon that an intron splits
            self.counts[first:intron], self.is_identical[first:intron] = True, self.is_identical[pair]
        self.counts[uncalled_columns(alignment)] = False
        self._other_is_codons = alignment.translated and side == "b"

    @property
    def intervals(self) -> list[tuple[int, int]]:
        """The first and last position that it holds: twice if it runs over the origin."""
        before, last = int(self.own_cells[0]), int(self.own_cells[-1])
        if before == last:
            return []
        start, end = self.own.span(before, last)
        return [(start, end)] if start <= end else [(start, self.own.record.whole_length), (1, end)]

    def of(self, first: int, last: int) -> slice:
        """The columns that hold these positions, with the insertions between them."""
        low, high = sorted((self.own.index(first), self.own.index(last)))
        return slice(int(self.own_cells.searchsorted(low)) - 1, int(self.own_cells.searchsorted(high)))

    def partner(self, column: int) -> str:
        """The other sequence's residue in a column, with its position."""
        if not self.is_pair[column]:
            return "-"
        before, last = self.other_cells[column : column + 2].tolist()
        letter = codon_residue(self.alignment, column) if self._other_is_codons else self.other.letters[before]
        return f"{letter}{self.other.span(before, last)[0]}"


class _Stretch(NamedTuple):
    """Positions of one of a feature's spans, which is known by its number."""

    span: int
    first: int
    last: int


class _Partner(NamedTuple):
    """The letters of the other sequence that are paired with a stretch."""

    stretch: _Stretch
    pairs: int
    id: str
    strand: str
    start: int
    end: int


class Tally:
    """Each letter of the feature counts once, for the first alignment or deletion that takes it."""

    def __init__(self, feature: Feature, record: Record, is_protein: bool) -> None:
        self.feature, self.record = feature, record
        self.effects: dict[Effect, None] = {}
        self._left = [_Stretch(number, start, end) for number, (start, end, _) in enumerate(feature.spans)]
        self._length = sum(span.end - span.start + 1 for span in feature.spans)
        self._is_site = is_protein and self._length == len(feature.spans)
        self._covered = self._columns = self._identical = self._dissimilar = 0
        self._partners: list[_Partner] = []
        self._residues = ["-"] * len(feature.spans) if self._is_site else []
        self._chances: list[Chances] = []
        self._first_columns: list[int] = []

    def add(self, columns: Columns, first: int, last: int) -> bool:
        """Count the columns of these positions, and tell whether any letter was new."""
        taken = self._take(first, last)
        for stretch in taken:
            held = columns.of(stretch.first, stretch.last)
            counts, letters = columns.counts[held], np.diff(columns.own_cells[held.start : held.stop + 1])
            self._covered += stretch.last - stretch.first + 1 - int(letters[~counts].sum())
            self._columns += int(counts.sum())
            self._identical += int((columns.is_identical[held] & counts).sum())
            self._first_columns.append(held.start)
            if columns.chances is not None:
                self._chances.append(columns.chances[held][counts])
            if self._is_site:
                self._residues[stretch.span] = columns.partner(held.start)
                self._dissimilar += int(columns.alignment.kinds[held.start] > Column.SIMILAR)
            if len(pairs := np.flatnonzero(columns.is_pair[held] & counts) + held.start):
                start, end = columns.other.span(*columns.other_cells[[pairs[0], pairs[-1] + 1]].tolist())
                id, strand = columns.other.record.id, columns.alignment.strand
                self._partners.append(_Partner(stretch, len(pairs), id, strand, start, end))
        return bool(taken)

    def delete(self, first: int, last: int) -> bool:
        """Count these positions as gaps, and tell whether any letter was new."""
        letters = sum(stretch.last - stretch.first + 1 for stretch in self._take(first, last))
        self._covered += letters
        self._columns += letters
        return letters > 0

    def insert(self, letters: int) -> None:
        self._columns += letters

    def fate(self, side: Side, has_columns: bool) -> FeatureFate:
        """`has_columns` says that all was counted in one alignment."""
        spans = self.feature.spans[:: -1 if self.feature.spans[0].strand == "-" else 1]
        own = self.record.id, spans[0].start, spans[-1].end
        partner = self._joined_partner()
        other = (partner.id, partner.start, partner.end) if partner else (None, None, None)
        residues = tuple(self._own_residue(span.start) for span in spans if self._is_site), tuple(self._residues)
        (a_id, a_start, a_end), (b_id, b_start, b_end) = (own, other) if side == "a" else (other, own)
        chances = np.concatenate([*self._chances, []])
        return FeatureFate(
            self.feature,
            side,
            self._outcome(),
            a_id=a_id,
            a_start=a_start,
            a_end=a_end,
            b_id=b_id,
            b_start=b_start,
            b_end=b_end,
            strand=partner.strand if partner else None,
            covered=max(self._covered, 0) / self._length,
            identity=self._identical / self._columns if self._columns else 0.0,
            changes=tuple(self.effects) if partner else (),
            a_residues=residues[side != "a"],
            b_residues=residues[side == "a"],
            confidence=float(chances.min() if self._is_site else chances.mean()) if len(chances) else None,
            column=min(self._first_columns) if has_columns and self._first_columns else None,
        )

    def _take(self, first: int, last: int) -> list[_Stretch]:
        inside = [each._replace(first=max(each.first, first), last=min(each.last, last)) for each in self._left]
        outside = [each._replace(last=min(each.last, first - 1)) for each in self._left]
        outside += [each._replace(first=max(each.first, last + 1)) for each in self._left]
        self._left = [each for each in outside if each.first <= each.last]
        return [each for each in inside if each.first <= each.last]

    def _own_residue(self, position: int) -> str:
        """Outside a range the letter is not known."""
        index = self.record.index(position)
        return f"{self.record.letters[index - 1] if 1 <= index <= len(self.record) else ''}{position}"

    def _joined_partner(self) -> _Partner | None:
        """From the first pair to the last, on the record and the strand that has the longest stretch."""
        if not self._partners:
            return None
        main = max(self._partners, key=lambda each: each.pairs)
        direction = -1 if self.feature.spans[0].strand == "-" else 1
        alike = sorted(
            (each for each in self._partners if (each.id, each.strand) == (main.id, main.strand)),
            key=lambda each: (direction * each.stretch.span, each.stretch.first),
            reverse=main.strand == "-",
        )
        return main._replace(start=alike[0].start, end=alike[-1].end)

    def _outcome(self) -> Outcome:
        if not self._partners:
            return "deleted" if self._covered > 0 else "not aligned"
        is_identical = self._identical == self._columns
        if self._is_site:
            if self._covered < self._length:
                return "not aligned"
            return "kept" if is_identical else "changed" if self._dissimilar else "similar"
        if self.effects:
            return min((each.kind for each in self.effects), key=_EFFECT_ORDER.index)
        return "identical" if is_identical else "differs"
