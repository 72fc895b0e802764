"""The part of a Sanger trace that lies under a row of letters."""

from typing import TYPE_CHECKING, NamedTuple

from engine.sequences.annotation import Trace

if TYPE_CHECKING:
    from engine.analysis.clones import Mixture


class Traced(NamedTuple):
    """The first letter stands after `margin` characters, and the others `pitch` apart.

    `indices` has each letter's index in the read, or None for a gap. `height` is a multiple of the four channels.
    """

    trace: Trace
    indices: tuple[int | None, ...]
    is_reverse: bool
    mixtures: "tuple[Mixture, ...]"
    margin: int
    pitch: int
    height: int
    label: str = "trace"
