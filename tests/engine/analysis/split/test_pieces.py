"""The pieces that explain A, where repeats offer several."""

import random

import numpy as np
import pytest
from Bio.Seq import reverse_complement

from engine import Job, Record, check, split_align
from engine.analysis.split.choosing import best_pieces
from engine.analysis.split.pieces import MATCH, MISMATCH, Piece
from engine.analysis.split.strands import Strands
from engine.dp.core.steps import DIAGONAL
from tests.engine.analysis.split.rearranged import HOW, opened, planted, plasmid
from tests.engine.plain import letters, mutated
from tests.faults import records


def events(result):
    return [(each.kind, each.b_start, each.b_end) for each in result.structural_variants]


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("at", [0, 1990, 2003, 3000, 4497, 4510, 9000, 13_000, 13_500, 20_000, 29_500, 30_000, 35_000])
def test_each_inverted_repeat_of_a_plastid_is_used_once(at, reverse):
    (a,), (b,) = records("plastid_turned.fa"), records("plastid.gb")
    result = split_align(opened(a.letters, at, reverse), b)
    assert (events(result), result.summary.b_paired) == ([("inversion", 25_004, 27_497)], len(b))


def test_two_long_runs_of_one_repeat_are_one_segment():
    (a,), (b,) = records("cag_a.fa.gz"), records("cag_b.fa.gz")
    result = split_align(a, b)
    assert (events(result), result.copies, len(result.alignments), result.notices) == ([], 1, 1, ())
    assert result.summary.b_paired > 0.99 * len(b)


@pytest.mark.parametrize("how", HOW)
def test_both_strands_of_a_noisy_a_have_the_same_segments(how):
    rng = random.Random(how)
    parent = plasmid(rng)
    a = mutated(rng, planted(rng, parent, how).letters, 0.04)[300:]
    one, other = (split_align(each, parent.letters) for each in (a, reverse_complement(a)))
    assert events(one) == events(other)
    assert [(each.b_start, each.b_end, each.cigar) for each in one.alignments] == [
        (each.b_start, each.b_end, each.cigar) for each in reversed(other.alignments)
    ]


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(("units", "kind"), [(12, "deletion"), (28, "duplication")])
@pytest.mark.parametrize("size", [7, 36, 150])
def test_an_event_in_a_tandem_repeat_is_left_aligned_on_b(size, units, kind, reverse):
    rng = random.Random(size)
    left, unit, right = letters(rng, 999) + "A", letters(rng, size - 1) + "C", letters(rng, 1000)
    result = split_align(opened(left + unit * units + right, 0, reverse), left + unit * 20 + right)
    assert events(result) == [(kind, 1001, 1000 + 8 * size)]


@pytest.mark.parametrize("seed", range(20, 30))
def test_noise_in_a_tandem_repeat_is_no_event(seed):
    rng = random.Random(seed)
    unit = letters(rng, rng.choice([3, 6, 19, 36, 60, 120]))
    b = letters(rng, 1500) + unit * (rng.randrange(200, 900) // len(unit) + 1) + letters(rng, 1500)
    assert events(split_align(mutated(rng, b, 0.08), b)) == []


def test_a_guide_that_became_its_neighbours_is_no_detour():
    rng = random.Random(1)
    before, after, own, other, *unique = (letters(rng, size) for size in (300, 80, 20, 20, 600, 600, 600))
    a, b = (unique[0] + before + each + after + unique[1] + before + other + after + unique[2] for each in (other, own))
    assert len(split_align(a, b).alignments) == 1


def test_a_short_exact_read_is_placed_over_the_origin_of_a_sampled_genome():
    genome = "".join(random.Random(4).choices("ACGT", k=4_000_000))
    reads = {str(before): opened(genome[-before:] + genome[: 40 - before], 0, before % 2) for before in range(1, 40)}
    checked = check(reads, Record("genome", genome, circular=True), together=False)
    assert {(read.verdict, read.alignments[0].identities) for read in checked.reads} == {("matches", 40)}


def test_a_near_copy_on_the_other_strand_does_not_hide_a_short_exact_read():
    rng = random.Random(3)
    reads = ["".join(rng.choices("ACGT", k=40)) for _ in range(60)]
    near_copies = (opened(each[:-4] + "ACGT"[each[-4] == "A"] + each[-3:], 0, True) for each in reads)
    genome = "".join(each + "".join(rng.choices("ACGT", k=33_000)) for each in (*reads, *near_copies))
    checked = check({str(number): each for number, each in enumerate(reads)}, genome, together=False)
    assert {(read.verdict, read.differences, read.alignments[0].identities) for read in checked.reads} == {
        ("matches", (), 40)
    }


@pytest.mark.parametrize("length", [40, 60])
def test_a_short_exact_read_is_placed_in_a_sampled_genome(length):
    rng = random.Random(length)
    genome = "".join(rng.choices("ACGT", k=4_000_000))
    starts = rng.sample(range(len(genome) - length), 60)
    reads = [Record(f"read{at}", opened(genome[at : at + length], 0, at % 2)) for at in starts]
    assert {read.verdict for read in check(reads, Record("genome", genome)).reads} == {"matches"}


def test_two_paths_between_the_same_ends_are_one_piece():
    strand = Strands([Record("b", letters(random.Random(0), 1000))], None, Job()).strands[0]

    def with_poor_stretch(at):
        gains = np.full(600, MATCH, np.int8)
        gains[at : at + 10] = MISMATCH
        return Piece(strand, 0, 600, 100, 700, np.full(600, DIAGONAL, np.uint8), gains)

    first, second = with_poor_stretch(200), with_poor_stretch(400)
    assert best_pieces([first, second], 600, least_score=40) == [first]
