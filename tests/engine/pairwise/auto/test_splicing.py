import random
from dataclasses import replace

import numpy as np
import pytest

from engine import Job
from engine.pairwise.auto.choosing import choose_settings
from engine.pairwise.auto.splicing import is_transcript, which_is_transcript
from engine.reading import read_sequence
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from tests.benchmarks.inputs import edited, random_letters
from tests.engine.dp.models.test_spliced_codons import coding, with_introns
from tests.tui.commands.shell import SAMPLES

FAULTS = SAMPLES.parent / "tests" / "faults"
EXONS = [random_letters(seed, 150) for seed in range(5)]
GENE = "".join(f"{exon}GT{random_letters(10 + seed, 400)}AG" for seed, exon in enumerate(EXONS))


@pytest.mark.parametrize("share", [0, 0.03, 0.1])
@pytest.mark.parametrize("seed", range(3))
def test_a_noisy_transcript_is_spliced(share, seed):
    transcript = edited(np.random.default_rng(seed), "".join(EXONS), share)
    assert "splice" in choose_settings(transcript, GENE).options


def test_either_may_be_the_transcript_on_either_strand():
    transcript, gene = Record("transcript", reverse_complement("".join(EXONS))), Record("gene", GENE)
    assert which_is_transcript(transcript, gene, Job()) == "A"
    assert which_is_transcript(gene, transcript, Job()) == "B"
    assert which_is_transcript(gene, transcript, Job(), reverse=False) is None


def test_deletions_pass_for_introns_only_by_rare_chance():
    plasmid = random_letters(20, 3000)
    clones = [plasmid[:at] + plasmid[at + at // 3 :] for at in range(200, 2000, 30)]
    assert sum(is_transcript(clone, plasmid, Job()) for clone in clones) <= 2


@pytest.mark.parametrize("share", [0, 0.03])
def test_a_clone_that_lost_what_lay_between_two_repeats(share):
    clone, plasmid = (read_sequence(FAULTS / name).record for name in ("ltr2_lost.fa", "ltr2.gb"))
    assert not is_transcript(edited(np.random.default_rng(0), clone.letters, share), plasmid.letters, Job())


def test_a_plasmids_deletion_that_reads_like_an_intron_is_a_deletion():
    plasmid, clone = Record("plasmid", GENE[:704], circular=True), Record("clone", "".join(EXONS[:2]))
    assert which_is_transcript(replace(plasmid, circular=False), clone, Job()) == "B"
    assert which_is_transcript(plasmid, clone, Job()) is None
    assert "splice" not in choose_settings(clone, plasmid.cut(10, 700)).options


def test_a_plasmid_may_carry_a_gene_with_several_introns():
    assert which_is_transcript(Record("plasmid", GENE, circular=True), Record("mRNA", "".join(EXONS)), Job()) == "B"


@pytest.mark.parametrize("cuts, is_spliced", [([150], False), ([100, 200], True)])
def test_a_protein_that_lacks_a_part_of_a_plasmids_gene(cuts, is_spliced):
    rng = random.Random(1)
    bases, protein = coding(rng, 100)
    gene = with_introns(rng, bases, cuts, 300)
    assert "splice" in choose_settings(gene, protein).options
    assert ("splice" in choose_settings(Record("plasmid", gene, circular=True), protein).options) == is_spliced
