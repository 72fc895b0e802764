"""What became of each feature, against counts from the rows and against planted changes."""

import random
from dataclasses import replace

import pytest
from Bio.Data.CodonTable import standard_dna_table

from engine import Feature, Record, Span, align, format_features, map_features, read_pair, split_align
from tests.engine.pairwise.auto.made_up import bases, mutated, reverse_complement, substituted
from tests.tui.commands.shell import SAMPLES

CODONS = sorted(standard_dna_table.forward_table)


def gene(codons, seed):
    return "ATG" + "".join(random.Random(seed).choices(CODONS, k=codons - 2)) + "TAA"


def by_name(result, **more):
    return {each.name: each for each in map_features(result, **more)}


def from_rows(alignment, side, span):
    """The identity, the covered share and the partners of a span, column by column."""
    rows, own = (alignment.a_aligned, alignment.b_aligned), "ab".index(side)
    indices, columns = [int(each[0]) for each in alignment.cells], []
    for letters in zip(*rows, strict=True):
        indices = [index + (letter != "-") for index, letter in zip(indices, letters, strict=True)]
        axes = zip((alignment.a, alignment.b), indices, letters, strict=True)
        columns.append((letters, [None if letter == "-" else axis.position(index) for axis, index, letter in axes]))
    inside = [k for k, (_, positions) in enumerate(columns) if span.start <= (positions[own] or 0) <= span.end]
    held = columns[inside[0] : inside[-1] + 1] if inside else []
    partners = [positions[1 - own] for _, positions in held if None not in positions]
    identity = sum(x == y for (x, y), _ in held) / max(len(held), 1)
    return identity, len(inside) / (span.end - span.start + 1), min(partners, default=None), max(partners, default=None)


@pytest.mark.parametrize("seed", range(24))
def test_counts_equal_those_from_the_rows(seed):
    dice, letters = random.Random(seed), bases(200, seed)
    spans = [Span(start, start + dice.randrange(40)) for start in dice.sample(range(1, 160), 12)]
    annotated = Record("own", letters, features=tuple(Feature(str(each), "misc", (each,)) for each in spans)).cut(
        11, 190
    )
    other, side = mutated(letters[dice.randrange(60) :], 0.2, seed), "ab"[seed % 2]
    other = reverse_complement(other) if seed % 4 > 1 else other
    pair = (annotated, other) if side == "a" else (other, annotated)
    alignment = align(*pair, mode=dice.choice(["global", "local", "overlap"]), strand="both")
    for fate in map_features(alignment, side=side):
        ends = (fate.b_start, fate.b_end) if side == "a" else (fate.a_start, fate.a_end)
        assert (fate.identity, fate.covered, *ends) == from_rows(alignment, side, fate.feature.spans[0])


def test_a_site_is_kept_changed_deleted_or_not_aligned():
    def site(name, *positions, type="ACT_SITE"):
        return Feature(name, type, tuple(Span(each, each, "") for each in positions))

    sites = (
        site("W -> A", 8, type="VARIANT"),
        site("W -> P (in X)", 8, type="VARIANT"),
        site("bond", 6, 22, type="DISULFID"),
    )
    sites += site("outside", 1), site("kept", 7), site("changed", 8), site("similar", 10), site("deleted", 17)
    enzyme = Record("enzyme", "GGGMFCHWYKFHMYWFPHWYMCFW", features=sites)
    fates = map_features(align("MFCHPYRFHMYWFHWYMCFW", enzyme, mode="local"))
    assert [(each.name, each.outcome, *each.b_residues, *each.a_residues) for each in fates] == [
        ("outside", "not aligned", "G1", "-"),
        ("kept", "kept", "H7", "H4"),
        ("changed", "changed", "W8", "P5"),
        ("similar", "similar", "K10", "R7"),
        ("deleted", "deleted", "P17", "-"),
        ("bond", "kept", "C6", "C22", "C3", "C18"),
        ("W -> P (in X)", "changed", "W8", "P5"),
        ("W -> A", "changed", "W8", "P5"),
    ]
    text = format_features(fates)
    assert "A keeps 1 of 5 active sites, 1 of 1 modification; 1 not aligned" in text
    assert text.count("has this variant") == 1


def test_a_site_is_as_sure_as_its_worst_column_and_a_domain_as_their_mean():
    a, b = (each.record for each in read_pair(SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa"))
    bond = Feature("bond", "DISULFID", (Span(19, 19, ""), Span(93, 93, "")))
    b = replace(b, features=(bond, Feature("all", "DOMAIN", (Span(1, len(b), ""),))))
    alignment = align(a, b, confidence=True)
    of_b = [chance for chance, letter in zip(alignment.confidence, alignment.b_aligned, strict=True) if letter != "-"]
    site, domain = map_features(alignment)
    assert site.confidence == of_b[18] < of_b[92]
    assert domain.confidence == pytest.approx(sum(alignment.confidence) / alignment.length)
    assert map_features(align(a, b))[0].confidence is None


def test_a_site_is_found_in_the_codons_of_a_gene():
    dna, protein = (each.record for each in read_pair(SAMPLES / "laci_gene.fa", SAMPLES / "laci_ecoli.fa"))
    protein = replace(protein, features=(Feature("site", "BINDING", (Span(17, 17, ""),)),))
    (fate,) = map_features(align(dna, protein, translate=True, mode="local"))
    assert (fate.outcome, fate.b_residues, fate.a_residues) == ("kept", ("Y17",), (f"Y{fate.a_start}",))
    assert dna.letters[fate.a_start - 1 : fate.a_end] == "TAT"


@pytest.fixture(scope="module")
def genomes():
    """Eight genes of 600 bases, 1,000 apart from position 401 on, and a strain with something done to each."""
    names = "same", "missense", "twin", "twin", "lost", "split", "turned", "unknown"
    genes, spacers = [gene(200, seed) for seed in range(8)], [bases(400, seed) for seed in range(10, 19)]
    features = [
        Feature(name, type, (Span(1000 * k + 401, 1000 * k + 1000),))
        for k, name in enumerate(names)
        for type in ("gene", "CDS")
    ]
    reference = "".join(map(str.__add__, spacers, [*genes, ""]))
    genes[1] = genes[1][:30] + ("TGG" if genes[1][30:33] != "TGG" else "AAA") + genes[1][33:]
    genes[2] = genes[2][:147] + "TAG" + genes[2][150:]
    genes[3] = genes[3][:300] + genes[3][301:]
    genes[4], spacers[4], spacers[5] = "", spacers[4][:-50], spacers[5][50:]
    genes[7] = genes[7][:300] + "N" * 30 + genes[7][330:]
    turned = reverse_complement(genes[5][300:] + spacers[6] + genes[6] + spacers[7][:200])
    genes[5], spacers[6], genes[6], spacers[7] = genes[5][:300], "", turned, spacers[7][200:]
    strain = "".join(map(str.__add__, spacers, [*genes, ""]))
    return Record("strain", strain), Record("reference", reference, features=tuple(features))


@pytest.mark.parametrize("side", "ab")
@pytest.mark.parametrize("is_reversed", [False, True])
def test_two_genomes_have_a_row_a_gene_with_the_broken_first(genomes, side, is_reversed):
    strain, reference = genomes
    strain = Record("strain", reverse_complement(strain.letters)) if is_reversed else strain
    fates = map_features(split_align(*((strain, reference) if side == "b" else (reference, strain))), side=side)
    genes = [each for each in fates if each.type == "CDS"]
    assert [(each.name, each.outcome, each.effects) for each in genes] == [
        ("twin", "frameshift", {"frameshift": 1}),
        ("twin", "nonsense", {"nonsense": 1}),
        ("split", "disrupted", {"disrupted": 1}),
        ("lost", "deleted", {}),
        ("missense", "missense", {"missense": 1}),
        ("unknown", "identical", {}),
        ("same", "identical", {}),
        ("turned", "identical", {}),
    ]
    assert genes[5].covered == pytest.approx(0.95) and genes[6].strand != genes[7].strand
    headline, _, _, *rows = format_features(fates).splitlines()
    assert (
        headline.endswith("8 genes: 3 broken, 1 deleted, 1 partly aligned, 1 changed, 2 identical") and len(rows) == 8
    )


def test_a_gene_between_two_contigs_is_partly_aligned_and_one_beyond_them_is_not(genomes):
    letters = genomes[1].letters
    fates = by_name(split_align([Record("one", letters[:600]), Record("two", letters[660:6200])], genomes[1]))
    assert (fates["same"].outcome, fates["same"].covered, fates["same"].a_id) == ("identical", 0.9, "two")
    assert (fates["turned"].outcome, fates["turned"].a_start) == ("not aligned", None)


@pytest.mark.parametrize("strand", ["forward", "reverse"])
def test_the_genes_of_a_have_the_effects_that_they_would_have_in_b(genomes, strand):
    strain, reference = (each.cut(1, 4200) for each in genomes)
    strain = Record("strain", reverse_complement(strain.letters)) if strand == "reverse" else strain
    of_a = map_features(align(reference, strain, strand=strand), side="a")
    of_b = map_features(align(strain, reference, strand=strand))
    assert [(each.changes, each.identity, each.b_start) for each in of_a] == [
        (each.changes, each.identity, each.a_start) for each in of_b
    ]
    assert sum(bool(each.changes) for each in of_a) == 3


def test_a_gene_over_the_origin():
    letters = bases(300, 1) + gene(100, 2) + bases(300, 3)
    spans = Span(751, 900), Span(1, 150)
    ring = Record("ring", letters[450:] + letters[:450], circular=True, features=(Feature("x", "CDS", spans),))
    (fate,) = map_features(align(substituted(letters, 300), ring, circular=True))
    assert (fate.b_start, fate.b_end, fate.a_start, fate.a_end, fate.outcome) == (751, 150, 301, 600, "start lost")


def test_introns_do_not_count_against_a_gene():
    transcript, genomic = (each.record for each in read_pair(SAMPLES / "fau_mrna.fa", SAMPLES / "fau_gene.fa"))
    plain = align(transcript, genomic, splice=True)
    whole = Feature("fau", "gene", (Span(plain.b_start, plain.b_end),))
    (fate,) = map_features(align(transcript, replace(genomic, features=(whole,)), splice=True))
    assert fate.identity == plain.identity and fate.covered < 0.5
