"""Bits and E-values in a list."""

from collections.abc import Iterable

from engine.pairwise.significance import Significance, Statistics, chance_words
from tui.app.style.lines import Line, paragraph

WEIGHT_HEADINGS = ">bits", "E-value"
# In a narrower list, the identity gives way to these two.
WIDTH_FOR_IDENTITY_TOO = 78


def weight_cells(found: Significance) -> list[Line]:
    """The cells of a row under `WEIGHT_HEADINGS`."""
    return [[(found.bits_text, "")], [(found.evalue_text, "warning" if found.verdict else "")]]


def chance_remark(statistics: Statistics, scores: Iterable[float], width: int) -> list[Line]:
    """The lines under a list that say which scores may be chance."""
    return paragraph(chance_words(map(statistics.of, scores)), width, "warning")
