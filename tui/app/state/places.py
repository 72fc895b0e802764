"""A column or a stretch of the alignment in words, by the positions of its letters."""

from engine import Alignment
from engine.pairwise.alignment import Column
from engine.sequences.axis import Axis
from engine.variants.residues import codon_residue
from engine.writing.phrases import range_words

_TRANSITIONS = ({"A", "G"}, {"C", "T"}, {"C", "U"})
_KIND_WORDS: dict[int, str] = {
    Column.IDENTICAL: "identical",
    Column.SIMILAR: "similar",
    Column.DIFFERENT: "different",
    Column.A_ONLY: "gap",
    Column.B_ONLY: "gap",
    Column.FRAMESHIFT: "frameshift",
}


def letter_words(axis: Axis, index: int) -> str:
    """The letter at an index with its position, as in "K296". Any other character stands in quotes."""
    if not index:
        return "start"
    letter, position = axis.letters[index - 1], axis.position(index)
    return f"{letter}{position}" if letter.isalpha() else f"'{letter}' {position}"


def column_words(alignment: Alignment, column: int) -> tuple[str, str, str]:
    """What A and B have in a column, and what kind it is: "K296", "after 325" and "gap"."""
    rows, columns = alignment.cells
    a, b = (
        _held_words(axis, cells.item(column), cells.item(column + 1))
        for axis, cells in ((alignment.a, rows), (alignment.b, columns))
    )
    if alignment.translated and alignment.kinds[column] < Column.A_ONLY:
        positions = _positions(alignment.a, rows.item(column), rows.item(column + 1))
        a = f"{alignment.codon(column)} {positions} ({codon_residue(alignment, column)})"
    return a, b, _kind_words(alignment, column)


def stretch_positions(alignment: Alignment, columns: range) -> tuple[str, str]:
    """The positions of A's letters in these columns, and those of B's, in the order shown."""
    a, b = (
        _positions(axis, cells.item(columns.start), cells.item(columns.stop))
        for axis, cells in zip((alignment.a, alignment.b), alignment.cells, strict=True)
    )
    return a, b


def _positions(axis: Axis, before: int, last: int) -> str:
    return range_words(axis.position(before + 1), axis.position(last)) if last > before else "none"


def _held_words(axis: Axis, before: int, last: int) -> str:
    """The letter of one row, or where its gap is."""
    if last > before:
        return letter_words(axis, last)
    if not before:
        return f"before {axis.position(1)}" if len(axis) else "empty"
    return f"after {axis.position(before)}"


def _kind_words(alignment: Alignment, column: int) -> str:
    kind = alignment.kinds.item(column)
    if kind == Column.SIMILAR and alignment.type == "dna":
        pair = alignment.stretch(column, column + 1)
        return "transition" if {pair.a, pair.b} in _TRANSITIONS else "similar"
    if kind in _KIND_WORDS:
        return _KIND_WORDS[kind]
    return "intron" if any(start <= column < stop for start, stop in alignment.skips) else "split codon"
