"""Engine work off the screen's thread. Outcomes come back on it, and never from a job that was superseded."""

import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Generic, NamedTuple, TypeVar

from engine import CancelledError, InputError, Job
from engine.base.errors import LibraryError
from tui import crash

T = TypeVar("T")
Post = Callable[[Callable[[], None]], object]

# Work that ends sooner than this shows no progress, so that typing does not flicker.
SLOW_SECONDS = 0.15
_SECONDS_FOR_A_KEY = 0.04


@dataclass
class Task:
    label: str
    job: Job
    failed: Callable[[InputError], None]
    began: float = field(default_factory=time.monotonic)


class _Fetched(NamedTuple):
    key: object
    outcome: Any


class Tasks:
    """At most one task runs under each name. `post` must run its argument on the screen's thread, then redraw."""

    def __init__(self, post: Post) -> None:
        self._post = post
        self.running: dict[str, Task] = {}
        self._fetched: dict[str, _Fetched] = {}
        self._quiet_from = 0.0

    def note_key(self) -> None:
        self._quiet_from = time.monotonic() + _SECONDS_FOR_A_KEY

    def yielding_job(self) -> Job:
        """For long work in plain Python, which would slow the drawing: it rests for a moment after each key."""

        def rest(_: Job) -> None:
            if (seconds := self._quiet_from - time.monotonic()) > 0:
                time.sleep(seconds)

        return Job(rest)

    @property
    def slow(self) -> list[Task]:
        return [task for task in self.running.values() if time.monotonic() - task.began > SLOW_SECONDS]

    def start(
        self,
        name: str,
        label: str,
        work: Callable[[Job], T],
        done: Callable[[T], None],
        failed: Callable[[InputError], None],
        job: Job | None = None,
    ) -> None:
        self.cancel(name)
        task = self.running[name] = Task(label, job or Job(), failed)

        def deliver(outcome: T | InputError) -> None:
            if self.running.get(name) is task:
                del self.running[name]
                failed(outcome) if isinstance(outcome, InputError) else done(outcome)

        def run() -> None:
            outcome: T | InputError
            try:
                outcome = work(task.job)
            except CancelledError:
                return
            except InputError as error:
                outcome = error
            except LibraryError as error:
                outcome = InputError(str(error))
            except MemoryError:
                outcome = InputError("there is not enough memory for this; try a band or a range")
            except Exception as error:  # noqa: BLE001  a fault in one view must not cost what the user typed
                outcome = InputError(crash.report(error))
            self._post(lambda: deliver(outcome))

        # Quitting must not wait for work that has yet to notice it.
        threading.Thread(target=run, name=f"task {name}", daemon=True).start()

    def fetch(self, name: str, label: str, key: object, work: Callable[[Job], T]) -> T | InputError | None:
        """The outcome of the work for this key; None until it is there. A new key starts the work."""
        if name not in self._fetched or self._fetched[name].key != key:

            def keep(outcome: T | InputError) -> None:
                self._fetched[name] = _Fetched(key, outcome)

            self.start(name, label, work, keep, keep)
            self._fetched[name] = _Fetched(key, None)
        outcome: T | InputError | None = self._fetched[name].outcome
        return outcome

    def failure(self, name: str) -> InputError | None:
        """Why the last `fetch` under this name gave nothing, if it failed or was stopped."""
        outcome = self._fetched[name].outcome if name in self._fetched else None
        return outcome if isinstance(outcome, InputError) else None

    def cancel(self, name: str) -> None:
        if task := self.running.pop(name, None):
            task.job.cancel()
            self._fetched.pop(name, None)

    def cancel_all(self, but: tuple[str, ...] = ()) -> None:
        """Spare the tasks whose names start with one of `but`."""
        for name in [name for name in self.running if not name.startswith(but)]:
            self.cancel(name)

    def stop(self) -> None:
        """Cancel everything at the user's wish: unlike superseded work, it does not start again by itself."""
        stopped, self.running = self.running, {}
        for task in stopped.values():
            task.job.cancel()
            task.failed(InputError("stopped; :restart starts again"))

    def forget(self) -> None:
        self.cancel_all()
        self._fetched.clear()


class Stream(Generic[T]):
    """The items of a lazy engine iterator, pulled one at a time off the screen's thread."""

    def __init__(self, tasks: Tasks, name: str, label: str, source: Callable[[Job], Iterator[T]]) -> None:
        self.items: list[T] = []
        self.finished = False
        self.error: InputError | None = None
        self._tasks, self._name, self._label, self._source = tasks, name, label, source
        self._job = Job()
        self._iterator: Iterator[T] | None = None
        self._wanted = 0
        self._then: Callable[[], None] | None = None

    def want(self, count: int, then: Callable[[], None] | None = None) -> None:
        """Call `then` once there are `count` items, or there will be no more. It replaces an earlier `then`."""
        self._wanted, self._then = count, then
        if self.finished or self.error or len(self.items) >= count:
            self._then = None  # it may refer to this stream's owner, which would then wait for the collector
            if then:
                then()
        elif self._name not in self._tasks.running:
            if self._job.cancelled:
                # An iterator dies with its job.
                self._job, self._iterator = Job(), None
            self._tasks.start(self._name, self._label, self._pull, self._add, self._fail, self._job)

    def _pull(self, job: Job) -> list[T]:
        iterator = self._iterator or islice(self._source(job), len(self.items), None)
        if job is self._job:
            self._iterator = iterator
        return list(islice(iterator, 1))

    def _add(self, items: list[T]) -> None:
        self.items += items
        self.finished = not items
        self.want(self._wanted, self._then)

    def _fail(self, error: InputError) -> None:
        self.error = error
        self.want(self._wanted, self._then)
