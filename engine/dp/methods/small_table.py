"""A small pair's whole table, in one call of a kernel."""

import threading
from collections.abc import Iterator

import numpy as np

from engine.base.job import Job
from engine.base.memory import reuse_freed_memory
from engine.dp.core.problem import Problem, dearest_gap_letter
from engine.dp.kernels.whole_table import FOUND, align_batch, align_small, room_size, text_size
from engine.dp.table.traceback import Path
from engine.native.parameters import LaneArray
from engine.scoring.scheme import Scheme, Scores

# Six numbers, a character for each step, and the CIGAR. The numbers are the raw score, the path's first cell and its
# last, and the identities. A named tuple or an array would take a tenth as long to make as two reads take to align.
SmallAnswer = tuple[list[int], str, str]

_MOST_CELLS = 1 << 21
# The kernel pads each row by up to this many cells.
_PADDING = 64


def is_small(m: int, n: int) -> bool:
    return m > 0 and n > 0 and m * (n + _PADDING) <= _MOST_CELLS


def most_letters(scheme: Scheme, bits: int = 32) -> int:
    """How long A and B may be together, for every value to fit so many bits.

    Each letter adds at most its gap cost and one pair. No value is lower than two openings and one pair.
    """
    room = 2 ** (bits - 1) - 1 - 3 * scheme.open - int(np.abs(scheme.pairs).max())
    return room // (dearest_gap_letter(scheme) + max(int(scheme.pairs.max()), 0) + 1)


def path_of(answer: SmallAnswer) -> Path:
    (_, i, j, *_), steps, _ = answer
    return Path(i, j, np.frombuffer(bytearray(steps, "ascii"), np.uint8))


class _Workspace:
    """Memory for pairs of up to `size` letters, and the kernel's call on it. To check that takes as long as a pair."""

    def __init__(self, numbers: LaneArray, size: int, room: int) -> None:
        reuse_freed_memory()
        self.numbers, self.size, self.room = numbers, size, room
        codes, self.output = bytearray(size), bytearray(3 * size)
        lengths, found = np.empty(2, np.int64), np.empty(FOUND + 2, np.int64)
        self.codes, self.lengths, self.found = memoryview(codes), lengths.data, found.data
        self.align = align_small.prepared(codes, lengths, numbers, self.output, found, np.empty(room, numbers.dtype))


class _OfThread(threading.local):
    workspace: _Workspace | None = None


_of_thread = _OfThread()


class SmallTable:
    """Serves all small problems that differ from `like` only in their sequences, up to `most_letters` in both.

    A pair is given as `codes`, which holds the `m` letters of A and then those of B.
    """

    def __init__(self, like: Problem, prefer: tuple[int, ...]) -> None:
        scheme, self._like, self._letters = like.scheme, like, len(like.scheme.pairs)
        # In the order in which `align_small` reads them.
        header = len(scheme.pairs), scheme.open, like.local, *like.free, *prefer
        gains = scheme.pairs + scheme.unpaired_a[:, None] + scheme.unpaired_b
        for_pairs = gains.ravel(), scheme.identical.ravel()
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
        space, room = _of_thread.workspace, room_size(m, size - m, self._letters)
        if not space or space.numbers is not numbers or space.size < size or space.room < room:
            space = _of_thread.workspace = _Workspace(numbers, 2 * size, 2 * room)
        space.codes[:size], space.lengths[0], space.lengths[1] = codes, m, size - m
        space.align()
        found = space.found.tolist()
        cigar_start, first_step = found.pop(), found.pop()
        return found, space.output[first_step:size].decode(), space.output[cigar_start : 3 * size].decode()

    def align_batch(self, codes: bytearray, lengths: Scores, job: Job) -> Iterator[SmallAnswer]:
        """Aligns pairs that lie end to end in `codes`, in one call. `lengths` has each one's m and n.

        One that has an empty side, or a code outside the alphabet, gets no steps.
        """
        job.check()
        reuse_freed_memory()
        longest = int(lengths.max())
        numbers = self._numbers_16 if 2 * longest <= self._most_in_16_bits else self._numbers_32
        text, found = bytearray(text_size(codes, lengths)), np.zeros((len(lengths), FOUND), np.int64)
        room = np.empty(room_size(longest, longest, self._letters), numbers.dtype)
        lines = text[: align_batch(codes, lengths, numbers, text, found, room) - 1].decode().split("\n")
        return zip(found.tolist(), lines[::2], lines[1::2], strict=True)
