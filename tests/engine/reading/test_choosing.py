import os
from pathlib import Path

import pytest

from engine.reading import RecordSummary, list_records, parse_range, read_pair, read_records, read_sequence
from tests.engine.reading.files import DNA, GENBANK, refusal, standard_input

MANY = ">one first\nAAAA\n>sp|P69905.2|HBA_HUMAN\nCCCCC\n>ONE\nGG\n>one again\nTTT\n"
TWO = ">x\nACGTAC\n>y\nGGCC\n"


def letters(pair):
    return [reading.record.letters for reading in pair]


def test_typed_letters_are_named_as_typed():
    assert read_sequence("myfile").record.id == "myfile"
    long = read_sequence(DNA * 100).record
    assert (long.id, long.letters) == (DNA[:27] + "...", DNA * 100)
    assert read_sequence("").record.letters == ""
    assert read_sequence("AC.GT").record.letters == "ACGT"


def test_an_existing_file_wins_over_letters(save):
    assert read_sequence(save("GGGG", "ACGT")).record.letters == "GGGG"


@pytest.mark.parametrize("source", ["gene.fa", "my gene.fasta", "data/gene", "a.gb", "C:\\gene", Path("ACGT")])
@pytest.mark.parametrize("type", [None, "text"])
def test_a_missing_file_is_never_a_protein(save, source, type):
    assert str(refusal(read_sequence, source, type=type)).startswith(f"{source}: no such file")


def test_a_bad_typed_word_says_that_it_was_no_file(save):
    assert "'hba_human' (not a file, so read as letters): illegal letter '_'" in str(
        refusal(read_sequence, "hba_human")
    )


def test_what_cannot_be_opened_names_the_cause(save):
    os.mkdir("data")
    os.symlink("loop", "loop")
    assert str(refusal(read_sequence, "data")).startswith("data: this is a directory")
    assert str(refusal(read_sequence, "loop")).startswith("loop: cannot be read: too many levels")


def test_the_first_of_many_is_taken_with_a_notice(save):
    reading = read_sequence(save(MANY))
    assert reading.record.letters == "AAAA"
    assert reading.notices == ("input.dat: took one, the first of 4 records; choose by ID to take another",)


@pytest.mark.parametrize(
    ("id", "expected"),
    [("ONE", "GG"), ("one again", "TTT"), ("hba_human", "CCCCC"), ("P69905", "CCCCC"), (">P69905.2", "CCCCC")],
)
def test_a_record_is_chosen_by_name_or_accession(save, id, expected):
    reading = read_sequence(save(MANY), id=id)
    assert (reading.record.letters, reading.notices) == (expected, ())


@pytest.mark.parametrize("id", ["AB000001.3", "AB000001", "AB000002", "TESTLOCUS"])
def test_an_entry_answers_to_each_of_its_names(save, id):
    assert read_sequence(save(GENBANK), id=id).record.letters == DNA


def test_a_repeated_id_gets_a_notice_and_an_index_tells_them_apart(save):
    assert read_sequence(save(MANY), id="one").notices == ("input.dat: 2 records are called 'one'; took the first",)
    summaries = list(list_records("input.dat"))
    assert summaries[3] == RecordSummary("one", "again", 3, 3)
    assert letters(read_sequence("input.dat", index=s.index) for s in summaries) == ["AAAA", "CCCCC", "GG", "TTT"]
    assert refusal(read_sequence, "input.dat", index=4).field == "index"


@pytest.mark.parametrize("id", ["P699", "P69905.1", "sp"])
def test_an_unknown_id_lists_some_that_exist(save, id):
    assert f"no record is called '{id}'; it has 4 records: one, sp|" in str(refusal(read_sequence, save(MANY), id=id))


def test_a_bad_record_does_not_hide_the_others(save):
    path = save(">bad\nA!\n>good\nAC\n")
    assert [summary.id for summary in list_records(path)] == ["bad", "good"]
    assert read_sequence(path, id="good").record.letters == "AC"


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("100-900", (100, 900)),
        ("1,000-2,000", (1000, 2000)),
        (" 100 .. 900 ", (100, 900)),
        ("5\u20135", (5, 5)),
        ("100-", (100, None)),
        ("..900", (1, 900)),
    ],
)
def test_ranges(text, span):
    assert parse_range(text) == span


@pytest.mark.parametrize("text", ["", "-", "100", "0-5", "1,5-20", "1.5-20", "a-b", "1-2-3", "1-" + "9" * 5000])
def test_bad_ranges(text):
    assert refusal(parse_range, text, "a_range").field == "a_range"


def test_a_range_keeps_the_records_coordinates():
    record = read_sequence(DNA, range="11-").record
    assert (record.letters, record.offset, record.whole_length) == (DNA[10:], 10, len(DNA))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["ACGTAC", "GGCC"]),
        ({"a_id": "y"}, ["GGCC", "ACGTAC"]),
        ({"b_id": "x"}, ["GGCC", "ACGTAC"]),
        ({"a_id": "x", "b_id": "x", "a_range": "1-2", "b_range": "3-4"}, ["AC", "GT"]),
    ],
)
def test_one_file_gives_a_pair(save, options, expected):
    pair = read_pair(save(TWO), None, **options)
    assert letters(pair) == expected
    assert pair[0].notices == pair[1].notices == ()


def test_the_first_two_of_many_are_noticed_once(save):
    a, b = read_pair(save(MANY), None)
    assert len(a.notices + b.notices) == 1
    assert "the first two of 4 records" in a.notices[0]


def test_a_lone_record_pairs_with_itself_only_when_allowed():
    assert letters(read_pair("ACGT", None, alone_ok=True, b_range="2-3")) == ["ACGT", "CG"]
    assert refusal(read_pair, "ACGT", None).field == "b"


@pytest.mark.parametrize(
    ("a", "b", "options", "field"),
    [
        ("A!", "AC", {}, "a"),
        ("AC", "gone.fa", {}, "b"),
        (">x\nAC\n>y\nA!", None, {}, "b"),
        (TWO, None, {"a_id": "z"}, "a_id"),
        ("AC", TWO, {"b_id": "z"}, "b_id"),
        ("AC", "AC", {"a_range": "x"}, "a_range"),
        ("AC", "AC", {"b_range": "1-3"}, "b_range"),
        ("AC", "AC", {"b_range": "3-"}, "b_range"),
    ],
)
def test_errors_name_their_field(a, b, options, field):
    assert refusal(read_pair, a, b, **options).field == field


def test_standard_input_given_twice_is_read_once(monkeypatch):
    monkeypatch.setattr("sys.stdin", standard_input(TWO.encode()))
    assert letters(read_pair("-", "-", b_id="y")) == ["ACGTAC", "GGCC"]


def test_a_pipe_given_under_two_names_is_read_once():
    out, into = os.pipe()
    twin = os.dup(out)
    os.write(into, TWO.encode())
    os.close(into)
    try:
        assert letters(read_pair(f"/dev/fd/{out}", f"/dev/fd/{twin}", a_id="y")) == ["GGCC", "ACGTAC"]
    finally:
        os.close(out)
        os.close(twin)


def test_a_database_sums_its_notices(save):
    notices = []
    records = list(read_records(save(">full\nMKV*\n>empty\n" * 50), on_notice=notices.append))
    assert [record.letters for record in records] == ["MKV"] * 50
    assert notices == ["input.dat: dropped 50 final '*' stops", "input.dat: skipped 50 empty records"]


@pytest.mark.parametrize(
    "name",
    ["hits.stockholm", "HITS.STOCKHOLM", "my.sequences", "hits.alignment", "a.fastqsanger", "tree.phylip-relaxed"],
)
def test_a_missing_file_with_a_long_ending_is_never_a_protein(save, name):
    assert str(refusal(read_sequence, name)).startswith(f"{name}: no such file")


@pytest.mark.parametrize(
    "typed", ["MKVLA.AGIVGLLLAQ", "mkvla.agivgllla", "MKV..lagAIVGLLW", "ACGU.ACGUACGUAC", "acgury.acgubdhvnac"]
)
def test_gap_dots_before_many_letters_are_no_ending(save, typed):
    assert read_sequence(typed).record.letters == typed.replace(".", "").upper()
