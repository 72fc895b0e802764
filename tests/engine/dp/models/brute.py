"""Every alignment of two tiny sequences, scored straight from the definitions. Scores are thousandths, maximised."""

from functools import cache
from itertools import groupby
from typing import NamedTuple

from Bio.Seq import Seq

MOVE_LETTERS = {"diagonal": "D", "up": "U", "left": "L"}


class Found(NamedTuple):
    score: int
    cells: tuple
    columns: str
    # The score after each pair and after each indel (each column, if affine), with its cell.
    milestones: tuple

    @property
    def pairs(self):
        return {cell for cell, column in zip(self.cells[1:], self.columns, strict=True) if column == "D"}


def exact(number):
    return round(number * 1000)


@cache
def column_sequences(rows, columns, height):
    """Every sequence of columns that uses no more than these letters."""
    found = [""]
    for column, down, across in (("D", height, 1), ("U", 1, 0), ("L", 0, 1)):
        if down <= rows and across <= columns:
            found += [column + rest for rest in column_sequences(rows - down, columns - across, height)]
    return found


class Brute:
    """`settings` are those in force. With `backwards`, the ends and the columns are read from the other side."""

    def __init__(self, a, b, settings, backwards=False):
        self.a, self.b, self.m, self.n, self.backwards = a, b, len(a), len(b), backwards
        self.scoring, self.local = settings.scoring, settings.mode == "local"
        self.sign = -1 if self.scoring.distance else 1
        self.height = 3 if self.scoring.translate else 1
        first, last = ("end", "start") if backwards else ("start", "end")
        self.free_first = [f"{name}-{first}" in settings.free_ends for name in "ab"]
        self.free_last = [f"{name}-{last}" in settings.free_ends for name in "ab"]
        self.order = str.maketrans("".join(MOVE_LETTERS[move] for move in settings.prefer), "123")
        self.cells = [(i, j) for i in range(self.m + 1) for j in range(self.n + 1)]
        self.is_affine = self.scoring.is_affine
        self.pair, self.gap, self.affine_column = cache(self._pair), cache(self._gap), cache(self._affine_column)
        self.prefixes = [
            self.scored(start, columns)
            for start in self.cells
            if self.may_start(*start)
            for columns in column_sequences(self.m - start[0], self.n - start[1], self.height)
            if self.allowed(columns)
        ]
        self.whole = [each for each in self.prefixes if self.may_end(*each.cells[-1])]

    def may_start(self, i, j):
        return self.local or self._on_free_edge(i, j, self.free_first)

    def may_end(self, i, j):
        return self.local or self._on_free_edge(self.m - i, self.n - j, self.free_last)

    def _on_free_edge(self, of_a, of_b, free):
        return (of_a == 0 and (of_b == 0 or free[1])) or (of_b == 0 and free[0])

    def allowed(self, columns):
        indels = [indel for indel in columns.split("D") if indel]
        if self.scoring.max_gaps is not None:
            return len(indels) <= self.scoring.max_gaps
        any_order = self.scoring.joined_gaps or self.scoring.translate or self.is_affine
        return any_order or all(len(list(groupby(indel))) <= 2 for indel in indels)

    def _pair(self, i, j):
        if self.backwards:
            i, j = self.m - i + self.height, self.n - j + 1
        x, y, scoring = self.a[i - self.height : i], self.b[j - 1], self.scoring
        if scoring.translate:
            x = str(Seq(x).translate(scoring.genetic_code))
        if matrix := scoring.loaded_matrix:
            return self.sign * int(matrix.thousandths[matrix.letters.index(x), matrix.letters.index(y)])
        return self.sign * exact(scoring.match if x == y else scoring.mismatch)

    def _gap(self, s, t):
        scoring = self.scoring
        if scoring.translate:
            shift = scoring.frameshift if s % 3 else 0
            return exact(scoring.gap_open + s * scoring.gap_extend_dna + t * scoring.gap_extend + shift)
        return exact(scoring.gap_cost(s + t) if scoring.joined_gaps else scoring.gap_cost(s) + scoring.gap_cost(t))

    def _affine_column(self, i, j, column, previous):
        if column == "D":
            return self.pair(i, j)
        if self.scoring.gap_model == "affine":
            return -exact(self.scoring.gap_extend + self.scoring.gap_open * (column != previous))
        sequence, position = (self.a, i) if column == "U" else (self.b, j)
        matrix, letter = self.scoring.loaded_matrix, sequence[-position if self.backwards else position - 1]
        prices = matrix.thousandths[:, -1] if column == "U" else matrix.thousandths[-1]
        return -abs(int(prices[matrix.letters.index(letter)]))

    def scored(self, start, columns):
        (i, j), score, cells, milestones, s, t = start, 0, [start], [], 0, 0
        for previous, column, following in zip("D" + columns, columns, columns[1:] + "D", strict=False):
            i, j = i + {"D": self.height, "U": 1, "L": 0}[column], j + (column != "U")
            cells.append((i, j))
            s, t = s + (column == "U"), t + (column == "L")
            if self.is_affine:
                score += self.affine_column(i, j, column, previous)
                milestones.append((score, (i, j)))
            elif column == "D" or following == "D":
                score += self.pair(i, j) if column == "D" else -self.gap(s, t)
                milestones.append((score, (i, j)))
                s = t = 0
        return Found(score, tuple(cells), columns, tuple(milestones))

    def number(self, score):
        return self.sign * score / 1000

    def best_by_cell(self, keep=lambda each: True):
        """The best score of the prefixes that end in each cell, as rows; NaN where there is none."""
        best = {}
        for each in filter(keep, self.prefixes):
            best[each.cells[-1]] = max(each.score, best.get(each.cells[-1], each.score))
        return [[self.number(best.get((i, j), float("nan"))) for j in range(self.n + 1)] for i in range(self.m + 1)]

    def optimal(self, blocked=frozenset()):
        """By end cell, and then by the preferred order of the columns from the last one back."""
        candidates = [each for each in self.whole if not (blocked and blocked & each.pairs)]
        best = max(each.score for each in candidates)
        found = [each for each in candidates if each.score == best and self._counts(each)]
        return sorted(found, key=lambda each: (each.cells[-1], each.columns[::-1].translate(self.order)))

    def _counts(self, each):
        if self.local:
            return each.score > 0 and all(0 < score < each.score for score, _ in each.milestones[:-1])
        # A first gap that lies wholly along a free edge is an overhang.
        return not (each.milestones and self.may_start(*each.milestones[0][1]))

    def hits(self):
        blocked = set()
        while found := self.optimal(blocked):
            yield found[0]
            blocked |= found[0].pairs

    def best_through(self):
        best = {}
        for each in self.whole:
            for cell in each.cells:
                best[cell] = max(each.score, best.get(cell, each.score))
        return best
