"""Memory, limits, progress and cancelling."""

import gzip
import tracemalloc

import pytest

from engine.base.errors import CancelledError, LimitError
from engine.base.job import Job
from engine.reading import limits, list_records, read_aligned, read_records, read_sequence
from tests.engine.reading.files import DNA, FILES, refusal


def test_long_unwrapped_records_are_passed_in_bounded_memory(save):
    path = save(f">big\n{DNA * 150_000}\n>small\nACGT\n")
    tracemalloc.start()
    try:
        assert read_sequence(path, id="small").record.letters == "ACGT"
        assert [summary.length for summary in list_records(path)] == [len(DNA) * 150_000, 4]
        assert tracemalloc.get_traced_memory()[1] < 4_000_000
    finally:
        tracemalloc.stop()


def test_the_first_record_does_not_wait_for_the_whole_file(save):
    job = Job()
    (notice,) = read_sequence(save(f">x\n{DNA}\n" * 100_000), job=job).notices
    assert "the first of at least" in notice
    assert job.fraction < 0.5


@pytest.mark.parametrize("format", FILES)
def test_the_letter_limit(save, monkeypatch, format):
    path = save(FILES[format])
    monkeypatch.setattr(limits, "RECORD_LETTERS", len(DNA))
    assert read_sequence(path).record.letters == DNA
    monkeypatch.setattr(limits, "RECORD_LETTERS", len(DNA) - 1)
    error = refusal(read_sequence, path)
    assert isinstance(error, LimitError)
    assert "limit of 134 letters" in str(error)


@pytest.mark.parametrize(
    ("read", "format"),
    [(read_sequence, "ab1"), (read_sequence, "snapgene"), (read_sequence, "clustal"), (read_aligned, "plain")],
)
def test_the_limit_for_files_held_whole(save, monkeypatch, read, format):
    monkeypatch.setattr(limits, "WHOLE_FILE_BYTES", 100)
    assert "at most 100 bytes" in str(refusal(read, save(FILES[format])))


def test_an_endless_header_is_refused(save):
    assert "line is longer" in str(refusal(read_sequence, save(">" + "x" * (limits.LINE_CHARACTERS + 1))))


@pytest.mark.parametrize("filler", [b"A", b"\n"])
def test_a_bomb_is_refused_early_even_in_a_skipped_record(save, monkeypatch, filler):
    monkeypatch.setattr(limits, "OVERPACKED_BYTES", 2_000_000)
    job = Job()
    path = save(gzip.compress(b">x\n") + gzip.compress(filler * 1_000_000) * 2000)
    assert "unpacks to over" in str(refusal(read_sequence, path, id="y", job=job))
    assert job.fraction < 0.2


def test_progress_follows_the_bytes_and_cancelling_stops_the_stream(save):
    path = save(f">x\n{DNA}\n" * 10_000)
    seen = []
    assert sum(1 for _ in read_records(path, job=Job(lambda job: seen.append(job.fraction)))) == 10_000
    assert (seen[0], seen[-1]) == (0, 1)
    assert seen == sorted(seen)
    assert len(seen) > 4

    job = Job()
    records = read_records(path, job=job)
    next(records)
    job.cancel()
    with pytest.raises(CancelledError):
        list(records)
