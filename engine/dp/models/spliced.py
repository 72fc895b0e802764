"""Spliced alignment: a transcript A against its gene B, with affine gaps and introns.

A pair scores w, and a gap of k letters costs o + ke. A run of at least 30 unpaired letters of B may instead be an
intron. Its cost c(s, j), from after letter s to letter j, depends on its ends: GT...AG is cheapest, then GC...AG and
AT...AC, each on either strand:

    P(i, j) = H(i-1, j-1) + w                          ends in a pair
    F(i, j) = max(H(i-1, j) - o, F(i-1, j)) - e        ends in a gap in B
    X(i, j) = max(P(i, j), F(i, j))                    in an exon, so that a run of B's letters may begin
    E(i, j) = max(X(i, j-1) - o, E(i, j-1)) - e        ends in a gap in A
    I(i, j) = max(X(i, s) - c(s, j) for s <= j - 30)   ends in an intron
    H(i, j) = max(P(i, j), E(i, j), F(i, j), I(i, j))  best

Where the mode lets an alignment start, 0 is a candidate for P too. I takes constant time a cell, since each row keeps
five running maxima of X: over every s, and over those before each of GT, CT, GC and AT.

A local alignment has no pairs in a poly-A tail, but for its first few letters, which cannot pay for an intron.

Source: Mott (1997), "EST_GENOME: a program to align spliced DNA sequences to unspliced genomic DNA", CABIOS 13.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.base.messages import drop
from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING, Problem
from engine.dp.core.regions import Rect
from engine.dp.core.steps import LEFT, Steps
from engine.dp.models.common import BEST, PAIR, check_cells, lanes_for, narrowed, pair_moves, widened
from engine.dp.models.contract import Crossing, Model, Move, Values
from engine.dp.models.intron_window import window_maxima
from engine.dp.models.poly_a import Tails, find_tails
from engine.dp.models.splice_sites import ANY, SIGNALS, SpliceSites, an_intron
from engine.dp.models.spliced_fill import FIRST_X, GAP_IN_A, GAP_IN_B, INTRON, LAYERS, PAST, sweep_columns
from engine.dp.models.traits import Column, Columns, Kinds, Traits
from engine.scoring.numbers import format_number
from engine.scoring.options import SHORTEST_INTRON, SPLICING
from engine.scoring.scheme import Scores
from engine.scoring.scoring import Scoring

_MARKS = {"": "~", "+": ">", "-": "<"}
_FIRST_INTRON_KIND = len(Column)
MAX_CELLS = 10**11
_COLUMNS_AT_ONCE, _MOST_ROW_PARTS = 1024, 1024


class SplicedModel(Model):
    """A top border holds the layers. A left border adds each row's *past*: the five maxima, then its last 29 X."""

    serves = (SPLICING,)
    layers = ("best", "ends in a pair", "gap in A", "gap in B", "intron")
    column_marks = Traits.column_marks + "".join(_MARKS[signal.strand] for signal in SIGNALS)
    cigar_operations = Traits.cigar_operations + "N" * len(SIGNALS)
    formats = ("text", "json", "fasta", "sam", "paf", "differences", "svg", "html")
    other_formats_cannot = "tell introns from gaps"
    why_no_edits = "an intron is no edit"

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        check_cells(problem, MAX_CELLS, SPLICING.name, "splice", drop("splice"))
        scheme, scoring = problem.scheme, problem.scheme.scoring
        self._open, self._extend = scheme.open, scheme.extend
        other = scheme.raw(scoring.value("other_intron_cost"))
        self._intron_costs = np.array([min(scheme.raw(scoring.value(signal.option)), other) for signal in SIGNALS])
        self._longest = min(scoring.value("max_intron") or problem.n, problem.n)
        self._sites = SpliceSites(problem)
        self._donors, self._acceptors = self._sites.donors, self._sites.acceptors
        self._costs_by_ends = self._intron_costs[self._sites.signals]
        # For each column, the donor of the shortest intron that ends there.
        self._delayed_donors = np.pad(self._donors, (SHORTEST_INTRON, 0))[: problem.n + 1]
        self._floor = 0 if problem.local else NOTHING
        self._prices = np.array([self._open, self._extend, self._floor, *self._costs_by_ends.flat])
        self._tails = find_tails(problem) if problem.local else Tails()
        self._may_pair = self._rows_that_may_pair()
        self._lanes = lanes_for(scheme.largest_step * (problem.m + problem.n + 2) + other)
        self._row_parts: dict[tuple[int, int], Scores] = {}

    def _rows_that_may_pair(self) -> NDArray[np.bool_]:
        """For each letter of A. The exon may end in A's too, so a tail keeps what scores two thirds of an intron."""
        may_pair = np.ones(self.problem.m, bool)
        if any(self._tails):
            kept = 2 * int(self._intron_costs.min()) // (3 * max(int(self.problem.scheme.pairs.max()), 1))
            may_pair[: max(self._tails.start - kept, 0)] = False
            may_pair[self.problem.m - max(self._tails.end - kept, 0) :] = False
        return may_pair

    @classmethod
    def type_words(cls, scoring: Scoring, type: str) -> str:
        return "a transcript against its gene"

    @classmethod
    def gap_formula(cls, scoring: Scoring) -> str:
        names = "intron_cost", "minor_intron_cost", "other_intron_cost"
        usual, minor, other = (scoring.value(name) for name in names)
        rarer = f"{format_number(minor)} if GC...AG or AT...AC, " if minor < other else ""
        introns = f"{an_intron(scoring)} {format_number(usual)} if GT...AG, {rarer}else {format_number(other)}"
        return f"{super().gap_formula(scoring)}; {introns}"

    @classmethod
    def gap_examples(cls, scoring: Scoring) -> str:
        return ""

    @classmethod
    def gap_title(cls, scoring: Scoring) -> str:
        return super().gap_title(scoring) + " spliced"

    @property
    def sweeps_fast(self) -> bool:
        return True

    def top_edge(self, left: int, right: int) -> Border:
        return self._first_row[:, left : right + 1]

    @cached_property
    def _first_row(self) -> Scores:
        row = np.full((LAYERS, self.problem.n + 1), NOTHING)
        row[PAIR, : None if self.problem.may_start(0, 1) else 1] = 0
        columns = np.arange(1, self.problem.n + 1)
        row[GAP_IN_A, 1:] = -self._open - self._extend * (1 if self.problem.may_start(0, 1) else columns)
        before_shortest = np.pad(row[PAIR], (SHORTEST_INTRON, 0), constant_values=NOTHING)[:-SHORTEST_INTRON]
        for donor, costs in enumerate(self._costs_by_ends):
            starts = np.where((self._delayed_donors == donor) | (donor == ANY), before_shortest, NOTHING)
            row[INTRON] = np.maximum(row[INTRON], self._best_in_reach(starts) - costs[self._acceptors])
        row[BEST] = row.max(axis=0)
        return row

    def _best_in_reach(self, starts: Scores) -> Scores:
        """For each start, the best of those whose intron may end where its shortest one does."""
        return window_maxima(starts, self._longest - SHORTEST_INTRON + 1)

    def left_edge(self, top: int, bottom: int) -> Border:
        rows, free = np.arange(top, bottom + 1), self.problem.may_start(1, 0)
        edge = np.full((LAYERS + PAST, len(rows)), NOTHING)
        edge[PAIR, free | (rows == 0)] = 0
        edge[GAP_IN_B, rows > 0] = -self._open - self._extend * (1 if free else rows[rows > 0])
        edge[BEST] = edge.max(axis=0)
        return edge

    def fill(self, rect: Rect, top: Border, left: Border, job: Job) -> Scores:
        columns = np.empty((rect.width + 1, LAYERS, rect.height + 1), np.int64)
        self._sweep_by_columns(rect, top, left, columns)
        return columns.transpose(1, 2, 0)

    def sweep_tile(self, rect: Rect, top: Border, left: Border, job: Job) -> tuple[Border, Border, int]:
        return self._sweep_by_columns(rect, top, left, np.empty((0, 0, 0), np.int64))

    def _sweep_by_columns(self, rect: Rect, top: Border, left: Border, kept: Scores) -> tuple[Border, Border, int]:
        problem, lanes = self.problem, np.int64 if len(kept) else self._lanes
        profile = problem.scheme.pairs.T.take(problem.a[rect.top : rect.bottom], axis=1)
        profile[:, ~self._may_pair[rect.top : rect.bottom]] = NOTHING
        bottom, right, profile, prices = (narrowed(each, lanes) for each in (top, left, profile, self._prices))
        along_b = np.array([np.append(0, problem.b[rect.left : rect.right]), *self._signals_in(rect)])
        blocked = problem.blocked_in(rect) - rect[:2]
        room = np.empty((4, rect.height + 16), lanes)
        peak = sweep_columns(bottom, right, profile, along_b, blocked, prices, kept, room)
        right[FIRST_X:] = np.roll(right[FIRST_X:], -rect.width, axis=0)
        return widened(bottom), widened(right), peak

    def _signals_in(self, rect: Rect) -> tuple[Scores, Scores]:
        return self._delayed_donors[rect.left : rect.right + 1], self._acceptors[rect.left : rect.right + 1]

    def moves(self, i: int, j: int, layer: int, values: Values) -> Iterator[Move]:
        opening, extend = -self._open - self._extend, -self._extend
        if layer in (BEST, PAIR):
            yield from (move for move in pair_moves(self.problem, i, j) if not move.rows or self._may_pair[i - 1])
        if i and layer in (BEST, GAP_IN_B):
            yield Move("open", 1, 0, BEST, opening)
            if self._open:  # or it would be the same move
                yield Move("extend", 1, 0, GAP_IN_B, extend)
        if j and layer in (BEST, GAP_IN_A):
            yield Move("open", 0, 1, PAIR, opening)
            yield Move("open after a gap", 0, 1, GAP_IN_B, opening)
            yield Move("extend", 0, 1, GAP_IN_A, extend)
        if layer == INTRON or (layer == BEST and values(i, j, INTRON) == values(i, j, BEST)):
            for move in self._best_introns(i, j, values):
                if layer == INTRON or move.gain > -self._open - self._extend * move.columns:
                    yield move

    def _best_introns(self, i: int, j: int, values: Values) -> Iterator[Move]:
        """Back along the row, until nothing further left can have scored enough."""
        target, costs = values(i, j, INTRON), self._intron_costs
        earliest, last = max(j - self._longest, 0), j - SHORTEST_INTRON
        while last >= earliest and target > NOTHING // 2:
            first = last - last % _COLUMNS_AT_ONCE
            row = self._row_part(i, first, values)[:, : last - first + 1]
            starts = np.arange(first, last + 1)
            signals = self._sites.between(starts, j)
            for layer in PAIR, GAP_IN_B:
                for at in np.flatnonzero((row[layer] - costs[signals] == target) & (starts >= earliest)).tolist():
                    length, signal = j - first - at, signals[at]
                    name = f"intron of {length:,}"
                    yield Move(SIGNALS[signal].name, 0, length, layer, -int(costs[signal]), name=name)
            # No X before `first` can pass the intron that ends 29 columns after it, plus the higher cost.
            part, at = divmod(first - 1 + SHORTEST_INTRON, _COLUMNS_AT_ONCE)
            highest = self._row_part(i, part * _COLUMNS_AT_ONCE, values)[INTRON, at] + costs[ANY]
            if highest < target + costs.min():
                return
            last = first - 1

    def _row_part(self, i: int, first: int, values: Values) -> Scores:
        """Part of a row. It is kept, since the cells of a view look back over the same ones."""
        if (kept := self._row_parts.get((i, first))) is None:
            if len(self._row_parts) >= _MOST_ROW_PARTS:
                self._row_parts = {}
            last = min(first + _COLUMNS_AT_ONCE - 1, self.problem.n)
            kept = self._row_parts[i, first] = values.row(i, first, last)
        return kept

    def _intron_signal(self, j: int, length: int) -> int | None:
        """For the run of B's letters after column j; None if it is too short or long, or no dearer as a gap."""
        signal = int(self._sites.between(j, j + length))
        is_cheaper = self._intron_costs[signal] < self._open + self._extend * length
        return signal if is_cheaper and SHORTEST_INTRON <= length <= self._longest else None

    def gap_gains(self, i: int, j: int, steps: Steps) -> Scores:
        gains, start = np.full(len(steps), -self._extend), 0
        for step, run in groupby(steps.tolist()):
            length = len(list(run))
            signal = self._intron_signal(j, length) if step == LEFT else None
            if signal is not None:
                gains[start : start + length] = 0
            gains[start] -= self._open if signal is None else self._intron_costs[signal]
            start += length
            if step == LEFT:
                j += length
        return gains

    def crossings(self, i: int, j: int, prefix: Values, suffix: Values) -> Iterator[Crossing]:
        m, n = self.problem.m, self.problem.n
        # Both halves of a gap through the cell paid to open it.
        refunds = dict.fromkeys([(BEST, PAIR), (PAIR, BEST), (BEST, GAP_IN_B), (GAP_IN_B, BEST)], 0)
        refunds |= dict.fromkeys([(GAP_IN_A, GAP_IN_A), (GAP_IN_B, GAP_IN_B)], self._open)
        for (before, after), refund in refunds.items():
            total = prefix(i, j, before) + suffix(m - i, n - j, after) + refund
            yield Crossing(total, (i, j, before), (m - i, n - j, after))
        # An intron through the cell runs from some s up to j to some t from j on.
        layers = [PAIR, GAP_IN_B]
        befores = prefix.row(i, 0, j)[layers]
        afters = suffix.row(m - i, 0, n - j)[layers, ::-1]
        for donor, acceptor in _priced_ends(self._costs_by_ends):
            cost = self._costs_by_ends[donor, acceptor]
            starts = np.where((self._donors[: j + 1] == donor) | (donor == ANY), befores.max(axis=0), NOTHING)
            starts = np.pad(starts, (0, n - j), constant_values=NOTHING)
            ends = np.arange(max(j, SHORTEST_INTRON), min(j + self._longest, n) + 1)
            if len(ends := ends[(self._acceptors[ends] == acceptor) | (acceptor == ANY)]):
                totals = self._best_in_reach(starts)[ends - SHORTEST_INTRON] + afters.max(axis=0)[ends - j] - cost
                t = int(ends[totals.argmax()])
                earliest = max(t - self._longest, 0)
                s = earliest + int(starts[earliest : t - SHORTEST_INTRON + 1].argmax())
                halves = (i, s, layers[befores[:, s].argmax()]), (m - i, n - t, layers[afters[:, t - j].argmax()])
                yield Crossing(int(totals.max()), *halves, (LEFT,) * (t - s))

    def mark_columns(self, kinds: Kinds, alignment: Columns) -> None:
        edges = np.flatnonzero(np.diff(kinds == Column.B_ONLY, prepend=False, append=False)).reshape(-1, 2)
        for start, stop in edges[edges[:, 1] - edges[:, 0] >= SHORTEST_INTRON].tolist():
            if (signal := self._intron_signal(int(alignment.cells[1][start]), stop - start)) is not None:
                kinds[start:stop] = _FIRST_INTRON_KIND + signal

    def skips(self, alignment: Columns) -> list[list[int]]:
        edges = np.flatnonzero(np.diff(alignment.kinds >= _FIRST_INTRON_KIND, prepend=False, append=False))
        introns: list[list[int]] = edges.reshape(-1, 2).tolist()
        return introns

    def facts(self, alignment: Columns) -> dict[str, str]:
        signals = [alignment.kinds[start] - _FIRST_INTRON_KIND for start, _ in self.skips(alignment)]
        spans = [
            f"{first}-{last}" + ("" if SIGNALS[signal].option == "intron_cost" else f" ({SIGNALS[signal].name})")
            for (first, last), signal in zip(self._introns(alignment), map(int, signals), strict=True)
        ]
        facts = {"Introns": f"{len(spans)}, at B {', '.join(spans)}" if spans else "none"}
        if tails := self._tails_left_out(alignment):
            facts["Poly-A tail"] = "left out, at A " + ", ".join(f"{first}-{last}" for first, last in tails)
        return facts

    def data(self, alignment: Columns) -> dict[str, Any]:
        data = {"introns": self._introns(alignment)}
        if tails := self._tails_left_out(alignment):
            data["poly_a_tails"] = tails
        return data

    def _tails_left_out(self, alignment: Columns) -> list[list[int]]:
        rows, m, tails = alignment.cells[0], self.problem.m, self._tails
        if self.problem.is_mirrored:
            tails = Tails(tails.end, tails.start)
        spans = (0, min(tails.start, int(rows[0]))), (max(m - tails.end, int(rows[-1])), m)
        return [list(alignment.a.span(start, stop)) for start, stop in spans if start < stop]

    def _introns(self, alignment: Columns) -> list[list[int]]:
        return [list(alignment.b.span(*alignment.cells[1][intron].tolist())) for intron in self.skips(alignment)]


def _priced_ends(costs: Scores) -> list[list[int]]:
    """Any donor with any acceptor, and then each donor and acceptor that cost less."""
    return [[ANY, ANY], *np.argwhere(costs < costs[ANY, ANY]).tolist()]
