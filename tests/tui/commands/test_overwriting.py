"""No output takes the place of an input."""

import os
import shutil

import pytest

from tests.tui.commands.shell import alignscope, printed, process, refusal
from tui.commands.request import FILE_OPTIONS
from tui.commands.syntax import COMMANDS

LETTERS = "CGCTCAGCAGTGACGTGACACGCAGCCCACGGTCTGTACTGACGCGCCCTCG"
FASTA = f">x\n{LETTERS}\n>y\n{LETTERS}\n"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "a.fa", "b.fa":
        (tmp_path / name).write_text(FASTA)


@pytest.mark.parametrize("command", [name for name in COMMANDS if name != "warm-up"])
def test_no_command_writes_over_its_input_under_any_name(command, tmp_path):
    os.symlink("b.fa", "link.fa")
    words = ["b.fa"] if command == "score" else ["a.fa", "b.fa"]
    for output in (*words, "link.fa", tmp_path / "b.fa"):
        assert "it is an input" in refusal(command, *words, "-o", output)
    assert (tmp_path / "a.fa").read_text() == (tmp_path / "b.fa").read_text() == FASTA


def test_the_files_of_options_are_inputs_too(tmp_path):
    (tmp_path / "table.csv").write_text("file,clone\n")
    (tmp_path / "scores.txt").write_text("A C\nA 1 -1\nC -1 1\n")
    for command, option, name in ("check", "--sheet", "table.csv"), ("align", "--matrix", "scores.txt"):
        assert "it is an input" in refusal(command, "a.fa", "b.fa", option, name, "-o", name)
    named = {each.name for command in COMMANDS.values() for each in command.params if "FILE" in (each.metavar or "")}
    assert named - {"output"} <= set(FILE_OPTIONS)


def test_a_file_on_standard_input_is_an_input():
    with open("a.fa") as file:
        assert b"it is an input" in process("align", "-", "b.fa", "-o", "a.fa", stdin=file).stderr


def test_reads_in_a_folder_are_kept_and_an_earlier_report_there_is_replaced(tmp_path):
    os.makedirs("reads/barcode01")
    shutil.copy("a.fa", "reads")
    (tmp_path / "reads/barcode01/part.fastq").write_text(f"@r\n{LETTERS}\n+\n{'I' * len(LETTERS)}\n")
    for output in "reads/a.fa", "reads/barcode01/part.fastq":
        assert "it is an input" in refusal("check", "reads", "b.fa", "-o", output)
    for format in 2 * ("text", "html", "tsv", "json", "vcf", "sam"):
        printed("check", "reads", "b.fa", "--format", format, "-o", f"reads/report.{format}")
    assert alignscope("align", "a.fa", "b.fa", "-o", os.devnull).status == 0
