import numpy as np
import pytest
from Bio import SeqIO

from engine import align, read_sequence
from engine.pairwise.auto.choosing import choose_settings
from engine.sequences.letters import reverse_complement
from tests.benchmarks.globins import CLUSTER, GLOBINS, genes_touched
from tests.benchmarks.inputs import random_letters
from tests.tui.commands.shell import SAMPLES, alignscope, as_json

FAULTS = SAMPLES.parent / "tests" / "faults"
TWINS = FAULTS / "twins.fa"
PRODUCTS = [("twins_mrna.fa", ["--splice"], 840), ("twins_protein.fa", ["--splice", "--translate"], 716)]
TWIN_INTRONS = [[7074, 7193], [7344, 7493]]
EXONS = [random_letters(seed, 200) for seed in range(3)]


def introns_of(alignment):
    return alignment.traits.data(alignment)["introns"]


def substituted(letters, count):
    changed = list(letters)
    for at in np.linspace(20, len(letters) - 20, count, dtype=int):
        changed[at] = reverse_complement(changed[at])
    return "".join(changed)


def gene(exons, intron, seed):
    first, *others = exons
    return first + "".join(f"GT{random_letters(seed + k, intron - 4)}AG{exon}" for k, exon in enumerate(others))


@pytest.mark.parametrize("product, flags, joined_score", PRODUCTS)
def test_auto_stays_within_one_twin_and_names_the_other(product, flags, joined_score):
    for given in [], flags:
        report = as_json("align", FAULTS / product, TWINS, "--preset", "auto", *given)
        (found,) = report["alignments"]
        side = "a" if "--translate" in flags else "b"
        assert (found[f"{side}_start"], found[f"{side}_end"], found["introns"]) == (6924, 7643, TWIN_INTRONS)
        assert "another copy lies at 201-920" in report["notices"][-1]
        assert f"{joined_score} if joined" in report["notices"][-1]


@pytest.mark.parametrize("product, flags, joined_score", PRODUCTS)
def test_plain_splicing_keeps_its_score_and_names_a_limit_that_works(product, flags, joined_score):
    words = "align", FAULTS / product, TWINS, *flags
    assert as_json(*words)["alignments"][0]["score"] == joined_score
    assert "use --max-intron 200" in alignscope(*words).err
    assert as_json(*words, "--max-intron", 200)["alignments"][0]["introns"] == TWIN_INTRONS


@pytest.mark.parametrize("product", [name for name, _, _ in PRODUCTS])
def test_twins_on_the_other_strand(product):
    twins = reverse_complement(read_sequence(TWINS).record.letters)
    alignment = align(read_sequence(FAULTS / product), twins, preset="auto")
    after = len(twins) + 1
    assert sorted(introns_of(alignment)) == sorted([after - last, after - first] for first, last in TWIN_INTRONS)
    assert f"another copy lies at {after - 920}-{after - 201}" in alignment.notices[-1]


def test_a_limit_that_is_given_is_kept():
    alignment = align(read_sequence(FAULTS / "twins_mrna.fa"), read_sequence(TWINS), preset="auto", max_intron=9000)
    assert alignment.score == 840


def test_a_transcript_with_an_exon_from_each_of_three_copies():
    copies = [[exon if k == own else substituted(exon, 2 + own) for k, exon in enumerate(EXONS)] for own in range(3)]
    locus = "".join(gene(exons, 100, 10 * k) + random_letters(50 + k, 2000) for k, exons in enumerate(copies))
    assert len(align("".join(EXONS), locus, splice=True).b_aligned) > 5000
    alignment = align("".join(EXONS), locus, preset="auto")
    assert (alignment.b_start, alignment.b_end) == (1, 800)
    assert "another copy lies at 2801-3600" in alignment.notices[-1]


@pytest.mark.parametrize("differences, intron, between", [(30, 100, 2000), (15, 3000, 100)], ids=["far better", "hops"])
def test_a_join_that_cannot_be_ruled_out_is_named(differences, intron, between):
    first, second = EXONS[:2]
    one, other = [first, substituted(second, differences)], [substituted(first, differences), second]
    locus = gene(one, intron, 10) + random_letters(20, between) + gene(other, intron, 30)
    chosen = choose_settings(first + second, locus)
    assert "max_intron" not in chosen.options
    assert "joins exons of neighbouring genes" in chosen.reason


def test_a_second_first_exon_is_no_second_gene():
    locus = gene([EXONS[0], substituted(EXONS[0], 2), *EXONS[1:]], 1000, 10)
    alignment = align("".join(EXONS), locus, preset="auto")
    assert (alignment.b_start, alignment.identity) == (1, 1)
    assert "copy" not in alignment.notices[-1]


def test_a_gamma_globin_transcript_keeps_its_own_gene_and_names_its_twin():
    cluster = read_sequence(CLUSTER).record
    exons = (39414, 39558), (39681, 39903), (40770, 40985)
    alignment = align("".join(cluster.cut(*exon).letters for exon in exons), cluster, preset="auto")
    assert introns_of(alignment) == [[39559, 39680], [39904, 40769]]
    assert "another copy lies at 34478-" in alignment.notices[-1]


def test_a_fusion_of_delta_and_beta_globin_is_noticed_although_their_untranslated_ends_differ():
    cluster = read_sequence(CLUSTER).record.cut(54_000, 64_000)
    exons = (54740, 54881), (55010, 55232), (63482, 63742)
    alignment = align("".join(cluster.cut(*exon).letters for exon in exons), cluster, preset="auto")
    assert len(genes_touched(alignment.b_start, alignment.b_end)) == 1
    assert "1192 if joined" in alignment.notices[-1]


def test_alpha_globin_stays_within_one_gene_of_the_beta_cluster():
    alignment = align(read_sequence(SAMPLES / "hba_human.fa"), read_sequence(CLUSTER), preset="auto")
    assert introns_of(alignment) == [[62279, 62408], [62632, 63481]]


@pytest.mark.skipif(not GLOBINS.exists(), reason="emboss-test is not installed")
@pytest.mark.parametrize("name", ["HBA_HORSE", "HBB_CAICR"])
def test_real_globins_stay_within_one_gene(name):
    protein = next(str(record.seq) for record in SeqIO.parse(GLOBINS, "fasta") if record.id == name)
    cluster = read_sequence(CLUSTER).record.cut(19_000, 42_000)
    plain = align(cluster, protein, splice=True, translate=True, strand="forward")
    auto = align(cluster, protein, preset="auto")
    assert len(genes_touched(plain.a_start, plain.a_end)) > 1
    assert (len(genes_touched(auto.a_start, auto.a_end)), len(auto.skips)) == (1, 2)
