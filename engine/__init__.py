"""Exact pairwise sequence alignment. `__all__` is the public API."""

from engine.alignment import Alignment
from engine.errors import CancelledError, InputError, LimitError
from engine.grid import Grid
from engine.job import Job
from engine.result import Result
from engine.scoring.scoring import Scoring
from engine.scoring.settings import Settings
from engine.sequences.record import Record
from engine.solving import align, compare, score, solve

__all__ = [
    "Alignment",
    "CancelledError",
    "Grid",
    "InputError",
    "Job",
    "LimitError",
    "Record",
    "Result",
    "Scoring",
    "Settings",
    "align",
    "compare",
    "score",
    "solve",
]
