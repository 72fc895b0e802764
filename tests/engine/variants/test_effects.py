import random
import re
import time
from collections import Counter

import pytest
from Bio.Seq import complement, reverse_complement, translate

from engine import Feature, Record, Span, align, differences
from engine.sequences.coding import Codon, codons_of
from engine.variants.annotating import Annotator
from engine.variants.joining import join_differences
from engine.variants.residues import changed_residues
from engine.variants.variant import Reference, Variant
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
        # Every place on the circle where one gap gives this read must lie between the start and the stop codon.
        read, thrice = "".join(pieces), letters * 3
        mutant = letters + read + letters
        longer, shorter = (thrice, mutant) if change[1] else (mutant, thrice)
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
                kind, sign = ("nonsense", "*") if new[k] == "*" else ("frameshift", "fs")
                assert (effect.kind, effect.change) == (kind, f"{old[k]}{k + 1}{sign}")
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
        ([(15, 0, "T")], ["nonsense E5*"]),  # the shifted frame starts with a stop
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


def joined_effects(letters, spans, changes, strand):
    if strand == "-":
        changes = [(len(letters) - start - size, size, reverse_complement(new)) for start, size, new in changes[::-1]]
        spans = [(len(letters) + 1 - end, len(letters) + 1 - start) for start, end in spans]
        letters = reverse_complement(letters)
    feature = Feature("g", "CDS", tuple(Span(*span, strand) for span in spans))
    alignment = with_changes(letters, changes, features=(feature,))
    joined = join_differences(differences(alignment), alignment)
    return sorted(effect.change for difference in joined for effect in difference.effects)


#          1        8   11  14  17  20       28  31  34  37
SPLICED = "GCCTAAA" "ATG" "TCT" "GAT" "CAG" "GTCATCAG" "CTG" "TGG" "TAA" "ACGTCCG"  # fmt: skip


@pytest.mark.parametrize("strand", "+-")
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([(4, 1, ""), (13, 1, "C")], ["D3H"]),
        ([(6, 1, ""), (13, 1, "C"), (14, 1, "T"), (15, 1, "A")], ["D3L"]),  # the N gene of SARS-CoV-2 Alpha
        ([(6, 0, "C"), (11, 1, "")], ["S2fs"]),
        ([(2, 1, "G"), (8, 1, "")], ["M1?"]),
        ([(6, 1, "C"), (7, 1, "")], ["M1L"]),  # or a deletion before it, and A>C
        ([(16, 1, "G"), (22, 1, "")], ["Q4E"]),
        ([(22, 0, "GG"), (28, 1, "C")], ["L5P"]),
        ([(13, 3, ""), (22, 1, "")], ["D3del"]),
        ([(17, 1, ""), (23, 0, "G")], ["Q4fs"]),
        ([(30, 1, "C"), (35, 1, "")], ["W6R"]),
        ([(30, 1, "C"), (38, 0, "AA")], ["W6R"]),
        ([(33, 3, ""), (38, 1, "A")], ["*7T"]),
        ([(33, 3, ""), (37, 1, "G")], ["*7R"]),
    ],
)
def test_joined_changes_count_only_inside_the_cds(changes, expected, strand):
    assert joined_effects(SPLICED, [(8, 19), (28, 36)], changes, strand) == expected


def test_a_deletion_before_the_cds_is_listed_apart_from_a_substitution_in_it():
    alignment = with_changes(SPLICED, [(7, 1, ""), (13, 1, "C")], features=(Feature("g", "CDS", (Span(8, 19),)),))
    assert list(map(str, join_differences(differences(alignment), alignment))) == [
        "4 TA>T (1 deleted)",
        "14 G>C, g D3H",
    ]


def test_joined_effects_agree_with_splicing_and_translating_the_mutant():
    rng, seen = random.Random(4), Counter()
    for _ in range(1500):
        letters, feature, positions = plasmid(rng)
        start, changes = rng.randrange(1, len(letters) - 20), []
        for _ in range(rng.choice([2, 3])):
            size, other = rng.choice([1, 2, 3]), rng.choice("ACGT".replace(letters[start], ""))
            changes.append(rng.choice([(start, 1, other), (start, size, ""), (start, 0, bases(rng, size))]))
            start += changes[-1][1] + rng.randrange(1, 5)
        alignment = with_changes(letters, changes, features=(feature,), circular=True)
        found = differences(alignment)
        joined = join_differences(found, alignment)
        coding = [each.effects for each in joined if each.effects]
        if len(coding) > 1 or len(found) != len(changes) or sum(len(each.differences) for each in joined) != len(found):
            continue
        # The oracle needs to know on which side of an edge each indel lies, and that the ends of the CDS stay put.
        pieces, is_clear, has_indel_outside, has_indel_inside = list(letters), True, False, False
        for start, size, new in changes:
            pieces[start : start + size] = [new if size == len(new) else ""] * size
            if size != len(new):
                first, stop = sliding_range(letters, changes, (start, size, new))
                near = {k % len(letters) + 1 for k in range(first - (not size), stop + (not size))}
                is_inside, is_outside = near <= set(positions[3:-3]), not near & set(positions)
                is_clear &= is_inside or is_outside
                has_indel_inside, has_indel_outside = has_indel_inside or is_inside, has_indel_outside or is_outside
        if not is_clear:
            continue
        for start, size, new in changes:
            if not size and {start, start + 1} <= set(positions):
                pieces[start] = new + pieces[start]
        old, new = protein_of(letters, feature, positions), protein_of(pieces, feature, positions, letters)
        named = [each for effects in coding for each in effects if each.kind != "silent"]
        seen.update((each.kind, has_indel_outside) for each in named)
        if not has_indel_inside:
            pairs = enumerate(zip(old, new, strict=True), 1)
            assert {each.change for each in named} == {f"{x}{k}{y.upper()}" for k, (x, y) in pairs if x != y}
        elif new[0] != "M":
            assert [each.change for each in named] == ["M1?"]
        elif sum(len(pieces[position - 1]) for position in positions) % 3:
            k = next((k for k in range(len(new)) if old[k : k + 1] != new[k]), len(new))
            if k < min(len(old) - 1, len(new)):
                assert [each.change for each in named] == [f"{old[k]}{k + 1}{'*' if new[k] == '*' else 'fs'}"]
        elif new.endswith("*"):
            mutant = applied(named[0].change, old) if named else old
            assert mutant.partition("*")[0] == new.partition("*")[0]
    assert all(seen[kind, True] for kind in ("missense", "frameshift", "start lost", "stop lost"))
    assert seen["in-frame", False]


def sliding_range(letters, changes, indel):
    """By trying them all: the bases that the indel can reach with no more mismatches, were it the only indel."""
    start, size, new = indel
    pieces = list(letters)
    for at, length, base in changes:
        pieces[at] = base if length == len(base) else pieces[at]
    thrice, read = letters * 3, letters + "".join(pieces[:start]) + new + "".join(pieces[start + size :]) + letters

    def mismatches(k):
        return sum(map(str.__ne__, thrice[:k] + thrice[k + size :], read[:k] + read[k + len(new) :]))

    first = last = len(letters) + start
    most = mismatches(first)
    while mismatches(first - 1) <= most:
        first -= 1
    while mismatches(last + 1) <= most:
        last += 1
    return first, last + size


def effects_of_one(letters, features, start, size, new):
    annotator = Annotator(Reference(with_changes(letters, [], features=features)))
    (found,) = annotator.effects([Variant(start=start, size=size, new=new, read_start=start, column=start)], [True])
    return [each.change for each in found]


@pytest.mark.parametrize(
    ("start", "size", "new", "expected"),
    [
        (4, 10, "CCATGTCTC", ["D3H"]),
        (4, 10, "CCCCCCCCCCCCCC", ["M1?"]),
        (16, 7, "GAGGTTTT", ["Q4E"]),
        (30, 10, "CGGTAAT", ["W6R"]),
        (2, 38, "ACGT", ["M1?"]),
    ],
)
def test_one_replacement_over_an_edge_changes_its_length_outside(start, size, new, expected):
    assert effects_of_one(SPLICED, (Feature("g", "CDS", (Span(8, 19), Span(28, 36))),), start, size, new) == expected


def test_a_large_variant_over_many_genes_is_quick():
    rng = random.Random(5)
    letters = "".join("ATG" + bases(rng, 894, "ACG") + "TAA" + bases(rng, 100) for _ in range(300))
    genes = tuple(Feature(f"g{k}", "CDS", (Span(1000 * k + 1, 1000 * k + 900),)) for k in range(300))
    start, size = 950, 200_000
    old, began = letters[start : start + size], time.process_time()
    assert effects_of_one(letters, genes, start, size, "") == ["M1?"] * 200
    assert effects_of_one(letters, genes, start, size, bases(rng, size + 1)) == ["M1?"] * 200
    assert effects_of_one(letters, genes, start, size, reverse_complement(old)) == []
    assert len(effects_of_one(letters, genes, 450, size, reverse_complement(letters[450 : 450 + size]))) == 2
    assert effects_of_one(letters, genes, 450, 0, letters[450 : 450 + size]) == []  # the first copy is whole
    assert time.process_time() - began < 5
