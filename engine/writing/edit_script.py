"""An alignment as the substitutions, insertions and deletions that turn A into B."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.base.errors import InputError
from engine.base.messages import drop
from engine.base.text import counted, shortened
from engine.pairwise.alignment import Alignment, Column
from engine.pairwise.result import Result, as_alignment
from engine.writing.layout import Layout
from engine.writing.listing import Listing
from engine.writing.phrases import range_words, stranded_span_words
from engine.writing.report import empty_words, result_facts, title_lines

# Up to this many columns each letter is a step, and the string after it is shown.
SHORT_COLUMNS = 60

_NOUNS = {"substitute": "substitution", "insert": "insertion", "delete": "deletion"}


@dataclass(frozen=True)
class Edit:
    """Replace `old` by `new`, at `column` of the alignment, counted from 0.

    `position` is in the whole forward record of A before any edit: that of the first letter of `old` or, for an
    insertion, of the letter that it follows.
    """

    kind: Literal["substitute", "insert", "delete"]
    position: int
    old: str
    new: str
    column: int


def edits(alignment: Alignment | Result, *, whole_gaps: bool = False) -> list[Edit]:
    """The substitutions, insertions and deletions that turn A into B, from left to right.

    Args:
        alignment: what `align` or `solve` returns.
        whole_gaps: make each gap one edit, and not one for each letter.

    >>> [each.kind for each in edits(align("kitten", "sitting", distance=True))]
    ['substitute', 'substitute', 'insert']
    """
    alignment = as_alignment(alignment)
    if why := alignment.traits.why_no_edits:
        switch = alignment.traits.serves[0].switch.name
        raise InputError(f"{why}; " + drop(switch), switch)
    kinds, a, b = alignment.kinds, alignment.a_aligned, alignment.b_aligned
    starts_edit = np.ones(alignment.length, bool)
    if whole_gaps:
        starts_edit[1:] = (kinds[1:] != kinds[:-1]) | (kinds[1:] < Column.A_ONLY)
    borders = np.append(np.flatnonzero(starts_edit), alignment.length)
    changed = np.flatnonzero(kinds[borders[:-1]] != Column.IDENTICAL)
    script = []
    for start, stop in zip(borders[changed].tolist(), borders[changed + 1].tolist(), strict=True):
        old, new = a[start:stop].strip("-"), b[start:stop].strip("-")
        position = alignment.a.position(int(alignment.cells[0][start + 1]))
        script.append(Edit("substitute" if old and new else "delete" if old else "insert", position, old, new, start))
    return script


def write_edits(listing: Listing) -> Iterator[str]:
    layout = listing.layout
    yield layout.text(result_facts(listing))
    found = False
    for title, alignment in listing.titled():
        found = True
        yield layout.text([*title_lines(title, alignment, listing), *_script_lines(alignment, layout)])
    if not found:
        yield layout.text(["", empty_words(listing.best.settings)])


def _script_lines(alignment: Alignment, layout: Layout) -> Iterator[str]:
    is_short = alignment.length <= SHORT_COLUMNS
    script = edits(alignment, whole_gaps=not is_short)
    letters: Counter[str] = Counter()
    for edit in script:
        letters[edit.kind] += len(edit.old or edit.new)
    yield layout.fact("Aligned", stranded_span_words(alignment))
    totals = ", ".join(counted(letters[kind], noun) for kind, noun in _NOUNS.items())
    yield layout.fact("Edits", f"{letters.total():,} ({totals})")
    if not script:
        return
    yield ""
    steps, digits = [_step_words(edit, alignment) for edit in script], len(str(len(script)))
    width = max(map(layout.cells, steps))
    if is_short:
        yield f"{'':{digits}}  {'start':<{width}}  {_after(alignment, 0)}"
    for number, (edit, step) in enumerate(zip(script, steps, strict=True), 1):
        shown = f"{layout.padded(step, width)}  {_after(alignment, edit.column + 1)}" if is_short else step
        yield f"{number:>{digits}}  {shown}"


def _step_words(edit: Edit, alignment: Alignment) -> str:
    if edit.kind == "substitute":
        return f"substitute {edit.old} at {edit.position} with {edit.new}"
    if edit.kind == "insert":
        at_start = alignment.cells[0][edit.column] == 0
        return f"insert {edit.new} {'at the start' if at_start else f'after {edit.position}'}"
    last = alignment.a.position(alignment.a.index(edit.position) + len(edit.old) - 1)
    return f"delete {shortened(edit.old)} at {range_words(edit.position, last)}"


def _after(alignment: Alignment, columns: int) -> str:
    """The string once the first `columns` columns have become B's."""
    return (alignment.b_aligned[:columns] + alignment.a_aligned[columns:]).replace("-", "") or "(empty)"
