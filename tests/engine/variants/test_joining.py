"""Close differences are joined by one rule, wherever they are listed or counted."""

import random

import pytest
from Bio.Seq import reverse_complement

from engine import Difference, Feature, Record, Span, align, check, differences, format_alignments, format_check, solve
from engine.variants import annotating
from engine.variants.joining import join_differences
from engine.variants.listing import shown
from tests.engine.variants.plasmids import bases, with_changes

LEFT = "GAGTGGACTCGTCTTATTAATATCGCGCCCATAGGAGTTAGCCATGTTGGATACATTCTCCTACCACGT"
RIGHT = "GTACCGGACGCTACGCTACCGCTCGTTCTTCACGGGGATGATGCGCTTGCGCAAGTCGGCC"
OLD, NEW = "CGTGTTTTGCGGCTCACAGAT", "GTTTTGCGGCTCACAGATGGC"
READ, REFERENCE = Record("read", LEFT + NEW + RIGHT), Record("ref", LEFT + OLD + RIGHT)


def test_check_and_align_list_two_indels_that_cancel_as_one_replacement():
    checked, report = check(READ, REFERENCE), format_alignments(solve(READ, REFERENCE), "differences")
    assert checked.reads[0].summary == "1 difference"
    assert f"\n  70-90 {OLD}>{NEW}\n\n" in format_check(checked)
    assert report.endswith(
        f"Differences 1 from B to A (joined from 0 substitutions, 1 insertion, 1 deletion)\n\n70-90 {OLD}>{NEW}\n"
    )


def test_a_replacement_is_a_difference_made_of_the_unjoined_ones():
    (read,) = check(READ, REFERENCE).reads
    (joined,) = read.stretches
    assert isinstance(joined, Difference)
    assert (joined.kind, joined.position, joined.end, joined.length) == ("replacement", 70, 90, 21)
    assert (joined.ref, joined.alt) == (OLD, NEW)
    assert joined.differences == read.differences == tuple(differences(read.alignment))
    assert [(each.kind, each.position, each.end) for each in read.differences] == [
        ("deletion", 66, 69),
        ("insertion", 90, 90),
    ]
    assert all(each.differences == (each,) for each in read.differences)
    assert len([line for line in format_check(check(READ, REFERENCE), "vcf").splitlines() if line[0] != "#"]) == 2


def test_in_proteins_only_differences_that_touch_are_joined():
    alignment = align("MKWWHHCAAEFWYWPCWMMHW", "MKWWPHHCDDEFWYWCWMMHW")
    assert [each.words for each in join_differences(differences(alignment), alignment)] == [
        "5 P (1 deleted)",
        "9-10 DD>AA",
        "15 +P (1 inserted)",
    ]


def test_the_heading_counts_doubtful_differences_apart_as_the_check_does():
    read = Record("read", LEFT[:20] + "N" + LEFT[21:] + NEW + RIGHT)
    assert check(read, REFERENCE).reads[0].summary == "1 difference, 1 doubtful"
    assert "1 confident and 1 doubtful from B to A" in format_alignments(solve(read, REFERENCE), "differences")


def test_the_features_are_indexed_once_for_all_reads(monkeypatch):
    indexed, index = [], annotating.FeatureIndex
    monkeypatch.setattr(annotating, "FeatureIndex", lambda features: indexed.append(features) or index(features))
    reference = Record("ref", REFERENCE.letters, features=(Feature("guide", "misc_feature", (Span(60, 100),)),))
    assert [read.stretches[0].features for read in check([READ] * 3, reference).reads] == [("guide",)] * 3
    assert indexed == [reference.features]


@pytest.mark.parametrize("names", [("one", "other"), ("other", "one")])
def test_references_with_the_same_letters_keep_their_own_features(names):
    letters = bases(random.Random(1), 30, "ACG")
    for name in names:
        features = (Feature(name, "misc_feature", (Span(5, 15),)),)
        assert differences(with_changes(letters, [(9, 1, "T")], features=features))[0].features == (name,)


@pytest.mark.parametrize(
    ("old", "note"), [("AACAGTCC", " (8 inverted)"), ("AACATCC", ""), ("AAC" * 10, " (30 inverted)")]
)
def test_a_replacement_by_the_reverse_complement_says_so(old, note):
    changes = [(len(LEFT) + k, 1, new) for k, new in enumerate(reverse_complement(old)) if new != old[k]]
    alignment = with_changes(LEFT + old + RIGHT, changes)
    (joined,) = join_differences(differences(alignment), alignment)
    assert joined.words == f"70-{69 + len(old)} {shown(old)}>{shown(reverse_complement(old))}{note}"
