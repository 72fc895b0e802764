"""What a model is given: two coded sequences, raw scores, and which paths are allowed."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.regions import Rect, Region
from engine.scoring.free_ends import FreeEnds
from engine.scoring.scheme import Codes, Scheme, Scores

# Minus infinity, with room to add costs to it. Anything below NOTHING // 2 means the same.
NOTHING = -(2**60)


def dearest_gap_letter(scheme: Scheme) -> int:
    """The highest gap extension penalty of any letter, in A or in B."""
    return int(max(scheme.unpaired_a.max(initial=0), scheme.unpaired_b.max(initial=0)))


@dataclass(frozen=True, eq=False)
class Problem:
    """A pair that ends in cell (i, j) scores `scheme.pairs[a[i - 1], b[j - 1]]` and spans `pair_height` rows.

    So against a protein, `a[i - 1]` is the residue of the codon that ends at base i.
    """

    a: Codes
    b: Codes
    scheme: Scheme
    local: bool = False
    free: FreeEnds = field(default_factory=FreeEnds)
    band: Region | None = None
    pair_height: int = 1
    # Cells in which no pair may end, as rows (i, j) sorted by j.
    blocked: NDArray[np.int64] = field(default_factory=lambda: np.empty((0, 2), np.int64))
    is_mirrored: bool = False
    # A as it was given, for a model that must know more than each pair's letter. It is never mirrored.
    a_letters: str = ""

    @property
    def m(self) -> int:
        return len(self.a)

    @property
    def n(self) -> int:
        return len(self.b)

    def may_start(self, i: int, j: int) -> bool:
        return self.local or (i == 0 and (j == 0 or self.free.b_start)) or (j == 0 and self.free.a_start)

    def may_end(self, i: int, j: int) -> bool:
        return self.local or (i == self.m and (j == self.n or self.free.b_end)) or (j == self.n and self.free.a_end)

    def pair_score(self, i: int, j: int) -> int | None:
        """The score of the pair that ends in this cell, or None if there may be none."""
        if i < self.pair_height or j < 1 or (len(self.blocked) and (i, j) in self._blocked_cells):
            return None
        score: int = self.scheme.pairs.item(self.a.item(i - 1), self.b.item(j - 1))
        return score

    def pair_scores(self, rect: Rect) -> Scores:
        """`pair_score` for the cells inside the borders of `rect`, with NOTHING for None."""
        scores = self.scheme.pairs[:, self.b[rect.left : rect.right]][self.a[rect.top : rect.bottom]]
        scores[: max(0, self.pair_height - 1 - rect.top)] = NOTHING
        blocked = self.blocked_in(rect)
        scores[blocked[:, 0] - rect.top - 1, blocked[:, 1] - rect.left - 1] = NOTHING
        return np.ascontiguousarray(scores)

    def blocked_in(self, rect: Rect) -> NDArray[np.int64]:
        if not len(self.blocked):
            return self.blocked
        first, end = self._blocked_columns.searchsorted((rect.left, rect.right), "right")
        cells = self.blocked[first:end]
        return cells[(cells[:, 0] > rect.top) & (cells[:, 0] <= rect.bottom)]

    def blocked_mask(self, rect: Rect) -> NDArray[np.bool_]:
        """For each cell inside the borders of `rect`, whether no pair may end there."""
        mask, blocked = np.zeros((rect.height, rect.width), bool), self.blocked_in(rect)
        mask[blocked[:, 0] - rect.top - 1, blocked[:, 1] - rect.left - 1] = True
        return mask

    def without_pairs(self, cells: NDArray[np.int64]) -> "Problem":
        """The problem in which no pair may end in these cells either."""
        blocked = np.concatenate([self.blocked, cells])
        return replace(self, blocked=blocked[np.argsort(blocked[:, 1], kind="stable")])

    def mirrored(self) -> "Problem":
        """The problem read from the other end: its cell (i, j) is the suffix table's (m - i, n - j)."""
        free = FreeEnds(self.free.a_end, self.free.a_start, self.free.b_end, self.free.b_start)
        a, b = np.roll(self.a[::-1], self.pair_height - 1), self.b[::-1].copy()
        return replace(
            self, a=a, b=b, free=free, is_mirrored=not self.is_mirrored, band=self.band and self.band.mirrored()
        )

    @cached_property
    def _blocked_columns(self) -> NDArray[np.int64]:
        return self.blocked[:, 1].copy()

    @cached_property
    def _blocked_cells(self) -> set[tuple[int, int]]:
        return set(map(tuple, self.blocked.tolist()))
