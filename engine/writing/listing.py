"""What every writer of alignments is given."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from engine.pairwise.alignment import Alignment
from engine.pairwise.significance import Statistics
from engine.scoring.numbers import format_count
from engine.variants.fate import FeatureFate
from engine.writing.layout import Layout


@dataclass(frozen=True)
class Listing:
    """The head of a report is that of `best`. `alignments` can be read once. `count` is how many are optimal."""

    best: Alignment
    alignments: Iterable[Alignment]
    count: int | None
    are_hits: bool
    notices: Sequence[str]
    layout: Layout
    statistics: Statistics | None = None
    features: Sequence[FeatureFate] | None = None

    def titled(self) -> Iterator[tuple[str, Alignment]]:
        """Each alignment with its title. A lone one has none."""
        alignments = iter(self.alignments)
        first = list(islice(alignments, 1 if self.are_hits else 2))
        total = f" of {format_count(self.count)}" if self.count and self.count < 10**12 else ""
        for number, alignment in enumerate(chain(first, alignments), 1):
            if self.are_hits:
                yield f"Hit {number}", alignment
            elif len(first) > 1:
                yield f"Alignment {number}{total}", alignment
            else:
                yield "", alignment
