"""How alike two sequences are, judged from a few evenly spaced k-mers of A that are looked up in B.

It asks about 64 k-mers, each near its own diagonal. `bytes.find` answers that in any alphabet, and sooner than the
index of `engine/seeds/kmers.py` could be built.
"""

import math
from weakref import WeakKeyDictionary

import numpy as np

from engine.dp.core.problem import Problem

_SAMPLED_KMERS = 64
_LONGEST_EXTENSION = 4096
# Most k-mers lie this near to the diagonal, and a search that finds nothing reads all of its window.
_FIRST_RADIUS = 4096

_Sample = tuple[list[tuple[int, list[int]]], int]
# Several estimates read one problem's sample.
_samples: WeakKeyDictionary[Problem, _Sample] = WeakKeyDictionary()


def kmer_drift(problem: Problem) -> int | None:
    """The width of a band that holds the k-mers' matches. None if too few are found to call the sequences similar."""
    m, n = problem.m, problem.n
    matches, _ = _matches(problem)
    offsets = [min(abs(i * n - j * m) for j in places) // max(m, n) for i, places in matches]
    if 8 * len(offsets) < _SAMPLED_KMERS:
        return None
    # A k-mer can turn up by chance, or in a repeat, so matches far beyond most others are left out.
    offsets.sort()
    upper_quartile = offsets[len(offsets) * 3 // 4]
    return max(offset for offset in offsets if offset <= 4 * upper_quartile + 256) * 5 // 4


def edited_share(problem: Problem) -> float:
    """About what share of the letters differ: a k-mer is found only if none of its letters does."""
    matches, k = _matches(problem)
    if 2 * len(matches) < _SAMPLED_KMERS:
        return 1 - math.pow(len(matches) / _SAMPLED_KMERS, 1 / k)
    # Where few k-mers are missed, how far the matches go on says more.
    extensions = [max(_equal_letters(problem, i + k, j + k) for j in places) for i, places in matches]
    return sum(length < _LONGEST_EXTENSION for length in extensions) / (sum(extensions) + len(extensions))


def shifted_letters(problem: Problem) -> tuple[int, int]:
    """About how many letters the long gaps hold, and how many hang over at free ends.

    By so much the diagonal shifts from one k-mer's match to the next.
    """
    m, n, free = problem.m, problem.n, problem.free
    shifts = np.diff([0, *_diagonals(problem), n - m])
    is_free = np.zeros(len(shifts), bool)
    is_free[0] = problem.local or (free.b_start if shifts[0] > 0 else free.a_start)
    is_free[-1] |= problem.local or (free.b_end if shifts[-1] > 0 else free.a_end)
    return int(np.abs(shifts[~is_free]).sum()), int(np.abs(shifts[is_free]).sum())


def first_diagonal(problem: Problem) -> int:
    """About where the likeness begins, as j - i."""
    return next(iter(_diagonals(problem)), 0)


def _diagonals(problem: Problem) -> list[int]:
    matches, _ = _matches(problem)
    found = [min(places, key=lambda j: abs(j - i * problem.n // problem.m)) - i for i, places in matches]
    # The middle of three, since a k-mer in a repeat may be found in another copy.
    return [sorted(found[at : at + 3])[1] for at in range(len(found) - 2)]


def _equal_letters(problem: Problem, i: int, j: int) -> int:
    length, same_code = min(_LONGEST_EXTENSION, problem.m - i, problem.n - j), problem.scheme.plain_codes
    differ = np.flatnonzero(same_code.take(problem.a[i : i + length]) != same_code.take(problem.b[j : j + length]))
    return int(differ[0]) if len(differ) else length


def _matches(problem: Problem) -> _Sample:
    if problem not in _samples:
        _samples[problem] = _sampled(problem)
    return _samples[problem]


def _sampled(problem: Problem) -> _Sample:
    """For each k-mer of A that was found, its places in B that are nearest to the diagonal; and k."""
    m, n, scheme = problem.m, problem.n, problem.scheme
    window = min(n // 8, 1 << 19) + 1
    # Just long enough to be rare by chance in the window of B that is searched.
    k = math.ceil(math.log(200 * window, 4 if scheme.type == "dna" else 10))
    if min(m, n) < 4 * k:
        return [], k
    same_code = scheme.plain_codes.tobytes().ljust(256, b"\0")
    b = problem.b.tobytes().translate(same_code)
    matches = []
    for sample in range(_SAMPLED_KMERS):
        i = (m - k) * sample // (_SAMPLED_KMERS - 1)
        letters, expected = problem.a[i : i + k].tobytes().translate(same_code), i * n // m
        if places := _places_near(b, letters, expected, window):
            matches.append((i, places))
    return matches, k


def _places_near(b: bytes, letters: bytes, expected: int, farthest: int) -> list[int]:
    """Find the nearest copy on each side of `expected`. A side is given up once the other has a far nearer one."""
    radius = min(_FIRST_RADIUS, farthest)
    while True:
        after = b.find(letters, expected, expected + radius)
        before = b.rfind(letters, max(0, expected - radius), expected + len(letters))
        if max(after, before) >= 0 or radius == farthest:
            return [j for j in (after, before) if j >= 0]
        radius = min(8 * radius, farthest)
