"""The app in a real pseudo-terminal."""

import base64
import re
import signal
import subprocess
import sys

import pytest

from tests.tui.app.driving import random_dna
from tests.tui.terminal import ALIGNSCOPE, LEAVE_ALTERNATE_SCREEN, ROOT, Terminal

HAEMOGLOBIN = ["samples/hba_human.fa", "samples/hbb_human.fa"]


def colour_codes(terminal):
    return b";".join(re.findall(rb"\x1b\[([\d;]*)m", terminal.output))


def test_launch_idle_cursor_copy_and_quit():
    with Terminal([*ALIGNSCOPE, *HAEMOGLOBIN, "--gap-open", "11"]) as terminal:
        terminal.wait_for("are reliable · alignment 1 of 3")
        terminal.send("g1 1\r")
        terminal.wait_for("(1, 1) best")
        for key, cell in zip("jljl", ("(2, 1)", "(2, 2)", "(3, 2)", "(3, 3)"), strict=True):
            terminal.read_until_quiet(0.3)
            start = len(terminal.output)
            terminal.send(key)
            terminal.wait_for(cell)
            terminal.read_until_quiet(0.1)
            assert len(terminal.output) - start < 4000
        terminal.read_until_quiet(0.3)
        terminal.send("a")
        terminal.wait_for("Esc leave")
        terminal.read_until_quiet(0.3)
        assert terminal.read(1.2) == 0
        terminal.send("\x1b:copy\rfasta\r")  # Esc and the next key in one packet
        terminal.wait_for("sent to the terminal")
        assert b">HBA_HUMAN" in base64.b64decode(re.search(rb"\x1b\]52;c;(.*?)\a", terminal.output)[1])
        terminal.send("q")
        assert terminal.wait_for_exit() == 0
        assert "HBA_HUMAN against HBB_HUMAN: score 282\r\n" in terminal.scrollback
        assert f"alignscope {' '.join(HAEMOGLOBIN)} --gap-open 11\r\n" in terminal.scrollback
        assert terminal.echoes


_LATER = [f"engine.analysis.{room}" for room in ("clones", "compare", "primers", "search", "split")]
_LATER_IN_THE_APP = ["engine.dp.models.catalogue", "engine.writing.listing", "tui.app.drawing.lists", "numpy.ma"]
_REPORT_IMPORTS = "import atexit, sys; atexit.register(lambda: print('loaded', set(%r) & set(sys.modules))); "


@pytest.mark.parametrize("modules", [[*_LATER, *_LATER_IN_THE_APP], ["numba", "Bio"]], ids=["features", "libraries"])
def test_the_first_screen_imports_nothing_that_it_does_not_need(modules):
    report = _REPORT_IMPORTS % modules
    with Terminal([*ALIGNSCOPE[:2], report + ALIGNSCOPE[2]]) as terminal:
        terminal.wait_for("alignment 1 of 3")
        terminal.read_until_quiet(0.3)
        terminal.send("q")
        terminal.wait_for_exit()
        assert "loaded set()" in terminal.scrollback


def test_aligning_an_exercise_imports_no_feature():
    code = _REPORT_IMPORTS % _LATER + "from tui.commands.running import run; run(['align', 'GATTACA', 'GATACA'])"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).endswith("loaded set()\n")


def test_a_piped_sequence_is_read_and_keys_still_work():
    with Terminal([*ALIGNSCOPE, "-", "ACGTACGT"], piped=">piped\nACGTTCGT\n") as terminal:
        terminal.wait_for("identity 7/8")
        terminal.send(":next difference\r")
        terminal.wait_for("(5, 5) best = 5")


def test_a_window_that_is_too_small_says_so_and_recovers():
    with Terminal(ALIGNSCOPE, size=(80, 24)) as terminal:
        terminal.wait_for("score 14")
        terminal.resize(40, 10)
        terminal.wait_for("too small: 40x10")
        terminal.resize(130, 40)
        terminal.wait_until(lambda: "Preset" in terminal.text and "too small" not in terminal.text)
        terminal.wait_for("score 14")


def test_a_held_key_is_drawn_a_few_times_and_a_paste_keeps_every_letter():
    with Terminal([*ALIGNSCOPE, "--mode", "global"]) as terminal:
        terminal.wait_for("score 14")
        terminal.paste(random_dna(100_000, 1))
        terminal.wait_for("identity 13/100000")
        start = len(terminal.output)
        terminal.send("g1 1\r" + "j" * 1000)
        terminal.wait_for("(1001, 1)")
        assert terminal.output[start:].count(b", 1)") < 200


@pytest.mark.parametrize(
    ("environment", "has", "lacks"),
    [
        ({"COLORTERM": ""}, rb"48;5;", rb"[34]8;2;"),
        ({"COLORTERM": "", "TERM": "screen"}, rb"\b103\b", rb"[34]8;[25];"),
        ({"NO_COLOR": "1"}, rb"\b7\b", rb"\b([349][0-8]|10[0-7])\b"),
    ],
    ids=["256", "16", "none"],
)
def test_colours_keep_to_what_the_terminal_has(environment, has, lacks):
    with Terminal(ALIGNSCOPE, environment=environment) as terminal:
        terminal.wait_for("alignment 1 of 3")
        assert re.search(has, colour_codes(terminal))
        assert not re.search(lacks, colour_codes(terminal))


def test_a_plain_locale_gets_ascii_and_a_header_cannot_steer_the_terminal(tmp_path):
    (path := tmp_path / "a.fa").write_text(">é\x1b]0;owned\a\nGATTACA\n")
    with Terminal([*ALIGNSCOPE, path, "GATCACA"], environment={"LC_ALL": "C"}) as terminal:
        for keys, sign in (("", "identity 6/7"), ("2", "window 1"), ("?", "Keys"), ("?1--", "[]")):
            terminal.send(keys)
            terminal.wait_for(sign)
        terminal.send("q")
        assert terminal.wait_for_exit() == 0
        assert terminal.output.isascii()
        assert b"\x1b]0;owned" not in terminal.output


@pytest.mark.parametrize(("how", "status"), [("q", 0), ("\x03", 130), ("term", 143), ("hang up", 129)])
def test_leaving_in_the_middle_of_a_fill(how, status, tmp_path):
    # Minutes of work, so that an exit which waited for it would fail the test.
    for seed, name in enumerate("ab"):
        (tmp_path / name).write_text(random_dna(1_500_000, seed))
    with Terminal([*ALIGNSCOPE, tmp_path / "a", tmp_path / "b", "--threads", "2"]) as terminal:
        terminal.wait_until(lambda: re.search(r"Filling the table.*%", terminal.text))
        if how == "hang up":
            terminal.hang_up()
        elif how == "term":
            terminal.process.send_signal(signal.SIGTERM)
        else:
            terminal.send(how)
        assert terminal.wait_for_exit() == status
        assert not terminal.has_processes
        if how != "hang up":
            assert LEAVE_ALTERNATE_SCREEN in terminal.output
            assert terminal.echoes
            assert "Traceback" not in terminal.scrollback


def test_repainting_only_the_changes_leaves_what_a_full_repaint_would():
    with Terminal(ALIGNSCOPE, size=(80, 24)) as terminal:
        terminal.wait_for("alignment 1 of 3")
        for key in "jjjln2l1v4j1?\r-+l":
            start = len(terminal.output)
            terminal.send(key)
            terminal.wait_until(lambda start=start: len(terminal.output) > start)
            terminal.read_until_quiet(0.05)
        terminal.read_until_quiet(0.5)
        patched = terminal.text
        terminal.send(":dark\r")
        terminal.wait_for_bytes(b"48;5;253")  # the light bars
        terminal.read_until_quiet(0.5)
        assert terminal.text == patched


@pytest.mark.parametrize("given", ['--matrix <(printf "$MATRIX")', '--matrix /dev/stdin <<<"$MATRIX"'])
def test_a_matrix_from_a_pipe_outlasts_edits(given):
    command = ["bash", "-c", f'"$@" ACCA ACCA {given}', "bash", *ALIGNSCOPE]
    with Terminal(command, environment={"MATRIX": "  A C\nA 7 0\nC 0 7\n"}) as terminal:
        terminal.wait_until(lambda: "score 28 " in terminal.text or "cannot read" in terminal.text)
        assert "score 28 " in terminal.text
        terminal.send("aACA")
        terminal.wait_for("score 14 ")


def test_going_to_a_cell_or_a_field_does_not_send_the_screen_again():
    with Terminal(ALIGNSCOPE) as terminal:
        terminal.wait_for("fields folded")
        terminal.read_until_quiet(0.3)
        start = len(terminal.output)
        terminal.send("g")
        terminal.wait_for("Go to")
        terminal.send("3 2\r")
        terminal.wait_for("(3, 2) best")
        terminal.send("p\t")
        terminal.wait_for("▸Mode")
        terminal.read_until_quiet(0.3)
        assert b"13 nt DNA" not in terminal.output[start:]
