"""The way in: `place_primers`."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice

from engine.analysis.primers.products import Product, products_of
from engine.analysis.primers.scanning import Template
from engine.analysis.primers.sites import MOST_SITES, PrimerSite, primer_sites
from engine.base.job import Job
from engine.base.text import shortened
from engine.reading.given import Sequences, each_given, with_distinct_ids
from engine.reading.many import Gathering
from engine.reading.references import dna_references
from engine.sequences.oligos import SHORTEST_OLIGO
from engine.sequences.record import Record

_LONGEST_OLIGO = 300
_MOST_PRODUCTS = 1000


@dataclass(frozen=True)
class PrimerResult:
    """What `place_primers` returns.

    Attributes:
        references, primers: the records.
        reference: the first of them that has a site, or else the first.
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
    references: tuple[Record, ...] = ()

    def _repr_html_(self) -> str:
        from engine.analysis.primers.reports import format_primers
        from engine.writing.showing import report_html

        return report_html(format_primers(self))

    def sites_of(self, primer: Record) -> list[PrimerSite]:
        return [site for site in self.sites if site.primer is primer]


def place_primers(
    primers: Sequences,
    reference: Sequences,
    *,
    circular: bool | None = None,
    job: Job | None = None,
) -> PrimerResult:
    """A `PrimerResult`: every site of each primer on both strands, and the products of those that face each other.

    Args:
        primers: a file or a sequence, or a list or dict of those, 5' to 3'. They may hold IUPAC codes, and a 5' tail.
        reference: the same. All its records are searched.
        circular: whether they are circular. By default each file says.
        job: a `Job`, to follow the work or to stop it.

    >>> pair = "CGCTCAGCAGTGACGTGACA", "GCGGAATTCCAAAGAACATTCCTCTCTCA"
    >>> [product.length for product in place_primers(pair, "samples/fau_gene.fa").products]
    [729]
    """
    job = job or Job()
    notices: list[str] = []
    references = dna_references(reference, "primers", notices, job)
    if circular is not None:
        references = [replace(each, circular=circular) for each in references]
    gathering = Gathering(each_given(primers), references, job.quiet(), are_oligos=True)
    oligos: list[Record] = []
    failures: list[str] = []
    for record in _named_apart(gathering):
        if SHORTEST_OLIGO <= len(record) <= _LONGEST_OLIGO:
            oligos.append(record)
        else:
            limits = f"a primer has {SHORTEST_OLIGO} to {_LONGEST_OLIGO}"
            failures.append(f"{shortened(record.id)} has {len(record):,} bases; {limits}")
    notices += gathering.notices
    job.begin("Placing the primers", len(oligos))
    template = Template(references, max(map(len, oligos), default=0))
    sites: list[PrimerSite] = []
    for oligo in oligos:
        own, left_out = primer_sites(oligo, template, job.quiet())
        sites += own
        if left_out:
            name = shortened(oligo.id)
            notices.append(f"{name}: the best {MOST_SITES} sites of a strand are used, and {left_out:,} left out")
        job.advance(1)
    products = list(islice(products_of(sites, references), _MOST_PRODUCTS + 1))
    if len(products) > _MOST_PRODUCTS:
        notices.append(f"there are more than {_MOST_PRODUCTS:,} products; only the first are listed")
    with_sites = {site.reference.id for site in sites}
    return PrimerResult(
        next((each for each in references if each.id in with_sites), references[0]),
        tuple(oligos),
        tuple(sites),
        tuple(products[:_MOST_PRODUCTS]),
        tuple(notices),
        (*gathering.failures, *failures),
        tuple(references),
    )


def _named_apart(gathering: Gathering) -> list[Record]:
    """Number the primers that have no name. Where a name repeats, as in ">fau F" and ">fau R", add what follows."""
    records = []
    for number, (record, source) in enumerate(gathering, 1):
        is_unnamed = record.id == "read" or _is_named_as_typed(record)
        records.append(replace(record, id=f"primer{number}") if source.path is None and is_unnamed else record)
    counts = Counter(each.id for each in records)
    whole = (
        replace(each, id="_".join([each.id, *each.description.split()])) if counts[each.id] > 1 else each
        for each in records
    )
    return list(with_distinct_ids(list(whole)))


def _is_named_as_typed(record: Record) -> bool:
    """Whether the name is its letters, perhaps cut short. A name such as "A" is not."""
    name = record.id.upper().rstrip(".")
    return record.letters.startswith(name) and len(name) >= min(len(record), SHORTEST_OLIGO)
