import json
import os

import pytest

from engine import InputError
from engine.reading import read_sequence
from tests.engine.analysis.clones.clones import Mutation, fasta, fastq, plasmid, read_of
from tests.engine.analysis.clones.test_samples import FAULTS
from tests.tui.commands.shell import alignscope, as_json, printed, process, refusal
from tests.tui.commands.test_process import imported_by
from tui.commands.invocation import Source
from tui.commands.opening import launch_for
from tui.commands.request import Request

CIRCULAR = plasmid(3)
GOOD, MUTANT = read_of(CIRCULAR, 101, 200, id="good"), read_of(CIRCULAR, 101, 200, [Mutation(202, 1, "C")], id="mutant")
PROTEIN = ">protein\nMKVLHEEQPWFFDS\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "reads").mkdir()
    (tmp_path / "empty").mkdir()
    write({"ring.fa": fasta(CIRCULAR), "both.fq": fastq([GOOD, MUTANT])})
    write({"reads/clone10.fa": fasta(MUTANT), "reads/clone2.fa": fasta(GOOD)})


def write(texts):
    for name, text in texts.items():
        with open(name, "w") as file:
            file.write(text)


def outcome(*arguments):
    status, out, err = alignscope("check", *arguments, "--format", "json")
    data = json.loads(out)
    assert all(notice in err for notice in data["notices"])
    return status, [read["id"] for read in data["reads"]], err


def test_a_folder_is_read_in_the_order_of_its_numbers():
    assert outcome("reads", "ring.fa")[:2] == (0, ["good", "mutant"])


@pytest.mark.parametrize(
    ("text", "argument", "words"),
    [
        ("", "empty", "empty: the folder is empty"),
        ("", "missing.ab1", "missing.ab1: no such file"),
        ("", "traces", "traces: no such file or folder"),
        ("ABIF\0\1", "bad.ab1", "bad.ab1: the AB1 file is damaged"),
        (PROTEIN, "protein.fa", "protein.fa: protein is a protein"),
        (PROTEIN * 5, "proteins.fa", "proteins.fa: protein, protein, protein and 2 more are proteins"),
    ],
)
def test_what_cannot_be_checked_is_named_and_the_rest_is_checked(text, argument, words):
    write({argument: text} if text else {})
    status, ids, err = outcome(argument, "both.fq", "ring.fa")
    assert (status, ids) == (2, ["good", "mutant"]) and f"error: {words}" in err
    assert "1 not checked" in alignscope("check", argument, "both.fq", "ring.fa").out


def test_a_bad_record_does_not_hide_those_after_it():
    write({"mixed.fa": fasta(GOOD) + PROTEIN + ">slip\nAC#GT\n" + fasta(MUTANT)})
    status, ids, err = outcome("mixed.fa", "ring.fa")
    assert (status, ids, err.count("error:")) == (2, ["good", "mutant"], 2)


def test_what_else_lies_in_a_folder_is_skipped():
    write({"reads/ring.fa": fasta(CIRCULAR), "reads/order.pdf": "%PDF-1.4", "reads/.DS_Store": "\0"})
    write({"reads/notes.txt": "Sent on Monday with the M13 primer.\n", "reads/todo": "MINIPREP\n"})
    os.mkdir("reads/old")
    os.mkfifo("reads/pipe")
    status, ids, err = outcome("reads", "reads/ring.fa")
    assert (status, ids) == (0, ["good", "mutant"])
    assert "ring.fa: the reference itself" in err and "order.pdf" in err and "old" in err and "DS_Store" not in err


def test_a_damaged_trace_in_a_folder_is_no_stray_file_and_its_copy_does_not_stand_in():
    write({"reads/clone3.ab1": "ABIF", "reads/clone3.seq": GOOD.letters})
    status, ids, err = outcome("reads", "ring.fa")
    assert (status, ids) == (2, ["good", "mutant"]) and "error: reads/clone3.ab1" in err and "skipped clone3.seq" in err


def test_the_reference_among_the_reads_confirms_nothing():
    assert as_json("check", "both.fq", "ring.fa", "ring.fa")["covered"] == [[101, 300]]
    assert outcome("ring.fa", "ring.fa")[:2] == (0, ["plasmid"])
    assert outcome("reads", "reads/clone2.fa", "ring.fa")[1] == ["good", "mutant"]


def test_options():
    write({"all.fa": fasta(GOOD, CIRCULAR, MUTANT)})
    assert outcome("all.fa", "all.fa", "--b-id", "plasmid")[1] == ["good", "mutant"]
    verdicts = [as_json("check", "both.fq", "ring.fa", "--min-quality", q)["reads"][1]["verdict"] for q in (0, 40, 41)]
    assert verdicts == ["differs", "differs", "matches"]
    assert printed("check", "reads", "ring.fa", "-o", "report.txt") == ""
    with open("report.txt") as file:
        assert file.read() == printed("check", "reads", "ring.fa")


def test_long_noisy_reads_are_taken_together_unless_that_is_refused():
    reads, reference = (str(FAULTS / name) for name in ("nanopore_right.fq.gz", "plasmid.gb"))
    status, out, err = alignscope("check", reads, reference)
    assert (status, "1 sample against" in out, "use --no-together for" in err) == (0, True, True)
    assert len(as_json("check", reads, reference, "--no-together")["reads"]) == 40
    assert "\t16\tpTest\t" in printed("check", reads, reference, "--together", "--format", "sam")
    assert [each["verdict"] for each in as_json("check", "both.fq", "ring.fa", "--together")["samples"]] == ["poor"]


def test_reads_from_a_pipe():
    assert b"1 matches, 1 differs" in process("check", "-", "ring.fa", input=fastq([GOOD, MUTANT]).encode()).stdout


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("check", "READS is missing"),
        ("check reads", "REFERENCE is missing"),
        ("check ring.fa reads", "the reference comes last"),
        ("reads", "the reference comes last"),
        ("check reads MKVLHEEQPW", "is not DNA"),
        ("check empty ring.fa", "the folder is empty"),
        ("check - -", "only once"),
        ("check reads ring.fa --min-quality 100", "from 0 to 93"),
        ("reads ring.fa --mode local", "--mode is for one pair"),
        ("both.fq ring.fa --min-quality 30", "alignscope check"),
        ("ACGT ACGT ACGT", "one argument too many"),
    ],
)
def test_slips(line, words):
    assert words in refusal(*line.split())


def test_with_no_terminal_only_what_cannot_be_a_pair_is_checked():
    for words in (["reads", "ring.fa"], ["reads/clone2.fa", "reads/clone10.fa", "ring.fa"]):
        assert printed(*words) == printed("check", *words)
    assert printed("both.fq", "ring.fa") == printed("align", "both.fq", "ring.fa")


@pytest.mark.parametrize("reads", [("reads",), ("both.fq",), ("empty", "missing.ab1", "both.fq")])
def test_the_app_is_given_the_reads(reads):
    launch = launch_for(Request((*reads, "ring.fa"), {"min_quality": "30"}))
    assert (launch.reads, launch.min_quality, launch.b_source) == (reads, 30, Source("ring.fa"))
    assert (launch.a.record.id, launch.b.record.id) == ("good", "plasmid")
    assert read_sequence(launch.a_source.argument, id=launch.a_source.id).record == launch.a.record


@pytest.mark.parametrize(
    ("words", "options"),
    [
        (("both.fq", "ring.fa"), {"a_id": "mutant"}),
        (("both.fq",), {}),
        (("both.fq", "both.fq"), {}),
        (("reads/clone2.fa", "ring.fa"), {}),
        (("proteins.fa", "ring.fa"), {}),
    ],
)
def test_the_app_is_given_a_pair(words, options):
    write({"proteins.fa": PROTEIN * 2})
    assert launch_for(Request(words, options)).reads == ()


def test_the_app_does_not_open_on_nothing():
    with pytest.raises(InputError, match="the folder is empty"):
        launch_for(Request(("empty", "ring.fa"), {}))


def test_a_check_imports_nothing_heavy():
    write({"guide.fa": fasta(read_of(CIRCULAR, 101, 1000, [Mutation(501, 20, "GATTACAGATTACAGATTAC")]))})
    assert not imported_by(["check", "reads", "guide.fa", "ring.fa"]) & {"numba", "textual"}


@pytest.mark.parametrize(
    ("options", "clones"),
    [
        ((), {"c1": "differs"}),
        (("--no-together",), {"c1_F": "differs", "c1_R": "differs"}),
        (("--expect", "202T>C"), {"c1": "matches"}),
        (("--expect", "202T>C", "--expect", "201A>C"), {"c1": "differs"}),
        (("--sheet", "sheet.csv"), {"mine": "matches"}),
    ],
)
def test_options_say_what_a_clone_is_and_what_was_wanted(options, clones):
    write({"c1_F.fa": fasta(MUTANT), "c1_R.fa": fasta(MUTANT)})
    write({"sheet.csv": "file,clone,expect\nc1_F,mine,202T>C\nc1_R,mine,\n"})
    status, out, _ = alignscope("check", "c1_F.fa", "c1_R.fa", "ring.fa", *options, "--format", "json")
    assert (status, {each["name"]: each["verdict"] for each in json.loads(out)["clones"]}) == (0, clones)


def test_reads_that_stand_alone_lead_to_the_sheet():
    assert "--sheet can say so" in outcome("reads", "ring.fa")[2]
