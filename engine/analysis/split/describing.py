"""An event, which counts in indices, as a structural variant or a variant on the user's records."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator

from engine.analysis.split.backbone import Block
from engine.analysis.split.events import Event
from engine.analysis.split.outcome import SHORTEST_EVENT
from engine.analysis.split.strands import Target
from engine.sequences.circular import letters_round
from engine.sequences.letters import reverse_complement
from engine.variants.annotating import Annotator
from engine.variants.breaking import broken_genes
from engine.variants.effect import Effect
from engine.variants.structural import OUT_OF_ORDER, Breakend, StructuralVariant
from engine.variants.variant import Reference, Variant


def structural_variant(event: Event, segment: int = 0) -> StructuralVariant:
    """`segment` is the number of the alignment that ends at the event, or that the event starts with."""
    kind, query, reference = event.kind, event.query, reference_for(event.target, event.low, event.high)
    place = Variant(event.low, event.high - event.low, "")
    host, after = event.after or (None, 0)
    return StructuralVariant(
        kind=kind,
        length=event.end_i - event.i if kind == "insertion" else event.high - event.low,
        b_id=event.target.record.id,
        b_start=reference.position(event.low - 1 if kind == "insertion" else event.low),
        b_end=reference.position(event.high - 1),
        a_id=query.record.id,
        a_start=query.position(event.i - 1 if kind == "deletion" else event.i),
        a_end=query.position(event.end_i - 1),
        features=Annotator(reference).feature_names(place),
        a_length=event.end_i - event.i,
        strand="-" if event.reverse else "+",
        b_before_id=host.record.id if host else None,
        b_before=reference_for(host, after, after).position(after - 1) if host else None,
        segment=segment,
        effects=tuple(dict.fromkeys(_effects(event, reference))),
        adjacencies=tuple(_adjacencies(event)) if kind == "translocation" else (),
    )


def reference_for(target: Target, low: int, high: int) -> Reference:
    """For variants from index `low` up to `high` of the target."""
    return Reference(target.record, range(low, high), is_circular=bool(target.is_circular))


def spelled(event: Event) -> Variant:
    """The event in letters: what now stands in place of its bases, or for a copied or moved block, where it stands."""
    query, is_reverse = event.query, event.reverse
    if event.kind in OUT_OF_ORDER:  # then `reverse` compares it with its neighbours
        is_reverse = query.pieces[event.piece].strand.reverse != event.reverse
    own = query.record.letters[query.offset : query.offset + len(query.bases)]
    new = letters_round(own, event.i + query.turn, event.end_i + query.turn)
    start, stop = (event.after[1],) * 2 if event.after else (event.low, event.high)
    read_start = len(own) - event.end_i if is_reverse else event.i
    return Variant(start, stop - start, reverse_complement(new) if is_reverse else new, read_start)


def _effects(event: Event, reference: Reference) -> Iterator[Effect]:
    """A gene that is turned, moved or copied whole stays as it was, so a block affects only those that it cuts."""
    host, after = event.after or (event.target, event.low)
    if not (event.target.record.features or host.record.features):
        return
    cut = [broken_genes(reference, edge) for edge in (event.low, event.high)]
    is_inside_genes = bool(cut[0]) and cut[0].keys() == cut[1].keys()
    if event.kind == "translocation" or (event.kind == "inversion" and not is_inside_genes):
        yield from (cut[1] | cut[0]).values()
    if event.kind != "inversion" or is_inside_genes:
        at_host = reference_for(host, after, after) if event.after else reference
        # A tandem copy is inserted into a gene only if that holds both of its ends.
        if not (event.is_tandem and cut[0].keys().isdisjoint(cut[1])):
            yield from Annotator(at_host).effects([spelled(event)], [True])[0]


def _adjacencies(event: Event) -> Iterator[tuple[Breakend, Breakend]]:
    """The junctions of A beside a moved block, and the one that closes the place which it left."""
    blocks, length = event.query.blocks, len(event.target)
    # A junction has the number of the block before it.
    numbers = {number - 1 for number in _near(blocks, event.i, lambda block: block.piece.i)}
    numbers.update(_near(blocks, event.end_i, lambda block: block.piece.end_i))
    for index in range(event.low - SHORTEST_EVENT, event.low + SHORTEST_EVENT):
        for number, low in event.query.skips.get((event.target, index % length), ()):
            if (low - event.high + SHORTEST_EVENT) % length < 2 * SHORTEST_EVENT:
                numbers.add(number)
    for number in sorted(numbers - {-1, len(blocks) - 1}):
        left, right = blocks[number : number + 2]
        yield _breakend(left, is_high=not left.reverse), _breakend(right, is_high=right.reverse)


def _near(blocks: list[Block], index: int, edge: Callable[[Block], int]) -> range:
    """The numbers of the blocks whose edge in A is less than an event away from this index."""
    first = bisect_right(blocks, index - SHORTEST_EVENT, key=edge)
    return range(first, bisect_left(blocks, index + SHORTEST_EVENT, key=edge))


def _breakend(block: Block, is_high: bool) -> Breakend:
    # A closed A goes round its backbone's record, even if that is linear.
    index = (block.high - 1 if is_high else block.low) % len(block.target)
    position = reference_for(block.target, block.low, block.high).position(index)
    return Breakend(block.target.record.id, position, is_high)
