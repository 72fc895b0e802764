"""Reads as providers and instruments deliver them, and small inputs on which a plausible verdict is wrong."""

import gzip
import random
import struct
import uuid
from pathlib import Path

import pytest
from Bio import bgzf

from engine import InputError, check, format_check, read_records
from samples import PLASMID
from tests.engine.analysis.clones.clones import Mutation, fastq, plasmid, read_of
from tests.faults import FAULTS

RING = plasmid(3)
NO_START = Mutation(202, 1, "C")
UNMAPPED = 4


def only_clone(reads, reference):
    (clone,) = check(FAULTS / reads, FAULTS / reference).clones
    return clone


def long_reads(count, mutations=(), seed=0):
    """Whole rings under nanopore names, from either strand."""
    rng = random.Random(seed)
    names = [str(uuid.UUID(int=rng.getrandbits(128))) for _ in range(count)]
    return [read_of(RING, rng.randint(1, 1500), 1500, mutations, k % 2, id=name) for k, name in enumerate(names)]


def bam_content(reads, flag=UNMAPPED):
    """A BAM file before it is packed, with a quality of 30 for every base."""
    header = b"@HD\tVN:1.6\tSO:unknown\n"
    content = b"BAM\1" + struct.pack("<I", len(header)) + header + struct.pack("<I", 0)
    for read in reads:
        name = read.id.encode() + b"\0"
        codes = ["=ACMGRSVTWYHKDBN".index(base) for base in read.letters + "=" * (len(read) % 2)]
        letters = bytes(16 * first + second for first, second in zip(codes[::2], codes[1::2], strict=True))
        fields = struct.pack("<iiBBHHHIiii", -1, -1, len(name), 0, 4680, 0, flag, len(read), -1, -1, 0)
        record = fields + name + letters + bytes([30]) * len(read)
        content += struct.pack("<I", len(record)) + record
    return content


def write_bam(path, content):
    with bgzf.BgzfWriter(path) as file:
        file.write(content)
    return path


def test_one_poor_call_does_not_excuse_a_long_deletion():
    clone = only_clone("del40.fq", PLASMID)
    assert clone.verdict == "differs"
    assert [(each.kind, each.length, each.confident) for each in clone.differences] == [("deletion", 40, True)]


@pytest.mark.parametrize("name", ["lowq_first.fq", "lowq_last.fq"])
def test_an_insertion_among_poor_calls_is_doubtful_and_its_site_open(name):
    clone = only_clone(name, "ref.fa")
    assert (clone.verdict, clone.summary) == ("poor", "perhaps 201 C>CT (1 inserted)")
    assert [each.confident for each in clone.differences] == [False]
    assert not any(first <= 202 <= last for first, last in clone.confirmed)


def test_the_row_of_a_read_that_breaks_off_says_where():
    text = format_check(check(FAULTS / "collapse.fq", FAULTS / "ref.fa"))
    table = " ".join(text.partition("\n\n")[0].split())
    assert table.endswith("identical, over 31% of the reference; unreadable from its base 131 on")


@pytest.mark.parametrize(("reads", "reference"), [("flank.fq", "ref.fa"), ("perfect.fq", "ref_with_n.fa")])
def test_bases_that_the_reference_does_not_have_are_no_difference(reads, reference):
    clone = only_clone(reads, reference)
    assert (clone.verdict, clone.differences) == ("matches", ())


@pytest.mark.parametrize(("name", "changes"), [("hifi.fq.gz", ()), ("duplex.fq.gz", ("lacZ alpha E36V",))])
def test_hifi_and_duplex_reads_are_one_sample(name, changes):
    clone = only_clone(name, PLASMID)
    assert (clone.verdict, clone.changes) == ("differs" if changes else "matches", changes)
    assert [each.reads for each in clone.samples] == [40] and not clone.reads


def test_the_depth_of_an_amplicon_is_that_of_the_part_that_was_read():
    assert only_clone("duplex.fq.gz", PLASMID).samples[0].depth == 40


def test_a_consensus_is_one_read_and_no_pile_up():
    clone = only_clone("consensus.fq", PLASMID)
    assert (clone.verdict, clone.changes, clone.samples) == ("differs", ("lacZ alpha E36V",), ())


def test_a_read_is_held_to_the_record_that_it_is_of():
    clone = only_clone("parts_read.fa", "parts.gb")
    assert (clone.reference_id, clone.changes) == ("part2", ("401 C>A",))


@pytest.mark.parametrize("name", ["plasmid.gb", "parts.gb"], ids=["with features", "bare"])
def test_a_reference_among_the_reads_gets_a_notice(name):
    result = check([FAULTS / "parts_read.fa", FAULTS / name], PLASMID)
    assert any(f"took {name} for reads" in each and "put them in one file" in each for each in result.notices)


@pytest.fixture
def run(tmp_path):
    """A folder as MinKNOW writes it. No one file has enough reads for a verdict."""
    for barcode, mutations in (("barcode01", []), ("barcode02", [NO_START]), ("unclassified", [])):
        (folder := tmp_path / "fastq_pass" / barcode).mkdir(parents=True)
        for part in range(6):
            reads = fastq(long_reads(4, mutations, seed=part))
            name = f"FAW00001_pass_{barcode}_80f7ac76_c6f011b6_{part}.fastq.gz"
            (folder / name).write_bytes(gzip.compress(reads.encode()))
    return tmp_path / "fastq_pass"


def test_each_barcode_of_a_run_is_a_sample(run):
    result = check(run, RING)
    found = [(each.name, each.verdict, each.changes, len(each.files)) for each in result.clones]
    assert found == [("barcode01", "matches", (), 6), ("barcode02", "differs", ("forward M1T",), 6)]
    assert any("unclassified" in each for each in result.notices)


def test_the_files_of_one_barcode_are_one_sample(run):
    for given in (run / "barcode02", sorted((run / "barcode02").iterdir())):
        (clone,) = check(given, RING).clones
        assert (clone.name, clone.verdict, clone.samples[0].reads) == ("barcode02", "differs", 24)


def test_a_barcodes_reads_can_be_left_alone(run):
    result = check(run / "barcode01", RING, together=False)
    assert (len(result.clones), len(result.reads), result.samples) == (24, 24, ())


def test_unaligned_bam_is_read_and_piled_up(tmp_path):
    reads = long_reads(24, [NO_START])
    path = write_bam(tmp_path / "calls.bam", bam_content(reads))
    found = [(each.id, each.letters, each.quality) for each in read_records(path)]
    assert found == [(each.id, each.letters, "?" * 1500) for each in reads]
    (clone,) = check(path, RING).clones
    assert (clone.name, clone.changes, clone.samples[0].reads) == ("calls", ("forward M1T",), 24)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (bam_content(long_reads(2), flag=0), "holds aligned or paired reads; convert it with samtools fastq"),
        (bam_content(long_reads(2))[:-100], "cut off or damaged"),
        (bam_content([])[:10], "cut off or damaged"),
    ],
    ids=["aligned", "cut in a read", "cut in the header"],
)
def test_an_aligned_or_broken_bam_is_refused(tmp_path, content, words):
    path = write_bam(tmp_path / "calls.bam", content)
    with pytest.raises(InputError, match=words):
        list(read_records(path))
    (failure,) = check(path, RING).failures
    assert "calls.bam" in failure and words in failure


def test_a_bam_whose_download_broke_off_is_refused(tmp_path):
    packed = Path(write_bam(tmp_path / "calls.bam", bam_content(long_reads(24)))).read_bytes()
    (tmp_path / "calls.bam").write_bytes(packed[: len(packed) // 2])
    result = check(tmp_path / "calls.bam", RING)
    assert len(result.failures) == 1 and not any(each.verdict == "matches" for each in result.clones)
