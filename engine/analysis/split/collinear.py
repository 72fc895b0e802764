"""Neighbouring pieces as one, with the deletion, insertion or replacement between them as gaps."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from engine.analysis.split.events import Event, Query
from engine.analysis.split.pieces import Piece
from engine.dp.core.steps import LEFT, UP


def collinear_runs(query: Query, events: Iterable[Event]) -> Iterator[tuple[int, Piece]]:
    """Each with the number of its first piece. The second copy of a tandem duplication is an insertion."""
    lost, repeated = {}, {}
    for event in events:
        if event.kind in ("deletion", "insertion", "replacement"):
            lost[event.piece] = event.high - event.low
        elif event.kind == "duplication" and event.after == (event.target, event.high) and not event.reverse:
            # The event is in the copy that comes second along B.
            later = event.piece + 1 if query.pieces[event.piece].strand.reverse else event.piece
            repeated[later] = event.high - event.low
    first, run = 0, query.pieces[0]
    for number, (left, right) in enumerate(pairwise(query.pieces), 1):
        in_b = -repeated[number] if number in repeated else lost.get(number - 1)
        if in_b is not None and (longer := bridged(run, right, in_b)) and _are_apart(left, right, in_b):
            run = longer
        else:
            yield first, run
            first, run = number, right
    yield first, run


def _are_apart(left: Piece, right: Piece, in_b: int) -> bool:
    off = right.j - left.end_j - in_b
    return left.strand is right.strand and not (off % len(left.strand) if left.strand.target.is_circular else off)


def bridged(left: Piece, right: Piece, in_b: int) -> Piece | None:
    """With `in_b` bases of B between them. If that is negative, `right` loses as many, and must have more."""
    if in_b < 0:
        with_a_base = np.flatnonzero(right.steps != UP)
        rest = right.columns(int(with_a_base[-in_b]), len(right.steps)) if -in_b < len(with_a_base) else None
        return rest and bridged(left, rest, in_b + rest.j - right.j)
    # In B's own direction the insertion comes first.
    gaps = np.repeat(np.array([UP, LEFT], np.uint8), [right.i - left.end_i, in_b])[:: -1 if left.strand.reverse else 1]
    steps = np.concatenate([left.steps, gaps, right.steps])
    gains = np.concatenate([left.gains, np.zeros(len(gaps), np.int8), right.gains])
    return Piece(left.strand, left.i, right.end_i, left.j, left.end_j + in_b + right.end_j - right.j, steps, gains)
