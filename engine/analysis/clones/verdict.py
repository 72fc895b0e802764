"""The four verdicts."""

from typing import Literal

Verdict = Literal["matches", "differs", "no match", "poor"]
VERDICTS: tuple[Verdict, ...] = ("matches", "differs", "no match", "poor")
