"""Passes over the columns of an alignment. Most lie in long runs of equal letters, which are taken eight at a time."""

import numpy as np
from numpy.typing import NDArray

from engine.dp.core.steps import DIAGONAL, UP, Steps
from engine.native.kernel import kernel
from engine.native.marks import subroutine
from engine.native.parameters import TwoAxes, Written
from engine.native.vectors import Pointer, eight_letters, pointer
from engine.scoring.scheme import Codes

Kinds = NDArray[np.uint8]

_ZERO = ord("0")
_UNWRITTEN = ord(" ")


@kernel(lambda steps, kinds: len(steps) == len(kinds))
def mark_pairs(a: Codes, b: Codes, steps: Steps, of_pairs: TwoAxes[Kinds], kinds: Written[Kinds]) -> None:
    """Look up the kind of each column that is a pair. The path starts before the first letters of `a` and `b`."""
    of_equal, are_equal_alike = of_pairs[0, 0] if len(of_pairs) else 0, True
    for code in range(len(of_pairs)):
        are_equal_alike &= of_pairs[code, code] == of_equal
    in_a, in_b, moves, written = pointer(a), pointer(b), pointer(steps), pointer(kinds)
    i = j = column = 0
    while column < len(steps):
        stop = min(column + 8, len(steps))
        are_eight_pairs = stop == column + 8 and not eight_letters(moves, column)
        if are_equal_alike and are_eight_pairs and eight_letters(in_a, i) == eight_letters(in_b, j):
            for offset in range(8):
                written[column + offset] = of_equal
            i, j = i + 8, j + 8
        else:
            for at in range(column, stop):
                if moves[at] == DIAGONAL:
                    written[at] = of_pairs[in_a[i], in_b[j]]
                i, j = i + (moves[at] <= UP), j + (moves[at] != UP)
        column = stop


def run_lengths(kinds: Kinds, operations: str) -> str:
    """Write columns as a CIGAR does. `operations` has a character for each kind, or a space to leave it out."""
    text = np.empty(2 * len(kinds), np.uint8)
    return text[: _write_runs(kinds, bytearray(operations, "ascii"), text)].tobytes().decode()


@kernel(lambda kinds, text: len(text) >= 2 * len(kinds))
def _write_runs(kinds: Kinds, operations: bytearray, text: Written[NDArray[np.uint8]]) -> int:
    """Returns the length of the text."""
    columns, written = pointer(kinds), pointer(text)
    operation = count = end = column = 0
    while column < len(kinds):
        following, start = int(operations[columns[column]]), column
        # Eight that equal the eight after the first are all of one kind.
        while column + 8 < len(kinds) and eight_letters(columns, column) == eight_letters(columns, column + 1):
            column += 8
        column += 1
        if following == operation:
            count += column - start
        elif following != _UNWRITTEN:
            end = _write_run(written, end, count, operation)
            operation, count = following, column - start
    return _write_run(written, end, count, operation)


@subroutine
def _write_run(text: Pointer, start: int, count: int, operation: int) -> int:
    """Returns where the text then ends."""
    if not count:
        return start
    end, rest = start, count
    while rest:
        end, rest = end + 1, rest // 10
    for at in range(end - 1, start - 1, -1):
        text[at], count = _ZERO + count % 10, count // 10
    text[end] = operation
    return end + 1
