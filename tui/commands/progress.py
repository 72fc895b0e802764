"""A line on the terminal that follows a long job."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from engine import Job
from engine.base.text import printable

_QUIET_SECONDS = 0.7
_REDRAW_SECONDS = 0.2
_BAR_WIDTH = 20


def progress_text(stage: str, fraction: float | None, seconds_left: float | None, ascii: bool) -> str:
    stage = printable(stage[:1].upper() + stage[1:]) or "Working"
    if fraction is None:
        return f"{stage}..."
    full, empty = "#-" if ascii else "█░"
    text = f"{(full * int(fraction * _BAR_WIDTH)).ljust(_BAR_WIDTH, empty)} {int(fraction * 100):3}%  "
    if seconds_left is not None:
        minutes, seconds = divmod(round(seconds_left), 60)
        text += f"{minutes} min {seconds:02} s left  " if minutes else f"{seconds} s left  "
    return text + stage


class ProgressLine:
    """Drawn by its own thread, so that work never waits for a slow terminal."""

    def __init__(self, job: Job, ascii: bool) -> None:
        self._job, self._ascii = job, ascii
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self._shown, self._quiet_since = "", time.monotonic()

    def start(self) -> None:
        threading.Thread(target=self._follow, daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()
        with self._lock:
            self._show("")

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Keep the line out of the way of other output."""
        with self._lock:
            self._show("")
            yield
            self._quiet_since = time.monotonic()

    def _follow(self) -> None:
        while not self._stopped.wait(_REDRAW_SECONDS):
            with self._lock:
                job = self._job
                if self._stopped.is_set() or time.monotonic() - self._quiet_since < _QUIET_SECONDS:
                    continue
                text = progress_text(job.stage, job.fraction, job.seconds_left, self._ascii)
                self._show(text[: shutil.get_terminal_size().columns - 1])

    def _show(self, text: str) -> None:
        if text != self._shown:
            self._shown = text
            with suppress(OSError):  # the terminal has gone
                sys.stderr.write(f"\r{text}\x1b[K")
                sys.stderr.flush()
