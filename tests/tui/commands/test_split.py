import gzip
import json

import pytest

from engine import read_sequence
from tests.tui.commands.shell import SAMPLES, alignscope, as_json, printed, process, refusal
from tui.commands.opening import launch_for
from tui.commands.request import Request

FLIPPED, PLASMID = SAMPLES / "pmg103_flipped.fa", SAMPLES / "pmg103.embl"
LETTERS = read_sequence(PLASMID).record.letters


@pytest.fixture
def contigs(tmp_path):
    path = tmp_path / "contigs.fa"
    path.write_text(f">one\n{LETTERS[:2000]}\n>two\n{LETTERS[2000:]}\n>stray\n{LETTERS[:300][::-1]}\n")
    return path


def kinds(data):
    return [each["kind"] for each in data["structural_variants"]]


def test_every_record_is_read_unless_an_id_chooses(contigs):
    data = as_json("align", contigs, PLASMID, "--split")
    assert [each["a_id"] for each in data["alignments"]] == ["one", "two"]
    assert (data["a_without_partner"], data["notices"]) == (["stray"], [])
    chosen = as_json("align", contigs, PLASMID, "--split", "--a-id", "two", "--a-range", "101-900")
    assert [(each["a_start"], each["b_start"]) for each in chosen["alignments"]] == [(101, 2101)]
    assert "--a-id" in refusal("align", contigs, PLASMID, "--split", "--a-range", "1-200")


def test_one_file_gives_its_first_two_records(tmp_path):
    (both := tmp_path / "both.fa").write_text(f"{FLIPPED.read_text()}>plasmid\n{LETTERS}\n")
    assert kinds(as_json("align", both, "--split")) == ["inversion"]


@pytest.mark.parametrize("options", ["--preset auto", "--threads 1", "--no-circular", "--match 1 --mismatch -2"])
def test_options_that_go_with_it(options):
    assert kinds(as_json("align", FLIPPED, PLASMID, "--split", *options.split())) == ["inversion"]


def test_a_packed_pipe_against_typed_letters_into_a_file(tmp_path):
    arguments = ["align", "-", LETTERS, "--split", "--format", "json", "-o", out := tmp_path / "out.json"]
    assert process(*arguments, input=gzip.compress(FLIPPED.read_bytes())).returncode == 0
    assert kinds(json.loads(out.read_text())) == ["inversion"]


@pytest.mark.parametrize(
    "options",
    ["--each", "--paired", "--hits 2", "--all", "--count", "--significance", "--format svg", "--mode fit", "--splice"],
)
def test_clashes_are_refused_before_any_file_is_read(options):
    message = refusal("align", "missing.fa", "missing.gb", "--split", *options.split())
    assert "--split" in message and "missing" not in message


def test_vcf_needs_split_and_split_needs_nucleotides():
    assert "--format vcf needs --split" in refusal("align", "missing.fa", "missing.gb", "--format", "vcf")
    assert "for nucleotides" in refusal("align", SAMPLES / "hba_human.fa", SAMPLES / "hbb_human.fa", "--split")


def test_an_empty_vcf_of_strangers_says_why():
    outcome = alignscope("align", LETTERS[:300][::-1], PLASMID, "--split", "--format", "vcf")
    assert "look unrelated" in outcome.err and outcome.out.endswith("INFO\n")


def test_a_vcf_comes_with_a_notice_of_what_it_leaves_out(contigs):
    outcome = alignscope("align", LETTERS[:300][::-1] + LETTERS[1000:2000], contigs, "--split", "--format", "vcf")
    assert "nothing of 1 record of B (3,680 bases)" in outcome.err
    outcome = alignscope("align", LETTERS[1000:2000] + "N" * 80, PLASMID, "--split", "--format", "vcf")
    assert "nothing of 80 unaligned bases of A" in outcome.err


def test_the_notice_of_further_records_names_split_for_nucleotides_in_align(contigs, tmp_path):
    (proteins := tmp_path / "proteins.fa").write_text(">p\nMKWVLLE\n>q\nMKWLLE\n")
    assert "take another, or use --split" in alignscope("align", contigs, LETTERS[:50]).err
    for arguments in (("align", proteins, "MKWLE"), ("dotplot", contigs, LETTERS[:50]), ("align", contigs)):
        notices = alignscope(*arguments).err
        assert "take another" in notices and "or use --split" not in notices


def test_with_no_command_it_prints_in_a_pipe_and_is_passed_on_to_the_app(contigs):
    assert printed(FLIPPED, PLASMID, "--split") == printed("align", FLIPPED, PLASMID, "--split")
    launch = launch_for(Request((str(contigs), str(PLASMID)), {"split": "true"}))
    assert (launch.options, launch.reads) == ({"split": "true"}, ())
