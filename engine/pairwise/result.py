"""A solved pair, and everything that can be asked of it."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from engine.base.errors import InputError, check_made_by
from engine.base.job import Job
from engine.base.messages import use
from engine.dp.core.problem import NOTHING
from engine.dp.core.regions import Rect
from engine.dp.methods.fill import Fill
from engine.dp.methods.similarity import kmer_drift
from engine.dp.models.choose import model_for
from engine.dp.table.traceback import Path, paths, trace
from engine.pairwise.alignment import Alignment, scored_by_columns
from engine.pairwise.circular.hits import circular_hits
from engine.pairwise.confidence.chances import Chances, why_no_confidence
from engine.pairwise.explore.given import path_of_rows, rotated_to_hold
from engine.pairwise.explore.hits import hits_in
from engine.pairwise.explore.sites import sites_in
from engine.pairwise.explore.ties import Ties
from engine.pairwise.grid import Grid
from engine.pairwise.pair import Pair
from engine.pairwise.seeded_band import seeded_hits
from engine.pairwise.strands import best_strand
from engine.scoring.numbers import from_thousandths
from engine.sequences.axis import Axis
from engine.sequences.letters import as_letters, upper_case, with_n_for_unknown

# Up to here the other strand is simply aligned; beyond, only if sampled k-mers say that it is worth it.
_CHEAP_CELLS = 2 * 10**10
_MADE_FROM_THE_TABLE = ("grid", "_fill")


class Result:
    """What `solve` returns. Immutable; any thread may ask it things. A method that takes a `job` may be slow.

    Attributes:
        a, b, settings, notices: the records, every setting in force, and what was assumed.
        alignment, score, strand, proven_optimal: the answer.
        grid: the table. If B is circular, it is over one rotation, which `grid.b` knows.
        band_width: the width of the band that was asked for, also by "auto"; otherwise None.
        seeds: the anchors and their chain under the band "seeds"; otherwise None.

    >>> [each.b_aligned for each in solve("GATTACA", "GATACA").alignments()]
    ['GA-TACA', 'GAT-ACA']
    """

    def __init__(self, pair: Pair, fill: Fill, job: Job, confidence: bool = False) -> None:
        self.a, self.b, self.settings = pair.a.record, pair.b.record, pair.settings
        self.proven_optimal, self.seeds = fill.proven, fill.seeds
        self.grid = Grid(pair, fill, "prefix", job)
        self._with_confidence = confidence
        self.alignment = self._as_asked(self.grid.alignment, job)
        self.notices, self.band_width = self.alignment.notices, self.alignment.provenance.band_width
        self.score, self.strand = self.alignment.score, self.alignment.strand
        self._pair, self._fill = pair, fill
        self._mirror: Fill | None = None

    def __getstate__(self) -> dict[str, object]:
        """A copy carries the answer but not the table, which is filled again if the copy is asked for more."""
        return {name: kept for name, kept in vars(self).items() if name not in _MADE_FROM_THE_TABLE} | {"_mirror": None}

    if not TYPE_CHECKING:  # or a misspelt attribute would pass the type check

        def __getattr__(self, name):
            if name not in _MADE_FROM_THE_TABLE:
                raise AttributeError(f"'Result' object has no attribute {name!r}")
            pair, job = self._pair, Job()
            band = self.seeds or (None if pair.is_circular else self.settings.band)
            fill = Fill(pair.problem(), band, pair.threads, job)
            fill.proven = self.proven_optimal
            vars(self).update(vars(Result(pair, fill, job)) | vars(self))
            return vars(self)[name]

    def __repr__(self) -> str:
        return f"<Result score {self.score}, {self.a.id!r} against {self.b.id!r}>"

    def _repr_html_(self) -> str:
        return self.alignment._repr_html_()

    @property
    def scores_by_gap_limit(self) -> list[float | None] | None:
        """With `max_gaps`, the best score with at most 0, 1, ... gaps: None where there is no such alignment."""
        scores = self.alignment.provenance.scores_by_gap_limit
        return scores and list(scores)

    @property
    def why_no_confidence(self) -> str | None:
        """What to say in place of `chances`, if these settings have none."""
        return why_no_confidence(self.alignment)

    @property
    def ring_notice(self) -> str | None:
        """What to say beside ties: the table of a circular B holds one rotation."""
        if not self._pair.is_circular:
            return None
        first = self._pair.b.position(1)
        return f"ties are those of B opened before position {first:,}; other rotations may hold more"

    def chances(self, job: Job | None = None) -> Chances:
        """The chance of each cell's pair, and of the columns of any alignment. It is worked out once."""
        return self.grid.chances(job)

    def suffix_grid(self, job: Job | None = None) -> Grid:
        """The table of best scores for what follows each cell, with its path traced forwards."""
        job = job or Job()
        return Grid(self._pair, self._mirrored(job), "suffix", job)

    def preferring(self, prefer: Sequence[str], job: Job | None = None) -> Alignment:
        """The optimal alignment under another tie order: "up,diagonal,left" is the upmost."""
        pair = replace(self._pair, settings=replace(self.settings, prefer=prefer))
        job = job or Job()
        return self._as_asked(Grid(pair, self._fill, "prefix", job).alignment, job)

    def alignments(self, job: Job | None = None) -> Iterator[Alignment]:
        """Every optimal alignment, lazily, `alignment` first. An empty local alignment is not listed."""
        job = job or Job()
        table = self._fill.optimal_table(job)
        ceiling = table.best if table.problem.local else None
        for end in table.ends(job):
            for path in paths(table, (*end, 0), self._pair.prefer, job, ceiling):
                tie = Alignment(
                    self._pair.a,
                    self._pair.b,
                    table.model,
                    path,
                    table.best,
                    self.proven_optimal,
                    self.alignment.provenance,
                )
                yield self._as_asked(tie, job)

    def ties(self, job: Job | None = None) -> Ties:
        """How many optimal alignments there are, and the cells that they touch."""
        job = job or Job()
        return Ties(self._fill.optimal_table(job), job)

    def hits(self, job: Job | None = None) -> Iterator[Alignment]:
        """Hits, lazily and best first. With both strands, from either.

        Local hits share no pair of positions. In fit mode, those of one strand share no letter of B.
        A fixed band holds every local hit, but in fit mode only the first. Under the band "seeds" each hit has a chain
        of its own, so a later one can score more than an earlier one.
        """
        if not self.settings.floats_on_b:
            raise InputError("further hits are local alignments or fits; " + use("mode", "local", "fit"), "mode")
        job = job or Job()
        find = self._hits_on if self.settings.mode == "local" else self._sites_on
        sign = self._fill.problem.scheme.sign
        return heapq.merge(*(find(pair, job) for pair in self._pair.strands()), key=lambda hit: -sign * hit.score)

    def on_axes_of(self, hit: Alignment, job: Job | None = None) -> "Result":
        """The result whose grid holds a hit that lies on the other strand, or on another rotation of B."""
        job, pair = job or Job(), replace(self._pair, a=hit.a, b=hit.b)
        return Result(pair, Fill(pair.problem(), self.settings.band, pair.threads, job), job)

    def through(self, i: int, j: int, job: Job | None = None) -> Alignment:
        """The best whole alignment whose path touches cell (i, j)."""
        job, problem = job or Job(), self._fill.problem
        if not (0 <= i <= problem.m and 0 <= j <= problem.n):
            raise IndexError(f"the grid has rows 0 to {problem.m} and columns 0 to {problem.n}")
        prefix = self._fill.exact_table(Rect(i, j, i, j), job)
        mirror = problem.m - i, problem.n - j
        suffix = self._mirrored(job).exact_table(Rect(*mirror, *mirror), job)
        best = max(
            prefix.model.crossings(i, j, prefix.reader(job), suffix.reader(job)),
            key=lambda each: each.score,
            default=None,
        )
        if best is None or best.score < NOTHING // 2:
            raise InputError(f"no alignment passes through cell ({i}, {j}); try another cell, or a wider band")
        before = trace(prefix, best.prefix, self._pair.prefer, job)
        after = trace(suffix, best.suffix, self._pair.prefer, job)
        steps = np.concatenate([before.steps, np.array(best.steps, np.uint8), after.steps[::-1]])
        proven = self.proven_optimal and best.score == self._fill.best
        return Alignment(
            self._pair.a,
            self._pair.b,
            self._fill.model,
            Path(before.i, before.j, steps),
            best.score,
            proven,
            self._pair.provenance,
        )

    def rescore(self, a_row: str, b_row: str) -> Alignment:
        """Two gapped rows of these sequences, scored under these settings."""
        pair, model = self._pair, self._fill.model
        if self.alignment.type == "dna":
            a_row, b_row = (with_n_for_unknown(upper_case(as_letters(row, "a row"))) for row in (a_row, b_row))
        if pair.is_circular and (b := rotated_to_hold(pair.b, b_row)) != pair.b:
            pair = replace(pair, b=b)
            model = model_for(pair.problem())
        path = path_of_rows(a_row, b_row, model.problem, self.alignment, pair.b)
        return scored_by_columns(pair.a, pair.b, model, path, pair.provenance)

    def loss(self, alignment: Alignment) -> float:
        """How much worse than the optimum an alignment is."""
        difference = round(self.score * 1000) - round(alignment.score * 1000)
        return from_thousandths(difference * self._fill.problem.scheme.sign)

    def far_better_strand_score(self, job: Job | None = None) -> float | None:
        """The score of A's other strand, if that is better than chance could explain."""
        if self.settings.type != "dna" or self.settings.strand == "both":
            return None
        problem = self._pair.on_strand(not self._pair.a.reverse).problem()
        if not (problem.m and problem.n):
            return None
        if problem.m * problem.n > _CHEAP_CELLS and kmer_drift(problem) is None:
            return None
        mine = self._fill.best
        settings = replace(self.settings, strand="forward" if self._pair.a.reverse else "reverse")
        turned = replace(self._pair, b=Axis(self.b), settings=settings)
        other = best_strand(turned, job or Job(), score_only=True)[1].best
        # In letters that would have to turn from a mismatch into a match.
        gained = (other - mine) / max(int(np.ptp(problem.scheme.pairs)), 1)
        enough = other >= 2 * mine if problem.local else gained >= min(problem.m // problem.pair_height, problem.n) / 16
        return problem.scheme.number(other) if gained >= 4 and enough else None

    def _as_asked(self, optimal: Alignment, job: Job) -> Alignment:
        return optimal.carrying(self.chances(job).of(optimal, job)) if self._with_confidence else optimal

    def _mirrored(self, job: Job) -> Fill:
        if why := self._fill.model.why_no_suffix_table:
            raise InputError(f"this model has no suffix table, and so no best path through a cell: {why}")
        self._mirror = self._mirror or self._fill.mirrored(job)
        return self._mirror

    def _hits_on(self, pair: Pair, job: Job) -> Iterator[Alignment]:
        same = pair.a.reverse == self._pair.a.reverse
        if self.seeds:
            yield from seeded_hits(pair, self._fill if same else Fill(pair.problem(), "seeds", pair.threads, job), job)
            return
        # For a circular B the band can only be "auto", whose width says nothing of other rotations.
        band = None if pair.is_circular else self.settings.band
        fill = self._fill if same and band == self.settings.band else Fill(pair.problem(), band, pair.threads, job)
        table = fill.exact_table(Rect(0, 0, fill.problem.m, fill.problem.n), job)
        yield from circular_hits(pair, table, job) if pair.is_circular else hits_in(pair, table, fill.proven, job)

    def _sites_on(self, pair: Pair, job: Job) -> Iterator[Alignment]:
        fill = self._fill
        if pair.a.reverse != self._pair.a.reverse:
            strand = "reverse" if pair.a.reverse else "forward"
            pair, fill = best_strand(replace(pair, settings=replace(self.settings, strand=strand)), job, False)
        yield from sites_in(pair, fill, 0 if self._fill.best > 0 else None, job)


def as_alignment(given: Result | Alignment) -> Alignment:
    alignment = given.alignment if isinstance(given, Result) else given
    check_made_by("align or solve", Alignment, alignment)
    return alignment
