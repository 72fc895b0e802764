"""Naming the events between the pieces of A.

Each record's backbone is laid on B first. The blocks off it follow, the longest first: one that finds its bases taken
is a duplication, and any other an inversion or a translocation. What is still free between two neighbours is missing.
"""

import heapq
from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from engine.analysis.split.backbone import Block, Series, Taken, backbone, series_within
from engine.analysis.split.intervals import Intervals
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.pieces import is_mostly_unknown
from engine.analysis.split.query import MOST_OF_A_CIRCLE, Query
from engine.analysis.split.strands import Target
from engine.base.job import Job
from engine.seeds.kmers import other_strand
from engine.variants.structural import OUT_OF_ORDER, EventKind

# A record that shares less than this with B, and that with other records too, shares only a mobile element.
_LITTLE_OF_A_RECORD = 0.25


class Event(NamedTuple):
    """In indices: of B's forward strand, which may run on past the end of a circular record, and of the query.

    `piece` is the number of the one that ends at the event, or that the event starts with. `after` is the target and
    the index at which a moved or copied block now stands.
    """

    kind: EventKind
    target: Target
    low: int
    high: int
    query: Query
    i: int
    end_i: int
    piece: int
    reverse: bool = False
    after: tuple[Target, int] | None = None

    @property
    def size(self) -> int:
        """The bases of its longer side."""
        return max(self.high - self.low, self.end_i - self.i)

    @property
    def is_tandem(self) -> bool:
        """Whether it is a duplication whose copy follows the original."""
        return self.kind == "duplication" and self.after == (self.target, self.high) and not self.reverse


class _Place(NamedTuple):
    """Where some blocks stand in A: beside `host`, which leaves B's indices `low` to `high` for them."""

    host: Block
    after: int
    low: int
    high: int


class _Gap(NamedTuple):
    """The bases of B between two neighbours of a series."""

    placed: Intervals
    left: Block
    low: int
    high: int
    holds_origin_of_a: bool


def events_of(queries: Sequence[Query], job: Job) -> "Events":
    """The events, once the pieces that are too short to be one have given their bases to the junctions round them."""
    events = Events(queries, job)
    short = {event.query.pieces[event.piece] for event in events.found if _is_short_block(event)}
    if not short:
        return events
    for query in queries:
        query.drop(short)
    return Events(queries, job)


def _is_short_block(event: Event) -> bool:
    pieces = event.query.pieces
    is_inside = 0 < event.piece < len(pieces) - 1 and event.piece not in event.query.backbone
    return is_inside and event.kind in OUT_OF_ORDER and max(event.size, pieces[event.piece].length) < SHORTEST_EVENT


class Events:
    """`found` has those of every size. `unaligned` are A's stretches in no piece and no event."""

    def __init__(self, queries: Sequence[Query], job: Job) -> None:
        self.found: list[Event] = []
        self.unaligned: list[tuple[Query, int, int]] = []
        self._job = job
        for query in queries:
            query.blocks = [Block.of(piece, number) for number, piece in enumerate(query.pieces)]
        self._of_all = _coverage([block for query in queries for block in query.blocks])
        self._placed = {target: Intervals(len(target)) for target in self._of_all}
        # A record that repeats others is another clone, not another contig, and is judged by itself. So is a multimer,
        # on a circle that has room for each base several times.
        self._alone: dict[Query, dict[Target, Intervals]] = {}
        # A plasmid that shares an insertion sequence with the chromosome is not inserted in it.
        self._strangers: set[Query] = set()
        self._in_several = _in_several(queries)
        self._depth: dict[Block, int] = {}
        self._gaps: dict[Query, list[_Gap]] = {query: [] for query in queries}
        self._waiting: list[tuple[int, int, Query, list[Block], _Place]] = []
        self._numbers = count()
        for query in queries:
            if query.blocks:
                self._lay_backbone(query)
        while self._waiting:
            self._lay_moved(*heapq.heappop(self._waiting)[2:])
        for query in queries:
            self._name_junctions(query)
            _note_skips(query)

    def _placed_for(self, query: Query, target: Target) -> Intervals:
        return self._alone.get(query, self._placed)[target]

    def _lay_backbone(self, query: Query) -> None:
        """Mark the bases of B that the query's backbone holds, and queue the blocks that are off it."""
        own = _coverage(query.blocks)
        shared = sum(self._in_several[each.target].count(each.low, each.high) for each in query.blocks)
        is_alone = 2 * shared > sum(each.length for each in query.blocks)
        if is_alone and sum(each.length for each in query.blocks) < _LITTLE_OF_A_RECORD * len(query.bases):
            self._strangers.add(query)
        everyone = own if is_alone else self._of_all

        def taken(target: Target) -> Taken:
            return lambda start, stop: everyone[target].counts(start, stop) - own[target].counts(start, stop)

        series = backbone(query.blocks, taken, query.is_closed, self._job)
        (first, _), (last, _) = series.members[0], series.members[-1]
        head, tail = series.blocks[first], series.blocks[last]
        query.copies, query.backbone = series.copies, {series.blocks[at].number for at, _ in series.members}
        if is_alone or series.copies > 1:
            self._alone[query] = {target: Intervals(len(target)) for target in own}
            self._alone[query][head.target] = Intervals(series.copies * len(head.target))
        self._lay(query, series, 0)
        self._wait(query, series.blocks[:first], _Place(head, head.low, head.low, head.low))
        self._wait(query, series.blocks[last + 1 :], _Place(tail, tail.high, tail.high, tail.high))

    def _lay(self, query: Query, series: Series, depth: int) -> None:
        """Mark the members' bases as taken, and note what lies between them."""
        blocks = series.blocks
        placed = self._placed_for(query, blocks[series.members[0][0]].target)
        for at, low in reversed(series.members):
            blocks[at].move_to(low)
            placed.add(low, low + blocks[at].length)
            self._depth[blocks[at]] = depth
        for (at, start), (next_at, high) in pairwise(series.members):
            left, right, low = blocks[at], blocks[next_at], start + blocks[at].length
            step = -1 if left.reverse else 1
            cut = next((k + 1 for k in range(at, next_at) if blocks[k + 1].number != blocks[k].number + step), None)
            if high < low and not (cut is not None and query.overlap):
                i = right.piece.end_i - (low - high) if right.reverse else right.piece.i
                self._copied_in_place(query, right, high, low, i)
            elif high >= low:
                self._gaps[query].append(_Gap(placed, left, low, high, holds_origin_of_a=cut is not None))
            if cut is not None and not (query.is_closed or _holds_most_of(query, left.target)):
                self._wait(query, blocks[at + 1 : cut], _Place(left, low, low, low))
                self._wait(query, blocks[cut:next_at], _Place(right, high, high, high))
            else:
                self._wait(query, blocks[at + 1 : next_at], _Place(left, low, low, high))

    def _copied_in_place(self, query: Query, block: Block, low: int, high: int, i: int) -> None:
        i, end_i = max(i, 0), min(i + high - low, len(query.bases))
        self.found.append(
            Event("duplication", block.target, low, high, query, i, end_i, block.number, False, (block.target, high))
        )

    def _wait(self, query: Query, blocks: list[Block], place: _Place) -> None:
        if blocks:
            longest = max(block.length for block in blocks)
            heapq.heappush(self._waiting, (-longest, next(self._numbers), query, blocks, place))

    def _lay_moved(self, query: Query, blocks: list[Block], place: _Place) -> None:
        self._job.check()
        target = max(blocks, key=lambda block: block.length).target
        placed = self._placed_for(query, target)
        # Waiting blocks are listed as their host's strand runs; a series wants them as A does.
        series = series_within(blocks[::-1] if place.host.reverse else blocks, placed, self._job)
        (first, low), (last, last_low) = series.members[0], series.members[-1]
        high = last_low + series.blocks[last].length
        shift = self._best_round(target, placed, low, high, place)
        series = series._replace(members=[(at, start + shift) for at, start in series.members])
        low, high = low + shift, high + shift
        parts = list(placed.parts(low, high))
        self._lay(query, series, self._depth[place.host] + 1)

        members = [series.blocks[at] for at, _ in series.members]
        is_turned = members[0].reverse != place.host.reverse
        is_in_place = (
            target is place.host.target and low < place.high + SHORTEST_EVENT and high > place.low - SHORTEST_EVENT
        )
        for start, stop, is_taken in _without_slivers(parts):
            kind: EventKind = (
                "duplication" if is_taken else "inversion" if is_turned and is_in_place else "translocation"
            )
            after: tuple[Target, int] | None = place.host.target, place.after
            if kind == "inversion":
                after, (start, stop) = None, _without_inverted_repeats(members[0], start, stop)
            self.found.append(
                Event(kind, target, start, stop, query, *_in_a(query, members, start, stop), is_turned, after)
            )
        for rest in (series.blocks[:first], series.blocks[last + 1 :]):
            self._wait(query, rest[::-1] if is_turned else rest, place)

    @staticmethod
    def _best_round(target: Target, placed: Intervals, low: int, high: int, place: _Place) -> int:
        """The shift by whole rounds that leaves fewest of these bases taken, and then brings them nearest."""
        if not target.is_circular:
            return 0
        length = len(target)
        nearest = round(((place.low + place.high) - (low + high)) / 2 / length)
        shifts = [(nearest + more) * length for more in (0, -1, 1)]
        return min(shifts, key=lambda shift: placed.count(low + shift, high + shift))

    def _name_junctions(self, query: Query) -> None:
        """Pair the bases of A between two pieces with the missing bases of B beside either."""
        m, blocks = len(query.bases), query.blocks
        if not blocks:
            self.unaligned.append((query, 0, m))
            return
        missing = {
            (gap.placed, low % gap.placed.length, high - low): gap.left
            for gap in self._gaps[query]
            if query.is_closed or not gap.holds_origin_of_a
            for low, high, is_taken in gap.placed.parts(gap.low, gap.high)
            if not is_taken
        }
        by_edge = {}
        for key in missing:
            placed, low, length = key
            by_edge[placed, low, True] = by_edge[placed, (low + length) % placed.length, False] = key
        self.unaligned += [(query, 0, blocks[0].piece.i), (query, blocks[-1].piece.end_i, m)]
        for left, right in sorted(pairwise(blocks), key=lambda pair: pair[0].piece.end_i - pair[1].piece.i):
            # Each neighbour with the index of B at which it touches the junction, and whether B goes on upwards there.
            sides = [(left, left.low if left.reverse else left.high, not left.reverse)]
            sides.append((right, right.high if right.reverse else right.low, right.reverse))
            sides.sort(key=lambda side: self._depth[side[0]])
            host, low, _ = sides[0]
            high = low
            for block, index, upwards in sides:
                placed = self._placed_for(query, block.target)
                beside = by_edge.get((placed, index % placed.length, upwards))
                if beside and missing.pop(beside, None):
                    _, low, length = beside
                    host, high = block, low + length
                    break
            self._name(query, host, low, high, left.piece.end_i, right.piece.i, left.number)
        for (_, low, length), left in missing.items():
            i = left.piece.i if left.reverse else left.piece.end_i
            self._name(query, left, low, low + length, i, i, left.number)

    def _name(self, query: Query, host: Block, low: int, high: int, i: int, end_i: int, piece: int) -> None:
        """B's bases from `low` up to `high` have become A's from `i` up to `end_i`."""
        if low == high and i == end_i:
            return
        old, new = host.piece.strand.opposite(low, high), query.bases[i:end_i]
        if is_mostly_unknown(old) or is_mostly_unknown(new) or query in self._strangers:
            self.unaligned.append((query, i, end_i))
        else:
            kind: EventKind = "replacement" if len(old) and len(new) else "insertion" if len(new) else "deletion"
            self.found.append(Event(kind, host.target, low, high, query, i, end_i, piece, host.reverse))


def _note_skips(query: Query) -> None:
    """Lists the junctions within one strand, as B's forward strand has them."""
    query.skips = {}
    for left, right in pairwise(query.blocks):
        if left.piece.strand is right.piece.strand:
            lower, upper = (right, left) if left.reverse else (left, right)
            query.skips.setdefault((left.target, lower.high % len(left.target)), []).append((left.number, upper.low))


def _without_inverted_repeats(block: Block, low: int, high: int) -> tuple[int, int]:
    """Ends that are each other's reverse complement read the same when they are turned."""
    strand, most = block.piece.strand, max((high - low - SHORTEST_EVENT) // 2, 0)
    bases = strand.opposite(low, high)
    same = int(np.append(bases[:most] != other_strand(bases[len(bases) - most :]), True).argmax())
    return low + same, high - same


def _coverage(blocks: Sequence[Block]) -> dict[Target, Intervals]:
    covered: dict[Target, Intervals] = {}
    for block in blocks:
        covered.setdefault(block.target, Intervals(len(block.target))).add(block.low, block.high)
    return covered


def _holds_most_of(query: Query, target: Target) -> bool:
    return sum(block.length for block in query.blocks if block.target is target) >= MOST_OF_A_CIRCLE * len(target)


def _in_several(queries: Sequence[Query]) -> dict[Target, Intervals]:
    """The bases of B that more than one record of A holds."""
    targets = {block.target for query in queries for block in query.blocks}
    once, again = ({target: Intervals(len(target)) for target in targets} for _ in range(2))
    for query in queries:
        for block in query.blocks:
            for start, stop, is_held in once[block.target].parts(block.low, block.high):
                if is_held:
                    again[block.target].add(start, stop)
        for block in query.blocks:
            once[block.target].add(block.low, block.high)
    return again


def _without_slivers(parts: list[tuple[int, int, bool]]) -> list[tuple[int, int, bool]]:
    """A part that is too short to be an event goes with its neighbours."""
    large = [part for part in parts if part[1] - part[0] >= SHORTEST_EVENT]
    large = large or [max(parts, key=lambda part: part[1] - part[0])]
    changes = [(start, is_taken) for (_, _, before), (start, _, is_taken) in pairwise(large) if before != is_taken]
    starts = [(parts[0][0], large[0][2]), *changes]
    stops = [*(start for start, _ in changes), parts[-1][1]]
    return [(start, stop, is_taken) for (start, is_taken), stop in zip(starts, stops, strict=True)]


def _in_a(query: Query, members: list[Block], low: int, high: int) -> tuple[int, int, int]:
    """The start and stop in A of what these blocks pair with B from `low` up to `high`, and the first one's number."""
    held = [block for block in members if block.low < high and block.high > low] or members
    lowest, highest = held[0], held[-1]
    below, above = max(low - lowest.low, 0), max(highest.high - high, 0)
    (first, before), (last, after) = ((lowest, below), (highest, above))[:: -1 if lowest.reverse else 1]
    i = min(first.piece.i + before, first.piece.end_i - 1)
    end_i = max(last.piece.end_i - after, last.piece.i + 1)
    return i, max(end_i + len(query.bases) if last.number < first.number else end_i, i + 1), first.number
