"""In plasmids that are rich in repeats, no changed read matches, and no exact read differs."""

import random

import pytest
from Bio.Seq import reverse_complement

from engine import Record, align, check, differences, format_check
from tests.engine.analysis.split.rearranged import HOW, opened, plasmid, seeded_pair
from tests.engine.plain import letters
from tests.faults import FAULTS


def only(read, reference):
    (checked,) = check(Record("read", read) if isinstance(read, str) else read, reference).reads
    return checked


def repetitive(rng):
    """Runs of one base, short and long tandem repeats, and copies on both strands, with little between them."""
    parts = [letters(rng, 200)]
    for _ in range(12):
        unit, earlier = letters(rng, rng.choice([1, 2, 3, 6, 25, 90])), rng.choice(parts)
        kinds = [unit * rng.randrange(3, 400 // len(unit) + 1), earlier, reverse_complement(earlier)]
        parts += [rng.choice(kinds), letters(rng, rng.choice([0, 3, 30, 200]))]
    return "".join(parts)


def seeded_read(seed):
    rng = random.Random(seed)
    b = repetitive(rng) if seed % 3 else plasmid(rng).letters
    is_circular = rng.random() < 0.5
    length = min(rng.choice([45, 60, 150, 600, 1000]), len(b))
    start = rng.randrange(len(b) if is_circular else len(b) - length + 1)
    return rng, opened(b, start)[:length], Record("b", b, circular=is_circular)


def occurs_in(read, reference):
    text = reference.letters * 2 if reference.circular else reference.letters
    return read in text or reverse_complement(read) in text


def with_small_change(rng, read):
    at, size = rng.randrange(15, len(read) - 15), rng.choice([1, 1, 2, 3, 6, 12])
    old, new = rng.choice([(1, letters(rng, 1)), (size, ""), (0, letters(rng, size)), (0, read[at - size : at])])
    return read[:at] + new + read[at + min(old, len(read) - at - 12) :]


@pytest.mark.parametrize("seed", range(150))
def test_an_exact_read_is_identical(seed):
    rng, read, reference = seeded_read(seed)
    checked = only(reverse_complement(read) if rng.random() < 0.5 else read, reference)
    assert (checked.verdict, checked.summary) == ("matches", "identical")


@pytest.mark.parametrize("seed", range(150))
def test_a_small_change_never_matches_and_is_explained_as_well_as_by_a_fit(seed):
    rng, read, reference = seeded_read(seed)
    read = with_small_change(rng, read)
    checked = only(reverse_complement(read) if rng.random() < 0.5 else read, reference)
    assert checked.verdict == ("matches" if occurs_in(read, reference) else "differs")
    best = align(read, reference, mode="fit", strand="both", circular=reference.circular)
    assert (checked.unexplained, checked.structural_variants, checked.moved) == (0, (), ())
    assert checked.alignment.score >= best.score or len(checked.differences) <= len(differences(best))


@pytest.mark.parametrize("how", HOW)
@pytest.mark.parametrize("seed", range(6))
def test_a_rearranged_plasmid_differs_by_just_that_event(how, seed):
    a, b, event, _ = seeded_pair(how, seed)
    checked = only(a, b)
    assert (checked.verdict, checked.unexplained) == ("differs", 0)
    assert [each.kind for each in checked.structural_variants] == [event.kind]
    if event.kind in ("deletion", "insertion") or how == "tandem duplication":
        assert [each.length for each in checked.differences] == [event.length]
    elif event.kind != "replacement":
        assert checked.differences == ()


@pytest.mark.parametrize("kind", ["deletion", "insertion", "replacement"])
def test_an_event_in_which_the_read_was_opened_is_a_difference_too(kind):
    rng = random.Random(kind)
    b, new = letters(rng, 3000), "" if kind == "deletion" else letters(rng, 200)
    a = b[:1000] + new + b[1000 if kind == "insertion" else 1300 :]
    read = Record("read", opened(a, 1000 + len(new) // 2), circular=True)
    (difference,) = only(read, Record("b", b, circular=True)).stretches
    assert difference.kind == kind and len(difference.alt) - len(difference.ref) == len(a) - len(b)


@pytest.mark.parametrize("missing", [1, 3, 20, 49, 50])
@pytest.mark.parametrize("start", [0, 1500])
def test_bases_missing_between_the_ends_of_a_read_are_deleted_only_if_it_is_circular(missing, start):
    reference = Record("b", letters(random.Random(missing), 3000), circular=True)
    read = opened(reference.letters, start)[:-missing]
    result = check(Record("read", read), reference)
    (linear,) = result.reads
    assert (linear.verdict, linear.differences) == ("matches", ())
    assert linear.reference_share == len(read) / 3000
    assert "100%" not in format_check(result)
    circular = only(Record("read", read, circular=True), reference)
    assert [(each.kind, each.length) for each in circular.differences] == [("deletion", missing)]


@pytest.mark.parametrize("is_circular", [False, True])
def test_the_trimmed_ends_of_a_whole_plasmid_are_no_deletion(is_circular):
    reference = Record("b", letters(random.Random(1), 3000), circular=True)
    read = "N" * 10 + opened(reference.letters, 1500)[10:-10] + "N" * 10
    checked = only(Record("read", read, circular=is_circular), reference)
    assert (checked.verdict, checked.differences) == ("matches", ())
    assert checked.reference_share == 2980 / 3000


@pytest.mark.parametrize("deleted", [1, 3, 20])
@pytest.mark.parametrize("beyond", [1, 2, 3, 5, 8, 12, 30])
def test_a_deletion_just_inside_either_end_of_a_whole_plasmid_differs(deleted, beyond):
    reference = Record("b", letters(random.Random(beyond), 3000), circular=True)
    clone = reference.letters[:1500] + reference.letters[1500 + deleted :]
    for read in (opened(clone, 1500 + beyond), opened(clone, 1500 - beyond)):
        assert only(read, reference).verdict == ("matches" if occurs_in(read, reference) else "differs")


def reads_of(name, reference):
    return {read.id: read for read in check(FAULTS / name, FAULTS / reference).reads}


def test_a_cassette_lost_between_ltrs():
    result = check(FAULTS / "ltr_lost.fa", FAULTS / "ltr.gb")
    fragment, *others = sorted(result.reads, key=lambda read: read.id != "at1300")
    assert [[(each.kind, each.length) for each in read.differences] for read in others] == [[("deletion", 5100)]] * 2
    assert (fragment.verdict, fragment.reference_share) == ("matches", 4100 / 9200)
    assert "identical, over 44% of the reference" in format_check(result)


def test_both_copies_of_a_dimer_are_checked():
    (read,) = reads_of("dimer.fa", "plasmid.gb").values()
    assert (read.verdict, read.copies, read.unexplained) == ("differs", 2, 0)
    assert [each.position for each in read.differences] == [2001]


def test_a_moved_block_leaves_the_rest_identical():
    result = check(FAULTS / "moved.fa", FAULTS / "moved.gb")
    assert "2,501-3,200 to after 1,000" in format_check(result)
    assert (result.reads[0].differences, result.covered) == ((), ((1, 6000),))


@pytest.mark.parametrize(
    ("name", "reference", "verdict", "expected"),
    [
        ("stranger.fa", "plasmid.gb", "no match", []),
        ("exact_read.fa", "exact_ref.fa", "matches", []),
        ("repeat_gain.fa", "repeat_ref.fa", "differs", [("insertion", 6)]),
    ],
)
def test_known_faults(name, reference, verdict, expected):
    (read,) = reads_of(name, reference).values()
    assert (read.verdict, [(each.kind, each.length) for each in read.differences]) == (verdict, expected)


@pytest.mark.parametrize("part", [slice(None), slice(1100, 2100), slice(1050, 1420)])
def test_two_guides_that_changed_places_have_not_moved_their_cassettes(part):
    rng = random.Random(3)
    left, promoter, scaffold, right, first, second = (letters(rng, size) for size in (1000, 250, 100, 2000, 20, 20))
    b, a = (
        left + promoter + one + scaffold + promoter + other + scaffold + right
        for one, other in ((first, second), (second, first))
    )
    checked = only(a[part], Record("b", b, circular=True))
    assert (checked.structural_variants, checked.unexplained) == ((), 0)
    assert checked.verdict == ("matches" if a[part] in b else "differs")
