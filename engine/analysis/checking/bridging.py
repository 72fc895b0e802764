"""Aligning what lies between a chain's runs, and beyond its ends. The pieces are short, and need no compiled kernel."""

import numpy as np
from numpy.typing import NDArray

from engine.base.job import Job
from engine.dp.core.steps import DIAGONAL, LEFT, UP, Steps
from engine.pairwise.solving import solve
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings

_MATCH, _MISMATCH, _GAP_OPEN, _GAP_EXTEND = 2, -3, 5, 2
SCORING = Scoring(match=_MATCH, mismatch=_MISMATCH, gap_open=_GAP_OPEN, gap_extend=_GAP_EXTEND)

# A gap is rarer than a substitution, so it counts as this many when two explanations are compared.
_GAP_EVENTS = 2
# Unrelated DNA aligns with one or two identical bases for each substitution or gap.
_RELATED_IDENTITIES_PER_EVENT = 3
# A longer stretch of unrelated bases is one deletion and one insertion, and not a row of substitutions.
_LONGEST_PAIRED_REPLACEMENT = 40
# Reaching the end is worth this score: just more than three substitutions in the last three bases cost.
_END_BONUS = 10
# Short of the end, a smaller gain may be a few bases that match by chance.
_LEAST_GAIN = 8
_ODDS_AGAINST_CHANCE = 256
_WINDOW, _WINDOW_SLACK = 64, 24
_IS_BASE = np.isin(np.arange(256), list(b"ACGT"))


def bridge(read: str, reference: str, job: Job) -> Steps:
    """The columns that align all of both pieces, by the fewest changes that explain them."""
    plain = _with_one_gap(read, reference)
    plain_changes = _changes(plain, read, reference)
    if plain_changes <= 2 * _GAP_EVENTS - 1:
        return plain
    best = _optimal(read, reference, (), job)
    agreement = _agreement(best, read, reference)
    events = np.count_nonzero(agreement < 0) + np.count_nonzero(_gap_starts(best))
    if np.count_nonzero(agreement > 0) >= _RELATED_IDENTITIES_PER_EVENT * events:
        return best if _changes(best, read, reference) < plain_changes else plain
    if min(len(read), len(reference)) <= _LONGEST_PAIRED_REPLACEMENT or not agreement.any():
        return plain
    return _columns((UP, len(read)), (LEFT, len(reference)))


def extension(read: str, reference: str, job: Job) -> Steps:
    """The columns that carry an alignment on into both pieces: to the end of either, unless that costs too much."""
    if (steps := _exact_after_gap(read, reference)) is not None:
        return steps
    size = _WINDOW
    while True:
        read_part, reference_part = read[:size], reference[: size + _WINDOW_SLACK]
        steps = _columns((DIAGONAL, min(len(read_part), len(reference_part))))
        if _changes(steps, read_part, reference_part) > 1:
            steps = _optimal(read_part, reference_part, ("a-end", "b-end"), job)
        if not len(steps):
            return steps
        agreement = _agreement(steps, read_part, reference_part)
        gains = _MATCH * (agreement > 0) + _MISMATCH * (agreement < 0)
        scores = np.append(0, (gains - _GAP_EXTEND * (steps != DIAGONAL) - _GAP_OPEN * _gap_starts(steps)).cumsum())
        at_end = np.count_nonzero(steps != LEFT) == len(read) or np.count_nonzero(steps != UP) == len(reference)
        is_near_best = scores[-1] + _END_BONUS > scores.max()
        if at_end and is_near_best and steps[-1] == DIAGONAL:
            return steps
        if size >= len(read) or not (is_near_best or scores.argmax() > size // 2):
            return steps[: scores.argmax() if scores.max() >= _LEAST_GAIN else _leading_identities(agreement)]
        size *= 2


def _exact_after_gap(read: str, reference: str) -> Steps | None:
    """One gap and then the read's last few bases, where those are too few to pay for it but too many for chance."""
    if _changes(_columns((DIAGONAL, min(len(read), len(reference)))), read, reference) <= _GAP_EVENTS:
        return None
    kept = next(count for count in range(min(len(read), _WINDOW), -1, -1) if read.endswith(reference[:count]))
    kept = min(kept, len(reference))
    for kind, gap, paired in ((LEFT, reference.find(read), len(read)), (UP, len(read) - kept, kept)):
        if 0 < gap <= 4**paired // _ODDS_AGAINST_CHANCE:
            return _columns((kind, gap), (DIAGONAL, paired))
    return None


def _leading_identities(agreement: NDArray[np.int64]) -> int:
    return int(np.append(agreement <= 0, True).argmax())


def _with_one_gap(read: str, reference: str) -> Steps:
    """The alignment with the fewest substitutions among those with one gap at most."""
    a, b, paired = _codes(read), _codes(reference), min(len(read), len(reference))
    before = np.append(0, (a[:paired] != b[:paired]).cumsum())
    after = np.append(0, (a[::-1][:paired] != b[::-1][:paired]).cumsum())[::-1]
    split = int((before + after).argmin())
    return _columns((DIAGONAL, split), (UP, len(a) - paired), (LEFT, len(b) - paired), (DIAGONAL, paired - split))


def _optimal(read: str, reference: str, free_ends: tuple[str, ...], job: Job) -> Steps:
    settings = Settings(SCORING, mode="global", free_ends=free_ends, type="dna", threads=1)
    return solve(read, reference, settings, job=job).alignment.steps


def _changes(steps: Steps, read: str, reference: str) -> int:
    substitutions = np.count_nonzero(_agreement(steps, read, reference) < 0)
    return int(substitutions + _GAP_EVENTS * np.count_nonzero(_gap_starts(steps)))


def _agreement(steps: Steps, read: str, reference: str) -> NDArray[np.int64]:
    """For each column: 1 for equal bases, -1 for different ones, and 0 for a gap or an ambiguity code."""
    paired = steps == DIAGONAL
    a = _codes(read)[(steps != LEFT).cumsum()[paired] - 1]
    b = _codes(reference)[(steps != UP).cumsum()[paired] - 1]
    agreement = np.zeros(len(steps), np.int64)
    agreement[paired] = np.where(a == b, 1, -1) * (_IS_BASE[a] & _IS_BASE[b])
    return agreement


def _gap_starts(steps: Steps) -> NDArray[np.bool_]:
    return (steps != DIAGONAL) & (steps != np.append(DIAGONAL, steps[:-1]))


def _columns(*runs: tuple[int, int]) -> Steps:
    kinds, counts = zip(*runs, strict=True)
    return np.array(kinds, np.uint8).repeat(counts)


def _codes(letters: str) -> NDArray[np.uint8]:
    return np.frombuffer(letters.encode(), np.uint8)
