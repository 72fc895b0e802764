"""The variants of a circular molecule do not depend on how it, or its reference, was written down."""

import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from Bio.Seq import reverse_complement

from engine import Record, check, format_check, format_split, read_sequence, split_align
from engine.analysis.split.calling import variants_by_record
from tests.engine.analysis.split.rearranged import HOW, Planted, opened, planted, plasmid
from tests.engine.plain import letters

FAULTS = Path(__file__).parents[3] / "faults"
SMALL = {
    "substitution": (1, 1),
    "short deletion": (7, 0),
    "short insertion": (0, 9),
    "short replacement": (12, 5),
    **{f"deletion of {size}": (size, 0) for size in (49, 50, 51)},
    **{f"insertion of {size}": (0, size) for size in (49, 50, 51)},
}
KINDS = [*HOW, *SMALL, "unit lost", "unit gained", *(f"inversion of {size}" for size in (49, 50, 51))]
needs_bcftools = pytest.mark.skipif(not shutil.which("bcftools"), reason="bcftools is not installed")


def made(kind):
    """A plasmid with repeats, and a clone of it with one event."""
    rng = random.Random(kind)
    parent = plasmid(rng)
    b, start = parent.letters, rng.choice(rng.choice(parent.unique)[200:-200])
    if kind in HOW:
        return b, planted(rng, parent, kind)
    if kind in SMALL:
        lost, gained = SMALL[kind]
        new = letters(rng, gained) if lost != gained else reverse_complement(b[start])
    elif kind.startswith("unit"):
        start, tandem = parent.repeats["tandem"].start, b[parent.repeats["tandem"].start :]
        unit = next(size for size in range(3, 40) if tandem[:200] == tandem[size : size + 200])
        lost, new = (unit, "") if kind == "unit lost" else (0, tandem[:unit])
    else:
        lost = int(kind.split()[-1])
        new = reverse_complement(b[start : start + lost])
    return b, Planted(b[:start] + new + b[start + lost :], kind, start, max(len(new), 1))


def openings(event, reach):
    """Every base near each end of the event, and some places far from it."""
    near = [edge + step for edge in (event.start, event.start + event.length) for step in range(-reach, reach + 1)]
    far = [event.start + event.length // 2, *random.Random(0).sample(range(len(event.letters)), 3)]
    return sorted({each % len(event.letters) for each in near + far})


def rows(vcf):
    return [line.split("\t") for line in vcf.splitlines() if not line.startswith("#")]


def events_on_b(found, turn=0, length=1 << 40):
    """With positions on B as it was before it was opened at `turn`."""

    def back(position):
        return position and (position - 1 + turn) % length + 1

    return sorted((each.kind, back(each.b_start), each.size, back(each.b_before)) for each in found.structural_variants)


def answer(a, b):
    """What both commands say, without the positions in A."""
    found, result = split_align(a, b), check(a, b)
    (read,) = result.reads
    assert events_on_b(read) == events_on_b(found) and not found.unexplained and not read.unexplained
    listed = sorted((each.position, each.ref, each.alt) for each in read.differences)
    in_split, in_check = (
        [(row[1], row[3], row[4]) for row in rows(vcf)]
        for vcf in (format_split(found, "vcf"), format_check(result, "vcf"))
    )
    if not found.is_rearranged:
        assert in_split == in_check
    return events_on_b(found), found.summary, listed, in_split, in_check


def consensus(folder, reference, vcf, *options):
    (folder / "b.fa").write_text(f">{reference.id}\n{reference.letters}\n")
    (folder / "a.vcf").write_text(vcf)
    for command in ["view", "-Ob", "-o", "a.bcf", "a.vcf"], ["index", "-f", "a.bcf"], ["consensus", "-f", "b.fa"]:
        more = [*options, "a.bcf"] if command[0] == "consensus" else []
        done = subprocess.run(["bcftools", *command, *more], capture_output=True, text=True, cwd=folder)
        assert done.returncode == 0 and "overlaps" not in done.stderr, done.stderr
    return "".join(done.stdout.splitlines()[1:])


@pytest.mark.parametrize("kind", KINDS)
def test_opening_or_reversing_a_changes_no_variant(kind):
    b, event = made(kind)
    reference = Record("b", b, circular=True)
    expected = answer(Record("a", event.letters, circular=True), reference)
    assert expected[3] and expected[4]
    for at in openings(event, 6):
        assert answer(Record("a", opened(event.letters, at, at % 2), circular=True), reference) == expected, at


@needs_bcftools
@pytest.mark.parametrize("kind", KINDS)
def test_opening_b_changes_no_event_and_the_vcf_rebuilds_a(kind, tmp_path):
    b, event = made(kind)
    expected = events_on_b(split_align(Record("a", event.letters, circular=True), Record("b", b, circular=True)))
    for number, turn in enumerate(each % len(b) for each in openings(event, 2)):
        a = Record(
            "a", opened(event.letters, (event.start + number - 3) % len(event.letters), number % 2), circular=True
        )
        reference = Record("b", opened(b, turn), circular=True)
        found = split_align(a, reference)
        assert events_on_b(found, turn, len(b)) == expected, turn
        built = [consensus(tmp_path, reference, format_check(check(a, reference), "vcf"), "-s", "a")]
        if not found.is_rearranged:
            built.append(consensus(tmp_path, reference, format_split(found, "vcf")))
        assert all(len(each) == len(event.letters) and each in event.letters * 2 for each in built), turn


def test_a_deletion_beside_the_opening_of_a_read_is_that_deletion():
    a, b = (read_sequence(FAULTS / name).record for name in ("opened.fa", "opened_ref.fa"))
    (read,) = check(a, b).reads
    assert [(each.kind, each.length) for each in read.differences] == [("deletion", 7)]
    for at in range(-8, 9):
        (other,) = check(Record("a", opened(a.letters, at)), b).reads
        # Opened at the deletion itself, it is also a right read that stops short, and says so.
        is_right = opened(a.letters, at) in b.letters * 2
        assert [each.words for each in other.differences] == ([] if is_right else [read.differences[0].words])
        assert other.reference_share < 1 or not is_right


@pytest.mark.parametrize("overlap", [21, 55, 127, 900])
@pytest.mark.parametrize("reverse", [False, True])
def test_the_overlapping_ends_of_a_contig_are_no_duplication(overlap, reverse):
    b = Record("b", letters(random.Random(overlap), 3000), circular=True)
    contig = opened(b.letters, 1100, reverse)
    contig += contig[:overlap]
    result, found = check(Record("contig", contig), b), split_align(Record("contig", contig), b)
    assert (result.reads[0].verdict, found.structural_variants, found.summary.small_indels) == ("matches", (), 0)
    assert all(f"overlap by {overlap} bases" in " ".join(each.notices) for each in (result, found))
    assert check(Record("contig", contig, circular=True), b).reads[0].verdict == "differs"


def test_a_short_inversion_is_in_the_text_and_the_vcf():
    a, b = (read_sequence(FAULTS / name).record for name in ("short_inversion.fa", "short_inversion_ref.fa"))
    found = split_align(a, b)
    assert found.summary.identity < 1
    assert all("(49 inverted)" in " ".join(format_split(found, each).split()) for each in ("text", "differences"))
    (row,) = rows(format_split(found, "vcf"))
    assert (row[1], row[3], row[4]) == ("2945", b.letters[2944:2993], a.letters[2944:2993])


@pytest.mark.parametrize("seed", range(12))
def test_the_counts_are_those_of_the_differences_listed(seed):
    rng = random.Random(seed)
    parent = plasmid(rng)
    event = planted(rng, parent, rng.choice(HOW))
    clone = list(event.letters)
    # Some lie at the event's very ends, and so between segments.
    for at in [event.start, (event.start + event.length) % len(clone), *range(50, len(clone), 400)]:
        clone[at] = rng.choice(["", reverse_complement(clone[at]), clone[at] + letters(rng, 3)])
    a = Record("a", opened("".join(clone), event.start + seed - 6, seed % 2), circular=True)
    found = split_align(a, Record("b", parent.letters, circular=True))
    text = " ".join(format_split(found, "differences").split())
    assert re.search(r"Differences (.*?indels?)", text)[1] in " ".join(format_split(found).split())
    small = [each for own in variants_by_record(found).values() for each in own if not each.event]
    substitutions = sum(each.size == len(each.new) == 1 for each in small)
    assert (substitutions, len(small) - substitutions) == (found.summary.substitutions, found.summary.small_indels)
