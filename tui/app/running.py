"""Running the app in a terminal, and leaving that as it was found."""

import contextlib
import os
import sys
import threading

from engine.base.text import printable
from engine.scoring.numbers import format_number
from engine.sequences.names import readable_name
from tui.app.application import Alignscope
from tui.app.state.inputs import SIDES
from tui.app.state.session import Session
from tui.app.state.wording import band_doubt, measure
from tui.commands.invocation import Launch

# Drawing gives up the interpreter at each numpy call, and must soon get it back from a thread that is busy in Python.
_SWITCH_SECONDS = 0.0002


def run_in_terminal(launch: Launch) -> int:
    sys.setswitchinterval(_SWITCH_SECONDS)
    app = Alignscope(launch)
    status = app.run_to_exit()
    app.session.study.tasks.forget()
    with contextlib.suppress(OSError):  # the terminal may be gone
        for line in farewell(app.session):
            print(line.encode("ascii", "backslashreplace").decode() if launch.ascii else line, flush=True)
    if any(thread.name.startswith("task ") for thread in threading.enumerate()):
        # A compile cannot be interrupted, and Python cannot shut down safely under one.
        sys.stderr.flush()
        os._exit(status)
    return status


def farewell(session: Session) -> list[str]:
    """What stays in the scrollback."""
    study = session.study
    if (listed := session.reads or session.primers) and listed in (session.tab, session.list_behind):
        return [*map(printable, listed.answer), listed.command()]
    if study.split and not study.stale:
        from engine.analysis.split import split_headline

        return [*split_headline(study.split), study.inputs.command()]
    if not (solved := study.solved):
        return [study.inputs.command()]
    result = solved.result
    proof = "" if result.proven_optimal else f" ({band_doubt(result.settings)})"
    names = f"{readable_name(result.a)} against {readable_name(result.b)}"
    lines = [
        printable(f"{names}: {measure(result.settings)} {format_number(result.score)}{proof}"),
        solved.inputs.command(),
    ]
    pasted = [f"{side.upper()}.fa" for side in SIDES if solved.inputs.entry(side).needs_file]
    return lines + [f"({name} stands for the pasted sequence)" for name in pasted]
