"""Choosing a window and a threshold that leave little noise, from the lengths and the letters' frequencies."""

import math

import numpy as np
from numpy.typing import NDArray

from engine.analysis.dotplot.codes import CodedPair, Codes

# So short a pair is plotted letter by letter.
RAW_UP_TO_LETTERS = 40
# From this size on the default is exact k-mers, which are found without scoring every cell.
KMERS_FROM_CELLS = 15_000_000_000
# How many hits two unrelated sequences of these lengths and letters may show on a strand.
CHANCE_HITS = 1

_WINDOW_BY_CELLS = ((100**2, 10), (500**2, 15), (2_000**2, 20), (20_000**2, 40), (math.inf, 50))
_LONGEST_KMER = 32
_SAMPLE = 1_000_000
_SCORE_STEPS = 100


def default_window(pair: CodedPair) -> int:
    m, n = len(pair.a), len(pair.b)
    if max(m, n) <= RAW_UP_TO_LETTERS:
        return 1
    if _wants_kmers(pair):
        equal = _score_chances(pair)[1]
        window = next((k for k in range(1, _LONGEST_KMER) if m * n * equal**k <= CHANCE_HITS), _LONGEST_KMER)
    else:
        window = next(window for cells, window in _WINDOW_BY_CELLS if m * n <= cells)
    return max(1, min(window, min(m, n) * 3 // 4))


def default_threshold(pair: CodedPair, window: int) -> int:
    """The lowest that keeps to `CHANCE_HITS`, but none that a typical exact copy would miss. In the pair's units."""
    windows = max(len(pair.a) - window + 1, 0) * max(len(pair.b) - window + 1, 0)
    if window == 1:
        return 1
    if not windows or _wants_kmers(pair):
        return window
    if pair.table is None:
        lowest, step, exact_copy = 0, 1, window
    else:
        lowest, step = _score_scale(pair.table)
        exact_copy = int(window * _frequencies(pair.a, pair.letters) @ pair.table.diagonal())
    chances = _score_chances(pair)
    size = window * (len(chances) - 1) + 1
    window_chances = np.fft.irfft(np.fft.rfft(chances, size) ** window, size)
    at_least = np.cumsum(window_chances[::-1])[::-1]
    # Among a few windows, even one chance hit would be a large share.
    allowed = min(CHANCE_HITS / windows, 0.001)
    quiet = window * lowest + step * int(np.count_nonzero(at_least > allowed))
    return max(1, min(quiet, exact_copy))


def _wants_kmers(pair: CodedPair) -> bool:
    return pair.table is None and len(pair.a) * len(pair.b) >= KMERS_FROM_CELLS


def _score_scale(table: NDArray[np.int64]) -> tuple[int, int]:
    """The lowest score, and a step that rounds a finely graded matrix to few values."""
    return int(table.min()), int(np.ptp(table)) // _SCORE_STEPS + 1


def _score_chances(pair: CodedPair) -> NDArray[np.float64]:
    """The chance of each score, from the lowest up, for a random letter of A against a random one of B."""
    in_a, in_b = _frequencies(pair.a, pair.letters), _frequencies(pair.b, pair.letters)
    if pair.table is None:
        return np.array([1 - in_a @ in_b, in_a @ in_b])
    lowest, step = _score_scale(pair.table)
    steps = (pair.table - lowest + step // 2) // step
    return np.bincount(steps.ravel(), np.outer(in_a, in_b).ravel()).astype(np.float64)


def _frequencies(codes: Codes, letters: int) -> NDArray[np.float64]:
    """Among the letters that can be equal: a block of N makes the rest no less alike."""
    counts = np.bincount(codes[:: len(codes) // _SAMPLE + 1], minlength=letters)[:letters]
    return counts / max(int(counts.sum()), 1)
