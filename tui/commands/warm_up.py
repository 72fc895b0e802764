"""`alignscope warm-up`."""

import sys

from engine.internal import printable, warm_up
from tui.commands.console import Console
from tui.commands.request import Request
from tui.commands.terminal import is_terminal


def run(request: Request) -> None:
    with Console(request).working() as console:
        # A build's log has no progress line, and would be silent for minutes.
        folder = warm_up(console.job, on_step=None if is_terminal(sys.stderr) else console.notice)
        console.write([f"Every kernel is compiled. The cache is under {printable(str(folder))}\n"])
