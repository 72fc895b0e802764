"""A read's differences as its owner would tell them: a new guide or tag is one change, and is shown whole."""

from collections.abc import Sequence

from engine.analysis.variants.listing import LETTERS_SHOWN, Difference
from engine.analysis.variants.stretches import ReplacedStretch, replaced_stretches
from engine.pairwise.alignment import Alignment


def told_stretches(differences: Sequence[Difference], alignment: Alignment) -> tuple[ReplacedStretch, ...]:
    stretches: list[ReplacedStretch] = []
    for stretch in replaced_stretches(differences, alignment) if differences else ():
        if stretches and _cancel_out(stretches[-1], stretch):
            both = (*stretches.pop().differences, *stretch.differences)
            stretches += replaced_stretches(both, alignment, LETTERS_SHOWN)
        else:
            stretches.append(stretch)
    return tuple(stretches)


def _cancel_out(first: ReplacedStretch, second: ReplacedStretch) -> bool:
    """Whether a gap is made up for so soon that the bases between are simply replaced."""
    growth = len(first.alt) - len(first.ref)
    is_near = 0 <= second.end - first.position <= LETTERS_SHOWN
    return first.confident and second.confident and is_near and 0 != growth == len(second.ref) - len(second.alt)
