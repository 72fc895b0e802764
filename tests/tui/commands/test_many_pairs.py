import io
import json
import os
import random
import shutil
import subprocess

import pytest
from Bio import Align

from tests.benchmarks.inputs import related_pair
from tests.tui.commands.shell import alignscope, as_json, printed, process, refusal
from tui.commands import many_pairs

READS = {"r1": "GATTACAGATTACA", "r2": "GATTACGATTACA", "r3": "GATTACAGGATTTACA"}
REFERENCES = {"x": "GATTACAGATTACA", "y": "GATTACAGATTAC", "z": "CCGATTACAGATTACA"}


def fasta(path, records):
    path.write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))
    return path


@pytest.fixture
def files(tmp_path):
    return fasta(tmp_path / "a.fa", READS), fasta(tmp_path / "b.fa", REFERENCES)


def names(paf):
    return [tuple(line.split("\t")[0:6:5]) for line in paf.splitlines()]


@pytest.mark.parametrize(
    "options",
    ["", "--all --count", "--hits 2", "--prefer left,up --mode local", "--strand both", "--a-range 2-9 --b-range 3-12"],
)
def test_json_is_one_object_a_line_as_for_each_pair_alone(files, options):
    more = options.split()
    lines = printed("align", *files, "--paired", "--format", "json", *more).splitlines()
    alone = [as_json("align", *files, "--a-id", a, "--b-id", b, *more) for a, b in zip(READS, REFERENCES, strict=True)]
    assert [json.loads(line) | {"notices": []} for line in lines] == [each | {"notices": []} for each in alone]


@pytest.mark.parametrize(("format", "between"), [("text", "\n"), ("differences", "\n"), ("paf", ""), ("fasta", "")])
def test_each_prints_what_one_command_for_each_record_would(files, format, between):
    common = "align", *files, "--b-id", "y", "--format", format
    assert printed(*common, "--each") == between.join(printed(*common, "--a-id", name) for name in READS)


@pytest.mark.parametrize(("format", "header"), [("sam", "@HD"), ("emboss", "# Program")])
def test_there_is_one_header_and_biopython_reads_all_pairs(files, format, header):
    out = printed("align", *files, "--paired", "--format", format)
    assert out.count(header) == 1
    found = [{record.id for record in each.sequences} for each in Align.parse(io.StringIO(out), format)]
    assert found == [set(pair) for pair in zip(READS, REFERENCES, strict=True)]


@pytest.mark.skipif(not shutil.which("samtools"), reason="needs samtools")
@pytest.mark.parametrize("switch", ["--each", "--paired"])
def test_samtools_reads_the_sam(files, switch):
    sam = printed("align", *files, switch, "--format", "sam")
    read = subprocess.run(["samtools", "view", "-c", "-F4"], input=sam, capture_output=True, text=True, check=True)
    assert (read.stdout, read.stderr) == ("3\n", "")


def test_sam_refuses_a_second_reference_of_the_same_name(files):
    files[1].write_text(">x\nGATTACA\n>x\nGATTACC\n>x\nGATTACA\n")
    status, out, err = alignscope("align", *files, "--paired", "--format", "sam")
    assert (status, out.count("@SQ"), "r2\t" in out, "r3\t" in out) == (2, 1, False, True)
    assert "pair 2 (r2 against x) is left out: an earlier B has this name" in err


@pytest.mark.parametrize("bad", ["GAT?ACA", "", "MEEPQSDPSVEPPLSQETFSDLWKLL"])
def test_a_bad_record_is_named_and_the_rest_keep_their_partners(files, tmp_path, bad):
    fasta(files[0], READS | {"r2": bad})
    fasta(files[1], {name: letters * 2 for name, letters in REFERENCES.items()})
    status, _, err = alignscope("align", *files, "--paired", "--format", "paf", "-o", tmp_path / "out")
    assert (status, names((tmp_path / "out").read_text())) == (2, [("r1", "x"), ("r3", "z")])
    assert "error: pair 2" in err and "r2" in err and "2 pairs aligned, with 1 error" in err


def test_a_file_that_is_cut_off_keeps_the_pairs_before(files, tmp_path):
    files[0].write_text("@r1\nGATTACA\n+\nIIIIIII\n@r2\nGATTACA\n+\nIII")
    status, _, err = alignscope("align", *files, "--each", "--format", "paf", "-o", tmp_path / "out")
    assert (status, names((tmp_path / "out").read_text())) == (2, [("r1", "x")])
    assert "r2 is cut off" in err


def test_unequal_files_are_an_error_after_the_pairs_that_exist(files):
    fasta(files[1], {"x": "GATTACA"})
    status, out, err = alignscope("align", *files, "--paired", "--format", "paf")
    assert (status, names(out)) == (2, [("r1", "x")])
    assert "B ends after 1 record, and the rest of A has no pair" in err


@pytest.mark.parametrize("references", [17, 18, 19])
def test_pairs_that_are_written_together_all_come_out_in_order(files, references, monkeypatch):
    monkeypatch.setattr(many_pairs, "PAIRS_A_BATCH", 4)
    read = related_pair(0, 40, 0, 0)[0]
    fasta(files[0], {f"r{number}": read for number in range(19)})
    fasta(files[1], {f"x{number}": read for number in range(references)})
    out = alignscope("align", *files, "--paired", "--format", "paf").out
    assert names(out) == [(f"r{number}", f"x{number}") for number in range(references)]


def test_notices_are_cut_short_but_json_has_them_all(files):
    fasta(files[0], {f"r{number}": "GATTACAGATTACA" for number in range(30)})
    _, out, err = alignscope("align", *files, "--each", "--b-id", "x", "--strand", "both", "--format", "json")
    assert (err.count("chose the forward"), out.count("chose the forward")) == (20, 30)
    assert "10 more notices not shown" in err


def test_reads_may_come_from_a_pipe(files):
    done = process("align", "-", files[1], "--paired", "--format", "paf", input=files[0].read_bytes())
    assert names(done.stdout.decode()) == list(zip(READS, REFERENCES, strict=True))


def test_what_cannot_be_meant_is_refused(files):
    a, b = files
    assert "drop one" in refusal("align", a, b, "--each", "--paired")
    assert "B is missing" in refusal("align", a, "--each")
    assert "drop it or --a-id" in refusal("align", a, b, "--each", "--a-id", "r1")
    assert "drop it or --b-id" in refusal("align", a, b, "--paired", "--b-id", "x")
    assert "only once" in refusal("align", "-", "-", "--paired")
    assert "only once" in refusal("align", a, "-", "--paired", "--format", "sam")
    assert "no such file" in refusal("align", "missing.fa", b, "--paired", "--format", "sam")


def test_a_matrix_from_a_pipe_serves_every_pair(files):
    reading, writing = os.pipe()
    os.write(writing, b"A C G T\nA 7 0 0 0\nC 0 7 0 0\nG 0 0 7 0\nT 0 0 0 7\n")
    os.close(writing)
    paf = printed("align", *files, "--paired", "--matrix", f"/dev/fd/{reading}", "--format", "paf")
    os.close(reading)
    assert len(names(paf)) == 3 and "AS:i:98" in paf


def test_a_folder_is_not_taken_for_a_pipe(files, tmp_path):
    assert "only once" not in refusal("align", files[0], tmp_path, "--paired", "--format", "sam")


@pytest.fixture
def mixed_files(tmp_path):
    """Reads, among pairs that bring a notice or an error, or align nowhere. Some names are odd, and some repeat."""
    read, protein = related_pair(0, 40, 0, 0)[0], "MEEPQSDPSVEPPLSQETFSDLWKLL"
    pairs = [related_pair(seed, 40, 0.1, 0.05) for seed in range(20)]
    pairs += [(read + odd, read + odd) for odd in ("N", "RY", "X", "U", "?")]
    pairs += [("A" * 30, "C" * 30), (protein, protein[3:]), (protein, read), ("GANTC", "GANTC"), ("GATTACA", "GATACA")]
    pairs += [(read.lower(), read[5:]), ("", read), ("ACGTRYKMACGTSW", "ACGTRYKMACGT")]
    random.Random(0).shuffle(pairs)
    pairs[:0] = [(read, read)] * 5
    for side, name in enumerate("ab"):
        records = (f">{name}{'é(' * (at % 7 == 0)}{at % 33}\n{pair[side]}\n" for at, pair in enumerate(pairs))
        (tmp_path / name).write_text("".join(records))
    return tmp_path / "a", tmp_path / "b"


@pytest.mark.parametrize("format", ["paf", "sam", "json", "text"])
@pytest.mark.parametrize(
    ("options", "is_fast"),
    [
        ("--paired", True),
        ("--each --b-id b1 --mode fit", True),
        ("--paired --mode local --strand reverse", None),
        ("--paired --strand reverse", True),
        ("--paired --mode overlap --prefer left,up --a-range 3-25 --b-range 2-28", True),
        ("--paired --distance", True),
        ("--paired --preset needle", True),
        ("--paired --match 1.5 --ambiguity match", True),
        ("--paired --matrix BLOSUM62", None),
        ("--paired --type protein", None),
        ("--paired --mismatch 1", False),
        ("--paired --strand both", False),
        ("--paired --circular --b-range 30-20", False),
        ("--paired --count", False),
        ("--paired --limit 2", False),
        ("--paired --hits 2 --mode local", False),
    ],
)
def test_the_fast_path_prints_what_the_plain_one_does(mixed_files, format, options, is_fast, monkeypatch):
    spared = pairs_spared(monkeypatch, "align", *mixed_files, "--format", format, *options.split())
    assert is_fast in (None, spared > 15)


@pytest.mark.parametrize("format", ["emboss", "fasta", "clustal", "edits", "differences"])
def test_every_format_has_the_fast_path(mixed_files, format, monkeypatch):
    assert pairs_spared(monkeypatch, "align", *mixed_files, "--paired", "--format", format) > 15


@pytest.mark.parametrize("option", ["--confidence", "--features", "--significance"])
def test_what_needs_the_table_takes_the_plain_path(mixed_files, option, monkeypatch):
    assert pairs_spared(monkeypatch, "align", *mixed_files, "--paired", "--format", "json", option) == 0


def pairs_spared(monkeypatch, *command):
    """How many pairs the fast path takes. The command must print the same, notices too, one pair at a time without."""
    monkeypatch.setattr(many_pairs, "_MOST_NOTICES", 1000)
    plain_pairs, plain_way = [], many_pairs.pair_pieces
    monkeypatch.setattr(many_pairs, "pair_pieces", lambda *a, **k: plain_pairs.append(a) or plain_way(*a, **k))
    fast, taken_plainly = alignscope(*command), len(plain_pairs)
    plain_pairs.clear()
    monkeypatch.setattr(many_pairs._Pairs, "_quickly", lambda *_: [])
    monkeypatch.setattr(many_pairs, "PAIRS_A_BATCH", 1)
    assert fast == alignscope(*command)
    assert len(plain_pairs) > 25
    return len(plain_pairs) - taken_plainly


def test_a_files_notices_come_after_those_of_its_pairs(files):
    fasta(files[0], READS | {"r1": "GATTACA-GATTACA", "r3": "GAT?ACA"})
    err = alignscope("align", *files, "--paired", "--format", "paf").err
    assert err.index("pair 3 is left out") < err.index("gap character") < err.index("2 pairs aligned")
