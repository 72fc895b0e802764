"""The short way for small pairs against the textbook form of the table and its general traceback."""

import pickle
import random
from itertools import permutations

import pytest

from engine import Alignment, InputError, Job, Record, Scoring, Settings, align, solve
from engine.pairwise.small_pairs import SmallPairs
from engine.scoring.settings import ENDS, MOVES

SCORINGS = [
    Scoring(),
    Scoring(match=1, mismatch=-1, gap_open=0, gap_extend=1),
    Scoring(match=1, mismatch=-9, gap_open=1, gap_extend=1),
    Scoring(match=1, mismatch=-1, gap_open=2, gap_extend=0),
    Scoring(match=1, mismatch=0, gap_open=0, gap_extend=0),
    Scoring(match=-1, mismatch=-2),
    Scoring(matrix="NUC.4.4", gap_open=10, gap_extend=0.5, gap_convention="emboss"),
    Scoring(transition=-1, ambiguity="match"),
    Scoring(distance=True),
    Scoring(match=401, mismatch=-600, gap_open=900, gap_extend=300),  # on both sides of 16 bits
]
PRICED_LETTERS = (
    "  A C G T N -\nA 3 -1 -2 0 0 -1\nC -2 2 -1 -1 0 -3\nG 0 -1 4 -3 0 -2\nT -1 1 -1 1 0 0\nN 0 0 0 0 0 -1\n"
)
PRICED_LETTERS += "- -2 -1 0 -3 -1 0\n"


def tricky_pair(rng):
    """Few letters, repeats and long gaps make many ties. Lengths lie on both sides of the vectors' ends."""
    alphabet = rng.choice(["A", "AC", "ACGT", "ACGT", "ACGTN"])

    def some(*lengths):
        return "".join(rng.choices(alphabet, k=rng.choice(lengths)))

    a = (some(1, 2, 3, 7, 70) * 70)[: rng.choice([1, 2, 5, 15, 16, 17, 31, 32, 33, 48, 70])]
    b = some(1, 3, 16, 32, 40) if rng.random() < 0.3 else a
    for _ in range(rng.randrange(4)):
        at = rng.randrange(len(b)) + 1
        b = b[:at] + some(0, 1, 2, 20) + b[at + rng.choice([0, 1, 9]) :]
    return rng.sample([a, b], 2)


@pytest.mark.parametrize("seed", range(2))
def test_the_alignment_is_the_tables_under_every_tie_order(seed, textbook, tmp_path):
    (tmp_path / "priced").write_text(PRICED_LETTERS)
    rng = random.Random(seed)
    for _ in range(200):
        scoring, (a, b) = rng.choice([*SCORINGS, Scoring(matrix=tmp_path / "priced")]), tricky_pair(rng)
        is_local = rng.random() < 0.3 and not scoring.distance
        options = {"mode": "local"} if is_local else {"free_ends": rng.sample(ENDS, rng.randrange(5))}
        options |= {"type": "dna", "strand": rng.choice(["forward", "forward", "reverse"])}
        with textbook():
            result = solve(a, b, Settings(scoring, band=200, **options))  # a band always means the tiled table
            expected = {prefer: result.preferring(prefer) for prefer in permutations(MOVES)}
        for prefer, wanted in expected.items():
            found = SmallPairs(Settings(scoring, prefer=prefer, **options)).align(result.a, result.b, Job())
            assert found == wanted, (a, b, scoring, options, prefer)
            assert found.cigar == wanted.cigar
        assert found.column_scores == wanted.column_scores
        for name in ("a_start", "a_end", "b_start", "b_end", "length", "gaps", "identities", "skips", "type"):
            assert getattr(found, name) == getattr(wanted, name), (a, b, scoring, options, name)
        for name in ("outline", "a_indices", "letters_aligned"):
            assert getattr(found, name) == getattr(wanted, name), (a, b, scoring, options, name)


def wandering_pair(rng):
    """Its best path strays from the main diagonal about as far as the middle band reaches, in 16 bits or in 32."""
    alphabet = rng.choice(["AC", "ACGT", "ACGT"])

    def some(length):
        return "".join(rng.choices(alphabet, k=length))

    start, middle, end = (some(rng.choice(lengths)) for lengths in ([0, 1, 30], [5, 20, 40, 90], [0, 1, 30]))
    reach = rng.choice([6, 7, 8, 9, 14, 15, 16, 17, 30, 31, 32])
    returning = rng.choice([reach, reach, reach - 1, 2, 0])
    return rng.sample([start + some(reach) + middle + end, start + middle + some(returning) + end], 2)


def test_a_path_near_the_edge_of_the_middle_band_is_the_tables():
    rng = random.Random(0)
    cases = [(rng.choice(SCORINGS), wandering_pair(rng)) for _ in range(300)]
    # Two best paths, of which only one lies inside.
    cases += [(SCORINGS[4], ("G" + "A" * k + "C" * k, "G" + "C" * k + "A" * k)) for k in range(14, 18)]
    for scoring, (a, b) in cases:
        result = solve(a, b, Settings(scoring, band=400, type="dna"))
        for prefer in permutations(MOVES):
            assert align(a, b, scoring, prefer=prefer, type="dna") == result.preferring(prefer), (a, b, scoring, prefer)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"mode": "local"},
        {"mode": "overlap", "strand": "reverse", "prefer": "left,up"},
        {"scoring": SCORINGS[-1]},
        {"scoring": Scoring(mismatch=-99, gap_open=0)},  # the most text
        {"type": "protein"},
    ],
)
def test_a_batch_gives_what_each_pair_does(options):
    rng, small = random.Random(0), SmallPairs(Settings(**options))
    pairs = [make(rng) for make in (tricky_pair, wandering_pair) * 40] + [("AG" * 10, "CG" * 10), ("A" * 400, "C" * 20)]
    pairs += [(Record("x", "TT" + a).cut(3, len(a) + 2), Record("y", b)) for a, b in pairs[:20]]
    found = small.align_batch(pairs, Job())
    assert 30 < sum(map(bool, found)) < len(pairs)
    for (a, b), each in zip(pairs, found, strict=True):
        if each:
            wanted = solve(a, b, small.settings).alignment
            assert (each, each.cigar, each.outline) == (wanted, wanted.cigar, wanted.outline)
            assert (each.settings, each.notices, each.a_aligned) == (wanted.settings, (), wanted.a_aligned)


@pytest.mark.parametrize(
    "options", [{}, {"preset": "water"}, {"scoring": Scoring(matrix="PAM250")}, {"scoring": Scoring(match=10**6)}]
)
def test_one_pair_leaves_nothing_behind_for_the_next(options):
    bases = "GATTACAGGCTTAACGGATCCA"
    pairs = [(bases, bases[1:]), ("GATTACA", "GACTA"), ("HEAGAWGHEE", "PAWHEAE"), ("A" * 25, "C" * 21), ("gau", "GAT")]
    pairs += [(bases * 30, bases * 29), ("GATTACA", "GACTA"), (Record("x", "MEEPGATTACA").cut(5, 11), "GACTA")]
    pairs += [
        (bases + "X", bases + "I"),
        (Record("x", bases, molecule="protein"), Record("y", bases, molecule="protein")),
    ]
    for a, b in pairs:
        found, wanted = align(a, b, **options), solve(a, b, Settings(**options)).alignment
        assert (found, found.type, found.scoring) == (wanted, wanted.type, wanted.scoring)
        assert (found.identities, found.similarities) == (wanted.identities, wanted.similarities)


@pytest.mark.parametrize(
    ("a", "b", "options", "cigar"),
    [
        ("GATTACA" * 150, "GATTACA" * 150, {}, "1050="),
        ("A" * 100 + "C" * 10 + "G" * 20, "A" * 100 + "G" * 19 + "T", {}, "100=10I19=1X"),
        ("A", "C", {"scoring": Scoring(mismatch=-99)}, "1D1I"),  # the most text for its letters
        ("AAAA", "CCCC", {"mode": "local"}, ""),
        ("ACGUN", "ACGTN", {}, "4=1X"),
    ],
    ids=["long run", "gap", "two gaps", "empty", "codes"],
)
def test_the_kernel_writes_the_cigar(a, b, options, cigar):
    assert align(a, b, **options).cigar == cigar


def test_a_copy_is_a_plain_alignment():
    found = align("GATTACAGG", "CCTGATC", strand="reverse")
    copy = pickle.loads(pickle.dumps(found))
    assert (type(copy), copy, hash(copy), copy.a_aligned) == (Alignment, found, hash(found), found.a_aligned)


def test_a_matrix_file_is_read_again_for_each_call(tmp_path):
    scores = []
    for match in (1, 7):
        (tmp_path / "matrix").write_text(f"  A C\nA {match} -1\nC -1 {match}\n")
        scores.append(align("AC" * 10, "AC" * 10, Scoring(matrix=str(tmp_path / "matrix"))).score)
    assert scores == [20, 140]


def test_equal_arguments_of_another_type_are_checked_afresh():
    assert align("ACGT", "AGT", threads=1, prefer=["up"]) == align("ACGT", "AGT", threads=1, prefer="up")
    with pytest.raises((InputError, TypeError)):
        align("ACGT", "AGT", threads=True, prefer="up")
