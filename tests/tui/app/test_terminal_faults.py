"""Job control, odd input and crashes, in a real pseudo-terminal."""

import contextlib
import json
import os
import re
import shlex
import signal
import sys
import tempfile
from pathlib import Path

import pytest
from textual._xterm_parser import XTermParser

from tests.tui.terminal import ALIGNSCOPE, LEAVE_ALTERNATE_SCREEN, Terminal
from tui import crash

KEY_LOGGER = [sys.executable, Path(__file__).with_name("key_logger.py")]
PAIR = ["GATTACA", "GATCACA"]
ALIGNED = "identity 6/7"
# Like make, it shares its child's process group and waits only for the child's end.
MAKE = ["sh", "-c", '"$@"; exit $?', "make"]
JOBS_FAIL_IN_THREADS = (
    "from threading import current_thread, main_thread; from engine import Job; Job.__getattribute__ = "
    "lambda job, name: object.__getattribute__(job, name) if current_thread() is main_thread() else 1 / 0"
)


@contextlib.contextmanager
def job(command, sign):
    """The command in the foreground of a shell with job control, once `sign` is on the screen."""
    shell = ["bash", "--norc", "--noprofile", "-i", "-b"]
    with Terminal(shell, environment={"PS1": "shell> ", "HISTFILE": ""}) as terminal:
        terminal.wait_for("shell> ")
        terminal.send(shlex.join(map(str, command)) + "\r")
        terminal.wait_for(sign)
        group = terminal.foreground_group
        try:
            yield terminal
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(group, signal.SIGKILL)


def wait_for_shell(terminal, sign):
    terminal.wait_until(lambda: "Stopped" in terminal.text and sign not in terminal.text)
    terminal.send("echo $((6 * 7))nd\r")
    terminal.wait_for("42nd")


def logged(path):
    return [json.loads(line) for line in path.read_text().split("\n")[:-1]] if path.exists() else []


def sabotaged(statement):
    return [*ALIGNSCOPE[:2], f"{statement}; {ALIGNSCOPE[2]}"]


def crash_file(directory):
    (path,) = directory.glob("alignscope-crash-*")
    assert path.stat().st_mode & 0o777 == 0o600
    return path


@pytest.mark.parametrize("parent", [[], MAKE], ids=["alone", "under make"])
def test_ctrl_z_gives_the_shell_and_fg_the_screen(parent):
    with job([*parent, *ALIGNSCOPE, *PAIR], ALIGNED) as terminal:
        for keys in ("\x1a", "\x1b[122;5u"):
            terminal.send(keys)
            wait_for_shell(terminal, ALIGNED)
            terminal.send("fg\r")
            terminal.wait_for(ALIGNED)
        terminal.send("q")
        terminal.wait_for("alignscope GATTACA GATCACA")


@pytest.mark.parametrize("target", ["process", "job"])
def test_a_stop_signal_then_bg_a_resize_and_fg(target, tmp_path):
    with job([*MAKE, *KEY_LOGGER, log := tmp_path / "log"], "listening at 120x40") as terminal:
        terminal.read_until_quiet(0.1)
        process = int(re.search(r"process (\d+)\.", terminal.text)[1])
        os.kill(process if target == "process" else -terminal.foreground_group, signal.SIGTSTP)
        terminal.wait_for_bytes(LEAVE_ALTERNATE_SCREEN)
        terminal.send("jobs\r")
        wait_for_shell(terminal, "listening")
        start = len(terminal.output)
        terminal.send("bg\r")
        terminal.wait_for_bytes(b"Stopped", start)
        assert b"listening" not in terminal.output[start:]
        terminal.resize(90, 30)
        terminal.send("fg\r")
        terminal.wait_for("listening at 90x30")
        terminal.send("x")
        terminal.wait_until(lambda: logged(log) == ["x"])


def test_fg_after_a_stop_without_warning(tmp_path):
    with job([*KEY_LOGGER, log := tmp_path / "log"], "listening") as terminal:
        os.killpg(terminal.foreground_group, signal.SIGSTOP)
        terminal.wait_for("Stopped")
        start = len(terminal.output)
        terminal.send("fg\r")
        # A frame that was under way may be drawn before the app has taken the terminal back.
        terminal.wait_for_bytes(LEAVE_ALTERNATE_SCREEN, start)
        terminal.wait_for_bytes(b"listening", terminal.output.find(LEAVE_ALTERNATE_SCREEN, start))
        terminal.wait_until(lambda: "listening" in terminal.text and "Stopped" not in terminal.text)
        terminal.send("x")
        terminal.wait_until(lambda: logged(log) == ["x"])


def test_a_suspended_app_can_be_killed(tmp_path):
    with job([*KEY_LOGGER, tmp_path / "log"], "listening") as terminal:
        terminal.send("\x1a")
        wait_for_shell(terminal, "listening")
        # A busy bash may hold back its notice until the next command has ended.
        terminal.send("kill %1; while kill -0 %1 2>/dev/null; do sleep 0.1; done\r")
        terminal.wait_for("Terminated")


def test_ctrl_l_redraws_and_ctrl_z_without_a_shell_does_not_hang():
    with Terminal([*ALIGNSCOPE, *PAIR]) as terminal:
        terminal.wait_for(ALIGNED)
        for key in "\x0c\x1a":
            terminal.read_until_quiet(0.3)
            terminal.scribble("\x1b[2J\x1b[Hnoise")
            assert ALIGNED not in terminal.text
            terminal.send(key)
            terminal.wait_until(lambda: ALIGNED in terminal.text and "noise" not in terminal.text)


def test_escape_with_every_key_and_other_odd_input(tmp_path):
    keys = [chr(code) for code in range(128) if chr(code) not in "\x03\x0c\x10\x11\x1a\x1b"]  # these are the app's own
    keys += ["é", "\x1b[A", "\x1b[1;5D"]
    cases = [(f"\x1b{key}".encode(), ["escape", *(event.key for event in XTermParser().feed(key))]) for key in keys]
    cases += [
        (b"\x1b\x1b", ["escape", "escape"]),
        (b"\x1b\x1b[200~A\xe9C\x81\x1b[201~", ["escape", ["paste", "AéC\ufffd"]]),
        (b"\x1b[1;3D\x1b[1;3C\x1b[127;3u", ["ctrl+left", "ctrl+right", "ctrl+w"]),
        (b"\x1b[57441;2u\x1b[127;2u\x1b[13;2u\x1b[32;2;32u", ["backspace", "enter", "space"]),
        (b"\xe9", ["é"]),
        (b"\x1b[M \x85A\x1b[M#\x85A", [["click", 100, 32]]),
    ]
    with Terminal([*KEY_LOGGER, log := tmp_path / "log"]) as terminal:
        terminal.wait_for("listening")
        terminal.send(b"".join(packet for packet, _ in cases))
        expected = [event for _, events in cases for event in events]
        terminal.wait_until(lambda: expected[-1] in logged(log))
        assert logged(log) == expected
        terminal.send("\x1b\x03")
        assert terminal.wait_for_exit() == 130


def test_odd_input_reaches_the_right_sequence():
    with Terminal([*ALIGNSCOPE, *PAIR]) as terminal:
        terminal.wait_for(ALIGNED)
        mouse_move, shift_backspace = b"\x1b[MC\x85A", b"\x1b[127;2u"
        terminal.send(b"aACGTT\xe9" + shift_backspace + mouse_move + b"\x1bbACGTA")
        terminal.wait_for("identity 4/5")
        terminal.send("\x1bq")
        assert terminal.wait_for_exit() == 0
        assert "alignscope ACGTT ACGTA" in terminal.scrollback


@pytest.mark.parametrize("place", ["handler", "timer", "callback", "worker", "thread", "input", "leaving"])
def test_a_crash_restores_the_terminal_and_names_its_file(place, tmp_path):
    with Terminal([*KEY_LOGGER, tmp_path / "log", place], environment={"TMPDIR": str(tmp_path)}) as terminal:
        terminal.wait_for("listening")
        terminal.send("x")
        assert terminal.wait_for_exit() == 1
        path = crash_file(tmp_path)
        assert terminal.echoes
        assert f"please report it with the file {path}\r\n" in terminal.scrollback
        assert "Traceback" not in terminal.scrollback
        assert "\x1b[31m" not in terminal.scrollback
        assert re.search(r"Traceback.*in fail\n.*RuntimeError: planted", path.read_text(), re.DOTALL)


def test_a_fault_in_the_apps_work_is_saved_and_the_app_lives_on(tmp_path):
    command = [*sabotaged(JOBS_FAIL_IN_THREADS), *PAIR]
    with Terminal(command, environment={"TMPDIR": str(tmp_path)}) as terminal:
        terminal.wait_for("unexpected fault")
        terminal.wait_until(lambda: any(path.name[-12:] in terminal.text for path in tmp_path.iterdir()))
        assert all("ZeroDivisionError" in path.read_text() for path in tmp_path.iterdir())
        terminal.send("q")
        terminal.wait_for_exit()
        assert "alignscope GATTACA GATCACA" in terminal.scrollback


def test_a_fault_in_a_printing_command_is_saved(tmp_path):
    command = [*sabotaged("import engine.base.job; engine.base.job.Job.__init__ = lambda *_: 1 / 0"), "align", *PAIR]
    with Terminal(command, environment={"TMPDIR": str(tmp_path)}) as terminal:
        assert terminal.wait_for_exit() == 1
        path = crash_file(tmp_path)
        assert terminal.scrollback == (
            "alignscope: error: unexpected fault (ZeroDivisionError: division by zero); "
            f"please report it with the file {path}\r\n"
        )
    for fact in ("command: alignscope align GATTACA GATCACA\n", "python: 3.", "textual: 8.", "Traceback"):
        assert fact in path.read_text()


def test_a_report_that_cannot_be_saved_says_why(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    message = crash.report(ValueError("one\ntwo"))
    assert message == "unexpected fault (ValueError: one); its details could not be saved: No such file or directory"
