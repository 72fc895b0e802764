import numpy as np
import pytest

from engine import Job
from engine.pairwise.auto.choosing import choose_settings
from engine.pairwise.auto.splicing import is_transcript, which_is_transcript
from engine.reading import read_sequence
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record
from tests.benchmarks.inputs import edited, random_letters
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
