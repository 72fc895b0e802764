import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from engine import Feature, InputError, Record, Span, check, format_split, read_sequence, split_align
from engine.analysis.split import segments
from engine.analysis.split.reports.phrases import event_words, split_headline
from engine.sequences.letters import reverse_complement
from engine.sequences.names import readable_name

needs_tools = pytest.mark.skipif(not (shutil.which("samtools") and shutil.which("bcftools")), reason="needs htslib's")


def bases(length, seed):
    return "".join(random.Random(seed).choices("ACGT", k=length))


def other(base):
    return "CGTA"["ACGT".index(base)]


def substituted(letters, *indices):
    return "".join(other(base) if index in indices else base for index, base in enumerate(letters))


def turned(letters, start):
    return letters[start:] + letters[:start]


# The bases at each planted junction differ, so that no event can slide.
B = bases(999, 1) + "AC" + bases(698, 2) + "CA" + bases(798, 3) + "GG" + bases(698, 4) + "TT" + bases(799, 5)
PLASMID = Record("plasmid", B, circular=True, features=(Feature("my gene", "gene", (Span(1200, 1400, 1),)),))
CLONES = {
    "flipped": B[:1000] + reverse_complement(B[1000:1700]) + B[1700:],
    "moved": B[:1000] + B[2500:3200] + B[1000:2500] + B[3200:],
    "doubled": B[:1700] + B[1000:],
    "deleted": B[:1000] + B[1700:],
    "dimer": B + substituted(B, 2000),
    "flipped over the origin": reverse_complement(B[-300:] + B[:300]) + B[300:-300],
    "deleted over the origin": turned(B[300:-300], 1500),
}


def split(letters, reference=PLASMID):
    return split_align(Record("clone", letters), reference)


def rows(text):
    return [line.split("\t") for line in text.splitlines() if line[0] not in "#@"]


def tool(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True)


def files(folder, result, format):
    reference, written = folder / "b.fa", folder / f"out.{format}"
    reference.write_text("".join(f">{record.id}\n{record.letters}\n" for record in result.b))
    written.write_text(format_split(result, format))
    return reference, written


def rebuilt(folder, result):
    reference, vcf = files(folder, result, "vcf")
    tool("bcftools", "norm", "--check-ref", "e", "-f", reference, vcf)
    tool("bcftools", "view", "-Oz", "-o", packed := folder / "out.vcf.gz", vcf)
    tool("bcftools", "index", "-f", packed)
    return "".join(tool("bcftools", "consensus", "-f", reference, packed).stdout.splitlines()[1:])


@pytest.mark.parametrize(
    ("id", "description", "name"),
    [
        (
            "gi|57650036|ref|NC_002951.2|",
            "Staphylococcus aureus subsp. aureus COL chromosome, complete genome",
            "Staphylococcus aureus COL (NC_002951.2)",
        ),
        ("CP001236.1", "V. cholerae chromosome II, complete sequence", "V. cholerae chromosome II (CP001236.1)"),
        ("gb|CP001236.1|#2", "", "CP001236.1#2"),
        ("clone3", "picked on Monday", "clone3"),
        ("a\x1b[2J", "", "a\\x1b[2J"),
    ],
)
def test_readable_names(id, description, name):
    assert readable_name(Record(id, "ACGT", description)) == name


@pytest.mark.parametrize(
    ("clone", "words"),
    [
        ("flipped", "700 bases inverted: 1,001-1,700"),
        ("moved", "700 bases moved: 2,501-3,200 to after 1,000"),
        ("doubled", "700 bases duplicated in tandem: 1,001-1,700"),
        ("deleted", "700 bases deleted: 1,001-1,700"),
    ],
)
def test_events_in_words(clone, words):
    result = split(CLONES[clone])
    assert [event_words(each, result) for each in result.structural_variants] == [words]


def test_the_headline_names_a_dimer_and_strangers():
    assert "A is a dimer: it goes round B 2 times." in split_headline(split(CLONES["dimer"]))
    assert "look unrelated" in format_split(split(bases(900, 9)))
    assert "mostly unrelated" in split_headline(split(bases(900, 9) + B[500:560] + bases(900, 10)))[0]


def test_text_leads_with_the_answer_and_names_the_features():
    text = format_split(split(CLONES["flipped"]))
    assert text.startswith("All of A aligns with all of B, at 100% identity.\nA has 1 inversion, of 700 bases.\n")
    assert "touches my gene" in text and "heuristic" in text
    assert re.search(r"1,001-1,700 +- +1,001-1,700 +100%", text)


def test_long_lists_are_cut_and_fit_80_columns():
    genome = bases(40_000, 6)
    clone = "".join(genome[start : start + 1900 - start // 100] for start in range(0, 40_000, 2000))
    strangers = [Record(f"contig_{number}_of_the_draft", bases(100, 100 + number)) for number in range(200)]
    result = split_align([Record("clone", clone), *strangers], Record("genome", genome))
    text = format_split(result)
    sizes = [int(size) for size in re.findall(r"(\d+) bases deleted", text)]
    assert len(sizes) == 10 and sizes == sorted(sizes, reverse=True)
    assert "and 9 more" in text and "200 records of A" in text
    assert max(map(len, text.splitlines())) <= 80
    assert format_split(result, "differences").count("bases deleted") == 19


def test_json():
    data = json.loads(format_split(split(CLONES["flipped"]), "json"))
    place = {"b_id": "plasmid", "b_start": 1001, "b_end": 1700, "a_id": "clone", "a_start": 1001, "a_end": 1700}
    assert data["structural_variants"] == [{"kind": "inversion", "length": 700, "features": ["my gene"]} | place]
    assert data["summary"] == {"a_paired": 4000, "b_paired": 4000, "substitutions": 0, "small_indels": 0, "identity": 1}
    assert data["alignments"][1].items() >= (place | {"strand": "-", "cigar": "700=", "proven_optimal": True}).items()
    assert data["copies"] == 1


def test_unknown_bases_are_no_substitutions():
    result = split(substituted(B, 1500)[:2000] + "N" * 30 + B[2030:])
    assert [row[1] for row in rows(format_split(result, "vcf"))] == ["1501"]
    for format in ("text", "differences"):
        text = format_split(result, format)
        assert "1 substitution and no small indel" in text and "30 bases with N" in text


def test_paf_is_cut_at_the_origin():
    spans = [row[2:5] + row[7:9] for row in rows(format_split(split(turned(B, 1000)), "paf"))]
    assert spans == [["0", "3000", "+", "1000", "4000"], ["3000", "4000", "+", "0", "1000"]]


@needs_tools
@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("clone", CLONES)
def test_samtools_agrees_with_the_sam(tmp_path, clone, reverse):
    letters = turned(substituted(CLONES[clone], 500), 77)
    letters = reverse_complement(letters) if reverse else letters
    quality = "".join(random.Random(1).choices("5?I", k=len(letters)))
    a = [Record("clone", letters, quality=quality), Record("stranger", bases(300, 7))]
    reference, sam = files(tmp_path, split_align(a, [PLASMID, Record("spare", bases(500, 8))]), "sam")
    recounted = tool("samtools", "calmd", sam, reference)
    assert recounted.stderr == "" and recounted.stdout.count("@SQ") == 2
    primary, *others, unmapped = rows(recounted.stdout)
    assert unmapped[:2] == ["stranger", "4"] and others
    assert all(int(row[1]) & 2048 and "S" not in row[5] and len(row[9]) < len(letters) for row in others)
    assert tool("samtools", "fastq", sam).stdout.splitlines()[1:4] == [letters, "+", quality]
    for row in (primary, *others):
        named = next(tag for tag in row[11:] if tag.startswith("SA:Z:"))[5:-1].split(";")
        assert [each.split(",")[1] for each in named] == [each[3] for each in (primary, *others) if each is not row]


@needs_tools
@pytest.mark.parametrize("clone", CLONES)
def test_bcftools_takes_the_vcf(tmp_path, clone):
    reference, vcf = files(tmp_path, split(CLONES[clone]), "vcf")
    assert tool("bcftools", "view", vcf).stderr == ""
    checked = rows(tool("bcftools", "norm", "--check-ref", "e", "-f", reference, vcf).stdout)
    assert len(checked) == (6 if clone == "moved" else 2 if "origin" in clone else 1)


@needs_tools
@pytest.mark.parametrize("seed", [*range(40), 52, 70])
def test_the_vcf_rebuilds_a(tmp_path, seed):
    rng = random.Random(seed)
    letters = turned(B, rng.choice([0, 3800, 3990, 3999, rng.randrange(4000)]))
    for start in (3200, 2200, 1200, 0):
        old, new = rng.choice([(0, 120), (300, 0), (200, 90), (1, 1), (3, 0), (0, 2)])
        letters = letters[:start] + bases(new, 1000 + seed + start) + letters[start + old :]
    letters = substituted(letters, *rng.sample(range(len(letters)), 12))
    letters = turned(letters, rng.randrange(len(letters)))
    built = rebuilt(tmp_path, split(reverse_complement(letters) if seed % 2 else letters))
    assert len(built) == len(letters) and built in letters * 2


@needs_tools
@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("letters", [substituted(turned(B, 700), 0), turned(B, 700)[3:], turned(B, 700) + B[700:704]])
def test_a_difference_where_a_was_opened_is_not_lost(tmp_path, letters, reverse):
    result = split(reverse_complement(letters) if reverse else letters)
    built = rebuilt(tmp_path, result)
    assert len(built) == len(letters) and built in letters * 2
    assert re.search(r"^  70\d ", format_split(result, "differences"), re.M)


@needs_tools
def test_a_very_long_deletion_is_symbolic(tmp_path, monkeypatch):
    monkeypatch.setattr(segments, "MOST_BASES_SPELLED", 500)
    result = split(CLONES["deleted"])
    (row,) = rows(format_split(result, "vcf"))
    assert row[4] == "<DEL>" and row[7].startswith("SVTYPE=DEL;END=1700;SVLEN=-700")
    assert rebuilt(tmp_path, result) == CLONES["deleted"]


@pytest.mark.parametrize("span", [(501, 3500), (3001, 2500)])
def test_a_range_keeps_the_whole_records_positions(span):
    clone = Record("clone", substituted(B, 2000)[:1000] + substituted(B, 2000)[1700:]).cut(601, 1700)
    found = rows(format_split(split_align(clone, PLASMID.cut(*span)), "vcf"))
    assert [(row[1], row[3]) for row in found] == [("1000", B[999:1700]), ("2001", B[2000])]


def test_refusals():
    with pytest.raises(InputError, match="not 'emboss'"):
        format_split(split(B), "emboss")
    with pytest.raises(InputError, match="would be called x_1_ in SAM"):
        format_split(split(B, [Record("x(1)", B), Record("x[1]", bases(99, 7))]), "sam")


def test_a_structural_variant_has_the_effect_that_check_gives_it():
    faults = Path(__file__).parents[3] / "faults"
    result = split_align(read_sequence(faults / "big.fa"), read_sequence(faults / "big.gb"))
    assert "yolK|frameshift|S51fs" in format_split(result, "vcf") and "changes yolK S51fs" in format_split(result)
    assert (
        result.structural_variants[0].effects
        == check(faults / "big.fa", faults / "big.gb").reads[0].differences[0].effects
    )


def test_a_turned_block_disrupts_only_the_genes_that_it_cuts():
    genes = {"cut": (901, 1200), "inside": (1301, 1600), "outside": (2101, 2400)}
    features = tuple(Feature(name, "CDS", (Span(*span),)) for name, span in genes.items())
    clone = B[:1050] + reverse_complement(B[1050:1800]) + B[1800:]
    (event,) = split_align(clone, Record("b", B, features=features)).structural_variants
    assert event.features == ("cut", "inside")
    assert [(each.feature, each.kind) for each in event.effects] == [("cut", "disrupted")]


@pytest.mark.parametrize("is_turned", [False, True])
def test_the_breakends_of_a_moved_block_join_what_a_joins(is_turned):
    block = reverse_complement(B[1000:1400]) if is_turned else B[1000:1400]
    clone = B[:1000] + B[1400:2500] + block + B[2500:]
    found = rows(format_split(split(clone), "vcf"))
    ids = {row[2]: row for row in found}
    assert len(ids) == 6 and all(row[7].startswith("SVTYPE=BND;") for row in found)
    for row in found:
        before, bracket, mate, _ = re.fullmatch(r"(\w?)([][]).*:(\d+)[][](\w?)", row[4]).groups()
        own, mate = int(row[1]), int(mate)
        assert int(ids[re.search("MATEID=([^;]+)", row[7])[1]][1]) == mate
        leading = B[own - 20 : own] if before else reverse_complement(B[own - 1 : own + 19])
        following = B[mate - 1 : mate + 19] if bracket == "[" else reverse_complement(B[mate - 20 : mate])
        assert leading + following in clone or reverse_complement(leading + following) in clone


def test_a_ring_of_two_records_has_its_breakends_inside_them():
    x, y = bases(1500, 1), bases(1600, 2)
    result = split_align(x[1200:] + y + x[:1200], {"x": x, "y": y})
    (moved,) = result.structural_variants
    ends = [(end.id, end.position) for pair in moved.adjacencies for end in pair]
    assert ends == [("y", 1600), ("x", 1), ("x", 1500), ("y", 1)]
    assert format_split(result, "vcf").count("SVTYPE=BND") == 4
