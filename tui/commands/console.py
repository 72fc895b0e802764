"""Where one command's results, notices and progress go, and how it is stopped."""

import io
import os
import shutil
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from types import FrameType

import click

from engine import Job
from engine.base.text import printable
from engine.writing.files import check_writable, write_file
from engine.writing.layout import Layout, Role
from tui.commands.overwriting import refuse_overwriting
from tui.commands.progress import ProgressLine
from tui.commands.request import Request
from tui.commands.spelling import in_flag_words
from tui.commands.terminal import is_terminal, shows_unicode, wants_colour

# The terminal's own sixteen colours suit its theme; red is never set against green.
_STYLES: dict[Role, dict[str, object]] = {
    "label": {"dim": True},
    "strong": {"bold": True},
    "path": {"bold": True, "fg": "cyan"},
    "similar": {"fg": "cyan"},
    "different": {"bold": True, "fg": "red"},
    "gap": {"fg": "magenta"},
}


def tell(message: str) -> None:
    """One line on standard error."""
    try:
        print(f"alignscope: {printable(message)}", file=sys.stderr, flush=True)
    except OSError:  # there is nowhere left to say so, and Python must not try again on the way out
        with suppress(OSError), open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), sys.stderr.fileno())


class Notes:
    """What a piece of work needs in order to report, with its notices kept and not yet shown."""

    def __init__(self, job: Job, layout: Layout) -> None:
        self.job, self.layout = job, layout
        self.notices: list[str] = []

    def notice(self, *lines: str) -> None:
        for line in map(in_flag_words, lines):
            if line not in self.notices:
                self.notices.append(line)
                self._show(line)

    def _show(self, line: str) -> None:
        pass


class Console(Notes):
    def __init__(self, request: Request) -> None:
        path = request.options.get("output")
        self._path = None if path == "-" else path
        self.on_screen = self._path is None and is_terminal(sys.stdout)
        layout = Layout(
            width=request.whole("width", 30, 2000) or (shutil.get_terminal_size().columns if self.on_screen else None),
            ascii="ascii" in request.options or not shows_unicode(),
            three_letter_names="three_letter" in request.options,
            painter=_paint if self.on_screen and wants_colour(sys.stdout) else None,
        )
        super().__init__(Job(), layout)
        self._progress = ProgressLine(self.job, self.layout.ascii)
        if self._path:
            refuse_overwriting(self._path, request.input_paths)
            check_writable(self._path)

    @contextmanager
    def working(self) -> Iterator["Console"]:
        with ExitStack() as stack:
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                if signal.getsignal(number) is not signal.SIG_IGN:  # as nohup leaves it
                    stack.callback(signal.signal, number, signal.signal(number, self._stop))
            stack.callback(setattr, sys, "unraisablehook", sys.unraisablehook)
            stack.callback(self._progress.stop)
            if is_terminal(sys.stderr):
                self._progress.start()
            try:
                yield self
            finally:
                # An interrupt may come back as any error, for instance out of an import, or be swallowed.
                if self.job.cancelled:
                    raise click.exceptions.Exit(self._status)

    def for_one_pair(self) -> Notes:
        return Notes(self.job.quiet(), self.layout)

    def error(self, message: str) -> None:
        """An error after which the work goes on. It is not kept, as there may be millions."""
        self._show("error: " + in_flag_words(message))

    def _show(self, line: str) -> None:
        with self._progress.hidden():
            tell(line)

    def write(self, pieces: Iterable[str], keep_progress: bool = False) -> None:
        """Send the result to --output or to standard output, piece by piece.

        Each piece clears the progress line for a while. With `keep_progress`, only one that goes to the screen does.
        """
        if self._path:
            write_file(self._path, pieces)
            return
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        for piece in pieces:
            with nullcontext() if keep_progress and not self.on_screen else self._progress.hidden():
                sys.stdout.write(piece)
                sys.stdout.flush()

    def _stop(self, number: int, frame: FrameType | None) -> None:
        self._status = 128 + number
        self.job.cancel()
        sys.unraisablehook = lambda _: None  # the compiler's callbacks would print the interrupt
        raise KeyboardInterrupt


def _paint(text: str, role: Role) -> str:
    return click.style(text, **_STYLES[role])  # type: ignore[arg-type]
