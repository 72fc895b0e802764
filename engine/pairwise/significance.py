"""How surprising a local alignment's score is: Karlin and Altschul's bits and E-value.

E = K m n exp(-lambda S) is how many alignments this good two unrelated sequences of these lengths would give.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.messages import named, use, with_gist
from engine.pairwise.alignment import Alignment
from engine.pairwise.pair import Pair
from engine.pairwise.result import Result, as_alignment
from engine.pairwise.strands import best_strand
from engine.scoring.composition import lambda_ratio
from engine.scoring.karlin_altschul import PUBLISHED
from engine.scoring.matrices import as_in_blast, load_matrix
from engine.scoring.numbers import format_number
from engine.scoring.settings import Settings
from engine.sequences.record import Record
from engine.sequences.repeats import simple_repeats

# A scoring without published constants is fitted to so many random pairs.
SHUFFLES = 200
_SHORTEST_SHUFFLE, _LONGEST_SHUFFLE = 60, 200
# Between unrelated sequences, a score that grows with the logarithm of the length gains less than this on tripling it.
_MOST_GROWTH = 2.0
_LONGEST_SIMPLE_REPEAT, _MATCHES_BEYOND_CHANCE = 100_000, 4
# From this E-value on, one unrelated pair in ten has as good a match.
_CHANCE = 0.1
# Below this E-value, fewer than one unrelated pair in a thousand has.
_DOUBTFUL = 0.001


class Significance(NamedTuple):
    """An `evalue` too small for a float is 0."""

    bits: float
    evalue: float

    @property
    def is_chance(self) -> bool:
        return self.evalue >= _CHANCE

    @property
    def verdict(self) -> str:
        """In plain words, unless the match is clearly real."""
        if self.is_chance:
            return "no better than chance"
        return "may be chance" if self.evalue >= _DOUBTFUL else ""

    @property
    def bits_text(self) -> str:
        return f"{self.bits:.1f}" if self.bits < 100 else f"{math.floor(self.bits)}"

    @property
    def evalue_text(self) -> str:
        if self.evalue < 1e-300:
            return "<1e-300"
        return f"{self.evalue:.0f}" if 10 <= self.evalue < 10**6 else f"{self.evalue:.2g}"


def chance_words(ranked: Iterable[Significance]) -> str:
    """Where in a list, best first, the matches stop meaning anything. Empty if all are clearly real."""
    doubtful = 0
    for rank, each in enumerate(ranked, 1):
        if each.is_chance and doubtful:
            return f"From rank {doubtful} on they may be chance; from {rank} on they are no better than chance."
        if each.is_chance:
            return f"From rank {rank} on, the matches are no better than chance."
        if each.verdict and not doubtful:
            doubtful = rank
    return f"From rank {doubtful} on, the matches may be chance." if doubtful else ""


@dataclass(frozen=True)
class Statistics:
    """For one scoring, and a search space of so many `cells`."""

    lambda_: float
    k: float
    cells: int
    method: str

    def of(self, score: float) -> Significance:
        nats = self.lambda_ * score - math.log(self.k)
        return Significance(nats / math.log(2), self.cells * math.exp(-nats))


class _Hit(Protocol):
    @property
    def record(self) -> Record: ...


@runtime_checkable
class Searched(Protocol):
    """What `statistics` needs of the result of a search."""

    @property
    def query(self) -> Record: ...

    @property
    def hits(self) -> Sequence[_Hit]: ...

    @property
    def settings(self) -> Settings: ...

    @property
    def letters(self) -> int: ...


def statistics(found: Result | Alignment | Searched, job: Job | None = None) -> Statistics:
    """How surprising local scores are. The outcome's `of(score)` gives `bits` and `evalue`.

    Args:
        found: what `align`, `solve` or `search` returns, in local mode. It serves for further hits too.
        job: a `Job`, to follow the work or to stop it.

    Raises `InputError` where the scores have no such statistics.

    >>> best = align("HEAGAWGHEE", "PAWHEAE", mode="local")
    >>> statistics(best).of(best.score).verdict
    'may be chance'
    """
    found = found if isinstance(found, Searched) else as_alignment(found)
    settings = found.settings
    if settings.mode != "local":
        raise InputError("bits and E-values are for local alignments; " + use("mode", "local"), "mode")
    if isinstance(found, Alignment):
        a, others, letters = found.a.record, [found.b.record], len(found.b)
    else:
        a, others, letters = found.query, [hit.record for hit in found.hits], found.letters
    if not (a.letters and (b := "".join(each.letters for each in others))):
        raise InputError("an empty sequence has no bits or E-value")
    pair = Pair.checked(a, max(others, key=len), settings)
    cells = len(a) * letters * (2 if settings.strand == "both" else 1)
    if constants := _published(pair.settings):
        lambda_, k = constants
        scoring, type = pair.settings.scoring, pair.settings.type or "dna"
        ratio = min(lambda_ratio(each.a.letters, b, scoring, type, lambda_) for each in pair.strands())
        method = "Karlin-Altschul, with BLAST's published constants"
        return Statistics(ratio * lambda_, k, cells, method if ratio == 1 else f"{method}, for this composition")
    # A search may have a protein query and DNA records, which a translated pair holds the other way round.
    sides = (a.letters, b) if pair.a.record is a or not settings.scoring.translate else (b, a.letters)
    constants = _fitted(*sides, pair.settings, job or Job())
    return Statistics(*constants, cells, f"a Gumbel fit to {SHUFFLES} seeded shuffles")


def needs_shuffles(settings: Settings) -> bool:
    """Whether the statistics of these settings in force have to be fitted, as no constants are published."""
    return not _published(settings)


def quick_significance(result: Result) -> Significance | None:
    """Of a local alignment, if that takes no shuffles."""
    is_known = result.settings.mode == "local" and result.alignment.length and _published(result.settings)
    return statistics(result).of(result.score) if is_known else None


def repeat_notice(result: Result) -> str | None:
    """For a local alignment that would be no better than chance without its simple repeats."""
    alignment, type = result.alignment, result.settings.type
    if result.settings.mode != "local" or type not in ("dna", "protein") or not alignment.has_even_columns:
        return None
    if not 0 < alignment.length <= _LONGEST_SIMPLE_REPEAT:
        return None
    rows = alignment.cells[0]
    mask, name = simple_repeats(alignment.a.letters[rows[0] : rows[-1]], type)
    is_outside = ~mask[np.minimum(rows[:-1] - rows[0], len(mask) - 1)]
    differing = int(np.count_nonzero(alignment.differs & is_outside))
    matching = int(np.count_nonzero(is_outside)) - differing
    by_chance = math.log(len(result.a) * len(result.b), 4 if type == "dna" else 10) + _MATCHES_BEYOND_CHANCE
    if 2 * np.count_nonzero(mask) < len(mask) or matching - (differing if type == "dna" else 0) >= by_chance:
        return None
    return f"what aligns is only {name}, which unrelated sequences often share; no E-value allows for that"


def _published(settings: Settings) -> tuple[float, float] | None:
    scoring, matrix = settings.scoring, settings.scoring.loaded_matrix
    if not scoring.is_affine or scoring.gap_model != "affine" or scoring.given("transition"):
        return None
    if settings.type != ("protein" if matrix else "dna") or scoring.ambiguity == "match":
        return None
    if matrix:
        # BLAST's constants hold for its own matrix, and for a built-in one in the same units.
        theirs = as_in_blast(load_matrix(matrix.name)) if any(matrix.name == key[0] for key in PUBLISHED) else None
        if not theirs or not (
            matrix is theirs or (matrix.is_built_in and matrix.units_per_bit == theirs.units_per_bit)
        ):
            return None
    pairs = matrix.name if matrix else (scoring.match, scoring.mismatch)
    return PUBLISHED.get((pairs, scoring.gap_cost(1) - (scoring.gap_extend or 0), scoring.gap_extend))


def _fitted(a: str, b: str, settings: Settings, job: Job) -> tuple[float, float]:
    """Gumbel's distribution, by its moments, from random sequences with the make-up of A and of B."""
    chance = np.random.default_rng(0)
    settings = replace(settings, strand="forward", circular=None, band=None, threads=1)
    height = 3 if settings.scoring.translate else 1

    def scores(count: int, m: int, n: int) -> list[float]:
        found = []
        for _ in range(count):
            drawn = (
                Record("", "".join(map(letters.__getitem__, chance.integers(len(letters), size=size).tolist())))
                for letters, size in ((a, m * height), (b, n))
            )
            fill = best_strand(Pair.checked(next(drawn), next(drawn), settings), job.quiet(), score_only=True)[1]
            found.append(fill.problem.scheme.number(fill.best))
            job.advance(1)
        return found

    job.begin("Aligning shuffles", SHUFFLES + 16)
    short, long = (np.mean(scores(8, size, size)) for size in (_LONGEST_SHUFFLE, 3 * _LONGEST_SHUFFLE))
    if long > _MOST_GROWTH * short:
        cause = "even random sequences align from end to end"
        remedy = "raise " + named("gap_open") + ", or the penalty for a mismatch"
        raise InputError(with_gist(f"under these scores {cause}, so there are no bits or E-value; " + remedy, cause))
    m, n = (min(max(length, _SHORTEST_SHUFFLE), _LONGEST_SHUFFLE) for length in (len(a) // height, len(b)))
    sample = np.array(scores(SHUFFLES, m, n))
    if not sample.std():
        cause = f"every shuffle scores {format_number(sample[0].item())}"
        raise InputError(with_gist(f"{cause}, so there are no bits or E-value", cause))
    lambda_ = math.pi / math.sqrt(6) / float(sample.std(ddof=1))
    mode = float(sample.mean()) - np.euler_gamma / lambda_
    return lambda_, math.exp(min(lambda_ * mode, 700)) / (m * height * n)
