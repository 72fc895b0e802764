"""An alignment as Biopython's."""

from typing import TYPE_CHECKING

import numpy as np

from engine.base.errors import InputError
from engine.pairwise.aligned_path import spelled
from engine.pairwise.alignment import Alignment
from engine.sequences.axis import Axis
from engine.sequences.record import Record

if TYPE_CHECKING:
    import Bio.Align
    from Bio.SeqRecord import SeqRecord


def biopython_alignment(alignment: Alignment) -> "Bio.Align.Alignment":
    import Bio.Align

    if len(alignment.split_at_origin(of_a_too=True)) > 1:
        mend = "convert each part of split_at_origin(of_a_too=True)"
        raise InputError(f"a Biopython alignment cannot run over a circular sequence's origin; {mend}")
    rows, columns = alignment.cells
    # Biopython keeps the cells where the path turns.
    moves = np.diff(rows) * 2 + np.diff(columns)
    corners = np.flatnonzero(np.diff(moves, prepend=-1, append=-1))
    coordinates = [_coordinates(alignment.b, columns[corners]), _coordinates(alignment.a, rows[corners])]
    sequences = [_whole_record(alignment.b.record), _whole_record(alignment.a.record)]
    converted = Bio.Align.Alignment(sequences, np.array(coordinates, np.intp))
    converted.score = alignment.score  # type: ignore[attr-defined]
    if alignment.skips:
        converted.operations = _operations(alignment, corners[:-1])  # type: ignore[attr-defined]
    return converted


def _operations(alignment: Alignment, columns: np.ndarray) -> bytearray:
    """The CIGAR operation of the run that begins in each of these columns. Biopython knows an intron by its N."""
    operations = spelled(alignment.kinds[columns], alignment.traits.cigar_operations)
    return bytearray(operations.replace("=", "M").replace("X", "M"), "ascii")


def _coordinates(axis: Axis, indices: np.ndarray) -> np.ndarray:
    """Counted from 0 between the letters of the whole forward record."""
    if not len(indices):
        return indices
    first = axis.position(int(indices[0]) + 1)
    return first - (indices - indices[0]) if axis.reverse else first - 1 + (indices - indices[0])


def _whole_record(record: Record) -> "SeqRecord":
    """Outside a range, the letters are left undefined."""
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

    if not record.letters.isascii():
        raise InputError("Biopython's sequences hold only ASCII letters")
    letters, past_origin = record.letters, max(-record.tail, 0)
    if len(letters) == record.whole_length and not past_origin:
        sequence = Seq(letters)
    else:
        before = len(letters) - past_origin
        parts = {0: letters[before:], record.offset: letters[:before]} if past_origin else {record.offset: letters}
        sequence = Seq(parts, record.whole_length)
    return SeqRecord(sequence, id=record.id, description=record.description)
