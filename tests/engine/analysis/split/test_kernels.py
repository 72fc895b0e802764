"""The kernels of split alignment, each against plain Python."""

import math
import random
from itertools import accumulate, groupby, pairwise

import numpy as np
import pytest

from engine import Job, Record, Scoring
from engine.analysis.split import aligning, junctions, overlaps, series
from engine.analysis.split.outcome import SplitSummary
from engine.analysis.split.pieces import Piece, column_gains, letters_in
from engine.analysis.split.strands import Strands
from engine.analysis.split.totals import Tally, path_score
from engine.dp.core.steps import DIAGONAL, LEFT, UP
from engine.scoring.scheme import Scheme
from engine.seeds.anchors import Anchors
from engine.seeds.kmers import NO_BASE, as_bases
from engine.sequences.letters import NUCLEOTIDES
from tests.engine.plain import letters, mutated
from tests.engine.seeds.plain import best_chain

seeded = pytest.mark.parametrize("seed", range(10))


def random_path(seed):
    """Steps, and bases of A and of B that mostly match along them."""
    rng, steps, a, b = random.Random(seed), [], [], []
    for kind in [DIAGONAL, *rng.choices([DIAGONAL, DIAGONAL, UP, LEFT], k=20), DIAGONAL]:
        for _ in range(rng.choice([1, 2, 7, 8, 9, 30, 50])):
            base = rng.choice([0, 1, 2, 3] * 9 + [NO_BASE])
            steps.append(kind)
            a += [base] * (kind != LEFT)
            b += [base if rng.random() < 0.8 else rng.randrange(5)] * (kind != UP)
    return [np.array(each, np.uint8) for each in (steps, a, b)]


def runs(steps, a, b):
    """Each run's kind, and its columns as pairs of letters. A gap is None."""
    of_a, of_b = iter(a.tolist()), iter(b.tolist())
    for kind, run in groupby(steps.tolist()):
        yield kind, [(None if kind == LEFT else next(of_a), None if kind == UP else next(of_b)) for _ in run]


def plain_gains(steps, a, b):
    gains = []
    for kind, columns in runs(steps, a, b):
        if kind == DIAGONAL:
            gains += [0 if NO_BASE in (x, y) else 2 if x == y else -3 for x, y in columns]
        else:
            gains += [1 - (60 if len(columns) >= 50 else 5 + 2 * min(len(columns), 5))] + [0] * (len(columns) - 1)
            gains[-1] -= 1
    return gains


@seeded
def test_each_column_has_its_gain(seed):
    path = random_path(seed)
    assert column_gains(*path).tolist() == plain_gains(*path)


def test_a_path_that_is_longer_than_its_bases_is_refused():
    steps, a, b = random_path(0)
    with pytest.raises(RuntimeError):
        column_gains(steps, a[:-1], b)


@seeded
def test_a_survey_stops_at_an_event_and_finds_the_best_start(seed):
    steps, a, b = random_path(seed)
    drifts = accumulate({DIAGONAL: 0, UP: 1, LEFT: -1}[step] for step in steps)
    kept = steps[: next((at for at, drift in enumerate(drifts) if abs(drift) >= 50), len(steps))]
    scores = [0, *accumulate(plain_gains(kept, a, b))]
    expected = len(kept), *letters_in(kept), scores[-1], scores.index(max(scores)), max(scores)
    assert aligning._survey(steps, a, b, np.empty(len(steps), np.int8)) == expected


@seeded
def test_the_deepest_fall_is_the_first_and_shortest_of_all_that_lose_most(seed):
    gains, fall = np.random.default_rng(seed).choice(np.array([2, 2, 0, -2, -3], np.int8), 100), np.empty(2, np.int64)
    scores = [0, *accumulate(gains.tolist())]
    falls = [(scores[start] - scores[stop], -stop, start) for stop in range(101) for start in range(stop)]
    assert (junctions._deepest_fall(gains, fall), -fall[1], fall[0]) == max(falls)


@seeded
def test_a_path_is_scored_under_the_users_scheme(seed):
    path = random_path(seed)
    scheme = Scheme(Scoring(match=3, mismatch=-4, gap_open=7, gap_extend=1).with_defaults("dna"), NUCLEOTIDES, "dna")
    scores = [
        sum(scheme.pairs[column] for column in columns) if kind == DIAGONAL else -7 - len(columns)
        for kind, columns in runs(*path)
    ]
    assert path_score(*path, scheme) == sum(scores)


@seeded
def test_the_summary_counts_the_columns_of_either_strand_round_the_origin(seed):
    steps, a, b = random_path(seed)
    strands, gains, tally = Strands([Record("b", "A" * 700)], True, Job()), plain_gains(steps, a, b), Tally()
    paired = set()
    for strand, j in zip(strands.strands, (650, 37 * seed), strict=True):
        tally.add(Piece(strand, 0, len(a), j, j + len(b), steps, np.array(gains, np.int8)))
        indices = j + np.flatnonzero(steps[steps != UP] == DIAGONAL)
        paired |= set((-1 - indices if strand.reverse else indices) % 700)
    of_pairs = [gain for gain, step in zip(gains, steps, strict=True) if step == DIAGONAL]
    gaps = sum(kind != DIAGONAL for kind, _ in runs(steps, a, b))
    identity = of_pairs.count(2) / (len(steps) - of_pairs.count(0))
    expected = 2 * len(of_pairs), len(paired), 2 * of_pairs.count(-3), 2 * gaps, identity
    assert (tally.summary(), tally.not_called) == (SplitSummary(*expected), 2 * of_pairs.count(0))


@seeded
def test_counts_by_stretches_are_those_of_an_array(seed):
    rng, counts, plain = random.Random(seed), overlaps._Counts(), np.zeros(50, int)
    for _ in range(20):
        start, stop, amount, first = rng.randrange(50), rng.randrange(51), rng.randrange(-3, 4), rng.randrange(50)
        counts.add(start, stop, amount)
        plain[start:stop] += amount
        indices = np.arange(first, first + rng.randrange(9)) % 50
        assert counts.at(indices).tolist() == plain[indices].tolist()


def two_records(rng):
    """B with near copies within and between its records, and its text."""
    repeat = letters(rng, 120)
    records = [Record(name, "".join(letters(rng, 300) + mutated(rng, repeat, 0.03) for _ in range(4))) for name in "xy"]
    strands = Strands(records, False, Job())
    return strands, "".join("ACGTN"[base] for base in strands._text)


def shuffled_anchors(rng, strands, text):
    starts = [rng.randrange(len(text) - 500) for _ in range(6)]
    a = as_bases(mutated(rng, "".join(text[start : start + rng.randrange(30, 500)] for start in starts), 0.04))
    return strands.anchors_along_b(a, Job())[0]


@seeded
def test_the_series_is_the_best_under_its_prices(seed):
    rng = random.Random(seed)
    strands, text = two_records(rng)
    anchors = shuffled_anchors(rng, strands, text)
    anchors = anchors.take(series._not_overshadowed(series.Boxes.of(anchors), anchors.length, 20)[:100])
    (i, j, length, _), numbers = anchors, strands.number_at(anchors.j)

    def cost(p, q):
        down, across = i[q] - i[p] - length[p], j[q] - j[p] - length[p]
        if down + length[q] <= 0:
            return math.inf
        here, there = (min(each, len(text) - each) for each in (j[p] + length[p], j[q]))
        price = 20 + 0.05 * math.log2(abs(there - here) + 1)
        if numbers[p] == numbers[q] and j[q] >= j[p] and across + length[q] > 0:
            price = min(price - 4, 2 + 0.25 * abs(down - across) + 0.04 * max(min(down, across), 0))
        elif numbers[p] == numbers[q]:
            price -= 1
        return price + max(-down, 0)

    chosen, _ = best_chain(length, cost)
    assert np.array_equal(series.best_series(anchors, strands, 20.0, Job()), anchors.take(chosen))


def test_the_logarithm_is_as_good_as_the_librarys():
    for number in (1, 2, 3, 7, 1000, 2**20 - 1, 2**20, 6 * 10**9):
        assert series._log2(number) == pytest.approx(math.log2(number), rel=1e-15)


@seeded
def test_a_piece_ends_at_a_jump_a_long_indel_or_a_long_hole(seed):
    rng = random.Random(seed)
    strands, _ = two_records(rng)
    i = np.cumsum([rng.choice([-5, 10, 40, 320, 321]) for _ in range(40)])
    j = (i + np.cumsum([rng.choice([0, 0, 0, 3, -49, 50]) for _ in i])) % (len(strands._text) - 30) + 1
    anchors, numbers = Anchors(i, j, *np.full((2, 40), 20)), strands.number_at(j)
    cuts = [
        q
        for p, q in pairwise(range(40))
        if numbers[p] != numbers[q]
        or not (0 < i[q] - i[p] <= 320 and j[q] > j[p] and abs(j[q] - j[p] - i[q] + i[p]) < 50)
    ]
    expected = [
        (strands.strands[numbers[p]], i[p], i[q - 1] + 20, j[p] - start, j[q - 1] + 20 - start)
        for p, q in pairwise([0, *cuts, 40])
        for start in [strands.starts[numbers[p]]]
    ]
    assert [(p.strand, p.i, p.end_i, p.j, p.end_j) for p in series.pieces_of(anchors, strands)] == expected


@seeded
def test_a_short_anchor_needs_a_like_flank(seed):
    rng = random.Random(seed)
    strands, text = two_records(rng)
    a = "".join(letter if rng.random() < 0.4 else rng.choice("ACGT") for letter in text[:600])
    i, length = np.arange(24, 540, 5), np.array(rng.choices([10, 17, 18], k=104))

    def is_alike(start):
        return sum(a[at] == text[at] for at in range(start, start + 24)) > 12

    kept = [at for at, size in zip(i, length, strict=True) if size > 17.5 or is_alike(at - 24) or is_alike(at + size)]
    assert strands.with_like_flanks(Anchors(i, i, length, length), as_bases(a), 17.5).i.tolist() == kept


@seeded
def test_the_exact_copies_of_a_read_are_its_first_in_b(seed):
    rng = random.Random(seed)
    in_tandem = Strands([Record("b", "ACG" * 400)], False, Job()), f"N{'ACG' * 400}N" * 2
    for strands, text in (two_records(rng), in_tandem):
        forward = text[: len(text) // 2]
        for start in rng.sample(range(len(forward) - 40), 20):
            read = forward[start : start + rng.randrange(16, 40)]
            places = [at for at in range(len(forward)) if forward.startswith(read, at) and "N" not in read]
            assert strands._exact_copies(as_bases(read))[1].tolist() == places[:32]
