"""The heaviest chain of weighted points under any partial order."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.base.errors import InputError
from engine.base.job import Job

Point = TypeVar("Point")
Number = int | float | Fraction | Decimal
Links = tuple[int, NDArray[np.intp], NDArray[Any]]
"""A point, the points that may follow it, and the cost of linking it to each."""


@dataclass(frozen=True)
class Chain(Generic[Point]):
    """Points in order. The score is their weights less the costs of the links between neighbours."""

    points: tuple[Point, ...]
    score: Number


def best_chain(
    points: Iterable[Point],
    weight: Callable[[Point], Number],
    precedes: Callable[[Point, Point], bool],
    link_cost: Callable[[Point, Point], Number],
    *,
    first: Point | None = None,
    last: Point | None = None,
    job: Job | None = None,
) -> Chain[Point]:
    """The heaviest chain: its `points` and its `score`. Time is quadratic and memory linear.

    Args:
        points: anything, in any order.
        weight: what a point adds.
        precedes: `precedes(p, q)` says whether q may follow p.
        link_cost: `link_cost(p, q)` is asked only where it may.
        first, last: where the chain must start and end. With neither it is local, and the empty chain weighs 0.
        job: a `Job`, to follow the work or to stop it.

    >>> best_chain([9, 1, 2], lambda p: 3, lambda p, q: p < q, lambda p, q: q - p).score
    5
    """
    job = job or Job()
    listed = list(points)
    start, end = _position(listed, first, "first"), _position(listed, last, "last")
    # Python's own numbers keep fractions, decimals and huge integers exact.
    weights = np.array([weight(point) for point in listed], dtype=object)
    chain = chain_of_indices(weights, _links_in_order(listed, precedes, link_cost, job), first=start, last=end)
    return Chain(tuple(listed[index] for index in chain.points), chain.score)


def chain_of_indices(
    weights: NDArray[Any], links: Iterable[Links], *, first: int | None = None, last: int | None = None
) -> Chain[int]:
    """`best_chain` over arrays. `links` gives each point after all that may precede it."""
    scores = weights.copy()
    previous = np.full(len(weights), -1)
    reached = np.full(len(weights), True) if first is None else np.arange(len(weights)) == first
    for point, followers, costs in links:
        if first is None:  # every point is reached, which spares half of the work
            offers = weights[followers] - costs + scores[point : point + 1]
            better = (offers > scores[followers]).nonzero()[0]
            improved = followers[better]
            scores[improved], previous[improved] = offers[better], point
        elif reached[point]:
            offers = weights[followers] - costs + scores[point : point + 1]
            is_better = (offers > scores[followers]) | ~reached[followers]
            improved = followers[is_better]
            scores[improved], previous[improved], reached[improved] = offers[is_better], point, True

    if last is None:
        if first is None and not (scores > 0).any():
            return Chain((), 0)
        ends = np.flatnonzero(reached)
        last = int(ends[scores[ends].argmax()])
    elif not reached[last]:
        raise InputError("no chain leads from the first point to the last: first must precede last", "last")
    backwards = [last]
    while previous[backwards[-1]] >= 0:
        backwards.append(int(previous[backwards[-1]]))
    return Chain(tuple(reversed(backwards)), scores.item(last))


def _position(points: list[Point], point: Point | None, field: str) -> int | None:
    if point is None:
        return None
    if point not in points:
        raise InputError(f"the {field} point, {point!r}, is not among the points: add it to them", field)
    return points.index(point)


def _links_in_order(
    points: list[Point],
    precedes: Callable[[Point, Point], bool],
    link_cost: Callable[[Point, Point], Number],
    job: Job,
) -> Iterator[Links]:
    """Kahn's topological sort. It asks `precedes` twice rather than keep a quadratic table of the answers."""

    def followers_of(index: int) -> NDArray[np.intp]:
        job.advance(1)
        point = points[index]
        return np.array([k for k, other in enumerate(points) if k != index and precedes(point, other)], np.intp)

    job.begin("Chaining", 2 * len(points))
    waiting_for = np.zeros(len(points), np.intp)
    for index in range(len(points)):
        waiting_for[followers_of(index)] += 1
    ready: list[int] = np.flatnonzero(waiting_for == 0).tolist()
    while ready:
        index = ready.pop()
        followers = followers_of(index)
        yield index, followers, np.array([link_cost(points[index], points[k]) for k in followers], dtype=object)
        waiting_for[followers] -= 1
        ready.extend(followers[waiting_for[followers] == 0].tolist())
    if waiting_for.any():
        raise InputError("some points precede each other in a circle: precedes must be a partial order", "precedes")
