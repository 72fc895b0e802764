"""An alignment seen from afar: how much of each sequence it covers, and where its differences lie."""

from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import Alignment
from engine.pairwise.alignment import Column
from engine.sequences.quality import good_indices, phred_scores
from tui.app.state.wording import coverage

# What stands out in the rows.
Emphasis = Literal["differences", "conservation", "residues"]
# Below this share of identical pairs the differences are a wall, and the pattern is in what is conserved.
_CLOSE_IDENTITY = 0.7


class Intron(NamedTuple):
    """`first` and `last` are positions in the gene. `ends` reads like "GT...AG"."""

    columns: range
    first: int
    last: int
    ends: str


class Outline:
    def __init__(self, alignment: Alignment, min_quality: int) -> None:
        self.alignment, self.min_quality = alignment, min_quality

    @cached_property
    def good_columns(self) -> range:
        """All columns, less those of a read's poor ends."""
        alignment, axis = self.alignment, self.alignment.a
        if not axis.record.quality or alignment.type == "text":
            return range(alignment.column_count)
        if not (good := good_indices(axis)):
            return range(0)
        rows = alignment.cells[0][1:]
        return range(int(rows.searchsorted(good.start + 1)), int(rows.searchsorted(good.stop, "right")))

    @cached_property
    def is_distant(self) -> bool:
        """Whether few of the pairs are identical. Gaps do not count, as a fragment is no distant relative."""
        kinds = self.alignment.kinds[self.good_columns.start : self.good_columns.stop]
        identical, pairs = np.count_nonzero(kinds == Column.IDENTICAL), np.count_nonzero(kinds < Column.A_ONLY)
        return bool(identical < _CLOSE_IDENTITY * pairs)

    @cached_property
    def coverage(self) -> tuple[str, str]:
        return coverage(self.alignment)

    @cached_property
    def introns(self) -> list[Intron]:
        alignment = self.alignment
        gene, indices = (
            (alignment.a, alignment.cells[0]) if alignment.traits.skips_in == "a" else (alignment.b, alignment.cells[1])
        )
        found = []
        for start, stop in self.alignment.skips:
            before, last = int(indices[start]), int(indices[stop])
            ends = f"{gene.letters[before : before + 2]}...{gene.letters[last - 2 : last]}"
            found.append(Intron(range(start, stop), *gene.span(before, last), ends))
        return found

    @cached_property
    def exon_columns(self) -> NDArray[np.int64]:
        return np.flatnonzero(self.alignment.kinds < len(Column))

    @cached_property
    def differing(self) -> NDArray[np.int64]:
        """The columns of unlike pairs and of gaps."""
        return np.flatnonzero(self.alignment.differs)

    @cached_property
    def trusted(self) -> NDArray[np.int64]:
        """The differing columns that are of good quality, and not in a poor end."""
        columns, good = self.differing, self.good_columns
        columns = columns[(columns >= good.start) & (columns < good.stop)]
        return columns if (quality := self.qualities(columns)) is None else columns[quality >= self.min_quality]

    def qualities(self, columns: NDArray[np.int64]) -> NDArray[np.int64] | None:
        """Of A's letter in each column; in a gap, of the letter before it."""
        axis = self.alignment.a
        if not axis.record.quality:
            return None
        scores = phred_scores(axis.record.quality)[:: -1 if axis.reverse else 1]
        return scores[np.maximum(self.alignment.cells[0][columns + 1] - 1, 0)].astype(np.int64)

    def edges(self, parts: int) -> NDArray[np.int64]:
        """The columns at which that many equal parts begin, and the end of the last."""
        return np.arange(parts + 1) * self.alignment.column_count // parts
