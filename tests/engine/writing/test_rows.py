"""Biopython reads back what is written."""

import io

import pytest
from Bio import Align, AlignIO

from engine import InputError, Record, Scoring, Settings, solve
from engine.writing.alignments import FORMATS, check_format, format_alignments
from tests.engine.writing.pairs import BASES, RESIDUES, related

ROW_FORMATS = ("emboss", "fasta", "clustal")


def both_readers(text, format):
    old = AlignIO.read(io.StringIO(text), format)
    new = Align.read(io.StringIO(text), format)
    assert [str(record.seq) for record in old] == [new[0], new[1]]
    return new


@pytest.mark.parametrize("format", ROW_FORMATS)
@pytest.mark.parametrize("mode", ["global", "local", "overlap", "fit"])
@pytest.mark.parametrize("alphabet", [BASES, RESIDUES])
def test_rows_come_back(format, mode, alphabet):
    for seed in range(6):
        a, b = related(seed, alphabet)
        result = solve(Record("sp|P1|A_LONG_NAME_INDEED", a), Record("second", b), Settings(mode=mode))
        read, best = both_readers(format_alignments(result, format), format), result.alignment
        assert (read[0], read[1]) == (best.a_aligned, best.b_aligned)
        assert [record.id for record in read.sequences] == ["sp|P1|A_LONG_NAME_INDEED", "second"]


@pytest.mark.parametrize("format", ROW_FORMATS)
@pytest.mark.parametrize("names", [("same", "same"), ("chr1:5-9", "two words"), ("", "é\x1b[31m\n")])
def test_odd_names_and_whole_lines_of_gaps(format, names):
    a, b = related(1)
    result = solve(Record(names[0], a[:20] + "T" * 130 + a[20:]), Record(names[1], "G" * 70 + b))
    text = format_alignments(result, format)
    assert both_readers(text, format)[0] == result.alignment.a_aligned
    assert text.isascii() and "\x1b" not in text


@pytest.mark.parametrize("strand", ["forward", "reverse"])
def test_emboss_positions_and_counts(strand):
    a, b = related(3)
    far = Record("far", b, offset=123_456_789)
    result = solve(Record("a", a, offset=40), far, Settings(strand=strand))
    read, best = Align.read(io.StringIO(format_alignments(result, "emboss")), "emboss"), result.alignment
    a_ends = [40, 40 + len(a)][:: 1 if strand == "forward" else -1]
    assert read.coordinates[:, [0, -1]].tolist() == [a_ends, [123_456_789, 123_456_789 + len(b)]]
    facts = [read.annotations[key] for key in ("Score", "Identity", "Gaps", "Gap_penalty", "Extend_penalty")]
    assert facts == [best.score, best.identities, best.gaps, 7, 2]


@pytest.mark.parametrize("format", ["emboss", "clustal"])
def test_several_alignments(format):
    result = solve("CCGAAAATGG", "CCGAAATGG")
    text = format_alignments(result, format, result.alignments())
    rows = [str(each[1].seq) for each in AlignIO.parse(io.StringIO(text), format)]
    assert sorted(rows) == ["CCG-AAATGG", "CCGA-AATGG", "CCGAA-ATGG", "CCGAAA-TGG"]


def test_clustal_marks_conserved_groups():
    assert format_alignments(solve("WISWW", "WLGPW"), "clustal").splitlines()[5].endswith("*:. *")


@pytest.mark.parametrize("format", [each for each in FORMATS[2:] if each not in ("differences", "svg", "html")])
def test_codons_have_no_place_in_other_tools_formats(format):
    with pytest.raises(InputError, match="codons"):
        check_format(format, Record("a", "ATGTGG"), Record("b", "MW"), Settings(Scoring(translate=True)))


def test_letters_that_would_break_the_layout_are_refused():
    with pytest.raises(InputError, match="not '>'"):
        format_alignments(solve(">A", "A", Settings(type="text")), "fasta")
