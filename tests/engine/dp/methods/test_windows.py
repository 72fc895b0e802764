"""A read in a long target: the windows against the full table, and their bound against alignments that just meet it."""

import random
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from engine import Job, Scoring, Settings, score, solve
from engine.dp.methods import fill as banding
from engine.dp.methods import window_bound, windows
from engine.dp.methods.method import Task
from engine.dp.methods.window_bound import WindowBound
from engine.pairwise.pair import Pair
from engine.sequences.letters import reverse_complement
from tests.engine.dp.solved import solve_with_fill
from tests.engine.plain import ORDERS, PROTEIN, letters, mutated, whole_grid

SCORINGS = [
    Scoring(),
    Scoring(distance=True),
    Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=1),
    Scoring(match=5, mismatch=-4, gap_open=11, gap_extend=1),
    Scoring(match=2, mismatch=-3, transition=-1),
    Scoring(ambiguity="literal"),
]


@pytest.fixture(autouse=True)
def small_windows(monkeypatch):
    monkeypatch.setattr(banding, "AUTOMATIC_FROM_CELLS", 1000)
    monkeypatch.setattr(windows, "CELLS_OF_A_SETUP", 0)
    monkeypatch.setattr(windows, "MOST_OF_THE_TABLE", 2)


def full_table(a, b, settings):
    return solve(a, b, replace(settings, band=10**6))


def edited(rng, read):
    return mutated(rng, read, rng.choice([1e-9, 0.01, 0.025]), longest_gap=3)


def among_flanks(rng, *parts):
    return "".join(letters(rng, rng.randint(0, 500)) + part for part in parts) + letters(rng, 400)


def repeats(rng):
    unit = letters(rng, 50)
    read = letters(rng, 40) + unit + letters(rng, 40) + mutated(rng, unit, 0.05) + letters(rng, 20)
    return read, among_flanks(rng, unit, edited(rng, read), unit * 3, edited(rng, read), read[:120])


def satellite(rng):
    unit = letters(rng, rng.choice([1, 2, 5, 17, 40]))
    array = mutated(rng, unit * (600 // len(unit)), rng.choice([1e-9, 0.01]))
    target = among_flanks(rng, array, letters(rng, 300))
    start = max(target.index(array) + rng.randint(-150, 550), 0)
    return edited(rng, target[start : start + 200]), target


def unknown_runs(rng):
    read = letters(rng, 100) + "N" * rng.randint(0, 8) + letters(rng, 130)
    copy = read[:30] + "N" * 4 + read[34:]
    return read, among_flanks(rng, "N" * 300, edited(rng, copy) + "N" * 40)


def equal_copies(rng):
    """Each has one mismatch, so that in local mode a later copy may end in an earlier row."""
    read = letters(rng, 160)
    places = rng.choices([0, 159, 80], k=3)
    copies = [read[:at] + reverse_complement(read[at]) + read[at + 1 :] for at in places]
    return read, among_flanks(rng, *copies)


def edits_at_the_ends(rng):
    middle = letters(rng, 200)
    read = letters(rng, rng.randint(0, 4)) + middle + letters(rng, rng.randint(0, 4))
    copy, flank = middle[:3] + middle[rng.randint(3, 6) : -5] + letters(rng, 2) + middle[-5:], letters(rng, 900)
    return read, rng.choice([copy + flank, flank + copy, copy + flank + copy])


def random_case(make, seed):
    rng = random.Random(seed)
    (read, target), scoring = make(rng), SCORINGS[seed % len(SCORINGS)]
    mode = "fit" if scoring.distance else rng.choice(["fit", "local", "overlap"])
    settings = Settings(scoring, mode=mode, prefer=rng.choice(ORDERS), type="dna")
    if rng.random() < 0.7:
        return read, target, settings
    return target, read, replace(settings, mode=None, free_ends=("a-start", "a-end")) if mode == "fit" else settings


@pytest.mark.parametrize("most_matches", [0, 10**6])
@pytest.mark.parametrize("make", [repeats, satellite, unknown_runs, equal_copies, edits_at_the_ends])
def test_the_answer_and_its_ties_are_the_full_tables(make, most_matches, monkeypatch):
    monkeypatch.setattr(window_bound, "MOST_MATCHES", most_matches)
    methods = []
    for seed in range(12):
        a, b, settings = random_case(make, seed + most_matches)
        (result, fill), full = solve_with_fill(a, b, settings), full_table(a, b, settings)
        methods.append(fill.method)
        assert (result.alignment, result.proven_optimal, result.band_width) == (full.alignment, True, None)
        assert all(result.preferring(order) == full.preferring(order) for order in ORDERS)
        ties, expected, cells = result.ties(), full.ties(), (range(len(a) + 1), range(len(b) + 1))
        assert ties.count == expected.count
        assert np.array_equal(ties.mask(*cells), expected.mask(*cells))
    assert methods.count("proven band") >= 8


@pytest.mark.parametrize("seed", range(6))
def test_small_tiles_give_the_same(seed, each_form, tiny_tiles):
    a, b, settings = random_case(equal_copies, seed)
    result, fill = solve_with_fill(a, b, settings)
    assert fill.method == "proven band"
    assert result.alignment == full_table(a, b, settings).alignment


@pytest.mark.parametrize("mode", ["fit", "local"])
def test_further_hits_and_far_cells_are_the_full_tables(mode):
    rng = random.Random(1)
    read, settings = letters(rng, 120), Settings(mode=mode)
    target = among_flanks(rng, mutated(rng, read, 0.2), read, read[:60])
    (result, fill), full = solve_with_fill(read, target, settings), full_table(read, target, settings)
    assert (fill.method, fill.has_table) == ("proven band", False)
    assert list(islice(result.hits(), 3)) == list(islice(full.hits(), 3))
    assert result.through(60, 5) == full.through(60, 5)
    np.testing.assert_array_equal(whole_grid(result.grid), whole_grid(full.grid))
    np.testing.assert_array_equal(whole_grid(result.suffix_grid()), whole_grid(full.suffix_grid()))


@pytest.fixture
def filled_cells(monkeypatch):
    sizes, table = [], Task.table

    def counted(task, *arguments):
        sizes.append(task.problem.m * task.problem.n)
        return table(task, *arguments)

    monkeypatch.setattr(Task, "table", counted)
    return sizes


@pytest.mark.parametrize("mode", ["fit", "local"])
@pytest.mark.parametrize("copies", ["forward", "reverse", "tie", "forward by one", "reverse by one"])
def test_neither_strand_needs_a_whole_table(mode, copies, filled_cells):
    rng = random.Random(2)
    read = letters(rng, 200)
    worse, turned = read[:99] + reverse_complement(read[99]) + read[100:], reverse_complement
    parts = {
        "forward": [worse],
        "reverse": [turned(worse)],
        "tie": [turned(read), read],
        "forward by one": [read, turned(worse)],
        "reverse by one": [worse, turned(read)],
    }
    target, settings = among_flanks(rng, *parts[copies], letters(rng, 9000)), Settings(mode=mode, strand="both")
    result = solve(read, target, settings)
    assert score(read, target, mode=mode, strand="both") == result.score
    assert sum(filled_cells) < len(read) * len(target) / 3
    assert result.strand == ("-" if copies.startswith("reverse") else "+")
    assert (result.alignment, result.proven_optimal) == (full_table(read, target, settings).alignment, True)


@pytest.mark.parametrize("kind", ["satellite", "N run", "RNA", "protein"])
def test_the_hit_is_found_without_a_whole_table(kind, filled_cells):
    rng = random.Random(3)
    alphabet = PROTEIN if kind == "protein" else "ACGT"
    inside = {"satellite": "GGAAT" * 4, "N run": "N" * 14}.get(kind, "")
    read = letters(rng, 200, alphabet) + inside + letters(rng, 200, alphabet)
    target = inside * 60 + letters(rng, 20_000, alphabet) + read[:50] + read[51:300] + read[302:]
    settings = Settings(Scoring(match=2, mismatch=-3), mode="fit")
    result = solve(read.replace("T", "U") if kind == "RNA" else read, target, settings)
    assert sum(filled_cells) < len(read) * len(target) / 4
    assert result.alignment.cigar == full_table(read, target, settings).alignment.cigar


@pytest.mark.parametrize("scoring", [Scoring(ambiguity="match"), Scoring(gap_open=3, gap_extend=0)])
def test_edits_that_cost_nothing_get_the_full_table(scoring):
    rng = random.Random(4)
    read = letters(rng, 100)
    target = among_flanks(rng, read[:50] + read[51:], "N" * 100)
    assert solve_with_fill(read, target, Settings(scoring, mode="fit"))[1].method == "table"


def test_a_read_that_is_not_there_gets_the_full_table():
    rng = random.Random(5)
    assert solve_with_fill(letters(rng, 200), letters(rng, 3000), Settings(mode="local"))[1].method == "table"


K = 12


def substituted(sequence, places):
    return "".join(reverse_complement(each) if at in places else each for at, each in enumerate(sequence))


def without(sequence, places):
    return "".join(each for at, each in enumerate(sequence) if at not in places)


def cheapest_edits(kind, copy):
    """A read whose edits spoil the most pieces for their price, and the settings under which they are the cheapest.

    The copy starts one letter into a piece, so its whole pieces start at K - 1, 2K - 1 and so on.
    """
    scoring = Scoring(match=2, mismatch=-30, gap_open=4, gap_extend=3)
    if kind == "mismatches":
        return substituted(copy, range(20, 80, K)), Settings(Scoring(match=1, mismatch=-1, gap_open=9), mode="fit")
    if kind == "gaps across two pieces":
        return without(copy + "ACGT", {2 * K - 2, 2 * K - 1, 5 * K - 2, 5 * K - 1}), Settings(scoring, mode="fit")
    if kind == "a clipped end":
        return substituted(copy, {len(copy) - 1}), Settings(scoring, mode="local")
    return copy, Settings(scoring, mode="fit")


def matched_pieces(alignment, count):
    """Of the first `count` whole pieces of B from the alignment's start."""
    (_, columns), first = alignment.cells, -(-(alignment.b_start - 1) // K)
    is_match = np.array([x == y for x, y in zip(alignment.a_aligned, alignment.b_aligned, strict=True)])
    starts = [columns.searchsorted(piece * K, "right") - 1 for piece in range(first, first + count)]
    return sum(is_match[start : start + K].sum() == K for start in starts)


@pytest.mark.parametrize("kind", ["none", "mismatches", "gaps across two pieces", "a clipped end"])
def test_the_count_of_matched_pieces_is_met_exactly(kind):
    rng, spare = random.Random(6), []
    for length in range(10 * K - 2, 11 * K):
        copy = letters(rng, length)
        read, settings = cheapest_edits(kind, copy)
        target = letters(rng, 10 * K + 1) + copy + "ACGT" + letters(rng, 200)
        best, bound = full_table(read, target, settings), WindowBound(Pair.checked(read, target, settings).problem())
        spare.append(matched_pieces(best.alignment, bound.pieces(K)) - bound.fewest_matched(K, best.score))
    assert min(spare) == 0


@pytest.mark.parametrize("most_matches", [0, 10**6])
def test_the_ranges_hold_a_path_that_drifts_as_far_as_its_loss_allows(most_matches, monkeypatch):
    """One gap near an end takes the whole loss, and all the matched pieces lie on its other side."""
    monkeypatch.setattr(window_bound, "MOST_MATCHES", most_matches)
    rng, settings = random.Random(8), Settings(Scoring(match=1, mismatch=-9, gap_open=2, gap_extend=1), mode="fit")
    read, spare = letters(rng, 10 * K), []
    for cut in (8, len(read) - 8):
        for shift in range(K):
            target = letters(rng, 200 + shift) + read[:cut] + "NNN" + read[cut:] + letters(rng, 200)
            best, bound = (
                full_table(read, target, settings),
                WindowBound(Pair.checked(read, target, settings).problem()),
            )
            (rows, columns), ranges = best.alignment.cells, bound.diagonals(bound.shared_pieces(K, Job()), best.score)
            assert np.ptp(columns - rows) == bound.drift(best.score)
            spare.append(np.minimum((columns - rows).min() - ranges[0], ranges[1] - (columns - rows).max()).max())
    assert min(spare) >= 0


@pytest.mark.parametrize("most_matches", [0, 10**6])
def test_an_exact_copy_keeps_just_the_pieces_and_the_diagonal_that_it_must(most_matches, monkeypatch):
    monkeypatch.setattr(window_bound, "MOST_MATCHES", most_matches)
    rng = random.Random(7)
    read = letters(rng, 10 * K)
    for start in range(20 * K, 21 * K):
        target = letters(rng, start) + read + letters(rng, 100)
        bound = WindowBound(Pair.checked(read, target, Settings(mode="fit")).problem())
        lowest, highest = bound.diagonals(bound.shared_pieces(K, Job()), 2 * len(read))
        assert lowest.min() <= start <= highest.max()
        if start % K == 0 or most_matches:
            assert (lowest.max(), highest.min()) == (start, start)
