from pathlib import Path

import pytest
from Bio import Align
from Bio.Align import substitution_matrices
from Bio.Seq import reverse_complement, translate

import engine
import samples
from engine.reading import read_sequence
from samples import SAMPLES
from tests.simulated_reads import simulated_files

FOLDER = Path(samples.__file__).parent
FLIPPED = FOLDER / "pmg103_flipped.fa"
PUBLIC = {
    "hba_human.fa": ("P69905", 142),
    "hbb_human.fa": ("P68871", 147),
    "laci_ecoli.fa": ("P03023", 360),
    "fau_mrna.fa": ("X65923", 518),
    "fau_gene.fa": ("X65921", 2016),
    "laci_gene.fa": ("V00294", 1113),
    "hbb_cluster.fa": ("U01317", 73308),
    "pmg103.embl": ("AB031077", 5680),
}


def letters(name):
    return read_sequence(FOLDER / name).record.letters


def test_the_catalogue_uses_every_file_and_each_reads_cleanly():
    used = {path for sample in SAMPLES for path in (sample.a, sample.b)}
    assert used | {FLIPPED} == {*FOLDER.glob("*.fa"), samples.PLASMID, samples.READS / "sim_missense.ab1"}
    assert all(read_sequence(path).notices == () for path in used)
    assert len({sample.name for sample in SAMPLES}) == len(SAMPLES)


@pytest.mark.parametrize("name", PUBLIC)
def test_public_records_are_whole_and_credited(name):
    accession, length = PUBLIC[name]
    assert len(letters(name)) == length
    assert any(name in line and accession in line for line in (FOLDER / "README.md").read_text().splitlines())


def test_the_opening_example_shows_a_gap_a_mismatch_and_three_ties():
    aligner = Align.PairwiseAligner(match_score=2, mismatch_score=-3, open_gap_score=-7, extend_gap_score=-2)
    alignments = aligner.align(letters(SAMPLES[0].a), letters(SAMPLES[0].b))
    assert SAMPLES[0].options == {}
    assert [(found.counts().gaps, found.counts().mismatches) for found in alignments] == [(1, 1)] * 3


def test_the_haemoglobins_score_282():
    blosum62 = substitution_matrices.load("BLOSUM62")
    aligner = Align.PairwiseAligner(substitution_matrix=blosum62, open_gap_score=-12, extend_gap_score=-1)
    assert aligner.score(letters("hba_human.fa"), letters("hbb_human.fa")) == 282


def test_the_laci_gene_codes_for_its_protein():
    assert letters("laci_ecoli.fa")[1:100] in translate(letters("laci_gene.fa"))


def test_the_flipped_clone_is_what_its_description_says():
    plasmid = letters("pmg103.embl")
    inverted = reverse_complement(plasmid[3300:4146])
    assert letters(FLIPPED) == plasmid[:3300] + inverted + plasmid[4146:4348] + "A" + plasmid[4349:]


def test_the_simulated_reads_are_what_their_script_makes():
    assert {path.name: path.read_bytes() for path in samples.READS.iterdir()} == dict(simulated_files())


@pytest.mark.parametrize(
    ("name", "planted"),
    [
        ("sim_matches.fastq", []),
        ("sim_missense.ab1", ["4349 T>A, lacZ alpha E36V"]),
        ("sim_frameshift.fastq", ["3798 GA>G (1 deleted), aminoglucoside phosphotransferase N157fs"]),
        ("sim_poor.fastq", []),
    ],
)
def test_the_simulated_reads_show_what_was_planted(name, planted):
    read, plasmid = (reading.record for reading in engine.read_pair(samples.READS / name, samples.PLASMID))
    found = engine.differences(engine.align(read, plasmid, mode="local", strand="both"))
    assert [str(each) for each in found if each.in_good_part] == planted
