"""One planted event comes back, and nothing else."""

import random
from dataclasses import replace

import pytest
from Bio.Seq import reverse_complement

from engine import Record, Scoring, Settings, align, split_align
from tests.engine.analysis.split.rearranged import HOW, arc, opened, planted, plasmid, rebuilt, seeded_pair
from tests.engine.plain import letters, mutated

# An event's edge can shift by the bases that agree there by chance.
CHANCE = 12


def assert_is_planted(variant, event, b_start, length):
    first = variant.b_start if event.kind == "insertion" else variant.b_start - 1
    assert variant.kind == event.kind
    assert (first + b_start - event.start + CHANCE) % length <= 2 * CHANCE
    assert abs(variant.length - event.length) <= 2 * CHANCE


@pytest.mark.parametrize("how", HOW)
@pytest.mark.parametrize("seed", range(20))
def test_the_event_comes_back_from_any_start(how, seed):
    a, b, event, b_start = seeded_pair(how, seed)
    result = split_align(a, b)
    (variant,) = result.structural_variants
    assert_is_planted(variant, event, b_start, len(b))
    assert rebuilt(result) == a.letters
    assert (result.copies, result.unaligned, result.summary.identity, result.summary.small_indels) == (1, (), 1, 0)
    if event.kind in ("deletion", "insertion"):
        assert variant.length == event.length
    if event.kind == "deletion":
        assert b.letters[variant.b_start - 2] != b.letters[variant.b_end - 1], "not left-aligned"


@pytest.mark.parametrize("how", [how for how in HOW if "between" not in how])
@pytest.mark.parametrize("seed", range(4))
def test_the_event_comes_back_among_small_differences(how, seed):
    a, b, event, b_start = seeded_pair(how, seed)
    a = replace(a, letters=mutated(random.Random(seed), a.letters, 0.01))
    result = split_align(a, b)
    (variant,) = result.structural_variants
    assert_is_planted(variant, event, b_start, len(b))
    assert rebuilt(result) == a.letters


@pytest.mark.parametrize("scoring", [Scoring(), Scoring(match=1, mismatch=-1, gap_open=0), Scoring(matrix="NUC.4.4")])
@pytest.mark.parametrize("seed", range(4))
def test_each_segment_is_the_best_alignment_between_its_ends(seed, scoring):
    rng = random.Random(seed)
    b = letters(rng, 1500)
    a = opened(mutated(rng, b[:400] + reverse_complement(b[400:800]) + b[1000:], 0.05), 200, seed % 2)
    result = split_align(a, Record("b", b, circular=True), Settings(scoring))
    assert len(result.alignments) > 2
    for each in result.alignments:
        strand = "reverse" if each.strand == "-" else "forward"
        best = align(arc(a, each.a_start, each.a_end), arc(b, each.b_start, each.b_end), scoring, strand=strand)
        assert (each.score, each.proven_optimal) == (best.score, True)
        assert each.score == pytest.approx(sum(each.column_scores))


@pytest.mark.parametrize("copies", [1, 2, 3])
@pytest.mark.parametrize("seed", range(10))
def test_an_origin_and_a_multimer_are_no_events(copies, seed):
    rng = random.Random(seed)
    b = plasmid(rng).letters
    a = opened(b, rng.randrange(50, len(b) - 50), seed % 2) * copies
    result = split_align(a, Record("b", b, circular=seed % 3 > 0))
    assert (result.structural_variants, result.copies, len(result.alignments)) == ((), copies, copies)
    assert result.summary == (len(a), len(b), 0, 0, 1) and result.b[0].circular


@pytest.mark.parametrize("in_both", [False, True])
@pytest.mark.parametrize("how", ["deletion", "insertion", "inversion", "translocation", "tandem duplication"])
@pytest.mark.parametrize("seed", range(4))
def test_an_event_in_a_dimer_is_listed_once(how, in_both, seed):
    rng = random.Random(f"dimer {how} {seed}")
    made = plasmid(rng)
    event = planted(rng, made, how)
    a = opened(event.letters + (event.letters if in_both else made.letters), rng.randrange(len(made.letters)), seed % 2)
    result = split_align(a, Record("b", made.letters, circular=True))
    (variant,) = result.structural_variants
    assert_is_planted(variant, event, 0, len(made.letters))
    assert result.copies == 2


@pytest.mark.parametrize("seed", range(10))
def test_a_fragment_has_no_events(seed):
    rng = random.Random(seed)
    b = plasmid(rng).letters
    a = opened(b, rng.randrange(len(b)), seed % 2)[: rng.randrange(700, len(b) - 100)]
    result = split_align(a, Record("b", b, circular=True))
    assert (result.structural_variants, result.summary.a_paired) == ((), len(a))
