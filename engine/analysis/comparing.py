"""One pair under several modes and matrices."""

from dataclasses import replace
from typing import Any, NamedTuple

from engine.analysis.significance import Significance, statistics
from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import printable
from engine.pairwise.alignment import Alignment
from engine.pairwise.result import Result
from engine.pairwise.solving import solve
from engine.scoring.scoring import PAIR_FIELDS
from engine.scoring.settings import Settings
from engine.sequences.record import Record

_NO_PAIR_NUMBERS: dict[str, Any] = dict.fromkeys(PAIR_FIELDS)


class Compared(NamedTuple):
    """`outcome` is the best alignment, or why there is none. `settings` are those in force, if it has one."""

    settings: Settings
    outcome: Alignment | InputError
    significance: Significance | None = None
    notices: tuple[str, ...] = ()
    why_no_significance: str = ""

    @classmethod
    def of(cls, result: Result, job: Job) -> "Compared":
        plain = cls(result.settings, result.alignment, None, result.notices)
        # Shuffles under the other models take many seconds a row.
        if result.settings.mode != "local" or not result.settings.scoring.is_affine:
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


def compared(a: Record, b: Record, settings: Settings, mode: str | None, matrix: str | None, job: Job) -> Compared:
    """The pair under `settings`, but for the `mode` and the `matrix` if they are given."""
    try:
        settings = replace(settings, mode=mode, free_ends=()) if mode else settings
        if matrix:
            settings = replace(settings, scoring=replace(settings.scoring, matrix=matrix, **_NO_PAIR_NUMBERS))
        return Compared.of(solve(a, b, settings, job=job), job)
    except InputError as error:
        return Compared(settings, error)
