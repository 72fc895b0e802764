"""A clone's changes in a word or two each, the gravest first."""

from collections.abc import Iterator, Sequence

from engine.analysis.clones.clone import Clone, MixedPlace
from engine.analysis.clones.sanger.checked_read import LEAST_UNEXPLAINED
from engine.base.text import counted, printable
from engine.sequences.record import Record
from engine.variants.effect import Effect
from engine.variants.listing import Difference
from engine.variants.structural import StructuralVariant
from engine.writing.phrases import range_words

# From the gravest on. None stands for a change outside every CDS.
_GRAVITY = ("disrupted", "start lost", "frameshift", "nonsense", "stop lost", "in-frame", "missense", None, "silent")
_MULTIMERS = {2: "dimer", 3: "trimer"}


def gravity(effects: Sequence[Effect]) -> int:
    """The lower, the graver."""
    return min((_GRAVITY.index(each.kind) for each in effects), default=_GRAVITY.index(None))


def change_labels(clone: Clone, reference: Record) -> Iterator[str]:
    """What was not wanted comes before what was."""
    if clone.copies > 1:
        yield _MULTIMERS.get(clone.copies, f"{clone.copies} copies")
    confident = [each for each in clone.stretches if each.confident]
    for event in sorted(clone.structural_variants, key=lambda each: -each.size):
        if not any(is_same_indel(event, part) for each in confident for part in each.differences if part.expected):
            yield f"{event.kind} of {event.size:,} at {event.b_start}"
    yield from (f"breakpoint at {each.position}" for sample in clone.samples for each in sample.breakpoints)
    if (strange := max((read.unexplained for read in clone.reads if read.alignment), default=0)) >= LEAST_UNEXPLAINED:
        yield f"{counted(strange, 'base')} unexplained"
    if not clone.structural_variants and any(read.moved for read in clone.reads):
        yield "bases from elsewhere"
    yield from dict.fromkeys(_mixed_label(each, reference) for each in clone.mixed)
    small = [
        each
        for each in confident
        if each.expected
        or not any(is_same_indel(event, part) for event in clone.structural_variants for part in each.differences)
    ]
    in_order = sorted(small, key=lambda each: gravity(each.effects))
    yield from dict.fromkeys(difference_label(each, reference) for each in in_order if not each.expected)
    yield from (
        f"{each} not read" if each in clone.unread else f"lacks {each}" for each in map(printable, clone.missing)
    )
    yield from dict.fromkeys(f"{difference_label(each, reference)} as expected" for each in in_order if each.expected)


def is_same_indel(event: StructuralVariant, difference: Difference) -> bool:
    """Whether a read lists the event among its differences too, as it does a long indel."""
    if event.kind == "replacement":
        return (difference.kind, difference.length) in (("deletion", event.length), ("insertion", event.a_length))
    return (difference.kind, difference.length) == ("insertion" if event.is_tandem else event.kind, event.length)


def difference_label(difference: Difference, reference: Record) -> str:
    """What it does to a protein, or else its bases."""
    return effects_label(difference.effects, reference) or difference.words


def effects_label(effects: Sequence[Effect], reference: Record) -> str:
    """A CDS is named only if the reference has others. A mature peptide follows in brackets."""
    has_one = len({each.name for each in reference.features if each.is_coding}) == 1
    in_order = sorted(effects, key=lambda each: gravity([each]))
    words = (f"({each})" if each.precursor else each.change if has_one else str(each) for each in in_order)
    return printable(" ".join(words)) + (
        " (silent)" if effects and gravity(effects) == _GRAVITY.index("silent") else ""
    )


def _mixed_label(place: MixedPlace, reference: Record) -> str:
    if place.effects:
        return f"mixed {effects_label(place.effects, reference)}"
    return f"mixed at {place.second.position if place.second else range_words(place.ref_start, place.ref_end)}"
