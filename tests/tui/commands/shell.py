"""Running the command line, in this process or in its own."""

import contextlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from tui.commands.running import run

ROOT = Path(__file__).parents[3]
SAMPLES = ROOT / "samples"
PROGRAM = [sys.executable, "-m", "tui.main"]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def alignscope(*arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), "utf-8"), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = run(list(map(str, arguments)))
    out.flush()
    return Outcome(status, out.buffer.getvalue().decode(), err.getvalue())


def printed(*arguments):
    outcome = alignscope(*arguments)
    assert outcome.status == 0, outcome.err
    return outcome.out


def as_json(*arguments):
    return json.loads(printed(arguments[0], "--format", "json", *arguments[1:]))


def refusal(*arguments):
    """The one line that bad input gets."""
    status, out, err = alignscope(*arguments)
    assert (status, out) == (2, "")
    assert err.startswith("alignscope: error: ") and err.count("\n") == 1
    return err


def environment(**changes):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("LC_", "LANG", "PYTHON", "NO_C"))}
    return kept | {"PYTHONPATH": str(ROOT), "TERM": "xterm"} | changes


def process(*arguments, env=None, **more):
    more = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120} | more
    return subprocess.run([*PROGRAM, *map(str, arguments)], env=env or environment(LANG="C.UTF-8"), check=False, **more)
