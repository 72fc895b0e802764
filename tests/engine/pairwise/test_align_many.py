from itertools import count, islice

import pytest

from engine import CancelledError, InputError, Job, Record, Scoring, align, align_many

PAIRS = [("GATTACA", "GCATGCT"), ("HEAGAWGHEE", "PAWHEAE"), ("", "ACGT"), (Record("r", "ACGTTGCA"), "TGCAACGT")]
WITH_A_BAD_ONE = [PAIRS[0], (Record("odd", "AC-GT"), "ACGT"), PAIRS[1]]


@pytest.mark.parametrize(
    "options", [{}, {"mode": "local"}, {"prefer": "left,up"}, {"scoring": Scoring(gap_log=True)}, {"preset": "auto"}]
)
def test_each_alignment_is_that_of_align(options):
    assert list(align_many(PAIRS, **options)) == [align(a, b, **options) for a, b in PAIRS]


def test_pairs_are_taken_only_as_they_are_needed():
    taken = count()
    endless = (("ACGT", "AGT") for _ in taken)
    assert len(list(islice(align_many(endless), 3))) == next(taken) == 3


def test_a_bad_pair_is_named_after_those_before_it():
    alignments = align_many(WITH_A_BAD_ONE)
    assert next(alignments) == align(*PAIRS[0])
    with pytest.raises(InputError, match=r"pair 2 \(odd against B\): A has '-' at position 3"):
        next(alignments)


def test_on_error_lets_the_rest_go_on():
    errors = []
    assert list(align_many(WITH_A_BAD_ONE, on_error=errors.append)) == [align(*pair) for pair in PAIRS[:2]]
    assert [error.field for error in errors] == ["a"]


def test_slips_in_the_call_are_refused():
    with pytest.raises(InputError, match="mode"):
        align_many([], mode="locl")
    with pytest.raises(TypeError, match="pairs of sequences"):
        list(align_many(("AC", "GT")))


def test_progress_counts_pairs_and_the_job_can_stop():
    job = Job()
    alignments = align_many(PAIRS, job=job)
    next(alignments)
    assert (job.stage, job.fraction) == ("Aligning pairs", 0.25)
    job.cancel()
    with pytest.raises(CancelledError):
        next(alignments)
