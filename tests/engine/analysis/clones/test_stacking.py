import random
from dataclasses import replace

import pytest
from Bio.Seq import reverse_complement

from engine import InputError, Record, check
from engine.analysis.clones.stacking import read_name, stack_reads
from tests.engine.analysis.clones.clones import Mutation, fasta, planted, plasmid, read_of

RING = plasmid(0)
LETTERS = RING.letters


@pytest.mark.parametrize("seed", range(6))
def test_each_difference_stands_at_its_position_on_both_strands(seed):
    rng = random.Random(seed)
    start = rng.choice([100, 1200])
    mutations = planted(rng, RING, start, 600)
    reads = [read_of(RING, start, 600, mutations, reverse, rng) for reverse in (False, True)]
    result = check(reads, RING)
    assert result.reads[0].differences
    for difference in result.reads[0].differences:
        stack = stack_reads(result, difference.position, 40)
        width = max(len(difference.ref), len(difference.alt))
        here = slice(stack.centre, stack.centre + width)
        assert stack.positions[stack.centre] == difference.position
        assert stack.reference[here].replace("-", "") == difference.ref
        assert [row.letters[here].replace("-", "") for row in stack.reads] == [difference.alt] * 2
        for row, read in zip(stack.reads, reads, strict=True):
            called = "".join(read.letters[index] for index in row.indices if index is not None)
            shown = row.letters.replace("-", "").strip()
            assert shown == (called if row.strand == "+" else reverse_complement(called)[::-1])


def test_an_insertion_opens_a_gap_in_the_other_rows():
    reference = Record("ref", LETTERS[:200] + "CAAAAG" + LETTERS[200:400])
    reads = [read_of(reference, 100, 200, [Mutation(205, 0, "AA")]), read_of(reference, 100, 200, reverse=True)]
    stack = stack_reads(check(reads, reference), 201, 7)
    assert stack.positions[7:11] == (201, None, None, 202)
    assert [stack.reference[7:], *(row.letters[7:] for row in stack.reads)] == ["C--AAAAG", "CAAAAAAG", "C--AAAAG"]


def test_a_ring_goes_on_over_its_origin_and_a_line_ends():
    stack = stack_reads(check(read_of(RING, 1400, 300), RING), 1, 2)
    assert stack.positions == (1499, 1500, 1, 2, 3)
    assert [row.letters for row in stack.reads] == [LETTERS[-2:] + LETTERS[:3]]
    stack = stack_reads(check(read_of(RING, 3, 300), replace(RING, circular=False)), 1, 3)
    assert (stack.positions, stack.centre, stack.reads[0].letters) == ((1, 2, 3, 4), 0, "  " + LETTERS[2:4])


def test_each_segment_of_a_split_read_has_its_strand():
    inverted = Record("read", LETTERS[100:400] + reverse_complement(LETTERS[400:700]) + LETTERS[700:1000])
    result = check([read_of(RING, 1100, 100), inverted], RING)
    assert [(row.number, row.strand) for row in stack_reads(result, 400, 20).reads] == [(1, "+"), (1, "-")]
    assert stack_reads(result, 1300, 20).reads == ()
    with pytest.raises(InputError, match="not in the reference"):
        stack_reads(result, 1501, 20)


def test_a_read_goes_by_its_file_if_it_has_it_to_itself(tmp_path):
    (tmp_path / "clone1.fa").write_text(fasta(read_of(RING, 1, 99, id="20568251")))
    (tmp_path / "two.fa").write_text(fasta(read_of(RING, 1, 99, id="x"), read_of(RING, 9, 99, id="y")))
    result = check([tmp_path, read_of(RING, 1, 99, id="z")], RING)
    assert list(map(read_name, result.reads)) == ["clone1.fa", "x", "y", "z"]
