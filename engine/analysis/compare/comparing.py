"""One pair under several modes and substitution matrices."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple, Unpack

from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import printable
from engine.pairwise.alignment import Alignment
from engine.pairwise.result import Result
from engine.pairwise.significance import Significance, statistics
from engine.pairwise.solving import solve
from engine.reading.given import OneSequence, one_record
from engine.scoring.keywords import Keywords, as_settings
from engine.scoring.scoring import PAIR_FIELDS, Scoring
from engine.scoring.settings import Settings
from engine.sequences.record import SequenceLike

MODES = ("global", "overlap", "fit", "local")

# A substitution matrix takes the place of the match and mismatch scores.
_NO_PAIR_SCORES: dict[str, Any] = dict.fromkeys(PAIR_FIELDS)


class Compared(NamedTuple):
    """`outcome` is the best alignment, or why there is none. `settings` are those in force, if it has one."""

    settings: Settings
    outcome: Alignment | InputError
    significance: Significance | None = None
    notices: tuple[str, ...] = ()
    why_no_significance: str = ""

    @classmethod
    def of(cls, result: Result, job: Job, with_significance: bool = True) -> "Compared":
        plain = cls(result.settings, result.alignment, None, result.notices)
        # Shuffles under the other models take many seconds a row.
        if not with_significance or result.settings.mode != "local" or not result.settings.scoring.is_affine:
            return plain
        try:
            return plain._replace(significance=statistics(result, job).of(result.score))
        except InputError as error:
            matrix = result.settings.scoring.loaded_matrix
            notice = (f"{printable(matrix.name)}: " if matrix else "") + error.message
            return plain._replace(notices=(*plain.notices, notice), why_no_significance=error.message)

    @property
    def score_in_bits(self) -> float | None:
        """The score on a scale that matrices share, where the matrix's units are known. It is not the bit score."""
        matrix = self.settings.scoring.loaded_matrix
        if isinstance(self.outcome, InputError) or not (matrix and matrix.units_per_bit):
            return None
        return self.outcome.score / matrix.units_per_bit


def compare_one(
    a: SequenceLike,
    b: SequenceLike,
    settings: Settings,
    job: Job,
    *,
    mode: str | None = None,
    matrix: str | None = None,
    with_significance: bool = True,
) -> Compared:
    """One row of a comparison: the pair under `settings`, but for the `mode` and the `matrix` if they are given."""
    try:
        if mode:
            settings = replace(settings, mode=mode, free_ends=())
        if matrix:
            settings = replace(settings, scoring=replace(settings.scoring, matrix=matrix, **_NO_PAIR_SCORES))
        return Compared.of(solve(a, b, settings, job=job), job, with_significance)
    except InputError as error:
        return Compared(settings, error)


def compare(
    a: OneSequence,
    b: OneSequence,
    settings: Settings | Scoring | None = None,
    *,
    job: Job | None = None,
    **keywords: Unpack[Keywords],
) -> Iterator[tuple[str, Alignment | InputError]]:
    """Each mode in turn with its best alignment, or with the `InputError` that says why it has none.

    Args:
        a, b: the two sequences, as `align` takes them.
        settings, keywords: a `Settings`, a `Scoring`, or the keywords of either, as for `align`.
        job: a `Job`, to follow the work or to stop it.

    >>> {mode: best.score for mode, best in compare("TTAC", "GATTACA")}
    {'global': -8, 'overlap': 8, 'fit': 8, 'local': 8}
    """
    settings, job = as_settings(settings, **keywords), job or Job()
    a, b = one_record(a, "A", settings.type), one_record(b, "B", settings.type)
    for mode in MODES:
        yield mode, compare_one(a, b, settings, job, mode=mode, with_significance=False).outcome
