"""The PCR products of sites that face each other."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.analysis.primers.scanning import is_whole_circle
from engine.analysis.primers.sites import PrimerSite
from engine.sequences.letters import reverse_complement
from engine.sequences.record import Record

LONGEST_PRODUCT = 20_000
# A polymerase that proofreads trims so short a loose 3' end.
_LONGEST_LOOSE_END = 2


@dataclass(frozen=True)
class Product:
    """`length` counts both primers whole, tails included."""

    forward: PrimerSite
    reverse: PrimerSite
    length: int
    crosses_origin: bool

    @property
    def is_doubtful(self) -> bool:
        return bool(self.forward.loose_end or self.reverse.loose_end)

    @property
    def letters(self) -> str:
        """The forward strand, with the primers' own bases at both ends, less any loose ones."""
        ends = (self.forward, self.reverse)
        forward, reverse = (site.primer.letters.removesuffix(site.loose_end) for site in ends)
        reference, count = self.forward.reference, self.length - len(forward) - len(reverse)
        first = reference.index(self.forward.end)
        between = reference.letters[first : first + count]
        return forward + between + reference.letters[: count - len(between)] + reverse_complement(reverse)


def can_prime(site: PrimerSite) -> bool:
    return len(site.loose_end) <= _LONGEST_LOOSE_END


def products_of(sites: Sequence[PrimerSite], references: Sequence[Record]) -> Iterator[Product]:
    """List them by record, and for each forward site from the shortest. One primer may serve as both."""
    by_record = defaultdict(list)
    for site in filter(can_prime, sites):
        by_record[site.reference.id].append(site)
    for reference in references:
        yield from _products_on(reference, by_record[reference.id])


def _products_on(reference: Record, priming: Sequence[PrimerSite]) -> Iterator[Product]:
    ahead = [(reference.index(site.start), site) for site in priming if site.strand == "-"]
    if is_whole_circle(reference):
        ahead += [(start + len(reference), site) for start, site in ahead]
    ahead.sort(key=lambda each: each[0])
    starts = [start for start, _ in ahead]
    for forward in (site for site in priming if site.strand == "+"):
        end = reference.index(forward.end)
        for start, reverse in ahead[bisect_right(starts, end) : bisect_right(starts, end + len(reference))]:
            length = sum(len(site.primer) - len(site.loose_end) for site in (forward, reverse)) + start - end - 1
            if length > LONGEST_PRODUCT:
                break
            crosses = start > len(reference) or forward.start > forward.end or reverse.start > reverse.end
            yield Product(forward, reverse, length, crosses)
