from itertools import count, islice

import pytest

from engine import CancelledError, InputError, Job, Record, Scoring, align, align_many
from engine.pairwise.small_pairs import PAIRS_A_BATCH
from tests.benchmarks.inputs import related_pair

PAIRS = [("GATTACA", "GCATGCT"), ("HEAGAWGHEE", "PAWHEAE"), ("", "ACGT"), (Record("r", "ACGTTGCA"), "TGCAACGT")]
WITH_A_BAD_ONE = [PAIRS[0], (Record("odd", "AC-GT"), "ACGT"), PAIRS[1]]


@pytest.mark.parametrize(
    "options", [{}, {"mode": "local"}, {"prefer": "left,up"}, {"scoring": Scoring(gap_log=True)}, {"preset": "auto"}]
)
def test_each_alignment_is_that_of_align(options):
    assert list(align_many(PAIRS, **options)) == [align(a, b, **options) for a, b in PAIRS]


@pytest.mark.parametrize("options", [{}, {"strand": "reverse"}, {"mismatch": 1}, {"match": 10**6}, {"strand": "both"}])
def test_a_list_of_reads_gives_what_an_iterator_does(options):
    def outcome(pairs):
        seen = []
        for each in align_many(pairs, on_error=lambda error: seen.append(str(error)), **options):
            seen.append((each, each.cigar, each.type, each.notices))
        return seen

    read, protein = related_pair(0, 30, 0, 0)[0], Record("p", "ACGT" * 9, molecule="protein")
    pairs = [related_pair(seed, 30, 0.1, 0.05) for seed in range(PAIRS_A_BATCH + 20)]
    odd = [read.lower(), read + "N", read + "-", read + "\N{GREEK SMALL LETTER BETA}", read * 20, "", "GATTACA"]
    for at, letters in enumerate(odd):
        pairs[3 * at], pairs[3 * at + 1] = (letters, read), [read, letters]
    pairs[-9:-6] = (protein, protein), (Record("r", read), read), ({"named": read}, read)
    assert outcome(pairs) == outcome(iter(pairs))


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
    with pytest.raises(ValueError, match="too many values"):
        list(align_many([("ACGT" * 9,) * 3, ("ACGT" * 9,)]))


def test_progress_counts_pairs_and_the_job_can_stop():
    job = Job()
    alignments = align_many(PAIRS, job=job)
    next(alignments)
    assert (job.stage, job.fraction) == ("Aligning pairs", 0.25)
    job.cancel()
    with pytest.raises(CancelledError):
        next(alignments)
