"""The two questions that the vector kernel asks about the band."""

from typing import NamedTuple

from engine.dp.kernels.lanes import BandLimit
from engine.native.marks import inlined
from engine.native.vectors import Pointer, ahead, pointer


class RowSpan(NamedTuple):
    """Rows `first` to `end - 1` of a strip, whose top row is 0."""

    first: int
    end: int


class Outline(NamedTuple):
    """The first and the last row inside, by the table's column."""

    is_limited: bool
    first_rows: Pointer
    last_rows: Pointer


@inlined
def outline_of(band: BandLimit) -> Outline:
    first_rows, columns = ahead(pointer(band.rows), -band.j), band.rows.shape[1]
    return Outline(columns > 0, first_rows, ahead(first_rows, columns))


@inlined
def is_inside(band: Outline, i: int, j: int) -> bool:
    return not band.is_limited or band.first_rows[j] <= i <= band.last_rows[j]


@inlined
def rows_inside(band: Outline, i: int, height: int, j: int) -> RowSpan:
    """Which of the `height` rows below row i are inside the band in column j."""
    if not band.is_limited:
        return RowSpan(0, height)
    return RowSpan(min(max(band.first_rows[j] - i - 1, 0), height), min(max(band.last_rows[j] - i, 0), height))
