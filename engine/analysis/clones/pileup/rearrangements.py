"""The structural variants that many reads share, although each read puts the breakpoints a little differently."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.analysis.clones.pileup.odds import FEWEST_CARRIERS, LARGE_MINORITY
from engine.analysis.clones.pileup.sample import Breakpoint
from engine.analysis.clones.placing import LONGEST_ADAPTER
from engine.analysis.split.events import Event
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.query import Query
from engine.analysis.split.strands import Strand, Target
from engine.seeds.kmers import Integers
from engine.variants.structural import OUT_OF_ORDER, Breakend, StructuralVariant

WOBBLE = 30
_MISREAD, _LONGEST_REPEAT = 4, 5000


class Sighting(NamedTuple):
    """One read's variant, with its indices on the reference."""

    read: int
    variant: StructuralVariant
    low: int
    high: int
    after: int | None

    @property
    def places(self) -> tuple[int, ...]:
        return (self.low, self.high) if self.after is None else (self.low, self.high, self.after)


class Shared(NamedTuple):
    """`depth` counts the carriers, and the reads that clearly lack it."""

    typical: Sighting
    carriers: frozenset[int]
    depth: int


def is_seen_whole(event: Event) -> bool:
    """Between a read's end and its start lie adapters, and whatever the fragment has lost."""
    pieces = event.query.pieces
    if event.size < SHORTEST_EVENT:
        return False
    return event.kind in OUT_OF_ORDER or pieces[0].i < event.i < pieces[-1].end_i


def left_aligned(event: Event, forward: Strand) -> Event:
    """Between two long copies of a repeat, a read's errors decide where the junction falls, and alter its length."""
    if not (event.is_tandem or event.kind == "deletion"):
        return event
    low, size = event.low, event.high - event.low
    reach = min(size, _LONGEST_REPEAT)
    for period in sorted(range(size - _MISREAD, size + _MISREAD + 1), key=lambda each: abs(each - size)):
        first, second = (forward.between(at - reach, at + reach, round_the_origin=True) for at in (low, low + period))
        is_unlike = np.concatenate([[True], first != second, [True]])
        before, after = int(is_unlike[reach::-1].argmax()), int(is_unlike[reach + 1 :].argmax())
        if before + after >= WOBBLE and (low >= before or event.target.is_circular):
            start = (low - before) % len(forward)
            stop = start + period
            return event._replace(low=start, high=stop, after=(event.target, stop) if event.is_tandem else None)
    return event


class Rearrangements:
    """Keeps the ends of each read's pieces, and its events."""

    def __init__(self, target: Target) -> None:
        self.sightings: list[Sighting] = []
        self._target = target
        self._spans: list[tuple[int, int]] = []
        # Where a piece ends although its read goes on: at its low end, and at its high end.
        self._breaks: tuple[list[int], list[int]] = [], []

    def add(self, query: Query) -> None:
        for piece in query.pieces:
            span = piece.strand.forward_span(piece.j, piece.end_j)
            self._spans.append(span)
            goes_on = (
                piece is not query.pieces[0] or piece.i > LONGEST_ADAPTER,
                piece is not query.pieces[-1] or len(query.bases) - piece.end_i > LONGEST_ADAPTER,
            )[:: -1 if piece.strand.reverse else 1]
            for breaks, index, is_broken in zip(self._breaks, span, goes_on, strict=True):
                if is_broken and (self._target.is_circular or WOBBLE < index < len(self._target) - WOBBLE):
                    breaks.append(index % len(self._target))

    def found(self, usual_depth: float) -> tuple[list[Shared], list[tuple[Breakpoint, Breakend]]]:
        """The variants of at least a large minority, and the common breakpoints that none of them explains."""
        spans = np.array(self._spans, np.int64).reshape(-1, 2)
        breakpoints = list(self._breakpoints(spans))
        common = [each.position for each, _ in breakpoints]
        shared: list[Shared] = []
        for group in self._groups():
            typical, carriers = _typical(group), frozenset(each.read for each in group)
            depth = len(carriers) + self._reads_without(typical, spans)
            # Where all reads were cut at one site, none spans it, and a few chimeras would seem to be all.
            is_common = len(carriers) >= LARGE_MINORITY * usual_depth or self.are_near(typical.places, common)
            # A read that holds only a part of an event gives it another name.
            is_renamed = any(
                self._is_at(typical.places, each) and 2 * len(carriers & each.carriers) < len(carriers)
                for each in shared
            )
            if is_common and not is_renamed and len(carriers) >= max(FEWEST_CARRIERS, LARGE_MINORITY * depth):
                shared.append(Shared(typical, carriers, depth))
        unexplained = [one for one in breakpoints if not any(self._is_at([one[0].position], each) for each in shared)]
        return sorted(shared, key=lambda each: each.typical.variant.b_start), unexplained

    def unsettled(self, shared: Sequence[Shared], breakpoints: Sequence[Breakpoint]) -> Iterator[tuple[int, int]]:
        """The indices that these leave unconfirmed, whatever the reads show base by base."""
        for each in shared:
            slack = self._slack(each.typical)
            yield each.typical.low, each.typical.high
            yield from ((place - slack, place + slack) for place in each.typical.places)
        yield from ((each.position - WOBBLE, each.position + WOBBLE) for each in breakpoints)

    def are_near(self, some: Sequence[int], others: Sequence[int]) -> bool:
        return any(self._apart(one, other) <= WOBBLE for one in some for other in others)

    def _is_at(self, places: Sequence[int], shared: Shared) -> bool:
        slack = self._slack(shared.typical)
        return any(self._apart(one, other) <= slack for one in places for other in shared.typical.places)

    def _slack(self, sighting: Sighting) -> int:
        """A junction between two copies of a repeat may be put anywhere in them."""
        letters, low, high = self._target.record.letters, sighting.low, sighting.high
        length, pairs, longest = len(letters), str.maketrans("ACGT", "TGCA"), 0
        for direction in (1, -1) if low != high else ():
            for is_inverted in (False, True):
                count = 0
                while count < high - low:
                    offset = count if direction > 0 else -count - 1
                    other = letters[(high - offset - 1 if is_inverted else high + offset) % length]
                    if letters[(low + offset) % length] != (other.translate(pairs) if is_inverted else other):
                        break
                    count += 1
                longest = max(longest, count)
        return WOBBLE + longest

    def _apart(self, one: int, other: int) -> int:
        apart = abs(one - other) % len(self._target)
        return min(apart, len(self._target) - apart) if self._target.is_circular else abs(one - other)

    def _groups(self) -> list[list[Sighting]]:
        """The largest first. Each forms round the commonest breakpoints."""
        counts = Counter((each.variant.kind, each.places) for each in self.sightings)
        groups: list[list[Sighting]] = []
        by_length: dict[int, list[list[Sighting]]] = {}
        for each in sorted(self.sightings, key=lambda each: -counts[each.variant.kind, each.places]):
            step = (each.high - each.low) // (2 * WOBBLE)
            near = (group for at in (step, step - 1, step + 1) for group in by_length.get(at, ()))
            if group := next((group for group in near if self._is_same(group[0], each)), None):
                group.append(each)
            else:
                groups.append([each])
                by_length.setdefault(step, []).append(groups[-1])
        return sorted((group for group in groups if len(group) >= FEWEST_CARRIERS), key=len, reverse=True)

    def _is_same(self, one: Sighting, other: Sighting) -> bool:
        a, b = one.variant, other.variant
        if a.kind in OUT_OF_ORDER or b.kind in OUT_OF_ORDER:
            is_alike = (a.kind, a.strand) == (b.kind, b.strand)
        else:  # a misread base at the junction turns a deletion or an insertion into a replacement
            is_alike = abs(a.a_length - b.a_length) <= WOBBLE + a.a_length // 10
        return is_alike and all(self._apart(*pair) <= WOBBLE for pair in zip(one.places, other.places, strict=False))

    def _reads_without(self, sighting: Sighting, spans: Integers) -> int:
        """Carriers also run straight through the source of a copy, and through each end of a tandem duplication."""
        slack = self._slack(sighting)
        if sighting.variant.kind == "duplication" and sighting.after == sighting.high:
            return self._spanning(sighting.low - WOBBLE, sighting.high + slack, spans)
        return min(self._spanning(place - slack, place + slack, spans) for place in sighting.places)

    def _spanning(self, start: int, stop: int, spans: Integers) -> int:
        lows, highs = spans.T
        if self._target.is_circular:
            return int(np.count_nonzero(lows + (start - lows) % len(self._target) + stop - start <= highs))
        return int(np.count_nonzero((lows <= max(start, 0)) & (highs >= min(stop, len(self._target)))))

    def _breakpoints(self, spans: Integers) -> Iterator[tuple[Breakpoint, Breakend]]:
        length = len(self._target)
        for is_high, breaks in enumerate(self._breaks):
            left = np.array(breaks, np.int64)
            for index, _ in Counter(breaks).most_common():
                is_near = (left - index + WOBBLE) % length <= 2 * WOBBLE
                count, left = int(np.count_nonzero(is_near)), left[~is_near]
                if count < FEWEST_CARRIERS:
                    continue
                inside = index - WOBBLE - 1 if is_high else index + WOBBLE
                depth = max(self._spanning(inside, inside + 1, spans), count)
                if count > FEWEST_CARRIERS and count >= LARGE_MINORITY * depth:
                    position, record = (index - is_high) % length + 1, self._target.record
                    yield Breakpoint(position, depth, count / depth), Breakend(record.id, position, bool(is_high))


def _typical(group: list[Sighting]) -> Sighting:
    """Of those with the commonest breakpoints, the one with the median number of bases in the read."""
    same = [each for each in group if (each.variant.kind, each.places) == (group[0].variant.kind, group[0].places)]
    return sorted(same, key=lambda each: each.variant.a_length)[len(same) // 2]
