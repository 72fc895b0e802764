import random

import numpy as np
import pytest
from Bio.Seq import reverse_complement

from engine import CancelledError, Feature, InputError, Job, Record, Scoring, Settings, Span, solve, split_align
from engine.analysis.split import fitting, hidden
from engine.analysis.split.hidden import hidden_event
from engine.analysis.split.intervals import Intervals
from tests.engine.plain import letters, mutated
from tests.faults import records


def fenced(seed, *lengths):
    """Stretches whose ends cannot be taken for each other's, on either strand."""
    rng = random.Random(seed)
    return [f"AAAA{letters(rng, length - 8)}CCCC" for length in lengths]


def events(result):
    return [(each.kind, each.b_start, each.b_end) for each in result.structural_variants]


@pytest.mark.parametrize(
    ("a", "b", "expected", "copies", "substitutions"),
    [
        ("flipped.fa", "plasmid.gb", [("inversion", 1001, 1700)], 1, 0),
        ("moved.fa", "moved.gb", [("translocation", 2501, 3200)], 1, 0),
        ("ltr2_lost.fa", "ltr2.gb", [("deletion", 1000, 6099)], 1, 0),
        ("dimer.fa", "plasmid.gb", [], 2, 1),
        ("masked.fa", "plasmid.gb", [], 1, 1),
        ("stranger.fa", "plasmid.gb", [], 1, 0),
        ("exact_read.fa", "exact_ref.fa", [], 1, 0),
    ],
)
def test_known_faults(a, b, expected, copies, substitutions):
    result = split_align(records(a), records(b))
    assert (events(result), result.copies, result.summary.substitutions) == (expected, copies, substitutions)


def test_clones_in_one_file_are_judged_each_by_itself():
    assert [each.length for each in split_align(records("ltr_lost.fa"), records("ltr.gb")).structural_variants] == [
        5100
    ] * 2


def test_of_two_blocks_that_changed_places_the_shorter_has_moved():
    w, x, y, z = (letters(random.Random(seed), length) for seed, length in enumerate((900, 700, 300, 900)))
    (moved,) = split_align(w + y + x + z, w + x + y + z).structural_variants
    assert moved.kind == "translocation" and abs(moved.b_start - 1601) < 4 and abs(moved.b_before - 900) < 4


def test_on_a_linear_b_a_long_middle_is_one_inversion():
    left, middle, right = fenced(1, 200, 2000, 200)
    assert events(split_align(left + reverse_complement(middle) + right, left + middle + right)) == [
        ("inversion", 201, 2200)
    ]


def test_events_inside_an_inversion_are_named_too():
    left, first, second, right = fenced(2, 1500, 500, 500, 1500)
    lost = "G" + letters(random.Random(1), 198) + "G"
    result = split_align(left + reverse_complement(first + second) + right, left + first + lost + second + right)
    assert events(result) == [("inversion", 1501, 2700), ("deletion", 2001, 2200)]


def test_an_event_names_the_features_that_it_touches():
    left, middle, right = fenced(3, 500, 300, 500)
    features = tuple(Feature(name, "gene", (Span(*span),)) for name, span in [("in", (790, 900)), ("out", (1, 500))])
    result = split_align(
        left + reverse_complement(middle) + right, Record("b", left + middle + right, features=features)
    )
    assert result.structural_variants[0].features == ("in",)


def test_a_block_may_move_to_another_chromosome():
    w, x, y, z = fenced(4, 1500, 1500, 1500, 1500)
    block = "G" + letters(random.Random(1), 398) + "G"
    a, b = [Record("a1", w + x), Record("a2", y + block + z)], [Record("b1", w + block + x), Record("b2", y + z)]
    (moved,) = split_align(a, b).structural_variants
    assert (moved.kind, moved.length, moved.b_id, moved.a_id, moved.b_before_id) == (
        "translocation",
        400,
        "b1",
        "a2",
        "b2",
    )


def test_contigs_share_the_limit_on_exact_fits(monkeypatch):
    """Hundreds of short contigs would else each fill a table with the whole genome."""
    rng, fills, fill = random.Random(5), [], fitting.Fill
    b = letters(rng, 2000) + "CAGGT" * 20 + letters(rng, 2000)
    contig = b[1950:2040] + "T" + b[2040:2150]
    monkeypatch.setattr(fitting, "_MOST_CELLS", 5 * len(contig) * len(b))
    monkeypatch.setattr(fitting, "Fill", lambda *arguments: fills.append(1) or fill(*arguments))
    assert (len(split_align([contig] * 20, b).alignments), len(fills)) == (20, 0)
    assert (len(split_align(contig, b).alignments), len(fills)) == (1, 2)


def test_what_lies_between_contigs_is_no_deletion():
    rng = random.Random(5)
    b = letters(rng, 9000)
    a = [Record("x", b[5000:8000]), Record("x", reverse_complement(b[100:4000])), Record("alone", letters(rng, 500))]
    result = split_align(a, [Record("b", b), Record("other", letters(rng, 700))])
    assert [(each.a_id, each.strand, each.b_start) for each in result.alignments] == [
        ("x", "+", 5001),
        ("x#2", "-", 101),
    ]
    assert [each.id for each in (*result.a_without_partner, *result.b_without_partner)] == ["alone", "other"]
    assert result.structural_variants == ()


def test_a_gap_in_a_scaffold_is_no_event():
    left, unknown, right = fenced(6, 1000, 700, 1000)
    result = split_align(left + "N" * 100 + right, left + unknown + right)
    assert (result.structural_variants, result.summary.substitutions) == ((), 0)


def test_a_small_far_less_alike_copy_is_a_relative_and_not_a_duplication():
    rng = random.Random(7)
    b = letters(rng, 60_000)
    (variant,) = split_align(b[:30_000] + mutated(rng, b[500:1000], 0.15) + b[30_000:], b).structural_variants
    assert variant.kind == "insertion"


@pytest.mark.parametrize("alphabet", ["ACGT", "AAAATTTTCG"])
def test_unrelated_sequences_have_no_segments(alphabet):
    rng = random.Random(8)
    result = split_align([letters(rng, 2000, alphabet) for _ in range(10)], letters(rng, 5000, alphabet))
    assert (result.alignments, result.structural_variants, result.summary.identity) == ((), (), 0)


@pytest.mark.parametrize(("a", "b"), [("A", "A"), ("ACGT", "N" * 50), ("N" * 200, "N" * 200), ("A" * 300, "A" * 7)])
def test_tiny_and_blank_input(a, b):
    assert split_align(a, b).structural_variants == ()


@pytest.mark.parametrize("unit", ["A", "CA", "GATTACA" * 5 + "C"])
def test_a_long_tandem_repeat_is_one_segment(unit):
    left, right = fenced(9, 300, 300)
    both = left + unit * (200_000 // len(unit)) + right
    assert [each.cigar for each in split_align(both, both).alignments] == [f"{len(both)}="]


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        (Settings(mode="fit"), "mode"),
        (Settings(band=9), "band"),
        (Settings(Scoring(splice=True)), "splice"),
        (Settings(Scoring(distance=True)), "distance"),
        (Settings(preset="edit"), "preset"),
    ],
)
def test_settings_that_do_not_go_with_it_are_refused(settings, field):
    with pytest.raises(InputError) as refusal:
        split_align("ACGT" * 9, "ACGT" * 9, settings)
    assert refusal.value.field == field


def test_a_protein_is_refused():
    with pytest.raises(InputError, match="is for nucleotides, and B is a protein"):
        split_align("ACGT" * 9, "MKVLHEEQPWFFL")


def test_it_can_be_stopped():
    with pytest.raises(CancelledError):
        split_align(records("moved.fa"), records("moved.gb"), job=Job(lambda job: job.fraction and job.cancel()))


@pytest.mark.parametrize(
    ("a", "b", "words"),
    [
        ("flipped.fa", "plasmid.gb", "an inversion of 700 bases, at 1,001-1,700 of B; try split"),
        ("moved.fa", "moved.gb", "a moved block of 700 bases, at 2,501-3,200 of B"),
        ("dimer.fa", "plasmid.gb", "A goes 2 times round B"),
        ("ltr2_lost.fa", "ltr2.gb", "a deletion of 5,100 bases"),
        ("masked.fa", "plasmid.gb", None),
        ("at_rich_1.fa", "at_rich_2.fa", None),
    ],
)
def test_what_one_alignment_hides(a, b, words):
    result = solve(records(a)[0], records(b)[0], Settings(preset="auto"))
    notice = hidden_event(result.alignment, result.settings, Job())
    assert words in notice if words else notice is None


def test_a_pair_that_is_only_rotated_is_not_split_for_a_notice(monkeypatch):
    left, right = fenced(3, 2500, 600)
    result = solve(mutated(random.Random(3), right + left, 0.05), left + right)
    monkeypatch.setattr(hidden, "split", lambda *_, **__: pytest.fail("it takes longer than the alignment"))
    assert hidden_event(result.alignment, result.settings, Job()) is None


@pytest.mark.parametrize(
    ("order", "words"),
    [
        ("z w X y", "an inversion of 700"),
        ("z w y x", "a moved block of 700"),
        ("z w x y z w x y", "2 times round"),
    ],
)
def test_a_rotation_does_not_silence_the_notice(order, words):
    parts = dict(zip("wxyz", fenced(4, 1500, 700, 1200, 900), strict=True))
    a = "".join(parts.get(name) or reverse_complement(parts[name.lower()]) for name in order.split())
    result = solve(a, "".join(parts.values()))
    assert words in hidden_event(result.alignment, result.settings, Job())


def test_the_notice_names_both_sides_of_a_replacement():
    left, new, right = fenced(5, 900, 965, 700)
    result = solve(left + new + right, left + "GT" * 9 + right, Settings(mode="local"))
    notice = hidden_event(result.alignment, result.settings, Job())
    assert "a replacement of 18 bases by 965, at 901-918 of B" in notice


def test_a_long_pair_gets_its_notice_from_the_anchors_alone():
    left, middle, right = fenced(10, 150_000, 3000, 60_000)
    result = solve(left + reverse_complement(middle) + right, left + middle + right, Settings(band="seeds"))
    assert "an inversion of about 3,000 bases" in hidden_event(result.alignment, result.settings, Job())


@pytest.mark.parametrize("seed", range(20))
def test_intervals_are_a_set_of_indices(seed):
    rng, intervals, plain = random.Random(seed), Intervals(40), set()
    for _ in range(5):
        start, low = rng.randrange(-50, 90), rng.randrange(-50, 90)
        stop, high = start + rng.randrange(12), low + rng.randrange(1, 90)
        intervals.add(start, stop)
        plain |= {index % 40 for index in range(start, stop)}
        held = [index % 40 in plain for index in range(low, high)]
        assert intervals.count(low, high) == sum(held) == intervals.counts(np.array([low]), np.array([high]))
        assert [is_held for start, stop, is_held in intervals.parts(low, high) for _ in range(start, stop)] == held
