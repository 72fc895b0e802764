"""A verdict for each clone: sheets, expected changes, several references, and what the reports say of them."""

import csv
import io
import json
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from engine import Feature, InputError, Record, Span, check, format_check
from engine.writing.layout import Layout
from tests.engine.analysis.clones.clones import Mutation, bases, fasta, fastq, read_of
from tests.mixed_traces import as_read
from tests.simulated_reads import mixed_signals

RNG = random.Random(4)
CODONS = ["ATG", *RNG.choices(["GCT", "GAC", "CTG", "CGT", "TCA", "ACG", "CAG", "GTA"], k=98), "TAA"]
CODONS[19], CODONS[49] = "ATT", "TGG"
# The gene is 101-400. I20 is 158-160, and W50 is 248-250.
VECTOR = Record(
    "vector",
    bases(RNG, 100) + "".join(CODONS) + bases(RNG, 200),
    features=(Feature("BglB", "CDS", (Span(101, 400, "+"),)),),
)
OTHER = Record("other", bases(RNG, 600))
I20F, W50STOP = Mutation(158, 1, "T"), Mutation(250, 1, "A")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("plate").mkdir()


def pair(name, *mutations, reference=VECTOR):
    """A forward and a reverse read, which overlap from 201 to 350."""
    return [
        read_of(reference, 1, 350, mutations, id=f"{name}_F"),
        read_of(reference, 201, 400, mutations, reverse=True, id=f"{name}_R"),
    ]


def at_quality(read, score):
    return replace(read, quality=chr(33 + score) * len(read))


def write_plate(reads):
    """As a, b, c and so on, which say nothing of their clones."""
    for name, read in zip("abcdefgh", reads, strict=False):
        Path(f"plate/{name}.fq").write_text(fastq([read]))


def with_sheet(text, reference=VECTOR, **options):
    Path("sheet.csv").write_text(text)
    return check("plate", reference, sheet="sheet.csv", **options)


def verdicts(result):
    return {each.name: (each.verdict, each.summary) for each in result.clones}


def text_of(result):
    return format_check(result, layout=Layout(width=200))


def test_a_row_has_the_gravest_change_first():
    assert verdicts(check(pair("c1", I20F, W50STOP), VECTOR)) == {"c1": ("differs", "W50*, I20F")}


@pytest.mark.parametrize("change", ["I20F", "BglB:I20F", "158A>T"])
def test_the_wanted_mutant_matches_and_its_parent_differs(change):
    result = check([*pair("mutant", I20F), *pair("parent"), *pair("both", I20F, W50STOP)], VECTOR, expect=change)
    assert verdicts(result) == {
        "mutant": ("matches", "I20F as expected"),
        "parent": ("differs", f"lacks {change}"),
        "both": ("differs", "W50*, I20F as expected"),
    }
    assert [each.missing for each in result.clones] == [(), (change,), ()]
    assert [each.expected for each in result.clones[2].differences] == [True, False]


def test_every_expected_change_is_needed():
    result = check([*pair("one", I20F), *pair("both", I20F, W50STOP)], VECTOR, expect=["I20F", "W50*"])
    assert [(each.verdict, each.missing) for each in result.clones] == [("differs", ("W50*",)), ("matches", ())]


def test_an_expected_change_that_was_not_read_is_poor():
    assert verdicts(check(pair("c1", I20F)[1], VECTOR, expect="I20F")) == {"c1_R": ("poor", "I20F not read")}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("mutant", "write a change as I20C, BglB:I20C or 163A>T"),
        ("L20F", "BglB has I20"),
        ("I900F", "BglB has no residue 900"),
        ("lacZ:I20F", "no such CDS, only BglB"),
        ("158C>T", "vector has A at 158"),
        ("9000A>T", "vector has only 600 bases"),
        ("158A>A", "it changes nothing"),
    ],
)
def test_a_change_that_does_not_fit_the_reference_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        check(pair("c1"), VECTOR, expect=change)


@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_a_sheet_has_its_columns_in_any_case_and_order(separator):
    write_plate([*pair("x", I20F), *pair("y")])
    text = "Expect,CLONE,File\nI20F,mutant,a.fq\n,mutant,b\nI20F,parent,plate/c.fq\n,parent,d.fq\n"
    result = with_sheet(text.replace(",", separator))
    assert verdicts(result) == {"mutant": ("matches", "I20F as expected"), "parent": ("differs", "lacks I20F")}
    assert [Path(each).name for each in result.clones[0].files] == ["a.fq", "b.fq"] and not result.notices


def test_what_a_sheet_and_a_plate_do_not_share_gets_a_notice():
    write_plate(pair("x"))
    result = with_sheet("file,clone\na.fq,c1\nlost.fq,c1\n")
    assert [each.name for each in result.clones] == ["c1", "b"]
    assert "does not name b" in result.notices[0] and "names lost.fq" in result.notices[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,well\na.fq,A1\n", "no line has the column titles file and clone"),
        ("file,clone\na.fq,\n", "line 2: the clone is missing"),
        ("file,clone\n,c1\n", "line 2: the file is missing"),
        ("file,clone\na.fq,c1,c2\n", "line 2 has more cells than there are titles"),
        ("file,clone\na.fq,c1\na.fq,c2\n", "line 3: a.fq is in two clones"),
        ("file,clone,reference\na.fq,c1,vector\nb.fq,c1,other\n", "line 3: the clone c1 has two references"),
        ("file,clone,reference\na.fq,c1,pUC19\n", "line 2: the reference has no record pUC19, only vector"),
        ("file,clone,expect\na.fq,c1,L20F\n", "line 2: cannot expect 'L20F'"),
        ("PK\x03\x04", "save the sheet as CSV"),
    ],
)
def test_a_bad_sheet_is_refused_with_its_line(text, words):
    write_plate(pair("x"))
    with pytest.raises(InputError, match=f"sheet.csv.*{words}"):
        with_sheet(text)


def test_reads_can_be_left_alone_and_keep_what_the_sheet_expects():
    assert list(verdicts(check(pair("c1"), VECTOR, together=False))) == ["c1_F", "c1_R"]
    write_plate(pair("x", I20F))
    result = with_sheet("file,clone,expect\na.fq,c1,I20F\nb.fq,c1,\n", together=False)
    assert verdicts(result) == {"a": ("matches", "I20F as expected"), "b": ("poor", "I20F not read")}


def test_each_clone_is_held_to_the_record_that_explains_it():
    result = check([*pair("c1", reference=OTHER), *pair("c2", I20F)], [VECTOR, OTHER], expect="I20F")
    assert [(each.reference_id, each.verdict) for each in result.clones] == [
        ("other", "matches"),
        ("vector", "matches"),
    ]
    assert [each.reference.id for each in result.by_reference] == ["vector", "other"]
    for format in ("text", "html"):
        assert all(f"1 clone against {name}" in format_check(result, format) for name in ("vector", "other"))
    assert format_check(result, "sam").count("@SQ") == format_check(result, "vcf").count("##contig") == 2


def test_a_sheets_reference_outweighs_the_reads():
    write_plate(pair("x"))
    Path("both.fa").write_text(fasta(VECTOR, OTHER))
    (clone,) = with_sheet("file,clone,reference\na,c1,other\nb,c1,\n", "both.fa").clones
    assert (clone.reference_id, clone.verdict) == ("other", "no match")


def test_a_good_read_settles_the_other_reads_miscall():
    result = check([at_quality(pair("c1", W50STOP)[0], 20), pair("c1")[1]], VECTOR)
    assert verdicts(result) == {"c1": ("matches", "identical")}
    assert [each.difference.position for each in result.disagreements] == [250]
    assert not any(
        "Disagree" in report or "W50" in report for report in (text_of(result), format_check(result, "html"))
    )


def test_only_reads_of_one_clone_disagree():
    reads = [pair("c1", W50STOP)[0], pair("c1")[1], pair("c2")[0], pair("c2", W50STOP)[1], *pair("c3", W50STOP)]
    result = check(reads, VECTOR)
    assert [each.verdict for each in result.clones] == ["poor", "poor", "differs"]
    assert "Disagree    c1: c1_F against c1_R at 250\n            c2: c2_R against c2_F at 250\n" in text_of(result)


def test_a_match_names_what_is_open_in_its_gene_first():
    forward, reverse = pair("c1", I20F)
    doubted = replace(forward, quality="I" * 157 + "!" + "I" * 192)
    text = text_of(check([doubted, reverse], VECTOR))
    assert "of the reference; I20F not ruled out; 3 codons open\n" in text
    assert "Doubtful    c1: 158 A>T Q0 (BglB I20F)\nUnconfirmed c1: 152-160 (BglB codons 18-20)" in text


def test_a_row_without_room_still_counts_the_open_codons():
    forward = replace(pair("c1")[0], id="a_long_name_A01")
    table = " ".join(format_check(check(forward, VECTOR)).partition("\n\n")[0].split())
    assert re.search(r"matches .* identical, over \d+%; \d+ codons open$", table)


def test_an_uncalled_base_is_open_but_no_doubtful_change():
    forward = pair("c1")[0]
    text = text_of(check(replace(forward, letters=forward.letters[:157] + "N" + forward.letters[158:]), VECTOR))
    assert "Doubtful" not in text and "Unconfirmed c1_F: 158" in text


def test_clones_with_the_same_doubt_share_a_line():
    reads = [
        replace(pair(name, I20F)[0], quality="I" * 157 + score + "I" * 192)
        for name, score in (("c1", "+"), ("c2", "-"))
    ]
    assert "Doubtful    c1_F, c2_F: 158 A>T Q10-12 (BglB I20F)\n" in text_of(check(reads, VECTOR))


def test_a_mixed_codon_is_one_finding():
    mutant = read_of(VECTOR, 1, 600, [Mutation(248, 3, "AAC")])
    result = check(as_read(*mixed_signals(random.Random(1), [(VECTOR.letters, 0.6), (mutant.letters, 0.4)])), VECTOR)
    (clone,) = result.clones
    assert (clone.verdict, clone.changes) == ("differs", ("mixed W50N",))
    assert [tuple(each.second) for each in clone.mixed] == [(248, "TGG", "AAC")]
    assert text_of(result).count("mixed at") == format_check(result, "html").count("<h3>mixed at") == 1


@pytest.mark.parametrize("share", [0.3, 0.7])
@pytest.mark.parametrize("change", [Mutation(248, 3, "AAC"), Mutation(248, 7, "")], ids=["codon", "deletion"])
def test_the_share_beside_a_second_allele_is_its_own(change, share):
    mutant = read_of(VECTOR, 1, 600, [change])
    signals = mixed_signals(random.Random(1), [(VECTOR.letters, 1 - share), (mutant.letters, share)])
    result = check(as_read(*signals), VECTOR)
    (place,) = json.loads(format_check(result, "json"))["clones"][0]["mixed"]
    assert (place["share"], place["second_share"]) == pytest.approx((0.3, share), abs=0.1)
    (printed,) = re.findall(r"~(\d+)%", text_of(result))
    records = [line for line in format_check(result, "vcf").splitlines() if not line.startswith("#")]
    shares = [int(printed) / 100, *(float(line.rpartition(":")[2]) for line in records)]
    assert len(shares) > 1 and shares == pytest.approx([share] * len(shares), abs=0.17)


def test_the_clones_in_json():
    write_plate([*pair("x", I20F, W50STOP), *pair("y")])
    result = with_sheet("file,clone\nb,c1\na,c1\nc,c2\nd,c2\n", expect="I20F")
    mutant, parent = json.loads(format_check(result, "json"))["clones"]
    assert (mutant["name"], mutant["files"], mutant["reads"]) == ("c1", ["plate/a.fq", "plate/b.fq"], [0, 1])
    assert (mutant["reference_id"], mutant["verdict"], mutant["copies"]) == ("vector", "differs", 1)
    assert mutant["mixed"] == mutant["structural_variants"] == mutant["missing"] == []
    assert mutant["differences"][0] == {
        **{"position": 158, "ref": "A", "alt": "T", "quality": 40, "confident": True, "expected": True},
        **{"features": ["BglB"], "effects": [{"feature": "BglB", "kind": "missense", "change": "I20F"}]},
    }
    assert [(each["position"], each["expected"]) for each in mutant["differences"]] == [(158, True), (250, False)]
    confirmed = {position for first, last in mutant["confirmed"] for position in range(first, last + 1)}
    assert not confirmed & {158, 250} and len(confirmed) > 570
    assert (parent["verdict"], parent["missing"], parent["differences"]) == ("differs", ["I20F"], [])


def test_tsv_names_each_reads_clone():
    rows = csv.DictReader(io.StringIO(format_check(check(pair("c1", I20F), VECTOR), "tsv")), delimiter="\t")
    found = [(row["id"], row["verdict"], row["clone"], row["clone_verdict"]) for row in rows]
    assert found == [("c1_F", "differs", "c1", "differs"), ("c1_R", "matches", "c1", "differs")]
