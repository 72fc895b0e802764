"""The score on a circular B against the plain alignment of every rotation."""

import random
from collections import defaultdict
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from engine import InputError, Scoring, Settings, align, compare, score, solve
from engine.base.job import Job
from engine.pairwise.circular import bounds, crossing, local_ends, opening, rotating
from engine.pairwise.pair import Pair
from engine.sequences.letters import reverse_complement
from tests.engine.native.recording import recorded_calls
from tests.engine.plain import random_pair, random_settings

SCORINGS = {
    "usual": Scoring(),
    "linear": Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=1),
    "free extension": Scoring(match=3, mismatch=-2, gap_open=2, gap_extend=0),
    "matrix": Scoring(matrix="NUC.4.4", gap_open=3, gap_extend=0.5),
    "distance": Scoring(distance=True),
    "table": Scoring(gap_costs=[3, 4, 4]),
    "logarithmic": Scoring(gap_log=True, gap_open=2, gap_extend=1),
    "joined": Scoring(joined_gaps=True, gap_open=2, gap_extend=1),
}


def bases(rng, length, alphabet="ACGT"):
    return "".join(rng.choices(alphabet, k=length))


def mutated(rng, letters, rate):
    return "".join(bases(rng, rng.randrange(3)) if rng.random() < rate else letter for letter in letters)


def rotations(b):
    return [b[start:] + b[:start] for start in range(len(b))]


def read_and_plasmid(rng, longest):
    """The read starts anywhere, and may go round up to three times."""
    b = bases(rng, rng.randint(2, longest), rng.choice(["ACGT", "ACGT", "AC"]))
    start = rng.randrange(len(b))
    a = mutated(rng, (b * 4)[start : start + rng.randint(1, 3 * len(b))], rng.choice([0, 0.1, 0.3, 1])) or "A"
    return reverse_complement(a) if rng.random() < 0.2 else a, b


@pytest.mark.parametrize(
    ("name", "mode"),
    [(name, mode) for name in SCORINGS for mode in ("local", "fit") if (name, mode) != ("distance", "local")],
)
def test_the_score_is_the_best_of_all_rotations(name, mode):
    rng, scoring, crossed = random.Random(name + mode), SCORINGS[name], 0
    for _ in range(25 if scoring.takes_band else 8):
        a, b = read_and_plasmid(rng, 12)
        strand = rng.choice(["forward", "both"])
        scores = [score(a, each, scoring, mode, strand=strand, type="dna") for each in rotations(b)]
        best = min(scores) if scoring.distance else max(scores)
        found = align(a, b, scoring, mode, strand=strand, type="dna", circular=True)
        assert found.score == best == score(a, b, scoring, mode, strand=strand, type="dna", circular=True), (a, b)
        assert sum(found.column_scores) == pytest.approx(best)
        used = found.b_aligned.replace("-", "")
        assert len(used) <= len(b)
        assert (b + b).startswith(used, found.b_start - 1)
        assert found.crosses_origin == bool(used and found.b_start > found.b_end) == bool(found.b.rotation)
        if strand == "forward":
            assert found.crosses_origin == (scores[0] != best)
        elif score(a, b, scoring, mode, type="dna", circular=True) == best:
            assert found.strand == "+"
        crossed += found.crosses_origin
    assert crossed


@pytest.mark.parametrize("mode", ["local", "fit"])
def test_longer_reads_that_go_round_more_than_once(mode):
    rng = random.Random(mode)
    for _ in range(6):
        a, b = read_and_plasmid(rng, 70)
        assert score(a, b, mode=mode, circular=True) == max(score(a, each, mode=mode) for each in rotations(b))


@pytest.mark.parametrize("mode", ["local", "fit"])
def test_a_mutated_dimer_does_not_need_a_table_for_each_rotation(mode, monkeypatch):
    rng, windows = random.Random(1), []
    b = bases(rng, 400)
    copy = b[150:] + b[:150]
    copy = copy[:100] + reverse_complement(copy[100]) + copy[101:300] + copy[302:]
    filled = crossing.best_in_window
    monkeypatch.setattr(crossing, "best_in_window", lambda *given: windows.append(given) or filled(*given))
    assert align(copy * 2, b, mode=mode, circular=True).identities >= 397
    assert len(windows) < 30


@pytest.mark.parametrize("mode", ["local", "fit"])
def test_the_sweep_bounds_each_start(mode):
    rng = random.Random(mode)
    for _ in range(15):
        a, b = read_and_plasmid(rng, 9)
        problem = Pair.checked(a, b, Settings(mode=mode, type="dna")).problem()
        problem = problem.without_pairs(np.array([[rng.randint(1, len(a)), rng.randint(1, len(b))] for _ in range(3)]))
        doubled = crossing.window(problem, 0, 2 * len(b) - 1)
        by_start = bounds.bounds_by_start(doubled, len(b), 1, Job())
        for start in range(len(b)):
            if best := crossing.best_in_window(problem, start, len(b), 1, Job()):
                assert by_start[best.start] >= best.score


def plain_local_ends(problem, bonus):
    scheme, blocked, none = problem.scheme, set(map(tuple, problem.blocked.tolist())), float("-inf")
    best, left, up = (defaultdict(lambda: none) for _ in range(3))
    for i, j in product(range(problem.m + 1), range(problem.n + 1)):
        left[i, j] = max(best[i, j - 1] - scheme.open, left[i, j - 1]) - scheme.extend
        up[i, j] = max(best[i - 1, j] - scheme.open, up[i - 1, j]) - scheme.extend
        best[i, j] = max(bonus[j], left[i, j], up[i, j])
        if i and j and (i, j) not in blocked:
            best[i, j] = max(best[i, j], best[i - 1, j - 1] + scheme.pairs[problem.a[i - 1], problem.b[j - 1]])
    return [max(best[i, j] for i in range(problem.m + 1)) for j in range(problem.n + 1)]


@pytest.mark.parametrize(("scale", "lane"), [(1, np.int32), (10**7, np.int64)])
def test_the_best_local_end_in_each_column_is_the_plain_tables(scale, lane, monkeypatch):
    monkeypatch.setattr(local_ends, "_CELLS_AT_ONCE", 500)
    rng, lanes = random.Random(scale), set()
    for _ in range(15):
        a, b = random_pair(rng, 70, shortest=30)
        problem = Pair.checked(a, b, Settings(random_settings(rng, scale).scoring, mode="local", type="dna")).problem()
        problem = problem.without_pairs(np.array([[rng.randint(1, len(a)), rng.randint(1, len(b))] for _ in range(30)]))
        bonus = np.array([-scale * rng.randrange(12) for _ in range(len(b) + 1)])
        with recorded_calls() as calls:
            assert local_ends.local_ends(problem, bonus, Job()).tolist() == plain_local_ends(problem, bonus)
        lanes |= {call.lane for call in calls}
    assert np.dtype(lane) in lanes


@pytest.mark.parametrize("scoring", [*SCORINGS.values(), Scoring(max_gaps=2)], ids=[*SCORINGS, "limit"])
def test_global_mode_opens_b_where_a_starts(scoring):
    rng = random.Random(2)
    for _ in range(5):
        b, start = bases(rng, 60), rng.randrange(60)
        turned = b[start:] + b[:start]
        a = turned[:20] + mutated(rng, turned[20:40], 0.1) + turned[40:]
        found = align(a, b, scoring, circular=True)
        assert (found.b_start, found.b_end) == (start + 1, start or 60)
        assert found.score == score(a, turned, scoring)


@pytest.mark.parametrize("head", [30, 250])
def test_a_long_gap_near_the_start_does_not_move_the_opening(head):
    rng = random.Random(head)
    vector = bases(rng, 1500)
    clone = vector[:head] + bases(rng, 700) + vector[head:]
    for a, b in ((clone, vector), (vector, clone)):
        found = align(a, b[1000:] + b[:1000], circular=True)
        assert (found.b_start, found.identities, found.gaps) == (len(b) - 999, 1500, 700)


def test_a_bound_over_many_tiles_is_the_same_with_the_vector_kernel(textbook):
    rng = random.Random(6)
    b = bases(rng, 1100)
    problem = Pair.checked(mutated(rng, b[400:] + b + b[:600], 0.05), b, Settings(mode="fit")).problem()
    doubled = crossing.window(problem, 0, 2199)
    with textbook():
        plain = bounds.bounds_by_start(doubled, 1100, 1, Job())
    assert bounds.bounds_by_start(doubled, 1100, 1, Job()).tolist() == plain.tolist()


def test_free_ends_rotate_only_for_a_read_over_the_origin():
    b = bases(random.Random(3), 200)
    inside = align(b[50:120], b, preset="needle", circular=True)
    assert (inside.b_start, inside.b_end, inside.b.rotation) == (51, 120, 0)
    for ends in ("b-start", "b-end", "b-start,b-end", "a-start,a-end,b-start,b-end"):
        found = align(b[160:] + b[:30], b, free_ends=ends, circular=True)
        assert (found.score, found.b_start, found.b_end) == (140, 161, 30)


def test_compare_keeps_b_circular_in_every_mode():
    b = bases(random.Random(4), 90)
    assert [each.score for _, each in compare(b[30:] + b[:30], b, Settings(circular=True))] == [180] * 4


@pytest.mark.parametrize("strand", ["+", "-"])
def test_long_sequences_are_placed_by_shared_kmers(strand, monkeypatch):
    monkeypatch.setattr(opening, "MOST_CELLS_TO_PLACE", 0)
    monkeypatch.setattr(rotating, "MOST_CELLS_FOR_ALL_ROTATIONS", 0)
    rng = random.Random(5)
    b = bases(rng, 1500)
    a = b[900:920] + mutated(rng, b[920:] + b[:880], 0.02) + b[880:900]
    a = reverse_complement(a) if strand == "-" else a
    whole = solve(a, b, Settings(strand="both", circular=True))
    assert (whole.strand, whole.alignment.b_start, whole.proven_optimal) == (strand, 901, True)
    local = solve(a, b, Settings(mode="local", strand="both", circular=True))
    assert (local.score, local.proven_optimal) == (whole.score, False)
    assert "another rotation may score higher" in local.notices[-1]


def test_empty_and_single_letters():
    for mode in ("global", "local", "fit", "overlap"):
        for a, b in (("", "ACGT"), ("ACGT", ""), ("A", "A"), ("A", "CC")):
            assert score(a, b, mode=mode, circular=True) == score(a, b, mode=mode)


def test_what_circular_does_not_go_with():
    with pytest.raises(InputError, match="follows one rotation"):
        align("ACGT", "ACGT", mode="local", band=2, circular=True)
    with pytest.raises(InputError, match="that is the protein"):
        align("ATGAAAACC", "MKL", Scoring(translate=True), circular=True)
    with pytest.raises(InputError, match="True or False"):
        Settings(circular="yes")


def test_the_setting_is_listed_only_when_given():
    assert "circular" not in Settings().parameters()
    for text in ("true", "false"):
        settings = Settings.from_options({"circular": text})
        assert settings == replace(Settings(), circular=text == "true")
        assert settings.to_options() == {"circular": text}
