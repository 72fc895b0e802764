"""The best start for an intron of limited length: a maximum over a window that slides along the gene.

A start that a later one equals or beats is never needed again. So the others wait in a queue, oldest and highest first,
and leave it at the front as they fall out of the window. There is a queue for each way to price a start.

The starts that are left at the end of a tile are the *past* of that line of the table: a position, its value, the next
position, and so on. There are a few dozen, however long the window is.
"""

from typing import NamedTuple

import numpy as np

from engine.dp.core.borders import Border
from engine.dp.core.problem import NOTHING
from engine.native.marks import inlined, subroutine
from engine.native.parameters import TwoAxes, Written
from engine.scoring.scheme import Scores


class Window(NamedTuple):
    """Room for the starts of one line at a time, and for the pasts of all lines."""

    positions: Written[Scores]
    values: Written[Scores]
    is_needed: Written[Scores]
    queued: TwoAxes[Written[Scores]]  # [queue, place]: which start waits there
    queued_gains: TwoAxes[Written[Scores]]
    fronts: Written[Scores]
    backs: Written[Scores]
    pasts: TwoAxes[Written[Scores]]  # [line, entry]
    past_lengths: Written[Scores]


def window_for(past: Border, steps: int, queues: int) -> Window:
    """For a tile that begins with `past`, and goes so many steps along the gene."""
    starts, lines = len(past) // 2 + steps, past.shape[1]
    positions, values, is_needed = np.empty((3, starts), np.int64)
    queued, gains = np.empty((2, queues, starts), np.int64)
    fronts, backs = np.empty((2, queues), np.int64)
    pasts = np.empty((lines, 2 * starts), np.int64)
    return Window(positions, values, is_needed, queued, gains, fronts, backs, pasts, np.zeros(lines, np.int64))


def has_room(window: Window, past: Border, steps: int, queues: int) -> bool:
    starts, lines = len(past) // 2 + steps, past.shape[1]
    shapes = [(starts,)] * 3 + [(queues, starts)] * 2 + [(queues,)] * 2 + [(lines, 2 * starts), (lines,)]
    return [each.shape for each in window] == shapes


def past_left_in(window: Window) -> Border:
    longest = int(window.past_lengths.max())
    return np.where(np.arange(longest)[:, None] < window.past_lengths, window.pasts[:, :longest].T, NOTHING)


def window_maxima(values: Scores, width: int) -> Scores:
    """For each value, the highest of the `width` that end with it."""
    maxima, covered = values.copy(), 1
    while covered < min(width, len(values)):
        step = min(covered, width - covered)
        maxima[step:] = np.maximum(maxima[step:], maxima[:-step])
        covered += step
    return maxima


@subroutine
def begin_line(window: Window, past: Scores, line: int) -> int:
    """Empty the queues, and list the starts of the line's past. Returns their number."""
    for queue in range(len(window.fronts)):
        window.fronts[queue] = window.backs[queue] = 0
    count = 0
    while 2 * count < len(past) and past[2 * count, line] >= 0:
        count = list_start(window, count, past[2 * count, line], past[2 * count + 1, line])
    return count


@inlined
def list_start(window: Window, count: int, position: int, value: int) -> int:
    """Add a start to the `count` that are listed, if any path reaches it. Returns their new number."""
    if value < NOTHING // 2:
        return count
    window.positions[count], window.values[count] = position, value
    return count + 1


@inlined
def enqueue(window: Window, queue: int, start: int, gain: int) -> None:
    front, back = window.fronts[queue], window.backs[queue]
    while back > front and window.queued_gains[queue, back - 1] <= gain:
        back -= 1
    window.queued[queue, back], window.queued_gains[queue, back] = start, gain
    window.backs[queue] = back + 1


@inlined
def best_since(window: Window, queue: int, earliest: int) -> int:
    """The highest gain of a start at position `earliest` or later. The earlier ones leave the queue."""
    front, back = window.fronts[queue], window.backs[queue]
    while front < back and window.positions[window.queued[queue, front]] < earliest:
        front += 1
    window.fronts[queue] = front
    return int(window.queued_gains[queue, front]) if front < back else NOTHING


@subroutine
def end_line(window: Window, line: int, enqueued: int, count: int, earliest: int) -> None:
    """Keep as the line's past the starts that wait in a queue, and those that are too recent to have joined one."""
    for start in range(count):
        window.is_needed[start] = start >= enqueued
    for queue in range(len(window.fronts)):
        for place in range(window.fronts[queue], window.backs[queue]):
            window.is_needed[window.queued[queue, place]] = True
    length = 0
    for start in range(count):
        if window.is_needed[start] and window.positions[start] >= earliest:
            window.pasts[line, length], window.pasts[line, length + 1] = window.positions[start], window.values[start]
            length += 2
    window.past_lengths[line] = length
