import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Scoring, Settings
from engine.analysis.split.reports.formats import SPLIT_FORMATS
from engine.scoring.settings import CHOICES
from engine.writing.alignments import FORMATS
from engine.writing.tables import GRID_FORMATS
from tests.tui.commands.shell import alignscope, printed, refusal
from tui.commands.options import SETTING_NAMES
from tui.commands.spelling import in_flag_words
from tui.commands.syntax import COMMANDS


def option(command, name):
    return next(each for each in COMMANDS[command].params if each.name == name)


def test_the_flags_are_the_engines_settings():
    settings = Settings(Scoring(ambiguity="match", splice=True, max_intron=500), circular=True).in_force("dna")
    assert settings.parameters().keys() == SETTING_NAMES
    for name, choices in CHOICES.items():
        assert option("align", name).metavar == "|".join(choices)
    assert set(option("align", "format").type.choices) == {*FORMATS, *SPLIT_FORMATS}
    assert option("grid", "format").type.choices == GRID_FORMATS


@pytest.mark.parametrize(("name", "value"), [("gap_open", "-1"), ("matrix", "BLOSUM61"), ("mode", "x"), ("band", "0")])
def test_flags_and_the_form_share_their_messages(name, value):
    with pytest.raises(InputError) as caught:
        Settings.from_options({name: value})
    expected = f"alignscope: error: {in_flag_words(caught.value)}\n"
    assert refusal("align", "AC", "AC", f"--{name.replace('_', '-')}", value) == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("aling a.fa b.fa", "did you mean align?"),
        ("serch pair.fa", "did you mean search?"),
        ("blast a.fa b.fa", "the commands are align, grid"),
        ("--mode local align pair.fa", "the command comes first"),
        ("", "needs a terminal"),
        ("align", "A is missing"),
        ("align ACGT", "give B as well"),
        ("search ACGT", "DATABASE is missing"),
        ("align A C G", "'G' is one argument too many"),
        ("align a.fa ACGT", "a.fa: no such file"),
        ("align AC#T ACGT", "position 3"),
        ("align A C --gapopen 1", "did you mean"),
        ("align A C --mode", "requires an argument"),
        ("align A C --match=", "--match is blank"),
        ("align A C --format tsv", "'text', 'json'"),
        ("align A C --all --limit 0", "--limit must be from 1"),
        ("A C --format json", "goes with the commands align"),
        ("score ATGAC-- ---ACGC", "put -- before"),
        ("grid A C --direction up", "prefix or suffix"),
        ("dotplot A C --width 100000", "from 30 to 2,000"),
        ("dotplot A C --window x", "whole number"),
        ("align A C --\x1b[2J", "\\x1b[2J"),
    ],
)
def test_slips_get_one_helpful_line(line, words):
    assert words in refusal(*line.split())


def test_with_no_terminal_the_app_prints_the_alignment():
    assert printed("--mismatch", "-3", "scare", "stare") == printed("align", "scare", "stare", "--mismatch", "-3")


def test_help_and_version():
    text = printed("--help")
    assert all(name in text for name in (*COMMANDS, "--gap-open", "--hits", "Examples"))
    assert printed("a.fa", "-h") == printed("help") == text
    assert all(f"Usage: alignscope {name} " in printed(name, "--help") for name in COMMANDS)
    assert printed("--version").startswith("alignscope 0.")


def found_in_help(term, *command):
    """The options and commands that a search of the help leads to. As with grep, the term must stand on one line."""
    found, entry = set(), None
    for line in printed(*command, "--help").splitlines():
        if start := re.match(r"  (\S+)", line):
            entry = start[1] if start[1].startswith("-") or start[1] in COMMANDS else "the description"
        elif not line.startswith(" "):
            entry = None
        if term.lower() in line.lower():
            found.add(entry)
    return found


@pytest.mark.parametrize("columns", [60, 80, 100, 200])
@pytest.mark.parametrize(
    ("command", "term", "entries"),
    [
        ("", "k-mer", {"--band", "dotplot"}),
        ("", "anchor", {"--band"}),
        ("", "indel", {"--gap-open", "align"}),
        ("", "circular", {"--circular"}),
        ("", "gap penalty", {"--gap-open", "--gap-extend", "--gap-costs", "--gap-log"}),
        ("", "substitution matrix", {"--matrix"}),
        ("", "reverse complement", {"--strand"}),
        ("", "IUPAC", {"--ambiguity"}),
        ("", "Sanger", {"check"}),
        ("", "chromatogram", {"check"}),
        ("compare", "substitution matrix", {"--matrix"}),
        ("dotplot", "k-mer", {"--window"}),
        ("dotplot", "anchor", {"--chain"}),
        ("dotplot", "reverse complement", {"--reversed"}),
        *(("check", term, {"the description"}) for term in ("chromatogram", "indel", "circular", "reverse complement")),
    ],
)
def test_the_fields_terms_lead_to_the_right_option(monkeypatch, columns, command, term, entries):
    monkeypatch.setenv("COLUMNS", str(columns))
    assert entries <= found_in_help(term, *command.split())


@pytest.mark.parametrize(
    ("line", "offered"),
    [("al", "align"), ("align --mode l", "local"), ("a.fa --matrix PAM25", "PAM250"), ("--free", "--free-ends")],
)
def test_completion(monkeypatch, line, offered):
    monkeypatch.setenv("_ALIGNSCOPE_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"alignscope {line}")
    monkeypatch.setenv("COMP_CWORD", str(len(line.split())))
    assert printed() == f"plain,{offered}\n"


VALUES = ["0", "1", "3", "-1", "0.5", "1e99", "x", "auto", "local", "fit", "both", "text", "json", "2-3", "1,2", "edit"]
VALUES += ["needle", "emboss", "a-start", "PAM30", "suffix", "edits", "sam", "999999999", "\udcff"]
SEQUENCES = st.sampled_from(["", "A", "GATTACA", "ATGTGGCAT", "MWH", "A-C", "é1", "N*N", "\udcff"])


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.sampled_from(["align", "grid", "dotplot", "score"]), SEQUENCES, SEQUENCES, st.data())
def test_any_command_line_gives_a_result_or_a_message(command, a, b, data):
    options = [each for each in COMMANDS[command].params[1:] if each.name != "output"]
    words = []
    for each in data.draw(st.lists(st.sampled_from(options), max_size=3)):
        words += [each.opts[0]] if each.is_flag else [each.opts[0], data.draw(st.sampled_from(VALUES))]
    status, _, err = alignscope(command, a, b, *words)
    assert (status, "error: " in err) in ((0, False), (2, True))
