"""What two sequences share: found from k-mers where those can tell, and else by a local alignment."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.problem import Problem
from engine.dp.methods.fill import Fill
from engine.pairwise.alignment import Alignment
from engine.pairwise.pair import Pair
from engine.scoring.karlin_altschul import OF_DEFAULT_SCORES, UNGAPPED_LAMBDA
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from engine.seeds.anchors import Anchors, find_anchors
from engine.seeds.chaining import (
    MOST_EXPECTED,
    AnchorChain,
    chain_anchors,
    highest_chain_score,
    least_beyond_chance,
    twice_round,
)
from engine.seeds.kmers import NO_BASE, Bases, Integers, Sampling, as_bases, match_chance
from engine.sequences.axis import Axis
from engine.sequences.oligos import LONGEST_PRIMER
from engine.sequences.record import Record
from engine.sequences.repeats import simple_repeats

# A few differences near an end make a local alignment stop about this many letters short.
_USUAL_SLACK = 15
# On a B that is not known to be circular, fewer letters than this past its end prove nothing.
_LEAST_OVER_THE_ORIGIN = 8
_LONGEST_EXTENSION = 2000
# A strand that leads by this much is plainly the right one.
FAR_BETTER = 1.5
# A sequence that is itself little but a repeat is aligned as any other.
_MOST_OF_THE_SHORTER = 0.5
# Fewer anchors than this are chained sooner than they are sifted.
SIFTED_FROM_ANCHORS = 2000
# Two copies of an interspersed repeat seldom match for so many letters between indels.
_LONG_ANCHOR = 50
# Where long anchors cover this much, the chain hardly depends on the short ones.
_MOST_OF_A_CLOSE_PAIR = 0.9


@dataclass(frozen=True)
class Shared:
    """The indices that belong together, of A on the better strand and of B. Over B's origin, `b` runs on past its end.

    An end that is within `slack` letters of B's, or as many codons, counts as reached. `lead` is how many times
    better this strand is than the other, which is not worked out past `FAR_BETTER`.
    `has_few_anchors` says that k-mers may have missed much of the likeness.
    `repeat` names the simple repeat that is all they share, if it is.
    """

    a: range
    b: range
    reverse: bool
    score: float
    slack: int
    is_chance: bool = False
    has_few_anchors: bool = False
    lead: float = math.inf
    repeat: str = ""


def find_shared(pair: Pair, is_circular: bool | None, most_cells: int, job: Job) -> Shared | None:
    """None if k-mers find nothing and an alignment would pass `most_cells`. `is_circular` is None if unknown."""
    found = _best_shared(pair, is_circular, most_cells, job)
    type, m, n = pair.settings.type, len(pair.a), len(pair.b)
    if not found or found.is_chance or type not in ("dna", "protein") or pair.settings.scoring.translate:
        return found
    if len(found.a) > _MOST_OF_THE_SHORTER * min(m, n):
        return found
    mask, name = simple_repeats(pair.on_strand(found.reverse).a.letters[found.a.start : found.a.stop], type)
    if 2 * np.count_nonzero(mask) < len(mask):
        return found
    codes = np.frombuffer(pair.a.record.letters.encode(), np.uint8)
    masked = np.where(simple_repeats(pair.a.record.letters, type).mask, ord("N" if type == "dna" else "X"), codes)
    rest = _best_shared(
        replace(pair, a=Axis(Record("", masked.astype(np.uint8).tobytes().decode()))), is_circular, most_cells, job
    )
    return found if rest and not rest.is_chance else replace(found, repeat=name)


def _best_shared(pair: Pair, is_circular: bool | None, most_cells: int, job: Job) -> Shared | None:
    m, n, scoring = len(pair.a), len(pair.b), pair.settings.scoring
    can_align = m * n <= most_cells
    found = None
    if pair.settings.type == "dna" and not scoring.translate and not (can_align and min(m, n) <= LONGEST_PRIMER):
        found = _by_kmers(pair, is_circular, job)
    if can_align and (not found or (found.has_few_anchors and len(found.a) + 2 * found.slack < min(m, n))):
        return _better([_by_alignment(each, is_circular, job) for each in pair.strands()])
    return found


def _better(strands: list[Shared]) -> Shared | None:
    """On a tie, the forward one."""
    ranked = sorted(strands, key=lambda each: (-each.score, each.reverse))
    if len(ranked) < 2:
        return next(iter(ranked), None)
    return replace(ranked[0], lead=ranked[0].score / max(ranked[1].score, 1))


def _by_kmers(pair: Pair, is_circular: bool | None, job: Job) -> Shared | None:
    """Chaining takes longest on the wrong strand, where all anchors are repeats, so that is spared if it cannot win."""
    b, strands = as_bases(pair.b.letters), []
    for each in pair.strands():
        a = as_bases(each.a.letters)
        anchors = find_anchors(a, b, Sampling.for_lengths(len(a), len(b), match_chance(a, b)), job)
        strands.append((highest_chain_score(anchors) + 2 * _LONGEST_EXTENSION, each.a.reverse, a, anchors))
    found: list[Shared] = []
    for highest, reverse, a, anchors in sorted(strands, key=lambda strand: -strand[0]):
        if found and found[0].score >= FAR_BETTER * highest:
            break
        found += filter(None, [_by_anchors(anchors, a, b, reverse, is_circular, job)])
    return _better(found)


def _by_anchors(
    anchors: Anchors, a: Bases, b: Bases, reverse: bool, is_circular: bool | None, job: Job
) -> Shared | None:
    anchors = _without_repeats(anchors, min(len(a), len(b)))
    chain = chain_anchors(anchors, job)
    if not chain or chain.score < least_beyond_chance(len(a), len(b), match_chance(a, b)):
        return None
    found = _extended(chain, a, b, reverse, over_origin=False)
    least_gain = 1 if is_circular else _LEAST_OVER_THE_ORIGIN
    if is_circular is False or len(found.a) + least_gain > len(a):
        return found
    if not is_circular and min(found.b.start, len(b) - found.b.stop) > max(found.slack, len(found.b) // 10):
        return found
    chain = chain_anchors(twice_round(anchors, len(b)), job) or chain
    around = _extended(chain, a, b, reverse, over_origin=True)
    gains = len(around.a) - len(found.a) >= least_gain
    # A chain that goes round more than once is cut back, and may then be worth less than it seemed.
    return around if around.b.stop > len(b) and gains and around.score >= found.score else found


def _without_repeats(anchors: Anchors, shorter: int) -> Anchors:
    """In a close pair, leave out the short anchors whose letters have a partner in a long one, in both sequences."""
    is_long = anchors.matched >= _LONG_ANCHOR
    if len(anchors.i) < SIFTED_FROM_ANCHORS or not is_long.any():
        return anchors
    long = anchors.take(np.flatnonzero(is_long))
    if highest_chain_score(long) < _MOST_OF_A_CLOSE_PAIR * shorter:
        return anchors

    def overlaps_long(starts: Integers, long_starts: Integers) -> NDArray[np.bool_]:
        order = np.argsort(long_starts)
        furthest = np.append(0, np.maximum.accumulate((long_starts + long.length)[order]))
        overlaps: NDArray[np.bool_] = furthest[long_starts[order].searchsorted(starts + anchors.length)] > starts
        return overlaps

    is_repeat = ~is_long & overlaps_long(anchors.i, long.i) & overlaps_long(anchors.j, long.j)
    return anchors.take(np.flatnonzero(~is_repeat))


def _extended(chain: AnchorChain, a: Bases, b: Bases, reverse: bool, over_origin: bool) -> Shared:
    """The chain's span, and beyond it what matches without gaps. No letter of B is used twice."""
    in_a, in_b, anchors, n = chain.a_span, chain.b_span, chain.anchors, len(b)

    def extension(i: int, j: int, direction: int, room_in_a: int, room_in_b: int) -> int:
        steps = direction * np.arange(min(room_in_a, n if over_origin else room_in_b, _LONGEST_EXTENSION))
        own = a[i + steps]
        gains = np.where((own == b[(j + steps) % n]) & (own < NO_BASE), 2, -3)
        return int(np.append(0, gains.cumsum()).argmax())

    before = extension(in_a.start - 1, in_b.start - 1, -1, in_a.start, in_b.start)
    after = extension(in_a.stop, in_b.stop, 1, len(a) - in_a.stop, n - in_b.stop)
    after -= max(before + len(in_b) + after - n, 0)
    start = (in_b.start - before) % n

    # An end may be as unlike as some stretch inside, and still belong.
    breaks = np.minimum(np.diff(anchors.i), np.diff(anchors.j)) - anchors.length[:-1]
    slack = max(_USUAL_SLACK, len(in_a) // 100, min(2 * int(breaks.max(initial=0)), len(in_a) // 10))
    return Shared(
        range(in_a.start - before, in_a.stop + after),
        range(start, start + before + len(in_b) + after),
        reverse,
        chain.score + before + after,
        slack,
        has_few_anchors=2 * int(anchors.matched.sum()) < len(in_a) or len(in_a) < LONGEST_PRIMER,
    )


def _by_alignment(pair: Pair, is_circular: bool | None, job: Job) -> Shared:
    """Under the default scores, whose statistics are known."""
    given, type, n = pair.settings.scoring, pair.settings.type or "dna", len(pair.b)
    scoring = Scoring(translate=given.translate, genetic_code=given.genetic_code, ambiguity=given.ambiguity)
    pair = replace(pair, settings=Settings(scoring, mode="local", threads=pair.settings.threads).in_force(type))
    found = _best_local(pair, n, job)
    is_near_origin = min(found.b.start, n - found.b.stop) <= found.slack
    if is_circular is False or len(found.a) == len(pair.a) or not (is_circular or is_near_origin):
        return found
    letters = pair.b.letters
    around = _best_local(replace(pair, b=Axis(Record("", letters + letters[: len(pair.a)]))), n, job)
    least_gain = 1 if is_circular else 2 * _LEAST_OVER_THE_ORIGIN
    is_over = around.b.start < n < around.b.stop and len(around.b) <= n
    return around if is_over and around.score >= found.score + least_gain else found


def _best_local(pair: Pair, n: int, job: Job) -> Shared:
    problem = pair.problem()
    fill = Fill(problem, None, pair.threads, job)
    path = fill.path(pair.prefer, job)
    if path is None or not len(path.steps):
        return Shared(range(0), range(0), pair.a.reverse, 0, 0, is_chance=True)
    best = Alignment(pair.a, pair.b, fill.model, path, fill.best, True)
    in_a, in_b = (range(cells[0], cells[-1]) for cells in best.cells)
    shorter = min(problem.m // problem.pair_height, n)
    slack = max(min(_USUAL_SLACK, shorter // 3), (best.length - best.identities) // 4)
    # A match of this score has a least length, which leaves it few places to start in a primer.
    least = max(int(fill.best // problem.scheme.pairs.max()) - 1, 0) if problem.pair_height == 1 else 0
    tries = max(problem.m - least, 1) * max(n - least, 1) * (2 if pair.settings.type == "dna" else 1)
    is_chance = _expected(problem, best.score, tries) > MOST_EXPECTED
    return Shared(in_a, in_b, pair.a.reverse, best.score, slack, is_chance)


def _expected(problem: Problem, score: float, tries: int) -> float:
    """Karlin and Altschul's E-value. Lambda is lowered where the letters that are used make matches likely."""
    scheme = problem.scheme
    (gapped, k), ungapped = OF_DEFAULT_SCORES[scheme.type], UNGAPPED_LAMBDA[scheme.type]
    of_a, of_b = (np.bincount(codes, minlength=len(scheme.letters)) / len(codes) for codes in (problem.a, problem.b))
    scales = np.linspace(0.3, 1, 36)
    moments = np.exp(scales[:, None, None] * ungapped * scheme.pairs * scheme.unit / 1000) @ of_b @ of_a
    scale = scales[moments <= 1].max(initial=scales[0])
    return k * tries * math.exp(-gapped * scale * score)
