"""A small pair's whole table: with numpy at first, and compiled once enough pairs have paid for the kernel."""

import functools
import time
from collections.abc import Callable

import numpy as np

from engine.base.job import Job
from engine.base.memory import reuse_freed_memory
from engine.dp.core.problem import Problem
from engine.dp.kernels.loading import kernel_pays_by_now
from engine.dp.methods.row_by_row import RowByRow, most_letters, pair_gains
from engine.dp.table.traceback import Path

# The raw score, the path's first cell and its steps, and the CIGAR if the kernel wrote it.
# Even a named tuple or an array would take a tenth as long to make as two reads take to align.
SmallAnswer = tuple[int, int, int, bytearray, str | None]

_MOST_CELLS = 1 << 21
# The kernel pads each row by up to this many cells.
_PADDING = 64


def is_small(m: int, n: int) -> bool:
    return m > 0 and n > 0 and m * (n + _PADDING) <= _MOST_CELLS


def expect_small_tables(numpy_seconds: float) -> None:
    """Work that is still to come counts towards loading the kernel, as work that is done does."""
    for lane_bytes in (2, 4):
        kernel_pays_by_now((SmallTable, lane_bytes), numpy_seconds)


def path_of(answer: SmallAnswer) -> Path:
    _, i, j, steps, _ = answer
    return Path(i, j, np.frombuffer(steps, np.uint8))


class SmallTable:
    """Serves all small problems that differ from `like` only in their sequences, up to `most_letters` in both.

    A pair is given as `codes`, which holds the `m` letters of A and then those of B.
    """

    def __init__(self, like: Problem, prefer: tuple[int, ...]) -> None:
        scheme, self._like, self._prefer = like.scheme, like, prefer
        # In the order in which `align_small` reads them.
        header = len(scheme.pairs), scheme.open, like.local, *like.free, *prefer
        for_pairs = pair_gains(scheme).ravel(), scheme.identical.ravel()
        numbers = np.concatenate([header, scheme.unpaired_a, scheme.unpaired_b, *for_pairs])
        self._numbers_16, self._numbers_32 = numbers.astype(np.int16), numbers.astype(np.int32)
        self.scheme, self.most_letters, self._most_in_16_bits = scheme, most_letters(scheme), most_letters(scheme, 16)

    def problem(self, codes: bytearray, m: int) -> Problem:
        both, like = np.frombuffer(codes, np.uint8), self._like
        return Problem(both[:m], both[m:], like.scheme, like.local, like.free, blocked=like.blocked)

    def align(self, codes: bytearray, m: int, job: Job) -> SmallAnswer:
        job.check()
        size = len(codes)
        numbers = self._numbers_16 if size <= self._most_in_16_bits else self._numbers_32
        # Each lane width has machine code of its own.
        kernel = SmallTable, numbers.itemsize
        if not kernel_pays_by_now(kernel, 0):
            began = time.monotonic()
            rows = RowByRow(self.problem(codes, m), job)
            i, j, steps = rows.path(self._prefer, job)
            kernel_pays_by_now(kernel, time.monotonic() - began)
            return rows.best, i, j, bytearray(steps.data), None
        room = bytearray(3 * size)
        best, i, j, first_step, cigar_start = _kernel()(codes, m, numbers, room)
        return best, i, j, room[first_step:size], room[cigar_start:].decode()


@functools.cache
def _kernel() -> Callable[..., tuple[int, int, int, int, int]]:
    from engine.dp.kernels.whole_table import align_small

    reuse_freed_memory()
    return align_small
