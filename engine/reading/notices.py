"""Telling the user what was dropped or changed."""

from collections import Counter

from engine.base.text import counted


class FurtherRecordsNotice(str):
    """Says that a file has more records than were taken."""


class JoinedLinesNotice(str):
    """Says that bare lines were read as one sequence, though they may be several."""


class Notices:
    """Collects notices, summing those that repeat."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, str]] = Counter()

    def say(self, message: str) -> None:
        self._counts[message, ""] = 1

    def count(self, verb: str, noun: str, count: int = 1) -> None:
        """Add to a notice such as "dropped 3 gap characters"."""
        if count:
            self._counts[verb, noun] += count

    def lines(self, label: str = "") -> tuple[str, ...]:
        prefix = f"{label}: " if label else ""
        return tuple(
            f"{prefix}{start} {counted(count, noun)}" if noun else type(start)(prefix + start)
            for (start, noun), count in self._counts.items()
        )
