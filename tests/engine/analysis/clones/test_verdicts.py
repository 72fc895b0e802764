import random
from dataclasses import replace

import pytest
from Bio.Seq import reverse_complement

from engine import CancelledError, InputError, Job, Record, check, format_check
from tests.engine.analysis.clones.clones import Mutation, bases, plasmid, read_of, unlike

CIRCULAR = plasmid(0)
LINEAR = replace(CIRCULAR, circular=False)
LETTERS = CIRCULAR.letters


def foreign(count):
    return bases(random.Random(f"foreign {count}"), count)


def changed(position, count=1):
    return Mutation(position, count, unlike(random.Random(0), LETTERS[position - 1 : position - 1 + count]))


def only(letters, reference=CIRCULAR, quality=None, **options):
    return check(Record("read", letters, quality=quality), reference, **options).reads[0]


def told(letters, reference=CIRCULAR):
    return " ".join(format_check(check(Record("read", letters), reference)).split())


@pytest.mark.parametrize(("length", "verdict"), [(0, "poor"), (29, "poor"), (30, "matches")])
def test_a_good_part_needs_thirty_bases(length, verdict):
    assert only("NNN" + LETTERS[100 : 100 + length] + "NN").verdict == verdict


def test_a_short_read_with_two_changes_is_still_found():
    read = only(read_of(CIRCULAR, 101, 30, [changed(111), changed(121)]).letters)
    assert [each.position for each in read.differences] == [111, 121]


def test_quality_decides_what_is_confident():
    letters, quality = read_of(CIRCULAR, 101, 200, [changed(201)]).letters, "I" * 100 + "0" + "I" * 99
    read = only(letters, quality=quality)
    assert (read.verdict, read.summary, read.differences[0].quality) == ("matches", "1 doubtful", 15)
    assert only(letters, quality=quality, min_quality=15).verdict == "differs"


def test_unknown_bases_are_not_called_even_near_an_end():
    read = only(LETTERS[100:300] + "N" * 25 + LETTERS[325:330])
    assert (read.verdict, read.unexplained, read.ref_end, len(read.differences)) == ("matches", 0, 330, 0)
    assert read.reference_share == 205 / len(LETTERS)


def test_a_whole_codon_changed_at_the_very_end_counts():
    assert only(read_of(CIRCULAR, 101, 200, [changed(298, 3)]).letters).verdict == "differs"


@pytest.mark.parametrize(("count", "verdict"), [(19, "matches"), (20, "differs")])
def test_twenty_unexplained_bases_differ(count, verdict):
    read = only(read_of(CIRCULAR, 101, 200 + count, [changed(301, count)]).letters)
    assert (read.verdict, read.unexplained, read.differences) == (verdict, count, ())


def test_one_poor_base_does_not_excuse_a_long_insertion():
    letters = LETTERS[100:300] + foreign(200) + LETTERS[300:500]
    read = only(letters, quality="I" * 300 + "+" + "I" * 299)
    assert (read.verdict, [(each.length, each.confident) for each in read.differences]) == ("differs", [(200, True)])


def test_unexplained_bases_are_traced():
    main = LETTERS[700:1000]
    assert "101-200 to after 1,000, on the other strand (read 301-400)" in told(
        main + reverse_complement(LETTERS[100:200])
    )
    assert "29 bases (read 302-330) belong at 101-129, on the other strand" in told(
        main + reverse_complement(LETTERS[100:130])
    )
    assert "100 unexplained bases (read 301-400) after 1000, found nowhere" in told(
        main + unlike(random.Random(1), LETTERS[1000:1100])
    )
    assert "unexplained" not in told(foreign(50) + LETTERS[:200], LINEAR)
    assert "(1,200 deleted)" in told(LETTERS[:203] + LETTERS[1403:1480], LINEAR)


def test_an_inversion_is_named():
    text = told(LETTERS[100:400] + reverse_complement(LETTERS[400:600]) + LETTERS[600:900])
    assert "101-900 (+) inversion of 200" in text and "200 bases inverted: 401-600 (read 301-500), in forward" in text


def test_a_circle_is_found_for_all_reads_by_one():
    barely, well = read_of(CIRCULAR, 1301, 205, id="barely"), read_of(CIRCULAR, 1401, 300, id="well")
    alone, both = check([barely], LINEAR), check([barely, well], LINEAR)
    assert (alone.reference.circular, alone.reads[0].ref_end) == (False, 1500)
    assert (both.reference.circular, both.reads[0].ref_end, both.covered) == (True, 5, ((1, 200), (1301, 1500)))
    assert "for circular, as well runs over" in both.notices[0]


def test_a_repeat_at_both_ends_is_not_circular():
    result = check(
        Record("read", LETTERS[:100] * 2), Record("tandem", LETTERS[:100] * 2 + LETTERS[200:400] + LETTERS[:100])
    )
    assert not result.reference.circular and result.reads[0].verdict == "matches"


def test_no_base_of_a_ring_is_used_twice():
    read = only((LETTERS * 2)[500:2100])
    assert ([each.length for each in read.alignments], read.verdict) == ([1500, 100], "matches")
    assert not read.structural_variants


def test_a_read_inside_a_repeat_is_named():
    reference = Record("twice", LETTERS[:600] + LETTERS[100:400] + LETTERS[600:])
    assert "another copy" in check(Record("read", LETTERS[150:350]), reference).notices[0]
    assert check(Record("read", LETTERS[50:350]), reference).notices == ()


def test_a_lost_copy_of_a_tandem_repeat_is_one_deletion():
    reference = Record("tandem", LETTERS[:400] + LETTERS[200:])
    assert [(each.kind, each.length) for each in only(LETTERS[100:500], reference).differences] == [("deletion", 200)]


def test_a_read_of_a_simple_repeat_is_found():
    reference = Record("repeat", LETTERS[:300] + "CAG" * 100 + LETTERS[300:600])
    assert only("CAG" * 30, reference).verdict == "matches"
    assert [each.length for each in only(LETTERS[250:300] + "CAG" * 110 + LETTERS[300:350], reference).differences] == [
        30
    ]


def test_rna_and_stretches_of_records():
    assert only(LETTERS[100:300].replace("T", "U")).summary == "identical"
    read = check(read_of(CIRCULAR, 101, 400, [changed(301)]).cut(51, 350), CIRCULAR.cut(121, 900)).reads[0]
    assert (read.read_start, read.ref_start, read.differences[0].position) == (51, 151, 301)


def test_what_no_read_covers():
    result = check([read_of(CIRCULAR, 151, 200), read_of(CIRCULAR, 351, 250), read_of(CIRCULAR, 1391, 260)], CIRCULAR)
    assert result.covered == ((1, 600), (1391, 1500))
    assert [(each.feature.name, each.bases) for each in result.uncovered] == [
        ("backward", 140),
        ("joined", 240),
        ("joined backward", 150),
    ]


def test_only_a_read_that_clearly_shows_the_place_can_disagree():
    mutant, plain = read_of(CIRCULAR, 101, 300, [changed(251)]), read_of(CIRCULAR, 151, 300, reverse=True)
    blurred = replace(plain, quality="I" * 199 + "+" + "I" * 100)
    reads = [mutant, plain, blurred, read_of(CIRCULAR, 301, 300), mutant]
    assert not check(reads, CIRCULAR).disagreements  # each is a clone of its own
    (found,) = check([replace(read, id=f"c1_seq{k}") for k, read in enumerate(reads)], CIRCULAR).disagreements
    assert (found.difference.position, found.seen_in, found.absent_from) == (251, (0, 4), (1,))


def test_progress_and_cancelling():
    fractions = []
    check([read_of(CIRCULAR, 1, 100)] * 2, CIRCULAR, job=Job(lambda job: fractions.append((job.stage, job.fraction))))
    assert [fraction for stage, fraction in fractions if stage == "Checking the reads"][-2:] == [0.5, 1]
    with pytest.raises(CancelledError):
        check([read_of(CIRCULAR, 1, 100)] * 2, CIRCULAR, job=Job(lambda job: job.fraction and job.cancel()))


@pytest.mark.parametrize(("reference", "words"), [("MKVLHEEQPW", "is not DNA"), ("", "is empty")])
def test_a_bad_reference_is_refused(reference, words):
    with pytest.raises(InputError, match=words):
        check([CIRCULAR], Record("reference", reference))
