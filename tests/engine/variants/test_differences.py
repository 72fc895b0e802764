import random
import shutil
import subprocess

import pytest
from Bio.Seq import reverse_complement

from engine import Feature, Record, Scoring, Settings, Span, align, differences, format_alignments, solve
from engine.sequences.quality import good_part
from engine.variants.joining import join_differences
from engine.variants.residues import codon_residues
from tests.engine.variants.plasmids import bases, given, with_changes


def triples(alignment):
    return [(each.position, each.ref, each.alt) for each in differences(alignment)]


def words(alignment):
    return [each.words for each in join_differences(differences(alignment), alignment)]


def rough_alignments(count):
    """Far from optimal, in few letters: gaps touch each other and lie anywhere in their repeats."""
    rng = random.Random(4)
    for _ in range(count):
        alphabet, rows = rng.choice(["AC", "AAC", "ACGT"]), ["", ""]
        for kind in rng.choices("=XID", [8, 1, 1, 1], k=30):
            letter = rng.choice(alphabet)
            rows[0] += {"X": rng.choice(alphabet), "D": "-"}.get(kind, letter)
            rows[1] += "-" if kind == "I" else letter
        yield given(*rows)


def rebuilt(alignment, changes):
    reference, read, done = alignment.b.letters, "", 0
    for change in changes:
        assert change.start >= done
        read, done = read + reference[done : change.start] + change.new, change.stop
    return read + reference[done:]


def test_differences_make_the_read_and_no_gap_can_move_left():
    for alignment in rough_alignments(400):
        found, reference = differences(alignment), alignment.b.letters
        assert rebuilt(alignment, [each.change for each in found]) == alignment.a.letters
        for each in found:
            start, size, new, read_start, _ = each.change
            spelled = reference[: each.position - 1] + each.alt + reference[each.position - 1 + len(each.ref) :]
            assert spelled == reference[:start] + new + reference[start + size :]
            assert reference.startswith(each.ref, each.position - 1)
            assert each.ref[-1] != each.alt[-1] or start == 0
            assert alignment.a.letters[read_start : read_start + len(new)] == new


@pytest.mark.skipif(not shutil.which("bcftools"), reason="needs bcftools")
def test_bcftools_norm_changes_nothing(tmp_path):
    alignments = list(rough_alignments(200))
    (tmp_path / "ref.fa").write_text("".join(f">r{k}\n{each.b.letters}\n" for k, each in enumerate(alignments)))
    header = ["##fileformat=VCFv4.2", *(f"##contig=<ID=r{k}>" for k in range(len(alignments)))]
    header.append("#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO")
    lines = [
        f"r{k}\t{position}\t.\t{ref}\t{alt}\t.\t.\t."
        for k, alignment in enumerate(alignments)
        for position, ref, alt in sorted(triples(alignment))
    ]
    command = ["bcftools", "norm", "-f", tmp_path / "ref.fa", "-"]
    done = subprocess.run(command, input="\n".join([*header, *lines, ""]), capture_output=True, text=True, check=True)
    assert len(lines) > 1000
    assert sorted(line for line in done.stdout.splitlines() if line[0] != "#") == sorted(lines)


@pytest.mark.parametrize(
    ("read", "reference", "linear", "on_a_ring"),
    [
        ("GCAA-T", "GCAAAT", (2, "CA", "C"), (2, "CA", "C")),
        ("GCACAT", "GCA--T", (1, "G", "GCA"), (1, "G", "GCA")),
        ("A-CGT", "AACGT", (1, "AA", "A"), (1, "AA", "A")),
        ("TACGC", "-ACGC", (1, "A", "TA"), (4, "C", "CT")),
        ("ACG--", "ACGTC", (3, "GTC", "G"), (3, "GTC", "G")),
    ],
)
def test_gaps_are_anchored_as_in_vcf(read, reference, linear, on_a_ring):
    assert triples(given(read, reference)) == [linear]
    assert triples(given(read, reference, circular=True)) == [on_a_ring]


def test_every_rotation_of_a_ring_gives_the_same_read_back():
    rng = random.Random(7)
    ring = bases(rng, 50) + "GCACACAT" + bases(rng, 40) + "CTTTG" + bases(rng, 50)
    read = ring[20:53] + ring[55:100] + "T" + ring[100:135]
    for turn in [*range(48, 60), *range(97, 104)]:
        alignment = align(read, Record("ring", ring[turn:] + ring[:turn]), mode="local", circular=True)
        deletion, insertion = [((51 - turn - 1) % 153 + 1, "GCA", "G"), ((99 - turn - 1) % 153 + 1, "C", "CT")]
        # A deletion at position 1 takes the base after it, and does not run over the origin without need.
        deletion = {51: (1, "CAC", "C"), 52: (1, "ACA", "A")}.get(turn, deletion)
        assert triples(alignment) == [deletion, insertion]


def test_a_deletion_over_the_origin_and_its_effect():
    rng = random.Random(8)
    ring = "GTGGTAA" + bases(rng, 80) + "ATGAAACC"
    reference = Record("ring", ring, features=(Feature("g", "CDS", (Span(88, 95), Span(1, 7))),))
    read = ring[60:93] + ring[1:40]
    for b in reference, reference.cut(50, 45, circular=True):
        (found,) = differences(align(read, b, mode="local", circular=b is reference))
        assert str(found) == "93 ACCG>A (3 deleted), g P3del"


def test_either_strand_of_a_read_gives_the_same_differences_and_qualities():
    rng = random.Random(5)
    reference = bases(rng, 40) + "GTTTTC" + bases(rng, 20) + "A" + bases(rng, 40)
    read = reference[10:41] + reference[42:66] + "G" + reference[67:]
    quality = "".join(chr(33 + {30: 45, 31: 33, 55: 19}.get(k, 50)) for k in range(len(read)))
    for record in Record("r", read, quality=quality), Record("r", reverse_complement(read), quality=quality[::-1]):
        alignment = align(record, reference, mode="local", strand="both")
        found = [(each.words, each.kind, each.quality, each.confident) for each in differences(alignment)]
        assert found == [("41 GT>G (1 deleted)", "deletion", 33, True), ("67 A>G", "substitution", 19, False)]
        assert all(each.confident and each.in_good_part for each in differences(alignment, min_quality=19))


def test_unclear_bases_are_doubtful_and_n_against_n_is_nothing():
    found = differences(given("NCGRTNACT", "ACGATNACG"))
    assert [(each.words, each.quality, each.confident, each.in_good_part) for each in found] == [
        ("1 A>N", None, False, False),
        ("4 A>R", None, False, True),
        ("9 G>T", None, True, True),
    ]


def test_an_insertion_is_in_a_feature_only_between_its_bases():
    features = (Feature("site", "misc_feature", (Span(3, 5),)), Feature("site", "gene", (Span(3, 4),)))
    inside = [differences(with_changes("ACACACA", [(k, 0, "G")], features=features))[0].features for k in range(8)]
    assert inside == [(), (), (), ("site",), ("site",), (), (), ()]


def test_proteins_and_text_stand_as_aligned():
    assert triples(align("MKWWNLHHCDEF", "MKWWPLHHCYYDEF")) == [(5, "P", "N"), (10, "YY", "")]
    found = differences(align("sitting", "kitten", Scoring(distance=True), type="text"))
    assert [each.words for each in found] == ["1 K>S", "5 E>I", "6 +G (1 inserted)"]
    assert all(each.confident and each.in_good_part for each in found)


def test_a_differing_codon_names_its_own_residue():
    result = solve("ATGTGGTGTCTGCATTGGATGTGGTGGTGT", "MWCPHWMWWC", Settings(Scoring(translate=True)))
    assert [(each.ref, each.alt, each.words) for each in differences(result.alignment)] == [("P", "L", "4 P>L (CTG)")]
    assert codon_residues(result.alignment, 2, 5) == "    L    "
    assert codon_residues(result.alignment, 2, 5, three_letter_names=True) == "   Leu   "
    assert format_alignments(result, "differences").endswith("\n4 P>L (CTG)\n")


def test_a_frameshift_against_a_protein_is_one_insertion():
    alignment = align("TGGTGGTGTTGGCATATGGTGTTGGTGGTGG", "WWCWHWCWWW", Scoring(translate=True))
    assert [each.words for each in differences(alignment)] == ["5 +A (1 base inserted, frameshift)"]
    assert codon_residues(alignment, 0, 99) == " " * len(alignment.a_aligned)


def test_codes_that_match_are_no_differences():
    assert triples(align("ACGRTYAC", "ACGATGAC", Scoring(ambiguity="match"), type="dna")) == [(6, "G", "Y")]


def test_an_empty_side():
    assert triples(align("", "", type="dna")) == triples(align("AAAA", "CCCC", mode="local")) == []
    assert triples(align("ACG", "", type="dna")) == [(1, "", "ACG")]
    assert triples(align("", "ACG", type="dna")) == [(1, "ACG", "")]


def test_close_differences_read_as_one_replacement():
    letters = "ACGT" * 10
    alignment = with_changes(letters, [(4, 1, "T"), (13, 1, "A"), (23, 1, "C")])
    assert words(alignment) == ["5-14 ACGTACGTAC>TCGTACGTAA", "24 T>C"]
    assert [each.words for each in differences(alignment)] == ["5 A>T", "14 C>A", "24 T>C"]
    assert words(with_changes(letters, [(4, 1, "N"), (6, 1, "A"), (7, 1, "N"), (8, 1, "C")])) == [
        "5 A>N",
        "7-9 GTA>ANC",
    ]
    assert len(words(with_changes(letters, [(4, 0, "GG"), (21, 2, "")]))) == 1


def test_a_short_feature_that_is_mostly_replaced_is_shown_whole():
    letters, changes = "ACGT" * 10, [(5, 1, "A"), (11, 1, "A")]
    for end, shown in (13, "5-13 ACGTACGTA>AAGTACGAA"), (20, "6-12 CGTACGT>AGTACGA"):
        guide = Feature("guide", "misc_feature", (Span(5, end),))
        assert words(with_changes(letters, changes, features=(guide,))) == [shown]


def test_joined_differences_make_the_read():
    for alignment in rough_alignments(200):
        read = alignment.b.letters
        for each in reversed(join_differences(differences(alignment), alignment)):
            assert each.ref != each.alt
            read = read[: each.position - 1] + each.alt + read[each.position - 1 + len(each.ref) :]
        assert read == alignment.a.letters


def test_the_good_part_is_the_best_stretch_by_brute_force():
    rng = random.Random(6)
    for _ in range(200):
        scores = rng.choices([2, 12, 19, 20, 25, 40, 60], k=rng.randrange(25))
        part = good_part(Record("r", "A" * len(scores), quality="".join(chr(33 + score) for score in scores)))
        gains = [0.01 - 10 ** (-score / 10) for score in scores]
        best = max(sum(gains[start:stop]) for stop in range(len(gains) + 1) for start in range(stop + 1))
        assert sum(gains[position - 1] for position in part) == pytest.approx(best, abs=1e-7)


def test_the_good_part_at_the_cut_off_without_qualities_and_in_a_cut():
    assert good_part(Record("r", "ACGTA", quality="#555#")) == range(2, 5)
    assert good_part(Record("r", "NNACNGTN")) == range(3, 8)
    assert good_part(Record("r", "NNACNGTN").cut(5, 8)) == range(6, 8)
    assert not good_part(Record("r", "NNN"))


@pytest.mark.parametrize("strand", ["forward", "reverse"])
def test_a_poor_end_is_found_on_an_arc_over_the_origin(strand):
    ring = bases(random.Random(1), 100)
    wrong = ring[:24] + ("A" if ring[24] != "A" else "C") + ring[25:]
    read = Record("read", wrong, quality="I" * 20 + "#" * 10 + "I" * 70).cut(71, 30, circular=True)
    reference = ring[70:] + ring[:30]
    alignment = align(read, reference if strand == "forward" else reverse_complement(reference), strand=strand)
    assert [each.in_good_part for each in differences(alignment)] == [False]
