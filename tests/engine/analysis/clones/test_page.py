import random
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

from engine import Record, check, format_check
from engine.sequences.annotation import Trace
from engine.writing.layout import Layout
from tests.engine.analysis.clones.clones import GENES, Mutation, other_base, plasmid, read_of

FAULTS = Path(__file__).parents[3] / "faults"
RING = plasmid(3)
NO_START = Mutation(202, 1, "C")
TAGS = "html meta title style h1 h2 h3 p b br section table thead tr th td svg rect text path polygon"
ATTRIBUTES = "lang charset name content class viewbox role aria-label x y width height d points"


class Page(HTMLParser):
    """`elements` has each tag with its attributes, and under "text" what follows its start."""

    def __init__(self, result):
        super().__init__()
        self.source, self.elements, self.text = format_check(result, "html"), [], ""
        self.feed(self.source)

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs, text="")))

    def handle_data(self, data):
        self.text += data + " "
        if self.elements:
            self.elements[-1][1]["text"] += data

    def of_class(self, name):
        return [each for _, each in self.elements if each.get("class") == name]

    def count(self, tag):
        return sum(each == tag for each, _ in self.elements)


def with_trace(read):
    """Unevenly spaced peaks, so that letters cannot meet them by a constant step."""
    peaks = np.cumsum(np.random.default_rng(0).integers(9, 16, len(read)))
    channels = {base: np.zeros(peaks[-1] + 10, np.int16) for base in "ACGT"}
    for base, peak in zip(read.letters, peaks, strict=True):
        channels[base][peak - 3 : peak + 4] = [100, 400, 800, 1000, 800, 400, 100]
    return replace(read, trace=Trace(channels, peaks))


def heights(path):
    found = {}
    for start, steps in re.findall(r"M([^l]+)l([^M]+)", path["d"]):
        found |= dict(np.array(f"{start} {steps}".split(), int).reshape(-1, 2).cumsum(axis=0).tolist())
    return found


def substitution(position):
    return Mutation(position, 1, other_base(random.Random(position), RING.letters[position - 1]))


@pytest.mark.parametrize(
    ("reads", "reference", "words"),
    [
        ("dimer.fa", "plasmid.gb", "goes round the reference 2 times"),
        ("flipped.fa", "plasmid.gb", "700 bases inverted"),
        ("stranger.fa", "plasmid.gb", "no match"),
        ("ltr_lost.fa", "ltr.gb", "5,100"),
        ("mixed_low_quality.ab1", "amplicon.fa", "second allele lacks 2 bases, 300 TAG>T"),
        ("nanopore_mutant.fq.gz", "plasmid.gb", "1201 G>T: 95% of 40 reads"),
        ("nanopore_right.fq.gz", "plasmid.gb", "identical, over"),
        ("collapse.fq", "ref.fa", "unreadable from its base 131 on"),
    ],
)
def test_it_says_what_the_text_says(reads, reference, words):
    result = check([FAULTS / reads], FAULTS / reference)
    page, text = Page(result), format_check(result, layout=Layout(width=2000))
    assert text.splitlines()[0] in page.text
    assert words in text and words in page.text


def test_a_match_stands_with_its_share_beside_failures_and_notices(tmp_path):
    (tmp_path / "notes.md").write_text("What we sent off, on 3/4!")
    (tmp_path / "clone3.fa").write_text(">20568251\n" + read_of(RING, 1, 300).letters)
    result = check([tmp_path, tmp_path / "lost.ab1"], RING)
    page = Page(result)
    assert "identical, over 19% of the reference" in page.text and "Unconfirmed" in page.text
    assert page.text.count("lost.ab1: no such file") == 1
    assert "notes.md" in result.notices[0] and f"Notice: {result.notices[0]}" in page.text
    assert "clone3.fa" in page.text and "20568251" not in page.text
    assert page.count("section") == 0


@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("mutation", [NO_START, Mutation(300, 3, ""), Mutation(300, 0, "GATC"), substitution(2)])
def test_each_peak_stands_under_its_letter(mutation, reverse):
    page = Page(check([with_trace(read_of(RING, 1401, 600, [mutation], reverse))], RING))
    (row,) = page.of_class("bases")
    curves = {base: heights(page.of_class(base)[-1]) for base in "ACGT"}
    letters = [(int(x), letter) for x, letter in zip(row["x"].split(), row["text"].strip(), strict=True)]
    assert len(letters) == 33
    for x, letter in letters:
        if letter == "-":
            assert x not in curves["A"]
        else:
            assert min(curves, key=lambda base: curves[base][x]) == letter
            assert curves[letter][x] < min(curves[letter][x - 3], curves[letter][x + 3])


def test_a_difference_has_its_effect_and_a_read_to_compare_with():
    reads = [read_of(RING, 101, 300, [NO_START], id=f"bad{k}") for k in range(10)] + [read_of(RING, 101, 300)]
    page = Page(check(reads, RING))
    assert "202 T>C, forward M1" in page.text and "Left out here: 3 more reads." in page.text
    assert [row["text"][16] for row in page.of_class("bases")] == [*"CCCCCCC", "T"]


def test_a_mixed_trace_goes_on_where_its_alignment_ends():
    result = check([FAULTS / "mixed_low_quality.ab1"], FAULTS / "amplicon.fa")
    (calls,) = Page(result).of_class("bases unaligned")
    assert calls["text"] == result.reads[0].record.letters[300:317].lower()


def test_a_mixed_trace_without_an_alignment_is_shown_by_itself():
    result = check([FAULTS / "mixed_low_quality.ab1"], FAULTS / "amplicon.fa")
    read = replace(result.reads[0], alignment=None, alignments=(), in_order=())
    page = Page(replace(result, reads=(read,), clones=(replace(result.clones[0], reads=(read,)),)))
    assert "not aligned here" in page.text
    assert page.of_class("bases")[0]["text"][16] == read.record.letters[read.mixed[0].read_start - 1]


def test_a_sample_is_stacked_if_its_reads_were_kept():
    result = check([FAULTS / "nanopore_mutant.fq.gz"], FAULTS / "plasmid.gb", keep_alignments=True)
    assert [row["text"][16] for row in Page(result).of_class("bases")[:8]].count("T") == 7
    bare = Page(check([FAULTS / "nanopore_mutant.fq.gz"], FAULTS / "plasmid.gb"))
    assert not bare.of_class("bases") and "95% of 40 reads" in bare.text


def test_a_plate_with_hundreds_of_differences_stays_small_and_says_so():
    reads = [
        with_trace(read_of(RING, 101, 900, [substitution(130 + k + 110 * n) for n in range(7)], k % 2, id=f"well{k}"))
        for k in range(96)
    ]
    page = Page(check(reads, RING))
    assert len(page.source) < 2_000_000 and page.count("section") == 100
    assert "100 of 672 are drawn" in page.text and "Left out: 172 more" in page.text
    drawn = page.text.partition("Not drawn")[0]
    assert all(f"In well{k} " in drawn for k in range(96))


def test_reads_that_match_are_left_out_first():
    page = Page(check([read_of(RING, 101, 200)] * 450 + [read_of(RING, 101, 200, [NO_START], id="last")], RING))
    assert "Left out: 51 more reads" in page.text and "for want of room: 351 reads" in page.text
    assert len(page.of_class("differs")) == len(page.of_class("read differs")) == 1


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("name", ["<script>alert(1)<", '"><img src=x onerror=f()>', "&lt;<!--é\x1b]]>"])
def test_names_stay_text(tmp_path, name, together):
    reference = replace(RING, id=f"</title>{name}", features=tuple(replace(gene, name=name) for gene in GENES))
    read = read_of(RING, 101, 300, [NO_START], id=name.replace(" ", "_"))
    (tmp_path / f"{name}.fa").write_text(f">{read.id}\n{read.letters}\n" * (12 if together else 1))
    sources = [tmp_path / f"{name}.fa", tmp_path / f"{name}.ab1", *([] if together else [replace(read, id=name)])]
    page = Page(check(sources, reference, together=together, keep_alignments=True))
    assert {tag for tag, _ in page.elements} <= set(TAGS.split())
    assert {key for _, each in page.elements for key in each} <= {*ATTRIBUTES.split(), "text"}
    shown = name.replace("\x1b", "\\x1b")
    assert f"In {shown}.fa" in page.text and f"{shown} M1" in page.text and f"{shown}.ab1" in page.text
    assert page.source.isascii() and "\x1b" not in page.source and "url(" not in page.source


def test_a_check_with_nothing_to_draw_is_still_a_page():
    page = Page(check([Record("short", "ACGT")], replace(RING, features=())))
    assert "1 poor" in page.text and "nothing" in page.text
