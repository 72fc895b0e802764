"""The way in: `place_primers`."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import islice

from engine.analysis.primers.products import Product, products_of
from engine.analysis.primers.sites import MOST_SITES, PrimerSite, primer_sites
from engine.base.errors import InputError
from engine.base.job import Job
from engine.base.text import shortened
from engine.reading.choosing import read_sequence
from engine.reading.many import Gathering
from engine.reading.source import Location
from engine.sequences.guessing import can_be_dna
from engine.sequences.pairing import as_dna
from engine.sequences.record import Record, SequenceLike, as_record, one_or_many

_SHORTEST_OLIGO, _LONGEST_OLIGO = 6, 300
_MOST_PRODUCTS = 1000


@dataclass(frozen=True)
class PrimerResult:
    """What `place_primers` returns.

    Attributes:
        reference, primers: the records.
        sites: by primer, and then in the reference's order.
        products: what PCR would give.
        notices, failures: what was assumed, and what could not be read or placed.

    >>> [site.strand for site in place_primers("CGCTCAGCAGTGACGTGACA", "samples/fau_gene.fa").sites]
    ['+']
    """

    reference: Record
    primers: tuple[Record, ...]
    sites: tuple[PrimerSite, ...]
    products: tuple[Product, ...]
    notices: tuple[str, ...]
    failures: tuple[str, ...]

    def _repr_html_(self) -> str:
        from engine.analysis.primers.reports import format_primers
        from engine.writing.showing import report_html

        return report_html(format_primers(self))

    def sites_of(self, primer: Record) -> list[PrimerSite]:
        return [site for site in self.sites if site.primer is primer]


def place_primers(
    primers: Location | SequenceLike | Iterable[Location | SequenceLike],
    reference: Location | SequenceLike,
    *,
    job: Job | None = None,
) -> PrimerResult:
    """A `PrimerResult`: every site of each primer on both strands, and the products of those that face each other.

    Args:
        primers: a file or a sequence, or many, each 5' to 3'. They may hold IUPAC codes, and a 5' tail.
        reference: a file or a sequence.
        job: a `Job`, to follow the work or to stop it.

    >>> pair = "CGCTCAGCAGTGACGTGACA", "GCGGAATTCCAAAGAACATTCCTCTCTCA"
    >>> [product.length for product in place_primers(pair, "samples/fau_gene.fa").products]
    [729]
    """
    job = job or Job()
    notices: list[str] = []
    if isinstance(reference, str | os.PathLike):
        reading = read_sequence(reference, job=job)
        reference, notices = reading.record, list(reading.notices)
    reference = as_record(reference, "reference")
    if not (reference.letters and can_be_dna(reference)):
        raise InputError(f"the reference, {shortened(reference.id)}, is not DNA; it comes after the primers", "b")
    reference, changes = as_dna(reference, "b", "the reference")
    gathering = Gathering(one_or_many(primers), [reference], job.quiet())
    oligos: list[Record] = []
    failures: list[str] = []
    for record, source in gathering:
        is_unnamed = record.id == "read" or record.letters.startswith(record.id.upper().rstrip("."))
        if source.path is None and is_unnamed:
            record = replace(record, id=f"primer{len(oligos) + len(failures) + 1}")
        if _SHORTEST_OLIGO <= len(record) <= _LONGEST_OLIGO:
            oligos.append(record)
        else:
            limits = f"a primer has {_SHORTEST_OLIGO} to {_LONGEST_OLIGO}"
            failures.append(f"{shortened(record.id)} has {len(record):,} bases; {limits}")
    notices += [*changes, *gathering.notices]
    job.begin("Placing the primers", len(oligos))
    sites: list[PrimerSite] = []
    for oligo in oligos:
        own, left_out = primer_sites(oligo, reference, job.quiet())
        sites += own
        if left_out:
            name = shortened(oligo.id)
            notices.append(f"{name}: the best {MOST_SITES} sites of a strand are used, and {left_out:,} left out")
        job.advance(1)
    products = list(islice(products_of(sites, reference), _MOST_PRODUCTS + 1))
    if len(products) > _MOST_PRODUCTS:
        notices.append(f"there are more than {_MOST_PRODUCTS:,} products; only the first are listed")
    return PrimerResult(
        reference,
        tuple(oligos),
        tuple(sites),
        tuple(products[:_MOST_PRODUCTS]),
        tuple(notices),
        (*gathering.failures, *failures),
    )
