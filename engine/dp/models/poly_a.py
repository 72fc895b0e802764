"""A transcript's poly-A tail, which its gene does not encode. A reversed transcript begins with it, as poly-T."""

from typing import NamedTuple

import numpy as np

from engine.dp.core.problem import Problem

_SHORTEST_TAIL = 12
# Each A counts 1, so a tail is over five sixths A. That allows for a noisy read, and not for an A-rich exon.
_OTHER_BASE = -5
# A stretch of the transcript that places its end in the gene: this long, and with this many bases other than A.
_ANCHOR, _OTHERS_IN_ANCHOR = 16, 4


class Tails(NamedTuple):
    """How many letters of A are poly-T at its start, and poly-A at its end, in the table's own direction."""

    start: int = 0
    end: int = 0


def find_tails(problem: Problem) -> Tails:
    letters = np.array([ord(letter) for letter in problem.scheme.letters.replace("U", "T")], np.uint32)
    a, b = (letters[codes].tobytes().decode("utf-32-le") for codes in (problem.a, problem.b))
    at_start, at_end = "AT" if problem.is_mirrored else "TA"
    return Tails(_tail_length(a[::-1], b[::-1], at_start), _tail_length(a, b, at_end))


def _tail_length(transcript: str, gene: str, base: str) -> int:
    is_base = np.frombuffer(transcript[::-1].encode("utf-32-le"), np.uint32) == ord(base)
    length = int(np.append(0, np.where(is_base, 1, _OTHER_BASE).cumsum()).argmax())
    if length < _SHORTEST_TAIL or len(transcript) - length < _ANCHOR:
        return 0
    length = min(length, len(transcript) - _encoded(transcript, gene, base))
    return length if length >= _SHORTEST_TAIL else 0


def _encoded(transcript: str, gene: str, base: str) -> int:
    """How far into its last run of `base` the gene has the transcript letter for letter; 0 if not up to the run."""
    stop = len(transcript.rstrip(base))
    start = max(stop - _ANCHOR, 0)
    while start and stop - start - transcript.count(base, start, stop) < _OTHERS_IN_ANCHOR:
        start -= 1
    if transcript[start:stop] not in gene:
        return 0
    while stop < len(transcript) and transcript[start : stop + 1] in gene:
        stop += 1
    return stop
