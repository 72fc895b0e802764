"""When compiled code is worth the wait for numba, and which kernels this process has loaded already."""

import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from engine.base.job import Job

# A kernel is loaded for work that would take numpy this long, which is about what the loading takes.
LOADING_SECONDS = 0.6
# Once loaded, it wins on all but the smallest work.
LOADED_SECONDS = 0.0024

_loaded: set[Hashable] = set()
_numpy_seconds_spent: dict[Hashable, float] = {}
_spent_in_batch = ContextVar("seconds spent on earlier jobs of the batch", default=0.0)


class Batch:
    """A series of like jobs. Those done so far count towards a kernel's worth, since as many may still come."""

    def __init__(self, seconds_so_far: float = 0.0) -> None:
        self._seconds = seconds_so_far

    @contextmanager
    def next_job(self) -> Iterator[None]:
        token, began = _spent_in_batch.set(self._seconds), time.monotonic()
        try:
            yield
        finally:
            _spent_in_batch.reset(token)
            self._seconds += time.monotonic() - began


def seconds_spent_in_batch() -> float:
    return _spent_in_batch.get()


def is_too_small_for_any_kernel(numpy_seconds: float) -> bool:
    return numpy_seconds < LOADED_SECONDS


def is_loaded(kernel: Hashable) -> bool:
    return kernel in _loaded


def kernel_pays(kernel: Hashable, numpy_seconds: float) -> bool:
    """`kernel` stands for one piece of machine code: a function, with its integer type if that varies."""
    if is_too_small_for_any_kernel(numpy_seconds):
        return False
    return kernel in _loaded or numpy_seconds + seconds_spent_in_batch() >= LOADING_SECONDS


def kernel_pays_by_now(kernel: Hashable, numpy_seconds: float) -> bool:
    """For many small jobs, of which none would pay alone: true once they have together taken as long as loading."""
    spent = _numpy_seconds_spent[kernel] = _numpy_seconds_spent.get(kernel, 0) + numpy_seconds
    return spent >= LOADING_SECONDS


def load_kernel(kernel: Hashable, job: Job, tiny_call: Callable[[], object]) -> None:
    """Load or compile by making `tiny_call`, so that the wait has a name and stays out of the work's time estimate."""
    if kernel not in _loaded:
        job.begin("Loading the kernel (compiled once, on first use)")
        tiny_call()
        _loaded.add(kernel)
