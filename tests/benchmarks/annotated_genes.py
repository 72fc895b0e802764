"""Genes with annotated introns, from the EMBL entries in Debian's emboss-test: human, worm and frog."""

from collections.abc import Iterator
from functools import cache
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from Bio import SeqIO
from Bio.SeqFeature import SeqFeature
from Bio.SeqRecord import SeqRecord

ENTRIES = Path("/usr/share/EMBOSS/test/embl")
_FILES = "pln.dat", "vrt.dat", "inv.dat", "hum1.dat"
_GENES = 40
_FLANK = 500


class Gene(NamedTuple):
    """`dna` is the coding strand. `transcript` is the spliced CDS, with its stop codon; `protein` has no stop.

    `introns` are the first and last base of each in `dna`, counted from 1.
    """

    name: str
    dna: str
    transcript: str
    protein: str
    introns: tuple[tuple[int, int], ...]


@cache
def annotated_genes() -> tuple[Gene, ...]:
    """The first 40 genes, shortest entry first. Empty if emboss-test is not installed."""
    if not ENTRIES.is_dir():
        return ()
    entries = sorted((entry for name in _FILES for entry in SeqIO.parse(ENTRIES / name, "embl")), key=len)
    return tuple(islice((gene for entry in entries for gene in _genes_in(entry)), _GENES))


def _genes_in(entry: SeqRecord) -> Iterator[Gene]:
    """One isoform of each gene that is whole, has no unknown bases, and translates as annotated."""
    taken: set[int] = set()
    for feature in entry.features:
        if feature.type != "CDS" or "translation" not in feature.qualifiers:
            continue
        exons = feature.location.parts
        if len(exons) == 1 or any(exon.ref for exon in exons) or not taken.isdisjoint(feature.location):
            continue
        gene = _gene(entry, feature)
        if set(gene.dna) <= set("ACGT") and feature.extract(entry.seq).translate() == gene.protein + "*":
            taken.update(feature.location)
            yield gene


def _gene(entry: SeqRecord, cds: SeqFeature) -> Gene:
    start, stop = max(cds.location.start - _FLANK, 0), min(cds.location.end + _FLANK, len(entry))
    dna = entry.seq[start:stop].upper()
    exons = [(int(exon.start - start), int(exon.end - start)) for exon in cds.location.parts]
    if cds.location.strand == -1:
        dna = dna.reverse_complement()
        exons = [(len(dna) - end, len(dna) - first) for first, end in exons]
    exons.sort()
    return Gene(
        f"{entry.id}:{start + 1}-{stop}",
        str(dna),
        "".join(str(dna[first:end]) for first, end in exons),
        cds.qualifiers["translation"][0],
        tuple((before[1] + 1, after[0]) for before, after in pairwise(exons)),
    )
