import random
from dataclasses import replace

import pytest

from engine import CancelledError, InputError, Job, Record, Scoring, Settings, search, solve
from engine.sequences.letters import reverse_complement
from tests.engine.plain import PROTEIN, letters, mutated, random_settings


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr("engine.analysis.search.searching._BATCH_LETTERS", 900)


def database(rng, query, alphabet="ACGT"):
    sequences = [letters(rng, rng.randint(1, 300), alphabet) for _ in range(14)]
    sequences += [mutated(rng, query, 0.2, alphabet), query, query]
    rng.shuffle(sequences)
    return [Record(f"r{index}", sequence) for index, sequence in enumerate(sequences)]


@pytest.mark.parametrize("seed", range(24))
def test_the_batch_kernel_ranks_as_aligning_each_record_does(seed, textbook):
    rng = random.Random(seed)
    query = letters(rng, 2300 if seed < 6 else rng.randint(1, 90))
    records = database(rng, query[:200])
    settings = random_settings(rng, [1, 1000, 10**7][seed % 3], strand=rng.choice(["forward", "both"]), threads=2)
    settings = settings if settings.free_ends else replace(settings, mode=settings.mode or "global")
    found = search(query, records, settings, top=99)
    with textbook():
        results = [solve(query, record, found.settings) for record in records]
    expected = sorted((-result.score, index, result.strand) for index, result in enumerate(results))
    assert [(-hit.score, hit.index, hit.strand) for hit in found.hits] == expected
    assert found.searched == len(records)
    assert search(query, records, settings, top=3).hits == found.hits[:3]


@pytest.mark.parametrize("seed", range(10))
def test_records_side_by_side_in_the_lanes(seed, textbook, monkeypatch):
    monkeypatch.setattr("engine.analysis.search.searching._BATCH_LETTERS", 10**6)
    rng = random.Random(seed)
    alphabet = PROTEIN if seed % 2 else "ACGT"
    query = letters(rng, 40, alphabet)
    sequences = [letters(rng, rng.randint(1, 60), alphabet) + query[: rng.randint(0, 40)] for _ in range(75)]
    # Seed 8's scores pass 16 bits, and must not go this way.
    scoring = Scoring() if seed % 2 else random_settings(rng, 1000 if seed == 8 else 1).scoring
    found = search(query, [Record("x", each) for each in sequences], Settings(scoring), top=75)
    with textbook():
        expected = [solve(query, each, Settings(scoring, mode="local")).score for each in sequences]
    assert {hit.index: hit.score for hit in found.hits} == dict(enumerate(expected))


def test_proteins_are_searched_locally_with_blosum62():
    rng = random.Random(1)
    query = letters(rng, 60, PROTEIN)
    found = search(query, iter(database(rng, query, PROTEIN)), top=2)
    assert [hit.record.letters for hit in found.hits] == [query, query]
    assert (found.settings.mode, found.settings.parameters()["matrix"]) == ("local", "BLOSUM62")


def test_the_smallest_distance_comes_first():
    records = [Record("far", "TTTTTTTT"), Record("near", "GGACGAACGG")]
    found = search("ACGTACG", records, Settings(Scoring(distance=True)))
    assert [(hit.record.id, hit.score) for hit in found.hits] == [("near", 1), ("far", 6)]


def test_both_strands():
    query = letters(random.Random(2), 40)
    (hit,) = search(query, [Record("x", reverse_complement(query))], Settings(strand="both")).hits
    assert (hit.score, hit.strand) == (80, "-")


def test_dna_against_a_protein_database():
    records = [Record("other", "KKKKPPPP"), Record("right", "MWHWKY")]
    found = search("ATGTGGCATTGGAAATAT", records, Settings(Scoring(translate=True)))
    assert [hit.record.id for hit in found.hits] == ["right", "other"]
    assert solve(found.query, found.hits[0].record, found.settings).score == found.hits[0].score == 47


def test_a_bad_record_is_named():
    records = [Record("good", "ACGT" * 10), Record("bad", "ACGT" * 10 + "E")]
    with pytest.raises(InputError, match="record bad: B has 'E' at position 41"):
        search("ACGT" * 6, records)


def test_refusals_and_cancelling():
    with pytest.raises(InputError, match="no records"):
        search("ACGT", [])
    with pytest.raises(InputError, match="top must be"):
        search("ACGT", [], top=0)
    job = Job()
    job.cancel()
    with pytest.raises(CancelledError):
        search("ACGT", [Record("x", "ACGT")], job=job)


def test_one_odd_record_does_not_turn_a_dna_search_into_a_protein_search():
    records = [Record("good", "ACGT" * 10), Record("odd", "ACGT" * 5 + "EEE")]
    with pytest.raises(InputError, match="record odd: B has 'E' at position 21"):
        search("ACGTAC", records)
    with pytest.raises(InputError, match="B looks like DNA and A like protein"):
        search("MLEF", records)


def test_a_translated_search_takes_records_that_look_like_the_other_type():
    translate = Settings(Scoring(translate=True))
    found = search("ATGCTGGAATTT", [Record("spider", "GA" * 12), Record("right", "MLEF")], translate)
    assert [(hit.record.id, hit.score) for hit in found.hits] == [("right", 20), ("spider", 4 + 6)]  # GCT GGA
    found = search("MLEF", [Record("plain", "C" * 40), Record("degenerate", "ATGCTRGARTTY")], translate)
    assert solve(found.query, found.hits[0].record, found.settings).score == found.hits[0].score == 20
    assert "each record is A and the query B" in found.notices[0]


def test_a_record_that_the_model_cannot_take_is_named():
    records = [Record("same", "ACGT"), Record("long", "A" * 10_001)]
    for scoring in (Scoring(max_gaps=0), Scoring(gap_log=True)):
        with pytest.raises(InputError, match="in the record long: "):
            search("ACGT", records, Settings(scoring))
