"""How alike two sequences are, judged from a few evenly spaced words of A that are looked up in B."""

import math

import numpy as np

from engine.dp.core.problem import Problem

_SAMPLED_WORDS = 64
_LONGEST_RUN = 4096


def seed_drift(problem: Problem) -> int | None:
    """The width of a band that holds the words' matches. None if too few are found to call the sequences similar."""
    m, n = problem.m, problem.n
    offsets = [min(abs(i * n - j * m) for j in places) // max(m, n) for i, places in _matches(problem)[0]]
    if 8 * len(offsets) < _SAMPLED_WORDS:
        return None
    # A word can turn up by chance, or in a repeat, so matches far beyond most others are left out.
    offsets.sort()
    upper_quartile = offsets[len(offsets) * 3 // 4]
    return max(offset for offset in offsets if offset <= 4 * upper_quartile + 256) * 5 // 4


def edited_share(problem: Problem) -> float:
    """About what share of the letters differ: a word is found only if none of its letters does."""
    matches, word = _matches(problem)
    if 2 * len(matches) < _SAMPLED_WORDS:
        return 1 - math.pow(len(matches) / _SAMPLED_WORDS, 1 / word)
    # Where few words are missed, how far the matches go on says more.
    runs = [max(_equal_letters(problem, i + word, j + word) for j in places) for i, places in matches]
    return sum(run < _LONGEST_RUN for run in runs) / (sum(runs) + len(runs))


def shifted_letters(problem: Problem) -> int:
    """About how many letters the long gaps hold: by so much the diagonal shifts from one word's match to the next."""
    m, n = problem.m, problem.n
    found = [min(places, key=lambda j: abs(j - i * n // m)) - i for i, places in _matches(problem)[0]]
    # The middle of three, since a word in a repeat may be found in another copy.
    diagonals = [0, *(sorted(found[at : at + 3])[1] for at in range(len(found) - 2)), n - m]
    return int(np.abs(np.diff(diagonals)).sum())


def _equal_letters(problem: Problem, i: int, j: int) -> int:
    length, same_code = min(_LONGEST_RUN, problem.m - i, problem.n - j), problem.scheme.plain_codes
    differ = np.flatnonzero(same_code[problem.a[i : i + length]] != same_code[problem.b[j : j + length]])
    return int(differ[0]) if len(differ) else length


def _matches(problem: Problem) -> tuple[list[tuple[int, list[int]]], int]:
    """For each word of A that was found, its nearest places in B on each side of the diagonal; and a word's length."""
    m, n, scheme = problem.m, problem.n, problem.scheme
    window = min(n // 8, 1 << 19) + 1
    # Just long enough to be rare by chance in the stretch of B that is searched.
    word = math.ceil(math.log(200 * window, 4 if scheme.type == "dna" else 10))
    if min(m, n) < 4 * word:
        return [], word
    same_code = scheme.plain_codes.tobytes().ljust(256, b"\0")
    b = problem.b.tobytes().translate(same_code)
    matches = []
    for seed in range(_SAMPLED_WORDS):
        i = (m - word) * seed // (_SAMPLED_WORDS - 1)
        letters, expected = problem.a[i : i + word].tobytes().translate(same_code), i * n // m
        found = (
            b.find(letters, expected, expected + window),
            b.rfind(letters, max(0, expected - window), expected + word),
        )
        if places := [j for j in found if j >= 0]:
            matches.append((i, places))
    return matches, word
