import struct

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

import samples
from engine import Feature, Span, align, differences, read_records, read_sequence
from engine.reading import limits, parse_text
from engine.sequences.coding import CodingSequence
from tests import simulated_reads
from tests.engine.reading.files import DNA, EMBL, FILES, GENBANK, snapgene


def genbank(*features, topology="circular"):
    table = "".join(f"     {type:<16}" + "\n                     ".join(lines) + "\n" for type, *lines in features)
    head, rest = GENBANK.replace("linear", topology).split("     CDS")
    return head + table + rest[rest.index("\nORIGIN") + 1 :]


def features(text):
    (record,), notices = parse_text(text, name="typed")
    return record.features, notices


@pytest.mark.parametrize(
    ("location", "spans"),
    [
        ("7", [(7, 7, "+")]),
        ("complement(3..20)", [(3, 20, "-")]),
        ("join(1..5,\n                     9..12)", [(1, 5, "+"), (9, 12, "+")]),
        ("complement(join(1..5,9..12))", [(9, 12, "-"), (1, 5, "-")]),
        ("join(complement(9..12),complement(1..5))", [(9, 12, "-"), (1, 5, "-")]),
        ("order(1..5,9..12)", [(1, 5, "+"), (9, 12, "+")]),
        ("130..4", [(130, 135, "+"), (1, 4, "+")]),
        ("complement(130..4)", [(1, 4, "-"), (130, 135, "-")]),
        ("<1..>9", [(1, 9, "+")]),
        ("(3.5)..11", [(3, 11, "+")]),
        ("3..one-of(9,11)", [(3, 11, "+")]),
        ("12^13", [(12, 13, "+")]),
        ("135^1", [(135, 135, "+"), (1, 1, "+")]),
        ("join(X00001.1:1..500,9..12)", [(9, 12, "+")]),
    ],
)
def test_locations(location, spans):
    assert features(genbank(("exon", location))) == ((Feature("exon", "exon", tuple(Span(*s) for s in spans)),), ())


@pytest.mark.parametrize(
    "lines",
    [
        *([place] for place in ["", "x", "1..999", "0..5", "?..9", "3^9", "X00001.1:1..9", "100..4", "1..9,12..15"]),
        *([place] for place in ["join(1..5,oops,9..12)", "join(1..5,9..12", "join(1..5,order(7..8,9..12))"]),
        ["1..9", "/transl_table=99"],
        ["1..9", "/codon_start=4"],
    ],
)
def test_a_bad_feature_is_named_and_the_others_are_kept(lines):
    text = genbank(("CDS", *lines, "/gene=bad"), ("gene", "2..4", "/gene=good"), topology="linear")
    found, (notice,) = features(text)
    assert [feature.name for feature in found] == ["good"]
    assert notice.startswith("skipped the feature bad: ")


def test_many_bad_features_make_few_notices():
    _, notices = features(genbank(*(("gene", "x", f"/gene=g{k}") for k in range(10))))
    assert (len(notices), notices[-1]) == (4, "skipped 7 more features")


def test_names():
    found, _ = features(
        genbank(
            ("source", "1..135", '/label="all"'),
            ("source", "1..50"),
            ("source", "1..50", '/label="insert"'),
            ("gene", "1..9", '/locus_tag="t"', '/product="p"', '/gene="g"', "/label=[b]old & <i>"),
            ("gene", "1..9", '/note="one', '/gene=not this"', '/product="say ""two', 'lines"""', '/locus_tag="t"'),
            ("gene", "1..9", '/note="never closed', '/locus_tag="t\x1b[2J"'),
            ("5'UTR", "1..9", '/label=""'),
        )
    )
    assert [feature.name for feature in found] == ["insert", "[b]old & <i>", 'say "two lines"', "t\\x1b[2J", "5'UTR"]


def test_what_a_cds_says_of_its_translation():
    found, _ = features(
        genbank(
            ("CDS", "1..>9", "/codon_start=2", "/transl_table=11"),
            ("CDS", "complement(1..>9)"),
            ("CDS", "1..9", '/translation="LKV', 'FTV"'),
            ("CDS", "1..9", "/pseudo"),
            ("CDS", "join(X00001.1:1..500,9..12)"),
        )
    )
    assert [(each.codon_start, each.genetic_code, each.lacks_start, each.is_coding) for each in found] == [
        (2, 11, False, True),
        (1, 1, True, True),
        (1, 1, True, True),
        (1, 1, False, False),
        (1, 1, False, False),
    ]


@pytest.mark.parametrize("margin", ["", "  ", "    "])
def test_an_indented_paste_keeps_its_features(margin):
    for text in genbank(("gene", "2..9", '/gene="g"'), ("exon", "3..4")), samples.PLASMID.read_text():
        assert features("".join(margin + line for line in text.splitlines(True))) == features(text)
        assert len(features(text)[0]) > 1


def test_topology():
    texts = GENBANK, genbank(), EMBL, EMBL.replace("linear", "circular"), GENBANK.replace("TESTLOCUS", "circular")
    assert [parse_text(text, name="x")[0][0].circular for text in texts] == [False, True, False, True, False]


def test_a_stream_has_features_only_if_asked():
    assert [len(next(read_records(samples.PLASMID, features=asked)).features) for asked in (False, True)] == [0, 3]


def test_an_overlong_table_is_skipped(monkeypatch):
    monkeypatch.setattr(limits, "FEATURE_CHARACTERS", 20)
    assert features(GENBANK) == ((), ("skipped the feature table: it has over 20 characters",))


def test_the_sample_plasmid_agrees_with_biopython_as_a_file_and_as_a_seqrecord():
    record, theirs = read_sequence(samples.PLASMID).record, SeqIO.read(samples.PLASMID, "embl")
    proteins = [CodingSequence(feature, record).protein for feature in record.features if feature.is_coding]
    assert proteins == [each.qualifiers["translation"][0] + "*" for each in theirs.features if each.type == "CDS"]
    read = SeqIO.read(samples.READS / "sim_missense.ab1", "abi")
    alignment = align(read, theirs, mode="local", strand="reverse")
    assert (alignment.b.record.features, alignment.b.record.circular) == (record.features, True)
    assert [str(each) for each in differences(alignment) if each.confident] == ["4349 T>A, lacZ alpha E36V"]


def test_a_seqrecords_unusable_feature_warns():
    theirs = SeqRecord(
        Seq(DNA), features=[SeqFeature(SimpleLocation(0, 9), "gene"), SeqFeature(SimpleLocation(0, 999), "exon")]
    )
    with pytest.warns(UserWarning, match="skipped the feature exon: it lies outside"):
        assert len(align(DNA, theirs).b.record.features) == 1


def test_snapgene_features_over_the_origin_and_a_bad_one(save):
    xml = b"""<Features>
        <Feature name="back" type="CDS" directionality="2"><Segment range="130-6"/></Feature>
        <Feature name="bad" type="CDS"><Segment range="x"/></Feature>
        <Feature name="on" type="promoter" directionality="1"><Segment range="130-6"/></Feature>
    </Features>"""
    content = snapgene() + struct.pack(">BI", 10, len(xml)) + xml
    reading = read_sequence(save(content))
    assert reading.record.circular
    assert reading.record.features == (
        Feature("back", "CDS", (Span(1, 6, "-"), Span(130, 135, "-"))),
        Feature("on", "promoter", (Span(130, 135), Span(1, 6))),
    )
    assert reading.notices == ("input.dat: skipped the feature bad: it cannot be read",)


@pytest.mark.parametrize("order", ["GATC", "ACGT"])
def test_a_trace_follows_the_files_order_of_channels(save, order):
    channels = {base: [100 * (base == called) for called in "TTGCAA"] for base in order}
    trace = read_sequence(save(simulated_reads.ab1("r", "TGCA", [30] * 4, channels, [1, 2, 3, 5]))).record.trace
    assert {base: signal.tolist() for base, signal in trace.channels.items()} == channels
    assert trace.peaks.tolist() == [1, 2, 3, 5]


def test_a_read_whose_trace_is_missing_or_does_not_fit_is_still_read(save):
    channels = {base: [0] * 6 for base in "GATC"}
    unfit = [simulated_reads.ab1("r", "TGCA", [30] * 4, channels, peaks) for peaks in ([1, 2, 3], [1, 2, 3, 6])]
    for content in FILES["ab1"], *unfit:
        record = read_sequence(save(content)).record
        assert record.quality and record.trace is None
