import re

import pytest

from engine import Scoring, align
from engine.sequences.letters import reverse_complement
from engine.writing.mapping import paf_lines, sam_lines
from tests.benchmarks.inputs import random_letters

FIRST, LAST, INTRON = (random_letters(seed, 100) for seed in range(3))


def strand_tags(transcript, gene):
    alignment = align(transcript, gene, Scoring(splice=True), strand="both")
    assert "N" in alignment.cigar
    return re.findall(r"(?i)\t(ts:A:.)", sam_lines(alignment) + "".join(paf_lines(alignment)))


@pytest.mark.parametrize("turn_read, ts", [(str, "+"), (reverse_complement, "-")])
@pytest.mark.parametrize("turn_gene, sam_ts", [(str, "+"), (reverse_complement, "-")])
@pytest.mark.parametrize("ends", ["GT{}AG", "AT{}AC"])
def test_sam_has_the_strand_of_the_reference_and_paf_that_of_the_query(turn_read, ts, turn_gene, sam_ts, ends):
    gene = FIRST + ends.format(INTRON) + LAST
    assert strand_tags(turn_read(FIRST + LAST), turn_gene(gene)) == [f"TS:A:{sam_ts}", f"ts:A:{ts}"]


def test_other_ends_tell_no_strand():
    first, last = FIRST + "C" * 15, "G" * 15 + LAST
    assert strand_tags(first + last, first + "A" * 100 + last) == []
