"""What the commands print for a circular B."""

import random
import re
from itertools import islice
from pathlib import Path

import pytest

from engine import Record, Settings, solve
from engine.sequences.letters import reverse_complement
from engine.writing.alignments import format_alignments
from tests.engine.pairwise.circular.test_rotations import bases, mutated
from tests.engine.writing.test_mapping import calmd, needs_samtools, records
from tests.tui.commands.shell import alignscope, as_json, printed, refusal
from tui.commands.invocation import Source, command_line

READ, ROTATED, RING = (
    Path(__file__).parent / "files" / name for name in ("across_origin.fa", "same_ring_rotated.fa", "ring.gb")
)


def outline(*arguments):
    (found,) = as_json("align", *arguments)["alignments"]
    return found["identities"], found["length"], found["b_start"], found["b_end"]


def test_a_read_over_the_origin():
    assert outline(READ, RING, "--mode", "local") == (70, 70, 231, 300)
    assert outline(READ, RING, "--mode", "local", "--no-circular") == (70, 70, 231, 300)
    for mode in ("local", "fit", "overlap"):
        assert outline(READ, RING, "--mode", mode, "--circular") == (120, 120, 231, 50)


def test_the_same_plasmid_rotated():
    assert outline(ROTATED, RING, "--circular") == (300, 300, 131, 130)
    assert "A 1-300, B 131-130 (over the origin)" in printed("align", ROTATED, RING, "--circular")


def test_a_range_over_the_origin():
    assert outline(READ, RING, "--b-range", "231-50") == (120, 120, 231, 50)
    assert as_json("align", READ, RING, "--b-range", "231-50")["b"] == {
        "id": "pDemo",
        "length": 300,
        "range": [231, 50],
    }
    assert "use --circular to go over the origin" in refusal("align", READ, ROTATED, "--b-range", "231-50")
    assert outline(READ, ROTATED, "--b-range", "231-50", "--circular")[2:] == (231, 50)
    assert "pDemo, 231-50" in printed("dotplot", READ, RING, "--b-range", "231-50")


def test_json_and_the_replay_name_the_setting_only_when_given():
    assert "circular" not in as_json("align", READ, RING)["parameters"]
    assert as_json("align", READ, RING, "--no-circular")["parameters"]["circular"] is False
    for value, flag in (("true", "--circular"), ("false", "--no-circular")):
        assert command_line("align", Source("a"), Source("b"), {"circular": value}) == f"alignscope align a b {flag}"


@pytest.mark.parametrize(
    ("format", "shown"),
    [
        ("text", r"pDemo 291 \w{60} 50\n"),
        ("emboss", r"pDemo +281 \w{50} +30\n"),
        ("fasta", ">pDemo 231-50"),
        ("edits", "B 231-50"),
    ],
)
def test_rows_carry_the_circular_records_positions(format, shown):
    assert re.search(shown, printed("align", READ, RING, "--mode", "fit", "--circular", "--format", format))


def test_the_grid_says_how_b_is_rotated():
    text = printed("grid", "CAGAT", "GATTACA", "--circular", "--mode", "fit")
    assert "B is rotated to start at 5" in text
    assert re.search(r"^ +5 +6 +7 +1 +2 +3 +4$", text, re.M)
    assert as_json("grid", "CAGAT", "GATTACA", "--circular", "--mode", "fit")["b_first"] == 5


def test_ties_say_which_rotation_they_are_of():
    assert "other rotations may hold more" in alignscope("align", READ, RING, "--circular", "--count").err


def test_a_search_takes_each_record_as_circular():
    (hit,) = as_json("search", READ, RING, "--circular", "--alignments")["hits"]
    assert (hit["score"], hit["alignment"]["b_start"], hit["alignment"]["b_end"]) == (240, 231, 50)


def test_sam_is_split_at_the_origin():
    sam = printed("align", READ, RING, "--mode", "local", "--circular", "--format", "sam")
    assert "LN:300\tTP:circular\n" in sam
    first, second = (line.split("\t") for line in sam.splitlines()[3:])
    assert [*first[1:6], first[-1]] == ["0", "pDemo", "231", "255", "70=50S", "SA:Z:pDemo,1,+,70S50=,255,0;"]
    assert [*second[1:6], second[-1]] == ["2048", "pDemo", "1", "255", "70S50=", "SA:Z:pDemo,231,+,70=50S,255,0;"]


def solved_circular(mode, strand):
    rng = random.Random(mode + strand)
    for number in range(8):
        b = bases(rng, 80)
        a = mutated(rng, b[50:76], 0.1) + mutated(rng, b[76:] + b[:4], 0.4) + b[4 : rng.randint(5, 40)]
        a = reverse_complement(a) if strand == "reverse" else a
        query, reference = Record("read", a), Record("ring", b, circular=True)
        if number % 4 == 2:
            reference = reference.cut(45, 41)
        if number % 4 == 3:
            query = Record("read", a[10:] + "ACGT" + a[:10], circular=True).cut(len(a) - 5, len(a) - 10)
        yield solve(query, reference, Settings(mode=mode, strand=strand, circular=True)), query


@needs_samtools
@pytest.mark.parametrize("mode", ["global", "local", "fit"])
@pytest.mark.parametrize("strand", ["forward", "reverse"])
def test_calmd_corrects_nothing_on_a_circular_reference(tmp_path, mode, strand):
    for result, _ in solved_circular(mode, strand):
        if len(result.b) == 80:
            sam = format_alignments(result, "sam", islice(result.hits(), 3) if mode == "local" else None)
            assert calmd(tmp_path, sam, result.b.letters) == [line for line in sam.splitlines() if line[0] != "@"]


@pytest.mark.parametrize("mode", ["global", "local", "fit"])
@pytest.mark.parametrize("strand", ["forward", "reverse"])
def test_each_paf_line_rises_and_adds_up(mode, strand):
    for result, query in solved_circular(mode, strand):
        lines = records(result, format="paf")
        assert sum(int(line[9]) for line in lines) == result.alignment.identities
        for line in lines:
            a_start, a_end, b_start, b_end = (int(line[at]) for at in (2, 3, 7, 8))
            assert 0 <= a_start < a_end <= query.whole_length and 0 <= b_start < b_end <= 80
            operations = re.findall(r"(\d+)(\D)", line[-1])
            assert sum(int(length) for length, name in operations if name != "D") == a_end - a_start
            assert sum(int(length) for length, name in operations if name != "I") == b_end - b_start
