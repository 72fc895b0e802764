"""Neighbouring pieces as one, with the deletion, insertion or replacement between them as gaps."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.analysis.split.events import Event
from engine.analysis.split.pieces import Piece
from engine.analysis.split.query import Query
from engine.dp.core.steps import LEFT, UP
from engine.variants.structural import OUT_OF_ORDER


class Run(NamedTuple):
    """Neighbours as one piece, with the number of the first and the events that lie between them."""

    first: int
    piece: Piece
    bridged: tuple[Event, ...] = ()


def collinear_runs(query: Query, events: Iterable[Event]) -> Iterator[Run]:
    """The query's pieces, joined over indels. The second copy of a tandem duplication is an insertion."""
    before: dict[int, Event] = {}  # by the number of the piece that follows
    for event in events:
        if event.is_tandem:  # it is in the copy that comes second along B
            before[event.piece + query.pieces[event.piece].strand.reverse] = event
        elif event.kind not in OUT_OF_ORDER:
            before.setdefault(event.piece + 1, event)
    run = Run(0, query.pieces[0])
    for number, (left, right) in enumerate(pairwise(query.pieces), 1):
        if junction := before.get(number):
            in_b = (junction.high - junction.low) * (-1 if junction.is_tandem else 1)
            if _are_apart(left, right, in_b) and (longer := bridged(run.piece, right, in_b)):
                run = Run(run.first, longer, (*run.bridged, junction))
                continue
        yield run
        run = Run(number, right)
    yield run


def bridged_backbone(query: Query) -> Piece:
    """The pieces that keep B's order as one, with all that lies between two of them as gaps."""
    blocks = [block for block in query.blocks if block.number in query.backbone]
    whole, length = blocks[0].piece, query.copies * len(blocks[0].target)
    for left, right in pairwise(blocks):
        lower, upper = (right, left) if left.reverse else (left, right)
        # The series went round the circle from its longest block, so those before that one lie a round further on.
        in_b = upper.low - lower.high + (length if upper.high <= lower.high else 0)
        whole = bridged(whole, right.piece, in_b) or whole
    return whole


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
