import random
import re
from collections import Counter

import pytest
from Bio.Seq import complement, reverse_complement, translate

from engine import Feature, Record, Span, align, differences
from engine.sequences.coding import Codon, codons_of
from engine.variants.joining import join_differences
from engine.variants.residues import changed_residues
from tests.engine.variants.plasmids import bases, plasmid, with_changes

#      1   4  7  10 13 16 19 22
GENE = "CCA" "ATG" "AAA" "CCT" "CTG" "GAA" "TGG" "TAA" "GCC"  # fmt: skip
CDS = Feature("g", "CDS", (Span(4, 24),))


def effects(changes, feature=CDS, letters=GENE, **annotation):
    found = differences(with_changes(letters, changes, features=(feature,), **annotation))
    return [f"{effect.kind} {effect.change}" for difference in found for effect in difference.effects]


def protein_of(pieces, feature, positions, letters=None):
    """Biopython's translation, where `pieces` has the mutant's letters for each base of the reference."""
    read = complement if feature.spans[0].strand == "-" else str
    step = -1 if feature.spans[0].strand == "-" else 1
    gene = "".join(read(pieces[position - 1])[::step] for position in positions)
    own_start = "".join(read((letters or pieces)[position - 1]) for position in positions[:3])
    protein = translate(gene[: len(gene) // 3 * 3], feature.genetic_code)
    is_start = protein[0] == "M" or gene[:3] == own_start
    return ("M" if is_start else protein[0].lower()) + protein[1:]


def applied(change, protein):
    if found := re.fullmatch(r"(.)(\d+)(.)", change):
        first, last, new = int(found[2]), int(found[2]), found[3]
    elif found := re.fullmatch(r"(.)(\d+)_.\d+ins(.+)", change):
        first, last, new = int(found[2]) + 1, int(found[2]), found[3]
    else:
        found = re.fullmatch(r"(.)(\d+)(?:_.(\d+))?del(?:ins(.+))?", change)
        first, last, new = int(found[2]), int(found[3] or found[2]), found[4] or ""
    assert protein[int(found[2]) - 1] == found[1]
    return protein[: first - 1] + new + protein[last:]


def test_substitutions_agree_with_biopythons_translation_of_the_mutant():
    rng, seen = random.Random(1), Counter()
    for _ in range(250):
        letters, feature, positions = plasmid(rng)
        pieces, places = list(letters), sorted(rng.sample(range(len(letters)), 8))
        for place in places:
            pieces[place] = rng.choice("ACGT".replace(letters[place], ""))
        changes = [(place, 1, pieces[place]) for place in places]
        alignment = with_changes(letters, changes, features=(feature,), circular=True)
        old, new = protein_of(letters, feature, positions), protein_of(pieces, feature, positions, letters)
        found = differences(alignment)
        assert [(each.position - 1, 1, each.alt) for each in found] == changes
        for each in found:
            if each.position not in positions:
                assert each.effects == each.features == ()
                continue
            k = positions.index(each.position) // 3
            kinds = {"silent": old[k] == new[k], "start lost": k == 0, "stop lost": old[k] == "*"}
            kind = next((kind for kind in kinds if kinds[kind]), "nonsense" if new[k] == "*" else "missense")
            assert [(e.kind, e.change) for e in each.effects] == [(kind, f"{old[k]}{k + 1}{new[k].upper()}")]
            seen[kind] += 1
        changed = {k + 1: new[k].upper() for k in range(len(old)) if old[k] != new[k].upper()}
        assert changed_residues(alignment, feature) == changed
    assert len(seen) == 5


def test_gaps_agree_with_biopythons_translation_of_the_mutant():
    rng, seen = random.Random(2), Counter()
    for _ in range(400):
        letters, feature, positions = plasmid(rng)
        size, start = rng.choice([1, 2, 3, 3, 4, 6]), rng.randrange(1, len(letters) - 7)
        pieces = list(letters)
        if rng.random() < 0.5:
            change, pieces[start : start + size] = (start, size, ""), [""] * size
        else:
            change = start, 0, rng.choice([bases(rng, size), letters[start : start + size]])
            pieces[start] = change[2] + pieces[start]
        # Every place on the ring where one gap gives this read must lie between the start and the stop codon.
        read, ring = "".join(pieces), letters * 3
        mutant = letters + read + letters
        longer, shorter = (ring, mutant) if change[1] else (mutant, ring)
        places = [k for k in range(len(shorter)) if longer[:k] + longer[k + size :] == shorter]
        touched = {k % len(letters) + 1 for k in range(places[0] - 1, places[-1] + change[1] + 1)}
        (found,) = differences(with_changes(letters, [change], features=(feature,), circular=True))
        if not touched & set(positions):
            assert found.effects == ()
        if not touched <= set(positions[2:-2]):
            continue
        (effect,) = found.effects
        old, new = protein_of(letters, feature, positions), protein_of(pieces, feature, positions, letters)
        seen[effect.kind] += 1
        if size % 3:
            k = next((k for k in range(len(new)) if old[k : k + 1] != new[k]), len(new))
            if k < len(old) - 2:
                assert (effect.kind, effect.change) == ("frameshift", f"{old[k]}{k + 1}fs")
        else:
            assert applied(effect.change, old).partition("*")[0] == new.partition("*")[0]
            assert effect.kind == ("nonsense" if "*" in new[:-1] else "in-frame") or effect.kind == "silent"
    assert min(seen[kind] for kind in ("frameshift", "in-frame", "nonsense")) > 0


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([(9, 1, "T"), (10, 1, "T")], ["missense P3F"] * 2),
        ([(3, 1, "")], []),  # either A of CCA|ATG
        ([(3, 0, "GG")], []),
        ([(24, 0, "T")], []),
        ([(23, 0, "A")], []),  # the stop TAA with one more A
        ([(4, 1, "")], ["start lost M1?"]),
        ([(1, 4, "")], ["start lost M1?"]),
        ([(3, 3, "")], ["start lost M1?"]),
        ([(4, 0, "CCC")], ["start lost M1?"]),
        ([(6, 3, "")], ["in-frame K2del"]),
        ([(7, 1, "")], ["frameshift K2fs"]),
        ([(9, 0, "GGG")], ["in-frame K2_P3insG"]),
        ([(10, 3, "")], ["in-frame P3del"]),
        ([(13, 3, "")], ["in-frame L4_E5delinsQ"]),
        ([(12, 0, "TAG")], ["nonsense L4*"]),
        ([(23, 1, "")], ["silent *7*"]),  # TAA G becomes TAG
        ([(21, 1, "")], ["stop lost *7K"]),
        ([(21, 3, "")], ["stop lost *7A"]),
        ([(22, 0, "CCC")], ["stop lost *7S"]),
        ([(21, 0, "CCC")], ["in-frame W6_*7insP"]),
        ([(16, 10, "")], ["stop lost *7?"]),
        ([(10, 1, "N")], []),
        ([(11, 1, "N")], ["silent P3P"]),
        ([(9, 1, "T"), (10, 1, "N")], ["missense P3S"]),
    ],
)
def test_worked_cases_on_either_strand(changes, expected, strand):
    if strand == "+":
        assert effects(changes) == expected
    else:
        turned = [(len(GENE) - start - size, size, reverse_complement(new)) for start, size, new in changes[::-1]]
        assert effects(turned, Feature("g", "CDS", (Span(4, 24, "-"),)), reverse_complement(GENE)) == expected


def test_the_start_codon_follows_the_table_and_a_partial_cds_has_none():
    to_gtg = [(3, 1, "G")]
    assert effects(to_gtg) == ["start lost M1V"]
    assert effects(to_gtg, Feature("g", "CDS", CDS.spans, genetic_code=11)) == ["start lost M1V"]
    assert effects(to_gtg, Feature("g", "CDS", CDS.spans, lacks_start=True)) == ["missense M1V"]
    assert effects(to_gtg, Feature("g", "CDS", CDS.spans, translatable=False)) == []


def test_codon_start_sets_the_frame():
    partial = Feature("g", "CDS", (Span(5, 23),), codon_start=3)
    assert effects([(4, 1, "C"), (6, 1, "G"), (22, 1, "C")], partial) == ["missense K1E"]


def test_two_indels_that_restore_the_frame_are_no_frameshift_once_joined():
    alignment = with_changes(GENE, [(9, 0, "G"), (14, 1, "")], features=(CDS,))
    (joined,) = join_differences(differences(alignment), alignment)
    assert [(effect.kind, effect.change) for effect in joined.effects] == [("in-frame", "P3_L4delinsAS")]


def test_a_cut_reference_keeps_the_numbers_of_the_whole():
    reference = Record("ref", GENE, features=(CDS,)).cut(8, 22)
    (found,) = differences(align("AACCTCCGGAATGGT", reference, type="dna"))
    assert str(found) == "14 T>C, g L4P"


def test_codons_for_drawing_are_those_of_biopython():
    rng = random.Random(3)
    for _ in range(100):
        letters, feature, positions = plasmid(rng)
        first, last = rng.randint(1, len(letters)), rng.randint(1, len(letters))
        window = {p for p in positions if (first <= p <= last if first <= last else not last < p < first)}
        every = [
            Codon(tuple(positions[3 * k : 3 * k + 3]), k + 1, residue)
            for k, residue in enumerate(protein_of(letters, feature, positions))
        ]
        expected = [codon for codon in every if window & set(codon.positions)]
        assert codons_of(feature, Record("ref", letters, circular=True), first, last) == expected


def test_changed_residues_mark_deleted_and_broken_codons():
    alignment = with_changes(GENE, [(6, 4, ""), (16, 0, "C")], features=(CDS,))
    assert changed_residues(alignment, CDS) == {2: "-", 3: "!", 5: "!"}
