"""The one way to write a variant: trimmed, and with an indel as far left as it can go."""

from collections.abc import Iterable

from engine.variants.variant import Reference, Variant, shared_length


def normalised(variants: Iterable[Variant], reference: Reference) -> list[Variant]:
    """Variants that make the same sequence, and whose indels cannot move left. They must come in order."""
    placed: list[Variant] = []
    for variant in variants:
        if variant.is_replacement:
            variant = trimmed(variant, reference)
        if variant.size and variant.new:
            placed.append(variant)
        elif variant.size or variant.new:
            _place_indel(variant, placed, reference)
    return _off_the_origin(placed, reference)


def trimmed(variant: Variant, reference: Reference) -> Variant:
    """Without the letters at either end that it leaves as they are."""
    old, new = reference.letters(variant.start, variant.stop), variant.new
    tail = shared_length(old[::-1], new[::-1])
    old, new = old[: len(old) - tail], new[: len(new) - tail]
    head = shared_length(old, new)
    return variant.moved(head)._replace(size=len(old) - head, new=new[head:])


def slack(variant: Variant, reference: Reference) -> int:
    """By how many letters an indel could move right and make the same sequence."""
    if variant.size and variant.new:
        return 0
    gap, shift = variant.new or reference.letters(variant.start, variant.stop), 0
    while variant.stop + shift < reference.stop and reference.letter(variant.stop + shift) == gap[shift % len(gap)]:
        shift += 1
    return shift


def _place_indel(indel: Variant, placed: list[Variant], reference: Reference) -> None:
    """Moves the indel left a letter at a time, through those of `placed` that it meets, and adds it to them."""
    passed: list[Variant] = []
    while True:
        start, size, new = indel.start, indel.size, indel.new
        before = placed[-1] if placed and placed[-1].stop == start else None
        if before and before.is_replacement:
            break
        if before and not before.is_substitution and bool(before.size) == bool(size):
            indel = placed.pop()._replace(
                size=before.size + size, new=before.new + new, event=before.event or indel.event
            )
        elif before and new and not before.new:  # an insertion goes before a deletion that it touches
            passed.append(placed.pop()._replace(read_start=indel.read_start + len(new)))
            indel = indel._replace(start=before.start)
        elif start <= reference.first or reference.letter(start - 1) != (new[-1:] or reference.letter(indel.stop - 1)):
            break
        elif new:
            # The inserted letter takes over the pair, and ends any substitution there.
            freed = placed.pop().new if before else new[-1]
            indel = indel.moved(-1)._replace(new=freed + new[:-1])
        elif before and not before.size:
            passed.append(placed.pop()._replace(start=start + size))
            indel = indel._replace(read_start=before.read_start)
        else:
            if before:
                passed.append(placed.pop()._replace(start=before.start + size))
            indel = indel.moved(-1)
    placed += [indel, *reversed(passed)]


def _off_the_origin(variants: list[Variant], reference: Reference) -> list[Variant]:
    """Starts a deletion that need not run over the origin at position 1 instead, where VCF can hold it."""
    for number, variant in enumerate(variants):
        if variant.size > 1 and not variant.new and len(reference.intervals(variant.start, variant.stop)) > 1:
            to_origin = reference.record.whole_length + 1 - reference.position(variant.start)
            limit = variants[number + 1].start if number + 1 < len(variants) else reference.stop
            if to_origin <= min(slack(variant, reference), limit - variant.stop):
                variants[number] = variant.moved(to_origin)
    return variants
