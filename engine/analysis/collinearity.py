"""Whether a pair is rearranged. A glance spares most pairs the split alignment, whose import would slow a launch."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from engine.base.job import Job
from engine.pairwise.auto.choosing import LONGEST_TYPED, Chosen
from engine.scoring.settings import Settings
from engine.sequences.axis import Axis
from engine.sequences.guessing import can_be_dna
from engine.sequences.letters import reverse_complement
from engine.sequences.quality import good_indices
from engine.sequences.record import Record

if TYPE_CHECKING:
    from engine.analysis.split.outcome import SplitResult

# As in a split alignment, a shorter change is a small difference.
_SHORTEST_EVENT = 50
# A is looked up in B in tiles of this length, which seldom match nearby by chance.
_TILE = 10
# The shortest event covers so many whole tiles.
_MISSES = 4
# A tile is sought so far from where it is expected. An event shifts it further.
_REACH = 20
# Less is a plasmid or a gene, of which a file's first record is meant.
_SHORTEST_GENOME = 100_000
# An assembly has a contig of at least this length.
_LONG_CONTIG = 10_000
# So long a record is a chromosome or a contig, whatever else the file holds.
LONGER_THAN_READS = 1_000_000
# An assembly covers its reference about once, and reads cover it many times.
_MOST_DEPTH = 2


def is_genome(records: Iterable[Record]) -> bool:
    """Whether the records are long enough to be taken together."""
    return sum(map(len, records)) >= _SHORTEST_GENOME


def is_assembly(records: Iterable[Record], reference_length: int) -> bool:
    """Whether the records are chromosomes or contigs, and not reads. It takes no more of them than it needs."""
    total = longest = 0
    for record in records:
        total, longest = total + len(record), max(longest, len(record))
        if record.quality:
            return False
        if longest >= LONGER_THAN_READS:
            return True
        if total > _MOST_DEPTH * reference_length:
            return False
    return total >= _SHORTEST_GENOME and longest >= _LONG_CONTIG


def may_be_rearranged(a: Record, b: Record, settings: Settings, chosen: Chosen | None = None) -> bool:
    """Whether the pair is worth a look, which an exercise or a protein is not.

    Nor is a pair that the preset "auto" has `chosen` to take as unrelated, or as a transcript and its gene.
    """
    if max(len(a), len(b)) <= 2 * LONGEST_TYPED or not (a.letters and b.letters):
        return False
    if chosen and (chosen.is_chance or "splice" in chosen.options):
        return False
    scoring = settings.scoring
    return settings.type in (None, "dna") and not (scoring.translate or scoring.models) and all(map(can_be_dna, (a, b)))


def rearrangement(a: Record, b: Record, settings: Settings, job: Job) -> "SplitResult | None":
    """The split alignment, if one alignment would misreport the pair."""
    if is_plainly_collinear(a, b):
        return None
    from engine.analysis.split import split_if_needed

    return split_if_needed(a, b, settings, job)


def is_plainly_collinear(a: Record, b: Record) -> bool:
    """Whether A follows B, on one strand, too closely to hold a structural variant. False only means: look."""
    if a.letters == b.letters:
        return True
    if len(a) - len(b) >= _SHORTEST_EVENT or (a.circular and len(b) - len(a) >= _SHORTEST_EVENT):
        return False
    good, twice_round = good_indices(Axis(a)), b.letters * 2
    letters = a.letters[good.start : good.stop]
    return _follows(letters, twice_round) or _follows(reverse_complement(letters), twice_round)


def _follows(a: str, b: str) -> bool:
    """Whether A's tiles are found one after another in B."""
    shift, misses = None, 0
    for i in range(0, len(a) - _TILE + 1, _TILE):
        tile = a[i : i + _TILE]
        if shift is None:
            j = b.find(tile)
        elif b.startswith(tile, i + shift):
            j = i + shift
        else:
            j = b.find(tile, max(i + shift - _REACH, 0), i + shift + _REACH + _TILE)
        if j >= 0:
            shift, misses = j - i, 0
        elif (misses := misses + 1) == _MISSES:
            return False
    return True
