"""Progress and cancellation for long work."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from engine.base.cpu_quota import usable_cores
from engine.base.errors import CancelledError

T = TypeVar("T")
_SECONDS_BETWEEN_CHECKS = 0.02
# Servers are shared, so more threads than this must be asked for.
_MOST_DEFAULT_THREADS = 4


class Job:
    """A handle on running work. Any thread may read its `stage`, `fraction` and `seconds_left`, or `cancel` it.

    Args:
        on_progress: is called with the job, from a working thread, whenever the work moves on.

    >>> stages = set()
    >>> result = solve("ACGT" * 50, "ACGT" * 50, job=Job(lambda job: stages.add(job.stage)))
    >>> "Filling the table" in stages
    True
    """

    def __init__(self, on_progress: Callable[["Job"], None] | None = None) -> None:
        self.stage = ""
        self.cancelled = False
        self._on_progress = on_progress
        self._whole: Job | None = None
        self._total = 0.0
        self._done = 0.0
        self._began = time.monotonic()

    @property
    def fraction(self) -> float | None:
        """How much of the current stage is done, or None when its size is unknown."""
        total = self._total
        return min(self._done / total, 1.0) if total else None

    @property
    def seconds_left(self) -> float | None:
        """An estimate for the current stage, or None while it is too early to tell."""
        fraction, elapsed = self.fraction, time.monotonic() - self._began
        return elapsed * (1 - fraction) / fraction if fraction and elapsed > 0.2 else None

    def cancel(self) -> None:
        """Make the work raise `CancelledError` at its next check."""
        self.cancelled = True

    def quiet(self) -> "Job":
        """A job for a part of this work: it stops with this one, and keeps its progress to itself."""
        part = Job()
        part._whole = self
        return part

    def check(self) -> None:
        if self.cancelled:
            raise CancelledError
        if self._whole:
            self._whole.check()

    def begin(self, stage: str, total: float = 0) -> None:
        """Start a stage of `total` units of work; 0 means an unknown amount."""
        self.stage, self._done, self._total, self._began = stage, 0.0, total, time.monotonic()
        self.advance(0)

    def advance(self, amount: float) -> None:
        """Record finished work, and stop here if the job was cancelled."""
        self.check()
        self._done += amount
        if self._on_progress:
            self._on_progress(self)


def stopping_promptly(work: Callable[[], T], job: Job) -> T:
    """For work whose single steps are long, as numpy's are on tens of megabytes.

    It runs in a thread, so a cancelled job returns at once. That thread ends at the job's next check.
    """
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:  # noqa: BLE001  the caller raises it
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not wait([outcome], _SECONDS_BETWEEN_CHECKS).done:
        job.check()
    return outcome.result()


def default_threads() -> int:
    """The cores that this process may use, at most four."""
    return min(usable_cores(), _MOST_DEFAULT_THREADS)
