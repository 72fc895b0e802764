"""Copies of a gene that lie side by side, and an alignment that is pieced together from them.

An intron costs the same at any length, so the best alignment may take its first exons from one copy and the rest from
the next. The intron between them gives itself away: it holds the end of the first copy, and the start of the second.
"""

from dataclasses import replace
from typing import NamedTuple

from engine.base.job import Job
from engine.base.messages import Message, use
from engine.dp.methods.fill import Fill
from engine.pairwise.alignment import Alignment
from engine.pairwise.pair import Pair
from engine.scoring.keywords import as_settings
from engine.scoring.numbers import format_number
from engine.scoring.options import SHORTEST_INTRON
from engine.sequences.axis import Axis
from engine.sequences.record import Record

# A share of the best score.
_NEARLY_AS_GOOD = 0.9
# An intron holds a copy of some exons if it reaches this share of their score.
_LIKENESS_OF_A_COPY = 0.5
# Untranslated ends soon diverge, so of one half it is enough to hold as much as so many letters score.
_LETTERS_OF_A_PART = 50
# Each cut takes two more alignments, so after this many only the better side of each is followed.
_MOST_CUTS = 8
# Looking for a copy that the alignment keeps clear of takes another table, which is only worth a short wait.
_MOST_CELLS_TO_NAME_A_COPY = 10**8


class Match(NamedTuple):
    """The best local alignment within a stretch of the gene. `within` and `span` are indices of the gene's axis."""

    within: range
    span: range
    score: float
    longest_intron: range
    # The letters of the transcript or protein on either side of that intron, and what they score.
    halves: tuple[tuple[range, float], ...]


class Copy(NamedTuple):
    """An alignment within one gene: its first and last position there, and its score."""

    first: int
    last: int
    score: float

    @property
    def place(self) -> str:
        return f"{self.first}-{self.last}"


class Paralogues(NamedTuple):
    """The best copy, and the next best.

    If the best alignment of all is pieced together, it scores `joined_score`. Then `max_intron` is a limit under which
    it is that of `best`, if that is nearly as good and there is such a limit.
    """

    best: Copy
    other: Copy
    joined_score: float | None = None
    max_intron: int | None = None

    @property
    def scores(self) -> str:
        joined = "" if self.joined_score is None else f", and {format_number(self.joined_score)} if joined"
        return f"the two score {format_number(self.best.score)} and {format_number(self.other.score)}{joined}"

    @property
    def joins(self) -> str:
        return f"this joins exons of neighbouring genes, such as {self.best.place} and {self.other.place}"

    @property
    def mend(self) -> Message:
        """How to stay within one gene."""
        return use("max_intron", self.max_intron) if self.max_intron else "give a range or " + use("max_intron")


def find_paralogues(pair: Pair, job: Job) -> Paralogues | None:
    """For a spliced pair on its strand. None if there is one gene, or the others are far worse and not joined to it."""
    locus = _Locus(pair, job)
    whole = locus.match(range(len(locus.gene)))
    if not whole or (len(pair.a) * len(pair.b) > _MOST_CELLS_TO_NAME_A_COPY and not locus.is_pieced(whole)):
        return None
    return locus.paralogues(whole)


def joined_paralogues(alignment: Alignment, job: Job) -> Paralogues | None:
    """Those that an alignment is pieced together from, if it has introns of any length and is."""
    if not alignment.skips or alignment.scoring.given("max_intron"):
        return None
    locus = _Locus(Pair(alignment.a, alignment.b, alignment.settings), job)
    whole = locus.as_match(alignment, range(len(locus.gene)))
    return locus.paralogues(whole) if locus.is_pieced(whole) else None


class _Locus:
    """Aligns parts of the transcript or protein, the *product*, with parts of the gene."""

    def __init__(self, pair: Pair, job: Job) -> None:
        self._settings = replace(pair.settings, mode="local", free_ends=())
        self._is_translated, self._job = pair.settings.scoring.translate, job.quiet()
        self.gene, self._product = (pair.a, pair.b) if self._is_translated else (pair.b, pair.a)
        self._is_pieced: dict[range, bool] = {}

    def paralogues(self, whole: Match) -> Paralogues | None:
        best = self._within_one_gene(whole)
        if not (beside := self._matches(range(best.span.start), range(best.span.stop, len(self.gene)))):
            return None
        other = self._within_one_gene(*beside)
        if best is whole:
            is_worth_naming = other.score >= _NEARLY_AS_GOOD * best.score
            return Paralogues(self._placed(best), self._placed(other)) if is_worth_naming else None
        # Of two that tie, the table gives the first.
        best, other = sorted((best, other), key=lambda each: (-each.score, each.span.stop))
        limit = self._limit_that_gives(best, other, whole) if best.score >= _NEARLY_AS_GOOD * whole.score else None
        return Paralogues(self._placed(best), self._placed(other), whole.score, limit)

    def match(self, within: range) -> Match | None:
        pair = self._pair(within, range(len(self._product)))
        fill = Fill(pair.problem(), None, pair.threads, self._job)
        path = fill.path(pair.prefer, self._job)
        return path and self.as_match(Alignment(pair.a, pair.b, fill.model, path, fill.best, True), within)

    def as_match(self, alignment: Alignment, within: range) -> Match:
        in_gene, in_product = alignment.cells if self._is_translated else alignment.cells[::-1]
        in_gene, in_product = (in_gene + within.start).tolist(), in_product.tolist()
        span = range(in_gene[0], in_gene[-1])
        if not alignment.skips:
            return Match(within, span, alignment.score, range(0), ())
        start, stop = max(alignment.skips, key=lambda intron: intron[1] - intron[0])
        scores = alignment.column_scores
        before = range(in_product[0], in_product[start]), sum(scores[:start])
        after = range(in_product[stop], in_product[-1]), sum(scores[stop:])
        return Match(within, span, alignment.score, range(in_gene[start], in_gene[stop]), (before, after))

    def is_pieced(self, match: Match) -> bool:
        """Whether its longest intron holds a copy of the whole, with a part of each half."""
        intron = match.longest_intron
        if intron not in self._is_pieced:
            self._is_pieced[intron] = bool(intron) and self._holds_copy(intron, match.halves)
        return self._is_pieced[intron]

    def _holds_copy(self, intron: range, halves: tuple[tuple[range, float], ...]) -> bool:
        copied = 0.0
        for letters, own in halves:
            score = self._score(self._pair(intron, letters))
            if score < own * min(_LIKENESS_OF_A_COPY, _LETTERS_OF_A_PART / max(len(letters), 1)):
                return False
            copied += score
        return copied >= _LIKENESS_OF_A_COPY * sum(own for _, own in halves)

    def _within_one_gene(self, *matches: Match) -> Match:
        """The best in their stretches that is not pieced together: it lacks the exons on one side of each join."""
        candidates, cuts = list(matches), 0
        while self.is_pieced(best := max(candidates, key=lambda each: each.score)):
            cuts += 1
            candidates = [each for each in candidates if each is not best] if cuts <= _MOST_CUTS else []
            within, intron = best.within, best.longest_intron
            candidates += self._matches(range(within.start, intron.stop), range(intron.start, within.stop))
        return best

    def _matches(self, *stretches: range) -> list[Match]:
        return [found for found in map(self.match, stretches) if found]

    def _limit_that_gives(self, best: Match, other: Match, whole: Match) -> int | None:
        """If it can, a round one that leaves both their introns. None if a row of short introns still joins them."""
        longest = max(SHORTEST_INTRON, len(best.longest_intron), len(other.longest_intron))
        step = 10 ** (len(str(longest)) - 1)
        for limit in -(-longest // step) * step, max(len(best.longest_intron), SHORTEST_INTRON):
            if self._score(self._pair(whole.span, range(len(self._product)), limit)) <= best.score:
                return limit
        return None

    def _placed(self, match: Match) -> Copy:
        return Copy(*self.gene.span(match.span.start, match.span.stop), match.score)

    def _pair(self, in_gene: range, in_product: range, max_intron: int | None = None) -> Pair:
        gene, product = (
            Axis(Record("", axis.letters[part.start : part.stop]))
            for axis, part in ((self.gene, in_gene), (self._product, in_product))
        )
        settings = as_settings(self._settings, max_intron=max_intron)
        return Pair(gene, product, settings) if self._is_translated else Pair(product, gene, settings)

    def _score(self, pair: Pair) -> float:
        problem = pair.problem()
        return problem.scheme.number(Fill(problem, None, pair.threads, self._job, score_only=True).best)
