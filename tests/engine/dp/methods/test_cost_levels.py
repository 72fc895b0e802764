"""Cost levels against the tiled table and its general traceback."""

import math
import random
from itertools import permutations

import pytest

from engine import Scoring, Settings, solve
from engine.dp.methods.cost_levels import CostLevels, LevelCosts, by_cost_levels
from engine.dp.methods.row_by_row import row_by_row_seconds
from engine.pairwise.pair import Pair
from engine.scoring.settings import ENDS, MOVES

SCORINGS = [
    Scoring(),
    Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=1),
    Scoring(match=2, mismatch=-1, gap_open=0, gap_extend=0),
    Scoring(match=1, mismatch=-9, gap_open=1, gap_extend=1),
    Scoring(match=1, mismatch=-1, gap_open=2, gap_extend=0),
    Scoring(match=1, mismatch=2, gap_open=1, gap_extend=1),
    Scoring(matrix="NUC.4.4", gap_open=10, gap_extend=0.5, gap_convention="emboss"),
    Scoring(transition=-1, ambiguity="match"),
    Scoring(ambiguity="mismatch"),
]
ONLY_GLOBAL = [Scoring(distance=True), Scoring(match=-1, mismatch=-2)]


def similar_pair(rng):
    """Repeats, runs of one letter and of N make ties; a moved block makes a far diagonal better than the near ones."""

    def piece():
        unit = "".join(rng.choices("ACGT", k=rng.choice([1, 2, 3, 7, 30, 30])))
        return (rng.choice([unit] * 6 + ["N"]) * 30)[: rng.choice([1, 2, 9, 20, 30])]

    a = b = "".join(piece() for _ in range(rng.randrange(1, 5)))
    for _ in range(rng.randrange(5)):
        at, cut = rng.randrange(len(b) + 1), rng.choice([0, 1, 1, 2, 12])
        b = b[:at] + rng.choice(["", *"ACGTN", piece(), b[:at][-6:]]) + b[at + cut :] or "A"
    if rng.random() < 0.2:
        at = rng.randrange(len(b))
        b = b[at:] + b[:at]
    return rng.sample([a, b], 2)


def problem_of(a, b, scoring=None, **options):
    return Pair.checked(a, b, Settings(scoring or Scoring(), **options)).problem()


@pytest.mark.parametrize("mode", ["global", "local", "fit", "overlap", "any free ends"])
def test_score_and_path_are_the_tables_under_every_tie_order(mode, use_kernel):
    use_kernel("numpy")
    rng, served = random.Random(mode), 0
    for _ in range(80):
        (a, b), scoring = similar_pair(rng), rng.choice(SCORINGS + ONLY_GLOBAL * (mode == "global"))
        options = {"free_ends": rng.sample(ENDS, rng.randrange(1, 4))} if " " in mode else {"mode": mode}
        problem = problem_of(a, b, scoring, type="dna", **options)
        if not (costs := LevelCosts.of(problem)):
            continue
        # The narrowest band that the cost allows is the hardest test of the proof.
        narrow = CostLevels(problem, costs, 1)
        assert narrow.reach_the_end(10**6)
        whole = CostLevels(problem, costs, len(a + b))
        assert whole.reach_the_end(narrow.cost)
        tight = CostLevels(problem, costs, costs.margin(len(a), len(b), whole.cost))
        assert tight.reach_the_end(whole.cost)
        guessed = by_cost_levels(problem, costs, math.inf)
        served += guessed is not None
        result = solve(a, b, Settings(scoring, band=400, type="dna", **options))  # a band always means the tiled table
        for prefer in permutations(MOVES):
            wanted = result.preferring(prefer)
            for levels in filter(None, (tight, guessed)):
                i, j, steps = levels.path(tuple(map(MOVES.index, prefer)))
                found = problem.scheme.number(levels.best), i, j, steps.tolist()
                start = (int(side[0]) for side in wanted.cells)
                assert found == (wanted.score, *start, wanted.steps.tolist()), (a, b, scoring, options, prefer)
    assert served > 55


def test_similar_reads_are_served_and_unrelated_ones_are_not():
    rng = random.Random(1)
    a, other = ("".join(rng.choices("ACGT", k=150)) for _ in range(2))
    for b, is_served in ((a[:40] + a[43:100] + "N" + a[101:], True), (other, False)):
        problem = problem_of(a, b)
        assert bool(by_cost_levels(problem, LevelCosts.of(problem), row_by_row_seconds(150, 150))) == is_served


def test_scorings_that_have_no_levels_are_left_alone(tmp_path):
    (tmp_path / "priced").write_text("  A C -\nA 1 -1 -1\nC -1 1 -2\n- -1 -2 0\n")
    assert not LevelCosts.of(problem_of("ACCA", "ACA", Scoring(matrix=tmp_path / "priced")))
    assert not LevelCosts.of(problem_of("HEAGAWGHEE", "PAWHEAE"))
    assert not LevelCosts.of(problem_of("ACCA", "ACA", Scoring(distance=True), mode="fit"))
    assert not LevelCosts.of(problem_of("ACCA", "ACA", Scoring(match=0, gap_open=1, gap_extend=0)))
