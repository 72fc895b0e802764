"""Every byte of an archive is unpacked, or named in a notice or an error."""

import bz2
import gzip
import io
import lzma
import random
import shutil
import subprocess
import sys
from itertools import accumulate
from unittest.mock import patch

import pytest
from Bio import bgzf

from engine.base.errors import InputError
from engine.reading import limits, read_records, read_sequence
from tests.engine.reading.files import DATA, DNA, FASTA, FILES, refusal, standard_input, wrapped

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd


def bgzip(content):
    packed = io.BytesIO()
    packed.close = lambda: None
    with bgzf.BgzfWriter(fileobj=packed) as writer:
        writer.write(content)
    return packed.getvalue()


PACKERS = {
    "gzip": lambda content: gzip.compress(content, mtime=0),
    "bgzip": bgzip,
    "bzip2": bz2.compress,
    "xz": lambda content: lzma.compress(content, preset=0),
    "zstd": lambda content: zstd.compress(content, options={zstd.CompressionParameter.checksum_flag: 1}),
}
each_packer = pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)


def piped(content):
    """Each record's name and letters, and the notices."""
    notices = []
    with patch("sys.stdin", standard_input(content)):
        return [(record.id, record.letters) for record in read_records("-", on_notice=notices.append)], notices


def test_a_damaged_second_stream_is_refused():
    assert "bzip2 archive is damaged" in str(refusal(read_sequence, DATA / "second_stream_damaged.fa.bz2"))


def test_the_stream_after_xz_padding_is_read():
    reading = read_sequence(DATA / "padded.fa.xz", id="second")
    assert (reading.record.id, reading.notices) == ("second", ())


@pytest.mark.parametrize("format", FILES)
def test_zstandard_holds_any_format(save, format):
    assert read_sequence(save(zstd.compress(FILES[format]))).record.letters == DNA


def test_zstandard_may_have_skippable_frames_and_a_wide_window(save):
    packer = zstd.ZstdCompressor(options={zstd.CompressionParameter.window_log: 28}, level=None)
    skippable = b"\x50\x2a\x4d\x18\x04\0\0\0size"
    content = skippable + packer.compress(DNA.encode()) + packer.flush() + skippable
    reading = read_sequence(save(content, "clone.txt.zst"))
    assert (reading.record.id, reading.record.letters, reading.notices) == ("clone", DNA, ())


@pytest.mark.parametrize("tool", ["gzip", "bgzip", "bzip2", "xz", "zstd"])
def test_what_the_tools_write_is_read(tool):
    if not shutil.which(tool):
        pytest.skip(f"needs {tool}")
    letters = "".join(random.Random(2).choices("ACGT", k=600_000))
    packed = subprocess.run(
        [tool, "-c", *["-0"] * (tool == "xz")], input=f">x\n{letters}\n".encode(), capture_output=True, check=True
    ).stdout
    assert piped(packed * 2) == ([("x", letters)] * 2, [])


@each_packer
@pytest.mark.parametrize("second", PACKERS)
def test_any_stream_may_follow_any_other(pack, second):
    content = pack(FILES["fasta"][:5]) + pack(b"") + PACKERS[second](FILES["fasta"][5:])
    assert piped(content) == ([("seq1", DNA)], [])


@each_packer
@pytest.mark.parametrize("blank", [b"\n", bytes(512)], ids=["line break", "zeros"])
def test_blank_bytes_after_a_stream_are_counted(pack, blank):
    records, (notice,) = piped((pack(FILES["fasta"]) + blank) * 2)
    assert records == [("seq1", DNA)] * 2
    assert f"skipped {2 * len(blank):,} blank bytes" in notice


@each_packer
def test_other_bytes_after_a_stream_are_placed(pack):
    packed = pack(FILES["fasta"])
    assert f"no stream starts at byte {len(packed) + 1};" in str(refusal(piped, packed + b">more\nACGT\n"))


def test_bgzip_needs_its_end_mark_wherever_it_stands():
    cut, plain = bgzip(FILES["fasta"])[:-28], gzip.compress(FILES["fasta"])
    for content in (cut + plain, plain + cut):
        assert "lacks its end mark" in str(refusal(piped, content))


@each_packer
@pytest.mark.parametrize("chunk_bytes", [7, 1 << 18])
def test_no_flip_or_cut_changes_a_sequence_in_silence(pack, chunk_bytes, monkeypatch):
    monkeypatch.setattr("engine.reading.unpacking.CHUNK_BYTES", chunk_bytes)
    rng = random.Random(chunk_bytes)
    text = (FASTA + f">seq2\n{wrapped(DNA[::-1])}").encode()
    streams = [pack(part) for part in (text[:70], text[70:200], text[200:])]
    whole = b"".join(streams)
    expected = [("seq1", DNA), ("seq2", DNA[::-1])]
    assert piped(whole) == (expected, [])

    # Without whole streams an archive is valid, and no tool can tell. Nor can it tell "BZh" from a peptide.
    joints = {0, 1, 2, 3, *accumulate(map(len, streams))}
    refused = 0
    for at in range(len(whole)):
        flipped = whole[:at] + bytes([whole[at] ^ 1 << rng.randrange(8)]) + whole[at + 1 :]
        holed = whole[:at] + whole[at + rng.randint(1, 20) :]
        for content in (flipped, holed, *([] if at in joints else [whole[:at]])):
            try:
                records, notices = piped(content)
            except InputError:
                refused += 1
            else:
                assert records == expected or notices, (at, content)
    assert refused > 2 * len(whole)


@pytest.fixture
def changed_first_record(save, monkeypatch):
    """Writes a long gzip file, stored as it is, in which a byte of the first record is replaced."""
    monkeypatch.setattr(limits, "LOOK_AHEAD_CHARACTERS", 1000)
    packed = gzip.compress(b">x\nAAAAAAAA\n" + FILES["fasta"] * 10_000, compresslevel=0)
    return lambda letter: save(packed.replace(b"AAAAAAAA", b"AAAAAAA" + letter, 1))


@pytest.mark.parametrize("letter", [b"C", b"!"])
def test_the_checksum_is_reached_though_reading_stops_early(changed_first_record, letter):
    assert "gzip archive is damaged" in str(refusal(read_sequence, changed_first_record(letter)))
    assert len(read_sequence(changed_first_record(b"A")).notices) == 1


def test_a_checksum_too_far_off_gets_a_notice(changed_first_record, monkeypatch):
    monkeypatch.setattr(limits, "CHECKSUM_AHEAD_BYTES", 1000)
    assert "stopped before the gzip archive's checksum" in read_sequence(changed_first_record(b"C")).notices[0]


def test_a_missing_module_is_not_the_files_fault(monkeypatch):
    content = lzma.compress(b"ACGT")
    monkeypatch.setitem(sys.modules, "lzma", None)
    assert "this Python has no module to unpack xz" in str(refusal(piped, content))


@each_packer
def test_an_archive_inside_an_archive_is_named(pack):
    assert "archive inside an archive" in str(refusal(piped, gzip.compress(pack(FILES["fasta"]))))
