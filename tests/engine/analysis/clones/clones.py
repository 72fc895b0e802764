"""Seeded plasmids with genes, and reads of them with planted mutations."""

import random
from typing import NamedTuple

from Bio.Data import CodonTable
from Bio.Seq import reverse_complement, translate

from engine import Feature, Record, Span

SENSE_CODONS = sorted(CodonTable.unambiguous_dna_by_id[1].forward_table)
LENGTH = 1500
GENES = (
    Feature("forward", "CDS", (Span(201, 440, "+"),)),
    Feature("backward", "CDS", (Span(501, 740, "-"),)),
    Feature("joined", "CDS", (Span(801, 900, "+"), Span(961, 1100, "+"))),
    Feature("joined backward", "CDS", (Span(1261, 1330, "-"), Span(1141, 1220, "-"))),
    Feature("over the origin", "CDS", (Span(1401, 1500, "+"), Span(1, 140, "+"))),
)


class Mutation(NamedTuple):
    """`size` bases from `position` on become `new`. An insertion comes before `position`."""

    position: int
    size: int
    new: str


def bases(rng, count):
    return "".join(rng.choices("ACGT", k=count))


def other_base(rng, base):
    return rng.choice("ACGT".replace(base, ""))


def unlike(rng, letters):
    return "".join(other_base(rng, base) for base in letters)


def plasmid(seed, circular=True):
    rng = random.Random(seed)
    letters = list(bases(rng, LENGTH))
    for gene in GENES:
        positions = coding_positions(gene)
        coding = "ATG" + "".join(rng.choices(SENSE_CODONS, k=len(positions) // 3 - 2)) + "TAA"
        for position, base in zip(positions, coding, strict=True):
            letters[position - 1] = base if gene.spans[0].strand == "+" else reverse_complement(base)
    return Record("plasmid", "".join(letters), circular=circular, features=GENES)


def coding_positions(gene):
    return [p for start, end, strand in gene.spans for p in range(start, end + 1)[:: 1 if strand == "+" else -1]]


def mutated(reference, mutations):
    """What stands in the mutant for each position of the reference."""
    letters = list(reference.letters)
    for position, size, new in mutations:
        for offset in range(size):
            letters[(position - 1 + offset) % len(letters)] = ""
        letters[position - 1] = new + letters[position - 1]
    return letters


def protein(gene, letters):
    """By Biopython, from what `mutated` gives."""
    parts = ("".join(letters[start - 1 : end]) for start, end, _ in gene.spans)
    coding = "".join(map(str if gene.spans[0].strand == "+" else reverse_complement, parts))
    return translate(coding[: len(coding) // 3 * 3])


def read_of(reference, start, length, mutations=(), reverse=False, poor_ends=None, id="read"):
    """With `poor_ends`, a random generator, there are qualities, and noise of low quality on both sides."""
    letters = "".join((mutated(reference, mutations) * 2)[start - 1 : start - 1 + length])
    quality = None
    if poor_ends:
        head, tail = poor_ends.randrange(5, 40), poor_ends.randrange(5, 80)
        quality = "&" * head + "X" * len(letters) + "&" * tail
        letters = bases(poor_ends, head) + letters + bases(poor_ends, tail)
    if reverse:
        letters, quality = reverse_complement(letters), quality and quality[::-1]
    return Record(id, letters, quality=quality)


def as_vcf(reference, mutation):
    """Left-aligned round the ring, with the base before a gap."""
    position, size, new = mutation
    ring, at = reference.letters * 3, position - 1 + len(reference)
    if size == len(new):
        return position, ring[at], new
    gap = new or ring[at : at + size]
    while ring[at - 1] == gap[-1]:
        at, gap = at - 1, gap[-1] + gap[:-1]
    anchor = ring[at - 1]
    return (at - 1) % len(reference) + 1, anchor + gap * bool(size), anchor + gap * (not size)


def planted(rng, reference, start, length):
    """Substitutions and gaps that lie well apart. Substitutions may be at the very ends, and gaps near them."""
    mutations = []
    for offset in (rng.randrange(4), *range(60, length - 60, 70), length - 1 - rng.randrange(4)):
        position = (start - 1 + offset) % len(reference) + 1
        kind = rng.choice(
            ["substitution", "insertion", "deletion", "none"] if 4 < offset < length - 5 else ["substitution"]
        )
        size = rng.choice([1, 1, 2, 3, 3, 6, 25])
        if kind == "substitution":
            mutations.append(Mutation(position, 1, other_base(rng, reference.letters[position - 1])))
        elif kind != "none" and 12 < position < len(reference) - 40:
            mutations.append(
                Mutation(position, size, "") if kind == "deletion" else Mutation(position, 0, bases(rng, size))
            )
    return mutations


def fastq(records):
    return "".join(f"@{each.id}\n{each.letters}\n+\n{each.quality or 'I' * len(each)}\n" for each in records)


def fasta(*records):
    return "".join(f">{each.id}\n{each.letters}\n" for each in records)
