"""What one read confirms, and how much its differences weigh."""

import random
from pathlib import Path

import pytest
from Bio.Seq import reverse_complement

from engine import Record, check
from tests.engine.analysis.clones.clones import bases, other_base
from tests.engine.analysis.clones.edits import edited, weights_of
from tests.mixed_traces import KINDS, planted

ROOT = Path(__file__).parents[4]
FAULTS = ROOT / "tests" / "faults"


def checked(read, reference="ref.fa"):
    (found,) = check(FAULTS / read, FAULTS / reference).reads
    return found


def test_one_poor_call_does_not_excuse_forty_bases():
    read = checked("del40.fq", ROOT / "samples" / "pmg103.embl")
    (deletion,) = read.differences
    assert (read.verdict, deletion.confident, len(deletion.ref) - len(deletion.alt)) == ("differs", True, 40)


@pytest.mark.parametrize("name", ["lowq_first.fq", "lowq_last.fq"])
def test_an_indel_is_as_good_as_the_worst_call_of_its_run(name):
    read = checked(name)
    (insertion,) = read.differences
    assert (insertion.alt, insertion.quality, insertion.confident) == ("CT", 12, False)
    assert weights_of(read, 404)[201:203].max() <= 0


def test_a_read_says_where_it_breaks_off():
    read = checked("collapse.fq")
    assert (read.unreadable_from, read.summary) == (131, "identical, unreadable from 131 on")
    assert read.reference_share == 130 / 404


@pytest.mark.parametrize(("name", "reference"), [("flank.fq", "ref.fa"), ("perfect.fq", "ref_with_n.fa")])
def test_what_the_reference_does_not_state_is_no_difference(name, reference):
    read = checked(name, reference)
    assert (read.verdict, read.differences, read.unexplained) == ("matches", (), 0)


def test_no_read_of_a_shorter_array_matches():
    reads = check(FAULTS / "teto6_reads.fa.gz", FAULTS / "teto7.fa").reads
    assert {read.verdict for read in reads} == {"differs"}


def test_nothing_is_confirmed_inside_a_mixture():
    for kind in KINDS:
        made = planted(random.Random(1), kind, 0.3)
        (read,) = check(made.read, made.reference).reads
        weights = weights_of(read, len(made.reference))
        assert read.mixed
        assert all((weights[each.ref_start - 1 : each.ref_end] <= 0).all() for each in read.mixed)


@pytest.mark.parametrize("unit", ["A", "AC", "CAG", "ACCAGA"])
def test_a_tandem_repeat_is_as_good_as_its_worst_call(unit):
    rng = random.Random(1)
    letters = bases(rng, 99) + "T" + (unit * 24)[:24] + "T" + bases(rng, 100)
    (read,) = check(Record("read", letters, quality="I" * 104 + "-" + "I" * 120), Record("reference", letters)).reads
    weights = weights_of(read, len(letters))
    assert set(weights[100:124]) == {12} and weights[90] == weights[135] == 40


@pytest.mark.parametrize("unit", ["A", "CAG", "TCCCTATCAGTGATAGAGA"])
def test_a_repeat_that_a_read_ends_in_is_not_confirmed(unit):
    rng = random.Random(2)
    letters = bases(rng, 200) + (unit * 114)[:114] + bases(rng, 200)
    (read,) = check(Record("read", letters[:280]), Record("reference", letters)).reads
    weights = weights_of(read, len(letters))
    assert weights[200:].max() == 0 and weights[20:190].min() >= 20


def sanger_read(rng, letters):
    """Its quality rises, holds with a few dips, and fades. Calls are wrong as often as their qualities say."""
    calls, scores = "", []
    for at, base in enumerate(letters):
        level = min(8 + at, 55, 8 + (len(letters) - at) // 4)
        score = rng.randrange(6, 20) if rng.random() < 0.01 else max(level - rng.randrange(8), 4)
        if rng.random() < 10 ** (-score / 10):
            base = rng.choice([other_base(rng, base), other_base(rng, base), base * 2, ""])
        calls += base
        scores += [score] * len(base)
    return Record("read", calls, quality="".join(chr(33 + each) for each in scores))


@pytest.mark.parametrize("seed", range(20))
def test_no_edit_lies_inside_what_a_read_confirms(seed):
    rng = random.Random(seed)
    letters = "".join(bases(rng, 90) + bases(rng, rng.choice([1, 1, 2, 3, 7])) * rng.randrange(3, 8) for _ in range(12))
    parts = [letters[start : start + 700] for start in rng.sample(range(len(letters) - 700), 6)]
    reads = [sanger_read(rng, reverse_complement(part) if rng.random() < 0.5 else part) for part in parts]
    reference, edits = edited(rng, Record("reference", letters))
    for read in check(reads, reference, together=False).reads:
        confirmed = weights_of(read, len(reference)) >= 20
        assert confirmed.sum() > 300
        assert [edit for edit in edits if edit.lies_in(confirmed)] == []
